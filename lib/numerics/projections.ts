// Arithmetic on long lists. `dot` and `addScaled` see every kind of array, which makes them several times slower than
// loops that see one.

/** With four partial sums, which do not wait for each other. */
export function innerProduct(a: Float64Array, b: Float64Array): number {
  const { length } = b;
  let first = 0;
  let second = 0;
  let third = 0;
  let fourth = 0;
  let t = 0;
  for (; t + 3 < length; t += 4) {
    first += a[t] * b[t];
    second += a[t + 1] * b[t + 1];
    third += a[t + 2] * b[t + 2];
    fourth += a[t + 3] * b[t + 3];
  }
  for (; t < length; t++) first += a[t] * b[t];
  return first + second + (third + fourth);
}

/** Adds `factor · b` to `a`, in place. */
export function addMultiple(a: Float64Array, factor: number, b: Float64Array): void {
  for (let t = 0; t < a.length; t++) a[t] += factor * b[t];
}

/** The inner product of `series` with each of `others`. */
export function projections(others: readonly Float64Array[], series: Float64Array): number[] {
  return others.map((other) => innerProduct(other, series));
}
