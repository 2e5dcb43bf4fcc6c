import { readNumbered, type ParameterValues } from "../../estimation/parameters.js";
import type { GaussianModel } from "../../models/gaussian/yield-model.js";
import { tabulate, type Matrix, type Vector } from "../../numerics/matrix.js";
import { createRandom } from "../../numerics/random.js";
import { sum } from "../../numerics/statistics.js";
import { DESIGN } from "./published.js";

/** The paper does not say where its starts come from. These ranges hold all of its true values. */
const RANGES: Readonly<Record<string, readonly [number, number]>> = {
  kappa: [0.05, 1],
  lambda: [0.05, 1],
  theta: [0, 0.2],
  sigma: [0.005, 0.1],
  noise: [0.0001, 0.005],
};

/** Uniform random starts for the parameters that `like` names. Its values are not used. */
export function randomStarts(like: ParameterValues, count: number): ParameterValues[] {
  const random = createRandom(1);
  const draw = (name: string): [string, number] => {
    const [lowest, highest] = RANGES[name.replace(/\d+$/, "")];
    return [name, lowest + (highest - lowest) * random.uniform()];
  };
  return tabulate(count, () => Object.fromEntries(Object.keys(like).map(draw)));
}

/** The means of the three factors. */
export function thetaOf(parameters: ParameterValues): number[] {
  return readNumbered(parameters, "theta", 3);
}

/** The largest less the smallest. */
export function spread(values: Vector): number {
  return Math.max(...values) - Math.min(...values);
}

/** Prices in basis points of face value, by parameter set and then by bond. */
export interface CallPrices {
  readonly exact: Matrix;
  /** By Monte Carlo. Empty when no paths were asked for. */
  readonly simulated: Matrix;
  readonly standardErrors: Matrix;
}

/**
 * The calls of Figures 4.2 and 4.5, from factors at their means: six months to expiry, on bonds that then have the
 * four maturities left. The first set is the truth, which fixes the strike. Each set draws its own paths.
 */
export function priceCalls(model: GaussianModel, sets: readonly ParameterValues[], paths?: number): CallPrices {
  const [expiry, strike] = [0.5, Math.exp(-0.5 * sum(thetaOf(sets[0])))];
  const calls = DESIGN.columns.map((tenor) => ({ kind: "call" as const, expiry, maturity: expiry + tenor, strike }));
  const estimates = sets.map((set, k) =>
    paths === undefined ? [] : model.at(set).simulateOptions(thetaOf(set), calls, { paths, seed: k + 1 }),
  );
  return {
    exact: sets.map((set) => calls.map((call) => 1e4 * model.at(set).optionPrice(thetaOf(set), call))),
    simulated: estimates.map((row) => row.map(({ mean }) => 1e4 * mean)),
    standardErrors: estimates.map((row) => row.map(({ standardError }) => 1e4 * standardError)),
  };
}
