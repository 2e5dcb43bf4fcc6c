import { InputError } from "../errors.js";
import { erfc } from "../vendor/stdlib.js";
import type { LogTails } from "./log-space.js";
import { sumTaylorSeries } from "./taylor-table.js";

export const LOG_TWO_PI: number = Math.log(2 * Math.PI);

/** The standard normal density. */
export function normalPdf(x: number): number {
  return Math.exp(-0.5 * (x * x + LOG_TWO_PI));
}

/** The logarithm of the normal density with the given mean and variance. */
export function normalLogPdf(x: number, mean = 0, variance = 1): number {
  return -0.5 * (LOG_TWO_PI + Math.log(variance) + (x - mean) ** 2 / variance);
}

const NODES_PER_UNIT = 64;
/** Half way between two nodes the next term is below rounding. */
const TERMS = 10;
/** Above this the distribution function rounds to 1. */
const LAST_NODE = 8.5;

const upperTail = (x: number): number => 0.5 * erfc(x / Math.SQRT2);

let coefficients: Float64Array | undefined;

/** The Taylor coefficients of the upper tail at each node, from the differential equation `Q″ = -x Q′`. */
function taylorTable(): Float64Array {
  const table = new Float64Array(TERMS * (NODES_PER_UNIT * LAST_NODE + 1));
  for (let at = 0; at < table.length; at += TERMS) {
    const x = at / TERMS / NODES_PER_UNIT;
    table[at] = upperTail(x);
    table[at + 1] = -normalPdf(x);
    for (let n = 2; n < TERMS; n++) {
      table[at + n] = -(x * table[at + n - 1] + ((n - 2) / (n - 1)) * table[at + n - 2]) / n;
    }
  }
  return table;
}

/** The standard normal distribution function, accurate in the lower tail. */
export function normalCdf(x: number): number {
  const distance = Math.abs(x);
  if (!(distance < LAST_NODE)) return x > 0 ? 1 : upperTail(distance);
  const tail = sumTaylorSeries((coefficients ??= taylorTable()), NODES_PER_UNIT, TERMS, distance);
  return x > 0 ? 1 - tail : tail;
}

/** The logarithm of the standard normal distribution function, accurate in both tails. */
export function normalLogCdf(x: number): number {
  if (x > 0) return Math.log1p(-normalCdf(-x));
  if (x > -30) return Math.log(normalCdf(x));
  let series = 1;
  for (let k = 8; k >= 1; k--) series = 1 - ((2 * k - 1) / (x * x)) * series;
  return normalLogPdf(x) - Math.log(-x) + Math.log(series);
}

/** Both tails of the standard normal distribution. */
export function normalLogTails(x: number): LogTails {
  return { lower: normalLogCdf(x), upper: normalLogCdf(-x) };
}

/** Newton's method on the log of the lower tail, which is concave and so converges. */
function lowerQuantile(logP: number): number {
  if (logP === -Infinity) return -Infinity;
  if (logP >= -Math.LN2) return 0;
  let x = -Math.sqrt(-2 * (logP + Math.LN2));
  // So far out, one asymptotic correction is right to rounding, and the slope below would cancel.
  if (x < -1e7) return x + Math.log(-x * Math.sqrt(Math.PI / 2)) / -x;
  for (let iteration = 0; iteration < 50; iteration++) {
    const logCdf = normalLogCdf(x);
    const step = (logCdf - logP) * Math.exp(logCdf - normalLogPdf(x));
    x -= step;
    if (Math.abs(step) < 1e-9) break;
  }
  return x;
}

/** The standard normal value with these tails. It tells apart probabilities that would round to 0 or 1. */
export function normalScore({ lower, upper }: LogTails): number {
  return lower <= upper ? lowerQuantile(lower) : -lowerQuantile(upper);
}

/**
 * The standard normal quantile, accurate in the tails.
 *
 * @example normalQuantile(0.975) // 1.96
 */
export function normalQuantile(p: number): number {
  if (!(p >= 0 && p <= 1)) throw new InputError(`A probability must lie from 0 to 1, but it is ${p}.`);
  return normalScore({ lower: Math.log(p), upper: Math.log(1 - p) });
}
