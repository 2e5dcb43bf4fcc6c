import { solveLower, solveUpper } from "./cholesky.js";
import type { Vector } from "./matrix.js";
import { addMultiple, innerProduct } from "./projections.js";
import { scratch, scratchCopy } from "./scratch.js";

/** The condition `value + normal · step ≥ 0`, or `= 0`. */
export interface LinearConstraint {
  readonly normal: Vector;
  readonly value: number;
  readonly equality?: boolean;
}

/** How far a step may go down and up along each axis. */
export interface Room {
  readonly down: Vector;
  readonly up: Vector;
}

export interface QuadraticSolution {
  readonly step: number[];
  /** One for each constraint, and zero for those that do not bind. */
  readonly multipliers: number[];
}

/** A constraint with a normal of length 1, in the coordinates where the Hessian is the identity. */
interface Row {
  readonly normal: Float64Array;
  readonly value: number;
  readonly length: number;
  readonly equality: boolean;
  multiplier: number;
}

/** A vector as its parts along an orthonormal basis, and the rest. */
interface Split {
  readonly along: number[];
  readonly rest: Float64Array;
}

/** An active constraint, with its column of the QR decomposition of all their normals. */
interface Active {
  readonly row: Row;
  readonly along: Vector;
  readonly length: number;
  readonly unit: Float64Array;
}

/** Gram-Schmidt, twice over. */
function split(active: readonly Active[], normal: Float64Array): Split {
  const [along, rest] = [active.map(() => 0), scratchCopy(normal)];
  for (let pass = 0; pass < 2; pass++) {
    for (let k = 0; k < active.length; k++) {
      const overlap = innerProduct(active[k].unit, rest);
      along[k] += overlap;
      addMultiple(rest, -overlap, active[k].unit);
    }
  }
  return { along, rest };
}

function activate(active: Active[], row: Row, { along, rest }: Split): void {
  const length = Math.sqrt(innerProduct(rest, rest));
  for (let i = 0; i < rest.length; i++) rest[i] /= length;
  active.push({ row, along, length, unit: rest });
}

/** Moves `point` until `entering` holds, and releases each active constraint whose multiplier reaches zero on the way. */
function enforce(entering: Row, point: Float64Array, active: Active[]): boolean {
  const sign = entering.value + innerProduct(entering.normal, point) > 0 ? -1 : 1;
  for (;;) {
    const parts = split(active, entering.normal);
    const weights = parts.along.slice();
    for (let k = active.length - 1; k >= 0; k--) {
      weights[k] /= active[k].length;
      for (let j = 0; j < k; j++) weights[j] -= active[k].along[j] * weights[k];
    }
    const room = innerProduct(parts.rest, parts.rest);
    let distance = room > 1e-22 ? Math.abs(entering.value + innerProduct(entering.normal, point)) / room : Infinity;
    let leaving = -1;
    for (let k = 0; k < active.length; k++) {
      const limit = active[k].row.multiplier / (sign * weights[k]);
      if (!active[k].row.equality && sign * weights[k] > 0 && limit < distance) [distance, leaving] = [limit, k];
    }
    if (!Number.isFinite(distance)) return false;
    addMultiple(point, sign * distance, parts.rest);
    for (let k = 0; k < active.length; k++) active[k].row.multiplier -= sign * distance * weights[k];
    entering.multiplier += sign * distance;
    if (leaving < 0) {
      activate(active, entering, parts);
      return true;
    }
    const [released, ...later] = active.splice(leaving);
    released.row.multiplier = 0;
    for (const { row } of later) activate(active, row, split(active, row.normal));
  }
}

function mostViolated(rows: readonly Row[], point: Float64Array, active: readonly Active[]): Row | undefined {
  let found: Row | undefined;
  let worst = 1e-13 * Math.sqrt(innerProduct(point, point));
  for (const row of rows) {
    const slack = row.value + innerProduct(row.normal, point);
    const violation = row.equality ? Math.abs(slack) : -slack;
    if (violation > worst && !active.some((other) => other.row === row)) [found, worst] = [row, violation];
  }
  return found;
}

function whitened(L: Float64Array, normal: Float64Array, value: number, equality: boolean): Row {
  solveLower(L, normal.length, normal);
  const length = Math.sqrt(innerProduct(normal, normal)) || 1;
  for (let i = 0; i < normal.length; i++) normal[i] /= length;
  return { normal, value: value / length, length, equality, multiplier: 0 };
}

/**
 * Minimises `gradient · d + ½ dᵀ L Lᵀ d` under linear constraints, by the dual active-set method of Goldfarb and
 * Idnani (1983). Null when the constraints contradict. Few walls of the `room` matter to a step, so each joins the
 * constraints only once a solution has crossed it.
 */
export function solveQuadraticProgram(
  L: Float64Array,
  gradient: Vector,
  constraints: readonly LinearConstraint[],
  { down, up }: Room,
): QuadraticSolution | null {
  const n = gradient.length;
  const rows = constraints.map(({ normal, value, equality = false }) =>
    whitened(L, scratchCopy(normal), value, equality),
  );
  const point = scratch(n);
  for (let i = 0; i < n; i++) point[i] = -gradient[i];
  solveLower(L, n, point);
  const active: Active[] = [];
  const walls: number[] = [];
  for (let round = 0; round <= 10 * rows.length + 1; round++) {
    const entering = mostViolated(rows, point, active);
    if (entering) {
      if (!enforce(entering, point, active)) return null;
      continue;
    }
    const [solution, known] = [scratchCopy(point), rows.length];
    solveUpper(L, n, solution);
    const step: number[] = [];
    for (let i = 0; i < n; i++) {
      const move = solution[i];
      step.push(move);
      const [wall, room] = move < 0 ? [2 * i, down[i]] : [2 * i + 1, up[i]];
      if (!(Math.abs(move) > room) || walls.includes(wall)) continue;
      const normal = scratch(n);
      normal[i] = -Math.sign(move);
      rows.push(whitened(L, normal, room, false));
      walls.push(wall);
    }
    if (rows.length === known)
      return { step, multipliers: constraints.map((_, k) => rows[k].multiplier / rows[k].length) };
  }
  return null;
}
