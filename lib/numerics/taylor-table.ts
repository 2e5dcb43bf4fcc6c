/**
 * A function at `x ≥ 0`, from its Taylor series about the nearest node. `table` holds `terms` coefficients for each of the
 * nodes `0, 1 / nodesPerUnit, …`. The method is that of Marsaglia (2004), "Evaluating the normal distribution".
 */
export function sumTaylorSeries(table: Float64Array, nodesPerUnit: number, terms: number, x: number): number {
  const node = (nodesPerUnit * x + 0.5) | 0;
  const h = x - node / nodesPerUnit;
  let total = 0;
  for (let n = terms - 1; n >= 0; n--) total = total * h + table[terms * node + n];
  return total;
}
