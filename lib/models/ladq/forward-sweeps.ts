/**
 * By node, with `u` running fastest and a row of zeros at each end: the prices, what the operator `A` is applied to,
 * the change over a stage, and the factors of the implicit step along `y`.
 */
const BY_NODE = ["values", "trial", "change", "pivot", "substitute"] as const;
/**
 * By position: the weights of its neighbours for each unit of u² and from the drift, that of the mixed derivative, and
 * that of the drift which the numeraire gives `u`.
 */
const BY_POSITION = ["west", "east", "westDrift", "eastDrift", "across", "tilt"] as const;
/** By level of `u`: its square, the weights of its neighbours and of the mixed derivative, and the factors of the implicit step. */
const BY_LEVEL = ["square", "below", "above", "mixed", "pivotU", "eliminateU", "substituteU"] as const;
/** By level too: the solution along `y` at the position above, the elimination along `u`, and the weighted sum of the prices. */
const WORK = ["neighbour", "eliminated", "total"] as const;
const NAMES = [...BY_NODE, ...BY_POSITION, ...BY_LEVEL, ...WORK];
/** Enough for the finest table. It is no whole number of pages, or the vectors would compete for the same lines of the cache. */
const LENGTH = 3_096;

type Vectors = Readonly<Record<(typeof NAMES)[number], Float64Array>>;

/** The memory of a solve in the moving frame, and the loops that take its time. Each works on position `i`, with `ny` levels. */
export interface ForwardSweeps extends Vectors {
  /** Eliminates along `y` at one position. */
  factoriseY(i: number, ny: number, h: number): void;
  /** Sets `change` to `A · trial + carry · change` at one position, and eliminates along `y`. */
  applyAndEliminate(i: number, ny: number, h: number, carry: number): void;
  /** Substitutes along `y`, solves along `u`, and sets `trial` to `scale · (values + share · change)`. A `share` of 1 ends the step. */
  substituteAndAdd(i: number, ny: number, share: number, scale: number): void;
  /** Adds the prices at one position to `total`, with a weight. */
  addRow(i: number, ny: number, weight: number): void;
}

/** The loops are written for V8 as those of `lib/pricing/sweeps.ts` are. */
function createSweeps(): ForwardSweeps {
  const memory = new ArrayBuffer(8 * LENGTH * NAMES.length);
  const vectors = Object.fromEntries(
    NAMES.map((name, k) => [name, new Float64Array(memory, 8 * LENGTH * k, LENGTH)]),
  ) as Vectors;
  const { values, trial, change, pivot, substitute, west, east, westDrift, eastDrift, across, tilt } = vectors;
  const { square, below, above, mixed, pivotU, eliminateU, substituteU, neighbour, eliminated, total } = vectors;
  return {
    ...vectors,
    factoriseY(i, ny, h) {
      const w = h * west[i];
      const e = h * east[i];
      const wDrift = h * westDrift[i];
      const eDrift = h * eastDrift[i];
      for (let j = 0, k = ((i + 1) * ny) | 0; j < ny; j = (j + 1) | 0, k = (k + 1) | 0) {
        const lower = w * square[j] + wDrift;
        const upper = e * square[j] + eDrift;
        const scale = 1 / (1 + lower + upper - lower * substitute[(k - ny) | 0]);
        pivot[k] = scale;
        substitute[k] = upper * scale;
      }
    },
    applyAndEliminate(i, ny, h, carry) {
      const w = west[i];
      const e = east[i];
      const wDrift = westDrift[i];
      const eDrift = eastDrift[i];
      const cross = across[i];
      const drift = tilt[i];
      let k = ((i + 1) * ny) | 0;
      // A window slides along u. `slope` is what the mixed derivative and the numeraire's drift take the difference of.
      let before = 0;
      let slopeBefore = 0;
      let here = trial[k];
      let left = trial[(k - ny) | 0];
      let right = trial[(k + ny) | 0];
      let slope = cross * (right - left) + drift * here;
      for (let j = 0; j < ny; j = (j + 1) | 0, k = (k + 1) | 0) {
        const after = trial[(k + 1) | 0];
        const alongY =
          (w * square[j] + wDrift) * (left - here + h * change[(k - ny) | 0]) +
          (e * square[j] + eDrift) * (right - here);
        left = trial[(k + 1 - ny) | 0];
        right = trial[(k + 1 + ny) | 0];
        const slopeAfter = cross * (right - left) + drift * after;
        const alongU = below[j] * (before - here) + above[j] * (after - here) + mixed[j] * (slopeAfter - slopeBefore);
        change[k] = (alongY + alongU + carry * change[k]) * pivot[k];
        before = +here;
        here = +after;
        slopeBefore = +slope;
        slope = +slopeAfter;
      }
    },
    substituteAndAdd(i, ny, share, scale) {
      const start = ((i + 1) * ny) | 0;
      const final = share === 1;
      let running = 0;
      for (let j = 0, k = start; j < ny; j = (j + 1) | 0, k = (k + 1) | 0) {
        const solved = change[k] + substitute[k] * neighbour[j];
        neighbour[j] = solved;
        eliminated[j] = running = solved * pivotU[j] + eliminateU[j] * running;
      }
      running = 0;
      for (let j = (ny - 1) | 0, k = (start + j) | 0; j >= 0; j = (j - 1) | 0, k = (k - 1) | 0) {
        change[k] = running = eliminated[j] + substituteU[j] * running;
        const sum = values[k] + share * running;
        trial[k] = scale * sum;
        if (final) values[k] = sum;
      }
    },
    addRow(i, ny, weight) {
      for (let j = 0, k = ((i + 1) * ny) | 0; j < ny; j = (j + 1) | 0, k = (k + 1) | 0) total[j] += weight * values[k];
    },
  };
}

let shared: ForwardSweeps | undefined;

/** All solves share one set, so no two may overlap. */
export function forwardSweeps(): ForwardSweeps {
  return (shared ??= createSweeps());
}
