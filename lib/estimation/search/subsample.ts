import type { Panel } from "../../data/panel.js";
import { tabulate } from "../../numerics/matrix.js";
import { mean, sum } from "../../numerics/statistics.js";

const [BLOCKS, BLOCK_ROWS] = [50, 8];
export const SUBSAMPLE_ROWS = BLOCKS * BLOCK_ROWS;

/** The first block from row `from` to `last` that has no holiday, if there is one. Rows that are alike share their gains. */
function regularBlock({ steps, dt }: Panel, from: number, last: number): number {
  for (let first = from; first <= Math.min(last, from + 2 * BLOCK_ROWS); first++)
    if (steps.subarray(first + 1, first + BLOCK_ROWS).every((step) => step === dt)) return first;
  return from;
}

/**
 * Blocks of consecutive rows, spread evenly over a long panel. They keep its moves from row to row and its range, which
 * is enough to tell maxima apart. The model's transition must hold over the long step between two blocks.
 */
export function subsample(data: Panel): Panel {
  const { columns, values, steps, dt } = data;
  if (steps.length <= SUBSAMPLE_ROWS) return data;
  const even = tabulate(BLOCKS, (k) => Math.round((k * (steps.length - BLOCK_ROWS)) / (BLOCKS - 1)));
  const firsts = even.map((first, k) => regularBlock(data, first, (even[k + 1] ?? first + BLOCK_ROWS) - BLOCK_ROWS));
  // One length for all gaps, since each distinct step costs a transition.
  const gap = mean(firsts.slice(1).map((first, k) => sum(steps.subarray(firsts[k] + BLOCK_ROWS, first + 1))));
  const width = columns.length;
  const kept = { values: new Float64Array(SUBSAMPLE_ROWS * width), steps: new Float64Array(SUBSAMPLE_ROWS) };
  firsts.forEach((first, k) => {
    kept.values.set(values.subarray(first * width, (first + BLOCK_ROWS) * width), k * BLOCK_ROWS * width);
    kept.steps.set(steps.subarray(first, first + BLOCK_ROWS), k * BLOCK_ROWS);
    kept.steps[k * BLOCK_ROWS] = k > 0 ? gap : dt;
  });
  return { columns, dt, dates: null, frequency: null, ...kept };
}
