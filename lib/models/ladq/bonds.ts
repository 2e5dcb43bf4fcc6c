import type { LadqParameters } from "./coefficients.js";

/** A bond is worth `g - f r`. */
export interface BondLoadings {
  readonly g: number;
  readonly f: number;
}

export type CurveParameters = Pick<LadqParameters, "lambda1" | "lambda2">;

/** The coefficients of equation (2.7) of Cullinan (2018), which prints each under the other's name. */
export function bondLoadings({ lambda1, lambda2 }: CurveParameters, maturity: number): BondLoadings {
  const slow = Math.exp(-lambda1 * maturity);
  const f = (-slow * Math.expm1((lambda1 - lambda2) * maturity)) / (lambda2 - lambda1);
  return { g: slow + lambda1 * f, f };
}

export function bondPrice(parameters: CurveParameters, maturity: number, r: number): number {
  const { g, f } = bondLoadings(parameters, maturity);
  return g - f * r;
}
