import type { Constraint } from "../../estimation/model.js";
import type { Parameter } from "../../estimation/parameters.js";
import type { DriftNames } from "./coefficients.js";

export const DYNAMICS: readonly Parameter[] = [
  { name: "lambda1", lower: 0, description: "risk-neutral level of r" },
  { name: "lambda2", lower: 0, description: "upper root of the risk-neutral drift of r" },
  { name: "rBar", lower: 0, description: "ceiling of r" },
  { name: "kappa", lower: 0, description: "risk-neutral speed of reversion of u" },
  { name: "theta", lower: 0, description: "risk-neutral level of u" },
  { name: "sigma", lower: 0, description: "volatility of u" },
  { name: "rho", lower: -1, upper: 1, description: "correlation of the shocks to r and u" },
  { name: "delta1", lower: 0, description: "real-world level of r" },
  { name: "delta2", lower: 0, description: "upper root of the real-world drift of r" },
  { name: "kappaP", lower: 0, description: "real-world speed of reversion of u" },
  { name: "thetaP", lower: 0, description: "real-world level of u" },
];

export const BOND_NOISE: Parameter = {
  name: "bondNoise",
  lower: 0,
  scale: 1e-5,
  description: "error of a bond's or a swap's quote",
};
export const CAP_NOISE: Parameter = { name: "capNoise", lower: 0, scale: 1e-5, description: "error of a cap's quote" };

/** The inequalities are strict, and the likelihood ends where they do. A search stays this far inside, in logarithms. */
const CLEARANCE = 0.01;

/** The conditions of `checkDynamics` under one measure, in the form that a search keeps. */
export function constraintsOn({ lambda1, lambda2, kappa, theta }: DriftNames): Constraint[] {
  const below = (low: string, high: string): Constraint => ({
    name: `${low} < ${high}`,
    margin: (values) => Math.log(values[high] / values[low]) - CLEARANCE,
  });
  const feller: Constraint = {
    name: `the Feller condition 2 ${kappa} ${theta} > sigma²`,
    margin: (values) => Math.log((2 * values[kappa] * values[theta]) / values.sigma ** 2) - CLEARANCE,
  };
  return [below(lambda1, "rBar"), below("rBar", lambda2), feller];
}
