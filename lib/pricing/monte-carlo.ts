import type { Abortable } from "../abort.js";
import { InputError, requireCount, requireLevel } from "../errors.js";
import { normalQuantile } from "../numerics/normal.js";
import { createRandom, type Random } from "../numerics/random.js";

/** An expectation estimated from independent draws. */
export interface MonteCarloEstimate {
  readonly mean: number;
  readonly standardError: number;
  /** The confidence bounds, from the normal distribution of the mean. They leave out any bias of a time step. */
  readonly lower: number;
  readonly upper: number;
  readonly level: number;
  /** How many independent draws were averaged. */
  readonly paths: number;
}

export interface MonteCarloOptions extends Abortable {
  /** By default 10,000. */
  readonly paths?: number;
  /** By default 1. */
  readonly seed?: number;
  /** The confidence level of the bounds. By default 0.95. */
  readonly level?: number;
}

/**
 * The mean of independent draws, with its standard error and confidence bounds. An antithetic pair is one draw, so
 * pass its average.
 *
 * @example monteCarloEstimate([0.97, 0.96, 0.98], 0.99).upper
 */
export function monteCarloEstimate(draws: ArrayLike<number>, level = 0.95): MonteCarloEstimate {
  const paths = draws.length;
  requireCount("The number of draws", paths, 2);
  requireLevel(level);
  // Measured from the first draw, the sum keeps its digits when the draws differ little, as discount factors do.
  let total = 0;
  for (let i = 0; i < paths; i++) {
    if (!Number.isFinite(draws[i])) throw new InputError(`Monte Carlo draw ${i + 1} is ${draws[i]}, not a number.`);
    total += draws[i] - draws[0];
  }
  const mean = draws[0] + total / paths;
  let squares = 0;
  for (let i = 0; i < paths; i++) squares += (draws[i] - mean) ** 2;
  const standardError = Math.sqrt(squares / (paths - 1) / paths);
  const margin = normalQuantile((1 + level) / 2) * standardError;
  return { mean, standardError, lower: mean - margin, upper: mean + margin, level, paths };
}

/**
 * The expectation of `draw`, which simulates one path and returns its discounted payoff.
 *
 * @example monteCarlo((random) => Math.max(random.normal(), 0), { paths: 100_000, seed: 7 }).mean
 */
export function monteCarlo(draw: (random: Random) => number, options: MonteCarloOptions = {}): MonteCarloEstimate {
  const { paths = 10_000, seed = 1, level = 0.95 } = options;
  requireCount("paths", paths, 2);
  requireLevel(level);
  const random = createRandom(seed);
  const draws = Float64Array.from({ length: paths }, () => {
    options.signal?.throwIfAborted();
    return draw(random);
  });
  return monteCarloEstimate(draws, level);
}
