import { bondLoadings } from "../../models/ladq/bonds.js";
import { checkDynamics, type LadqParameters } from "../../models/ladq/coefficients.js";
import { ladqDiffusion } from "../../models/ladq/dynamics.js";
import { linspace } from "../../numerics/statistics.js";
import { solveAdi, type AdiScheme } from "../../pricing/adi.js";
import { today } from "./design.js";

/** The paper does not give its grid. */
export interface EvenGrid {
  readonly scheme: AdiScheme;
  readonly rPoints: number;
  readonly uPoints: number;
  readonly steps: number;
}

const U_MAX = 5;

/**
 * The at-the-money put of Figure 3.1 as the paper discretises it: even spacing and no damped start, here with `u` up
 * to 5. Unlike the pricer, this returns what an unstable scheme produces, so that its failure can be drawn.
 *
 * @example evenGridPut(riskNeutral, { scheme: "peaceman-rachford", rPoints: 101, uPoints: 101, steps: 120 })
 */
export function evenGridPut(parameters: LadqParameters, { scheme, rPoints, uPoints, steps }: EvenGrid): number {
  checkDynamics(parameters);
  const [{ g, f }, long] = [bondLoadings(parameters, 1), bondLoadings(parameters, 2)];
  const strike = (long.g - long.f * today.r) / (g - f * today.r);
  const problem = {
    diffusion: ladqDiffusion(parameters),
    x: linspace(0, parameters.rBar, rPoints),
    y: linspace(0, U_MAX, uPoints),
    payoff: (r: number) => Math.max(strike - g + f * r, 0),
    expiries: [1],
  };
  return solveAdi(problem, { scheme, steps, damping: false })[0].at(today.r, today.u);
}

/**
 * The largest correlation, to 0.01 and at most 0.99, at which that put is within 1% of its price under the stable
 * scheme on the same grid. It is found by bisection, since the error grows with `|ρ|`.
 *
 * @example stabilityLimit(riskNeutral, { scheme: "peaceman-rachford", rPoints: 101, uPoints: 101, steps: 120 })
 */
export function stabilityLimit(parameters: LadqParameters, grid: EvenGrid): number {
  const holds = (hundredths: number): boolean => {
    const correlated = { ...parameters, rho: hundredths / 100 };
    const stable = evenGridPut(correlated, { ...grid, scheme: "hundsdorfer-verwer", steps: 30 });
    return Math.abs(evenGridPut(correlated, grid) / stable - 1) < 0.01;
  };
  if (holds(99)) return 0.99;
  let [good, bad] = [0, 99];
  while (bad - good > 1) {
    const middle = (good + bad) >> 1;
    if (holds(middle)) good = middle;
    else bad = middle;
  }
  return good / 100;
}
