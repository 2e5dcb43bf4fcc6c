import { InputError, requirePositive } from "../../errors.js";

/** The risk-neutral parameters of the LADQ(1,1) model: all that prices depend on. */
export type LadqParameters = {
  /** The level to which the short rate reverts. */
  readonly lambda1: number;
  /** The other root of the short rate's drift. The further it is above `lambda1`, the faster the reversion. */
  readonly lambda2: number;
  /** The ceiling of the short rate. */
  readonly rBar: number;
  /** The speed of reversion, the level and the volatility of the unspanned factor `u`. */
  readonly kappa: number;
  readonly theta: number;
  readonly sigma: number;
  /** The correlation of the shocks to `r` and `u`. */
  readonly rho: number;
};

/** The short rate, and the unspanned factor that scales its volatility. */
export interface LadqState {
  readonly r: number;
  readonly u: number;
}

/** How far inside its edges a filtered state is put back, as a share of `rBar` or of `thetaP`. */
export const INSIDE: number = 1e-4;

/** What one measure calls the four parameters of the drifts. */
export type DriftNames = Readonly<Record<"lambda1" | "lambda2" | "kappa" | "theta", string>>;

export const RISK_NEUTRAL: DriftNames = { lambda1: "lambda1", lambda2: "lambda2", kappa: "kappa", theta: "theta" };
export const REAL_WORLD: DriftNames = { lambda1: "delta1", lambda2: "delta2", kappa: "kappaP", theta: "thetaP" };

/** The dynamics have one form under both measures, so either can be read into the risk-neutral names. */
export function underMeasure(values: Readonly<Record<string, number>>, names: DriftNames): LadqParameters {
  const { rBar, sigma, rho } = values;
  const [lambda1, lambda2] = [values[names.lambda1], values[names.lambda2]];
  return { lambda1, lambda2, rBar, kappa: values[names.kappa], theta: values[names.theta], sigma, rho };
}

/** Throws, naming the constraint, unless the dynamics keep `r` inside `(0, rBar)` and `u` above 0. */
export function checkDynamics(parameters: LadqParameters, names: DriftNames = RISK_NEUTRAL): void {
  const { lambda1, lambda2, rBar, kappa, theta, sigma, rho } = parameters;
  if (!(lambda1 > 0 && lambda1 < rBar && rBar < lambda2 && lambda2 < Infinity)) {
    throw new InputError(
      `The order 0 < ${names.lambda1} < rBar < ${names.lambda2} is violated: they are ${lambda1}, ${rBar} and ${lambda2}.`,
    );
  }
  requirePositive(names.kappa, kappa);
  requirePositive(names.theta, theta);
  requirePositive("sigma", sigma);
  if (!(2 * kappa * theta > sigma * sigma)) {
    const [left, right] = [2 * kappa * theta, sigma * sigma].map((side) => Number(side.toPrecision(6)));
    throw new InputError(
      `The Feller condition 2 ${names.kappa} ${names.theta} > sigma² is violated: ${left} is not above ${right}.`,
    );
  }
  if (!(Math.abs(rho) < 1)) throw new InputError(`The correlation must satisfy |rho| < 1, but rho is ${rho}.`);
}

/** Throws unless `r` lies in the state space. Its edges count, since prices have limits there. */
export function checkRate(rBar: number, r: number): void {
  if (!(r >= 0 && r <= rBar))
    throw new InputError(`The short rate r must lie from 0 to rBar = ${rBar}, but it is ${r}.`);
}

export function checkState(rBar: number, { r, u }: LadqState): void {
  checkRate(rBar, r);
  if (!(u >= 0 && u < Infinity)) throw new InputError(`The volatility factor u must be 0 or more, but it is ${u}.`);
}
