import type { Abortable } from "../../abort.js";
import { requireCount } from "../../errors.js";
import { bondLoadings } from "../../models/ladq/bonds.js";
import { checkDynamics, checkState, type LadqParameters, type LadqState } from "../../models/ladq/coefficients.js";
import { createRandom } from "../../numerics/random.js";
import { monteCarloEstimate, type MonteCarloEstimate } from "../../pricing/monte-carlo.js";

/** Footnote 2 of the paper. */
const STEPS = 120;

export interface EulerPutOptions extends Abortable {
  readonly correlations: readonly number[];
  readonly strikes: readonly number[];
  readonly paths: number;
  /** By default 1. */
  readonly seed?: number;
}

/**
 * Writes the last rate and the discount factor of the paths that one list of shocks gives at two correlations. Each step
 * of a path waits for the square root of the last, so two paths take no longer than one.
 */
function twoPaths(
  { lambda1, lambda2, rBar, kappa, theta, sigma }: LadqParameters,
  state: LadqState,
  correlations: readonly number[],
  shocks: Float64Array,
  out: Float64Array,
): void {
  const dt = 1 / STEPS;
  const along1 = sigma * correlations[0];
  const along2 = sigma * correlations[1];
  const apart1 = Math.sqrt(sigma * sigma - along1 * along1);
  const apart2 = Math.sqrt(sigma * sigma - along2 * along2);
  let r1 = +state.r;
  let r2 = r1;
  let u1 = +state.u;
  let u2 = u1;
  let sum1 = 0;
  let sum2 = 0;
  for (let k = 0; k < 2 * STEPS; k += 2) {
    const first = shocks[k];
    const second = shocks[k + 1];
    const scale1 = 0.5 * (u1 + Math.abs(u1));
    const scale2 = 0.5 * (u2 + Math.abs(u2));
    r1 += (r1 - lambda1) * (r1 - lambda2) * dt + r1 * (rBar - r1) * scale1 * first;
    r2 += (r2 - lambda1) * (r2 - lambda2) * dt + r2 * (rBar - r2) * scale2 * first;
    u1 += kappa * dt * (theta - scale1) + Math.sqrt(scale1) * (along1 * first + apart1 * second);
    u2 += kappa * dt * (theta - scale2) + Math.sqrt(scale2) * (along2 * first + apart2 * second);
    sum1 += r1;
    sum2 += r2;
  }
  // The trapezoidal rule counts the first and the last rate half.
  out[0] = r1;
  out[1] = Math.exp(-(sum1 + (state.r - r1) / 2) * dt);
  out[2] = r2;
  out[3] = Math.exp(-(sum2 + (state.r - r2) / 2) * dt);
}

/**
 * The Monte Carlo prices of Figure 3.1, by correlation and then by strike: one-year puts on the two-year bond, from 120
 * Euler steps. All share their random numbers, as in the paper. The code shares nothing with the pricer's simulation.
 *
 * @example eulerPuts(riskNeutral, today, { correlations: [0.3], strikes: [0.96], paths: 50_000 })[0][0].mean
 */
export function eulerPuts(
  parameters: LadqParameters,
  state: LadqState,
  { correlations, strikes, paths, seed = 1, signal }: EulerPutOptions,
): MonteCarloEstimate[][] {
  signal?.throwIfAborted();
  for (const rho of correlations) checkDynamics({ ...parameters, rho });
  checkState(parameters.rBar, state);
  requireCount("paths", paths, 2);
  const ends = correlations.map(() => ({ rate: new Float64Array(paths), discount: new Float64Array(paths) }));
  const [random, root] = [createRandom(seed), Math.sqrt(1 / STEPS)];
  const [shocks, found] = [new Float64Array(2 * STEPS), new Float64Array(4)];
  for (let path = 0; path < paths; path++) {
    for (let k = 0; k < shocks.length; k++) shocks[k] = root * random.normal();
    for (let k = 0; k < ends.length; k += 2) {
      const other = Math.min(k + 1, ends.length - 1);
      twoPaths(parameters, state, [correlations[k], correlations[other]], shocks, found);
      ends[k].rate[path] = found[0];
      ends[k].discount[path] = found[1];
      ends[other].rate[path] = found[2];
      ends[other].discount[path] = found[3];
    }
  }
  const { g, f } = bondLoadings(parameters, 1);
  return ends.map(({ rate, discount }) =>
    strikes.map((strike) =>
      monteCarloEstimate(rate.map((end, path) => discount[path] * Math.max(strike - g + f * end, 0))),
    ),
  );
}
