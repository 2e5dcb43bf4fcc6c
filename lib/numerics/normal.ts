import erfc from "@stdlib/math-base-special-erfc";
import { InputError } from "../errors.js";

export const LOG_TWO_PI: number = Math.log(2 * Math.PI);

/** The standard normal density. */
export function normalPdf(x: number): number {
  return Math.exp(-0.5 * (x * x + LOG_TWO_PI));
}

/** The logarithm of the normal density with the given mean and variance. */
export function normalLogPdf(x: number, mean = 0, variance = 1): number {
  return -0.5 * (LOG_TWO_PI + Math.log(variance) + (x - mean) ** 2 / variance);
}

/** The standard normal distribution function, accurate in the lower tail. */
export function normalCdf(x: number): number {
  return 0.5 * erfc(-x / Math.SQRT2);
}

/** The logarithm of the standard normal distribution function, accurate in both tails. */
export function normalLogCdf(x: number): number {
  if (x > 0) return Math.log1p(-normalCdf(-x));
  if (x > -30) return Math.log(normalCdf(x));
  let series = 1;
  for (let k = 8; k >= 1; k--) series = 1 - ((2 * k - 1) / (x * x)) * series;
  return normalLogPdf(x) - Math.log(-x) + Math.log(series);
}

/** The standard normal quantile, by Newton's method on the log of the tail, which is concave and so converges. */
export function normalQuantile(p: number): number {
  if (!(p >= 0 && p <= 1)) throw new InputError(`A probability must lie from 0 to 1, but it is ${p}.`);
  if (p > 0.5) return -normalQuantile(1 - p);
  if (p === 0.5) return 0;
  if (p === 0) return -Infinity;
  const target = Math.log(p);
  let x = -Math.sqrt(-2 * Math.log(2 * p));
  for (let iteration = 0; iteration < 50; iteration++) {
    const logCdf = normalLogCdf(x);
    const step = (logCdf - target) * Math.exp(logCdf - normalLogPdf(x));
    x -= step;
    if (Math.abs(step) < 1e-10) break;
  }
  return x;
}
