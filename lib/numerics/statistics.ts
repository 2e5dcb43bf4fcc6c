import { InputError, requireCount } from "../errors.js";
import { tabulate } from "./matrix.js";

/** The entries that are not missing (NaN). */
export function present(values: ArrayLike<number>): number[] {
  const kept: number[] = [];
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) kept.push(values[i]);
  return kept;
}

/** The sum of the entries that are not missing. */
export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) total += values[i];
  return total;
}

/** The average of the entries that are not missing; itself missing (NaN) when all are. */
export function mean(values: ArrayLike<number>): number {
  return sum(values) / present(values).length;
}

/** The sample standard deviation, with divisor `n - 1`, of the entries that are not missing. */
export function standardDeviation(values: ArrayLike<number>): number {
  const centre = mean(values);
  const squares = present(values).map((value) => (value - centre) ** 2);
  return Math.sqrt(sum(squares) / (squares.length - 1));
}

/** The root mean square of the entries that are not missing. */
export function rootMeanSquare(values: ArrayLike<number>): number {
  return Math.sqrt(mean(present(values).map((value) => value * value)));
}

/** The quantile of values already in rising order, interpolated linearly. */
export function sortedQuantile(sorted: ArrayLike<number>, probability: number): number {
  const position = probability * (sorted.length - 1);
  const below = Math.floor(position);
  return sorted[below] + (position - below) * (sorted[Math.ceil(position)] - sorted[below]);
}

/** The sample quantile of the entries that are not missing, interpolated linearly. */
export function quantile(values: ArrayLike<number>, probability: number): number {
  if (!(probability >= 0 && probability <= 1)) {
    throw new InputError(`A quantile needs a probability from 0 to 1, but it is ${probability}.`);
  }
  return sortedQuantile(Float64Array.from(present(values)).sort(), probability);
}

/** Pearson's correlation over the positions where both series have a value. */
export function correlation(a: ArrayLike<number>, b: ArrayLike<number>): number {
  if (a.length !== b.length) throw new InputError(`The series differ in length: ${a.length} and ${b.length}.`);
  const shared = tabulate(a.length, (i) => i).filter((i) => !Number.isNaN(a[i] + b[i]));
  const [x, y] = [a, b].map((series) => {
    const centre = mean(shared.map((i) => series[i]));
    return shared.map((i) => series[i] - centre);
  });
  return mean(x.map((value, i) => value * y[i])) / (rootMeanSquare(x) * rootMeanSquare(y));
}

/** The sample autocorrelation at `lag`. Pairs with a missing entry are left out. */
export function autocorrelation(values: ArrayLike<number>, lag = 1): number {
  requireCount("lag", lag, 0);
  const centre = mean(values);
  const centred = Array.from(values, (value) => value - centre);
  return sum(centred.slice(lag).map((value, i) => value * centred[i])) / sum(centred.map((value) => value * value));
}

/** The change from each entry to the next. */
export function differences(values: ArrayLike<number>): number[] {
  return tabulate(values.length - 1, (i) => values[i + 1] - values[i]);
}

/** `count` evenly spaced numbers, both ends included. */
export function linspace(from: number, to: number, count: number): number[] {
  requireCount("count", count, 2);
  return tabulate(count, (i) => (i === count - 1 ? to : from + ((to - from) * i) / (count - 1)));
}
