import type { Panel } from "../../data/panel.js";
import { zeros, type Matrix, type Vector } from "../../numerics/matrix.js";
import { addMultiple, innerProduct } from "../../numerics/projections.js";

/** The rows of a panel that have no blank. */
export function completeRows({ columns, values, steps }: Panel): number[] {
  const width = columns.length;
  const rows: number[] = [];
  for (let t = 0; t < steps.length; t++) {
    let a = 0;
    while (a < width && !Number.isNaN(values[t * width + a])) a++;
    if (a === width) rows.push(t);
  }
  return rows;
}

/** One column less its mean, with 0 for a blank, and in `seen` 1 for each quote. */
function centred(
  values: Float64Array,
  rows: Vector,
  column: number,
  width: number,
): { mean: number; deviations: Float64Array; seen: Float64Array; count: number } {
  const [deviations, seen] = [new Float64Array(rows.length), new Float64Array(rows.length)];
  let total = 0;
  let count = 0;
  for (let k = 0; k < rows.length; k++) {
    const value = values[rows[k] * width + column];
    if (Number.isNaN(value)) continue;
    total += deviations[k] = value;
    count += seen[k] = 1;
  }
  const mean = total / Math.max(1, count);
  addMultiple(deviations, -mean, seen);
  return { mean, deviations, seen, count };
}

/** The means and the covariance of the columns over some rows. Each entry leaves out its own blanks, and is 0 if all are. */
export function columnMoments({ columns, values }: Panel, rows: Vector): { means: Vector; covariance: Matrix } {
  const width = columns.length;
  const series = columns.map((_, a) => centred(values, rows, a, width));
  const covariance = columns.map(() => zeros(width));
  series.forEach(({ deviations, seen, count }, a) => {
    for (let b = 0; b <= a; b++) {
      const shared = count === rows.length ? series[b].count : innerProduct(seen, series[b].seen);
      const product = innerProduct(deviations, series[b].deviations) / Math.max(1, shared);
      covariance[a][b] = covariance[b][a] = (product * rows.length) / Math.max(1, rows.length - 1);
    }
  });
  return { means: series.map(({ mean }) => mean), covariance };
}

/** The change of each quote from the row before. The first row is blank. */
export function rowChanges(data: Panel): Panel {
  const width = data.columns.length;
  const values = new Float64Array(data.values.length).fill(NaN, 0, width);
  for (let cell = width; cell < values.length; cell++) values[cell] = data.values[cell] - data.values[cell - width];
  return { ...data, values };
}
