// Option prices by simulation. Paths go in blocks, and each step works on one number for every path of a block.
import { InputError, requireCount } from "../../errors.js";
import { cholesky } from "../../numerics/cholesky.js";
import { flatten, tabulate, unflatten, type Vector } from "../../numerics/matrix.js";
import { addMultiple } from "../../numerics/projections.js";
import { createRandom } from "../../numerics/random.js";
import type { RateOption } from "../../pricing/instruments.js";
import { monteCarloEstimate, type MonteCarloEstimate, type MonteCarloOptions } from "../../pricing/monte-carlo.js";
import { asBondOptions, type SwaptionContract } from "../../pricing/swaption.js";
import { yieldMap, type GaussianCoefficients } from "./coefficients.js";
import { exactTransition, withIntegral } from "./diffusion.js";

const BLOCK = 256;

/** For each variable, its value on every path of a block. */
type Paths = readonly Float64Array[];

/** An affine function of the variables. */
interface Combination {
  readonly constant: number;
  readonly weights: Vector;
}

function evaluate({ constant, weights }: Combination, variables: Paths, out: Float64Array): void {
  out.fill(constant);
  for (let j = 0; j < weights.length; j++) if (weights[j] !== 0) addMultiple(out, weights[j], variables[j]);
}

/** The factors and the integral of the short rate `dt` years later, from those before and from standard normal shocks. */
function exactStep(coefficients: GaussianCoefficients, dt: number): Combination[] {
  const { mean, covariance } = exactTransition(withIntegral(coefficients.riskNeutral, coefficients.weights), dt);
  const size = covariance.length;
  const root = new Float64Array(size * size);
  // Factors that are almost perfectly correlated make the covariance singular to within rounding.
  if (!cholesky(flatten(covariance.map((row, i) => row.with(i, row[i] * (1 + 1e-12)))), size, root))
    throw new InputError("The covariance of the factors is not finite.");
  return unflatten(root, size).map((row, i) => ({ constant: mean.intercept[i], weights: [...mean.matrix[i], ...row] }));
}

function logBondPrice(coefficients: GaussianCoefficients, maturity: number): Combination {
  const { intercept, matrix } = yieldMap(coefficients, [maturity]);
  return { constant: -maturity * intercept[0], weights: matrix[0].map((slope) => -maturity * slope) };
}

/** All of one path's shocks are drawn before the next one's, so that a path does not depend on the size of a block. */
function drawShocks(shocks: Paths, normal: () => number): void {
  for (let p = 0; p < BLOCK; p++) for (let k = 0; k < shocks.length; k++) shocks[k][p] = normal();
}

function addExponential(total: Float64Array, factor: number, exponents: Float64Array): void {
  for (let p = 0; p < BLOCK; p++) total[p] += factor * Math.exp(exponents[p]);
}

function addPayoffs(payoffs: Float64Array, first: number, gains: Float64Array, discounts: Float64Array): void {
  const count = Math.min(BLOCK, payoffs.length - first);
  for (let p = 0; p < count; p++) payoffs[first + p] += 0.5 * discounts[p] * (gains[p] + Math.abs(gains[p]));
}

/** Monte Carlo on shared paths, which jump exactly from one expiry to the next and so have no bias of a time step. */
export function simulateOptions(
  coefficients: GaussianCoefficients,
  state: Vector,
  options: readonly (RateOption | SwaptionContract)[],
  { paths = 10_000, seed = 1, level, signal }: MonteCarloOptions = {},
): MonteCarloEstimate[] {
  requireCount("paths", paths, 2);
  signal?.throwIfAborted();
  const { normal } = createRandom(seed);
  const draws = options.map(() => new Float64Array(paths));
  const claims = options.flatMap((option, k) =>
    asBondOptions(option).map(({ payments, ...terms }) => ({
      ...terms,
      bonds: payments.map(({ time, amount }) => ({ amount, logPrice: logBondPrice(coefficients, time) })),
      payoffs: draws[k],
    })),
  );
  const lists = (count: number): Float64Array[] => tabulate(count, () => new Float64Array(BLOCK));
  const size = state.length + 1;
  const expiries = [...new Set(claims.map(({ expiry }) => expiry))].sort((a, b) => a - b);
  const dates = expiries.map((expiry, k) => ({
    step: exactStep(coefficients, expiry - (expiries[k - 1] ?? 0)),
    shocks: lists(size),
    variables: lists(size),
    expiring: claims.filter((claim) => claim.expiry === expiry),
  }));
  const origin = lists(size).map((list, i) => list.fill(state[i] ?? 0));
  const [exponents, discounts, gains] = lists(3);
  const minusIntegral = { constant: 0, weights: [...state.map(() => 0), -1] };
  const allShocks = dates.flatMap(({ shocks }) => shocks);
  for (let first = 0; first < paths; first += BLOCK) {
    drawShocks(allShocks, normal);
    dates.forEach(({ step, shocks, variables, expiring }, k) => {
      const inputs = [...(k > 0 ? dates[k - 1].variables : origin), ...shocks];
      step.forEach((combination, i) => evaluate(combination, inputs, variables[i]));
      evaluate(minusIntegral, variables, exponents);
      addExponential(discounts.fill(0), 1, exponents);
      for (const { sign, strike, bonds, payoffs } of expiring) {
        gains.fill(-sign * strike);
        for (const { amount, logPrice } of bonds) {
          evaluate(logPrice, variables, exponents);
          addExponential(gains, sign * amount, exponents);
        }
        addPayoffs(payoffs, first, gains, discounts);
      }
    });
  }
  return draws.map((payoffs) => monteCarloEstimate(payoffs, level));
}
