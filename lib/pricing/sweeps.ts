/**
 * The memory of a solve, and the three loops that take all its time. `A` is the pricing operator and `P` the product of
 * its two tridiagonal factors. Vectors have `nx + 1` zeros at both ends and weights across an edge are zero, so no
 * loop has a case for an edge.
 */
export interface Sweeps {
  /** Seven a node: of its neighbours in `x`, those in `y`, the rising diagonal, the falling one, and itself. */
  readonly weights: Float64Array;
  /** Six a node: the reciprocal pivot and the multipliers of elimination and substitution, in `x` and then in `y`. */
  readonly factors: Float64Array;
  readonly values: Float64Array;
  /** The vector that `A` is applied to next. */
  readonly trial: Float64Array;
  readonly change: Float64Array;
  /**
   * Forms `scale · A · trial + carry · change` on the row that starts at node `first`, and eliminates up along `x`
   * into `change`. Given the whole grid, V8 can compile it in mid-loop and keep that code, which is five times slower.
   */
  applyAndEliminate(nx: number, first: number, scale: number, carry: number): void;
  /** Substitutes down along `x`, and eliminates down along `y`. */
  turn(nx: number, size: number): void;
  /** Substitutes up along `y`, which ends the solve with `P`, and sets `trial` to `values + share · change`. */
  substituteAndAdd(nx: number, size: number, share: number): void;
}

/** In the loops, `| 0` spares V8 an overflow check on an index, and a unary `+` keeps it from boxing a number. */
function createSweeps(length: number): Sweeps {
  const weights = new Float64Array(7 * length);
  const factors = new Float64Array(6 * length);
  const values = new Float64Array(length);
  const trial = new Float64Array(length);
  const change = new Float64Array(length);
  return {
    weights,
    factors,
    values,
    trial,
    change,
    applyAndEliminate(nx, first, scale, carry) {
      const start = (first + nx + 1) | 0;
      const end = (start + nx) | 0;
      // A window of three columns slides along the row, so each node loads only the column on its right.
      let left = 0;
      let leftBelow = 0;
      let leftAbove = 0;
      let here = trial[start];
      let below = trial[start - nx];
      let above = trial[start + nx];
      let running = 0;
      for (let k = start, w = 7 * first, f = 6 * first; k < end; k = (k + 1) | 0, w = (w + 7) | 0, f = (f + 6) | 0) {
        const right = trial[(k + 1) | 0];
        const rightBelow = trial[(k + 1 - nx) | 0];
        const rightAbove = trial[(k + 1 + nx) | 0];
        const alongX = weights[w] * left + weights[(w + 1) | 0] * right;
        const alongY = weights[(w + 2) | 0] * below + weights[(w + 3) | 0] * above;
        const corners =
          weights[(w + 4) | 0] * (leftBelow + rightAbove) + weights[(w + 5) | 0] * (leftAbove + rightBelow);
        const applied = alongX + alongY + (corners + weights[(w + 6) | 0] * here);
        running = (scale * applied + carry * change[k]) * factors[f] + factors[(f + 1) | 0] * running;
        change[k] = running;
        left = +here;
        leftBelow = +below;
        leftAbove = +above;
        here = right;
        below = rightBelow;
        above = rightAbove;
      }
    },
    turn(nx, size) {
      let running = 0;
      for (let k = (size + nx) | 0, w = (6 * size - 4) | 0; k > nx; k = (k - 1) | 0, w = (w - 6) | 0) {
        running = change[k] + factors[w] * running;
        change[k] = running * factors[(w + 1) | 0] + factors[(w + 2) | 0] * change[(k + nx) | 0];
      }
    },
    substituteAndAdd(nx, size, share) {
      const end = (size + nx + 1) | 0;
      for (let k = (nx + 1) | 0, w = 5; k < end; k = (k + 1) | 0, w = (w + 6) | 0) {
        const solved = change[k] + factors[w] * change[(k - nx) | 0];
        change[k] = solved;
        trial[k] = values[k] + share * solved;
      }
    },
  };
}

/** Enough for a grid of 700 by 350. Only the part that a grid uses is ever touched. */
const SHARED_LENGTH = 250_000;
let shared: Sweeps | undefined;

/**
 * Sweeps for vectors of this length, with those vectors cleared. Ordinary grids all share one set, because V8 compiles
 * the addresses and lengths of its arrays into loops that only ever see those arrays. So no two solves may overlap.
 */
export function borrowSweeps(length: number): Sweeps {
  if (length > SHARED_LENGTH) return createSweeps(length);
  shared ??= createSweeps(SHARED_LENGTH);
  for (const vector of [shared.values, shared.trial, shared.change]) vector.fill(0, 0, length);
  return shared;
}
