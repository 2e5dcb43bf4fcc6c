import type { LadqParameters, LadqState } from "../../models/ladq/index.js";
import type { CapContract } from "../../pricing/instruments.js";

/** The paper prints no parameter values, so these are termlab's choice. */
export const riskNeutral: LadqParameters = {
  lambda1: 0.05,
  lambda2: 0.35,
  rBar: 0.25,
  kappa: 1,
  theta: 1.5,
  sigma: 1,
  rho: 0.3,
};

/** Also termlab's choice: lower levels and faster reversion than are priced, so that both risks earn a premium. */
export const realWorld: Readonly<Record<"delta1" | "delta2" | "kappaP" | "thetaP", number>> = {
  delta1: 0.04,
  delta2: 0.45,
  kappaP: 1.5,
  thetaP: 1.3,
};

/** The state in which Figure 3.1 prices its put. */
export const today: LadqState = { r: 0.03, u: 1.5 };

/** The experiment of section 4.4. The paper does not give the strike. */
export const filterDesign: {
  readonly days: number;
  readonly bondMaturity: number;
  readonly cap: CapContract;
  /** The mean with which the filter starts. */
  readonly initial: LadqState;
} = {
  days: 301,
  bondMaturity: 1,
  cap: { kind: "cap", maturity: 2, tenor: 0.25, strike: 0.035 },
  initial: { r: 0.052, u: 0.7 },
};
