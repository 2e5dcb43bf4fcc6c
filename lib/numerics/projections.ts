/**
 * The inner product of `series` with each of `others`, for lists with an entry for every row of the data. `dot` sees
 * every kind of array, which makes it several times slower than a loop that sees one.
 */
export function projections(others: readonly Float64Array[], series: Float64Array): number[] {
  return others.map((other) => {
    let total = 0;
    for (let t = 0; t < series.length; t++) total += other[t] * series[t];
    return total;
  });
}
