import { addScaled, zeros, type Vector } from "./matrix.js";
import { solveQuadraticProgram, type LinearConstraint, type Room } from "./quadratic-program.js";

/** A box, cut further by cheap smooth constraints that hold where they are zero or more. */
export interface FeasibleSet {
  readonly lower: Vector;
  readonly upper: Vector;
  readonly constraints: (x: Vector) => number[];
  /** The typical size of each coordinate near `x`. */
  readonly sizes: (x: Vector) => number[];
}

/** A constraint counts as met when it fails by less than this, relative to the size of its terms. */
const SLACK = 1e-13;

export function clampToBox(x: Vector, { lower, upper }: FeasibleSet): number[] {
  return x.map((entry, i) => Math.min(upper[i], Math.max(lower[i], entry)));
}

/** The constraints of `set`, linearised at `x`. */
export function linearise(set: FeasibleSet, x: Vector): LinearConstraint[] {
  const values = set.constraints(x);
  if (values.length === 0) return [];
  const [sizes, point] = [set.sizes(x), x.slice()];
  const rows = values.map((value) => ({ normal: x.slice(), value }));
  for (let i = 0; i < x.length; i++) {
    const above = (point[i] = Math.min(set.upper[i], x[i] + 1e-5 * sizes[i]));
    const higher = set.constraints(point.slice()); // They may return their argument.
    const below = (point[i] = Math.max(set.lower[i], x[i] - 1e-5 * sizes[i]));
    const lower = set.constraints(point);
    for (let k = 0; k < rows.length; k++) rows[k].normal[i] = (higher[k] - lower[k]) / (above - below);
    point[i] = x[i];
  }
  return rows;
}

/** How much a linearised constraint changes when every coordinate moves by its typical size. */
export function constraintSize({ normal }: LinearConstraint, sizes: Vector): number {
  return normal.reduce((total, slope, i) => total + Math.abs(slope) * sizes[i], 0);
}

/** The distances from `x` to the walls of the box, or `reach` where they are further away. */
export function roomAround({ lower, upper }: FeasibleSet, x: Vector, reach: Vector): Room {
  return {
    down: x.map((entry, i) => Math.min(reach[i], entry - lower[i])),
    up: x.map((entry, i) => Math.min(reach[i], upper[i] - entry)),
  };
}

/**
 * The feasible point nearest to `start` in the metric `L Lᵀ`, by Newton steps on the constraints alone.
 * Constraint `k` is held at `targets[k]` where that is given. Null when no such point is found.
 */
export function restore(
  set: FeasibleSet,
  start: Vector,
  L: Float64Array,
  targets: readonly (number | undefined)[] = [],
): number[] | null {
  let x = clampToBox(start, set);
  let rows: LinearConstraint[] = [];
  let before = 0;
  for (let iteration = 0; iteration < 30; iteration++) {
    const gaps = set.constraints(x).map((value, k) => value - (targets[k] ?? 0));
    const misses = gaps.map((gap, k) => (targets[k] === undefined ? Math.max(0, -gap) : Math.abs(gap)));
    if (misses.every((miss) => miss === 0)) return x;
    const sizes = set.sizes(x);
    const met = (): boolean =>
      rows.length > 0 && rows.every((row, k) => misses[k] <= SLACK * constraintSize(row, sizes));
    if (met()) return x;
    // The normals are kept for as long as they bring the point closer quickly.
    const worst = Math.max(...misses);
    if (!(worst < 0.05 * before)) rows = linearise(set, x);
    if (iteration === 0 && met()) return x;
    before = worst;
    const aims = rows.map(({ normal }, k) => ({ normal, value: gaps[k], equality: targets[k] !== undefined }));
    const reach = sizes.map((size) => 10 * size);
    const solution = solveQuadraticProgram(L, zeros(x.length), aims, roomAround(set, x, reach));
    if (!solution) return null;
    x = clampToBox(addScaled(x, 1, solution.step), set);
  }
  return null;
}
