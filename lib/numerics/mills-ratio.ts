import { normalCdf, normalPdf } from "./normal.js";
import { sumTaylorSeries } from "./taylor-table.js";

const NODES_PER_UNIT = 16;
/** Half way between two nodes the next term is below rounding. */
const TERMS = 9;
/** From here on the asymptotic series is exact to rounding. */
const LAST_NODE = 30;

let coefficients: Float64Array | undefined;

/** The Taylor coefficients at each node, from the differential equation `M′ = x M - 1`. */
function taylorTable(): Float64Array {
  const table = new Float64Array(TERMS * (NODES_PER_UNIT * LAST_NODE + 1));
  for (let at = 0; at < table.length; at += TERMS) {
    const x = at / TERMS / NODES_PER_UNIT;
    table[at] = normalCdf(-x) / normalPdf(x);
    table[at + 1] = x * table[at] - 1;
    for (let n = 2; n < TERMS; n++) table[at + n] = (x * table[at + n - 1] + table[at + n - 2]) / n;
  }
  return table;
}

/**
 * Mills' ratio `M(x) = Φ(-x) / φ(x)` for `x ≥ 0`. It costs no exponential, so a formula that needs the density anyway
 * gets the tail almost free.
 */
export function millsRatio(x: number): number {
  if (!(x < LAST_NODE)) {
    let series = 1;
    for (let k = 8; k >= 1; k--) series = 1 - ((2 * k - 1) / (x * x)) * series;
    return series / x;
  }
  return sumTaylorSeries((coefficients ??= taylorTable()), NODES_PER_UNIT, TERMS, x);
}
