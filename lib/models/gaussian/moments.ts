import type { Panel } from "../../data/panel.js";
import { tabulate, zeros, type Matrix, type Vector } from "../../numerics/matrix.js";

/** The rows of a panel that have no blank. */
export function completeRows({ columns, values, steps }: Panel): number[] {
  const width = columns.length;
  return tabulate(steps.length, (t) => t).filter((t) => {
    for (let a = 0; a < width; a++) if (Number.isNaN(values[t * width + a])) return false;
    return true;
  });
}

/** The average over some rows of what is not missing, or 0 if all is. */
function average(rows: Vector, entry: (t: number) => number): number {
  let [total, count] = [0, 0];
  for (const t of rows) {
    const value = entry(t);
    if (Number.isNaN(value)) continue;
    total += value;
    count++;
  }
  return count > 0 ? total / count : 0;
}

/** The means and the covariance of the columns over some rows. Each entry leaves out its own blanks. */
export function columnMoments({ columns, values }: Panel, rows: Vector): { means: Vector; covariance: Matrix } {
  const width = columns.length;
  const means = columns.map((_, a) => average(rows, (t) => values[t * width + a]));
  const covariance = columns.map(() => zeros(width));
  for (let a = 0; a < width; a++) {
    for (let b = 0; b <= a; b++) {
      const product = average(rows, (t) => (values[t * width + a] - means[a]) * (values[t * width + b] - means[b]));
      covariance[a][b] = covariance[b][a] = (product * rows.length) / Math.max(1, rows.length - 1);
    }
  }
  return { means, covariance };
}

/** The change of each quote from the row before. The first row is blank. */
export function rowChanges(data: Panel): Panel {
  const width = data.columns.length;
  return {
    ...data,
    values: data.values.map((value, cell) => (cell < width ? NaN : value - data.values[cell - width])),
  };
}
