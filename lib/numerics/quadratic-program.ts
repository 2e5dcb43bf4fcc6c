import { solveLower, solveUpper } from "./cholesky.js";
import { addScaled, dot, norm, zeros, type Vector } from "./matrix.js";

/** The condition `value + normal · step ≥ 0`, or `= 0`. */
export interface LinearConstraint {
  readonly normal: Vector;
  readonly value: number;
  readonly equality?: boolean;
}

export interface QuadraticSolution {
  readonly step: number[];
  /** One for each constraint, and zero for those that do not bind. */
  readonly multipliers: number[];
}

/** Splits `target` into a combination of the independent `vectors` and a remainder orthogonal to them. */
function project(vectors: readonly Vector[], target: Vector): { weights: number[]; remainder: number[] } {
  const basis: number[][] = [];
  const orthogonalise = (vector: Vector): { along: number[]; rest: number[] } => {
    const along = zeros(basis.length);
    const rest = [...vector];
    for (let pass = 0; pass < 2; pass++) {
      basis.forEach((unit, k) => {
        const overlap = dot(unit, rest);
        along[k] += overlap;
        for (let i = 0; i < rest.length; i++) rest[i] -= overlap * unit[i];
      });
    }
    return { along, rest };
  };
  const triangle = vectors.map((vector) => {
    const { along, rest } = orthogonalise(vector);
    const length = norm(rest);
    basis.push(rest.map((entry) => entry / length));
    return [...along, length];
  });
  const { along: weights, rest: remainder } = orthogonalise(target);
  for (let k = weights.length - 1; k >= 0; k--) {
    weights[k] /= triangle[k][k];
    for (let j = 0; j < k; j++) weights[j] -= triangle[k][j] * weights[k];
  }
  return { weights, remainder };
}

/**
 * Minimises `gradient · d + ½ dᵀ L Lᵀ d` under linear constraints, by the dual active-set method of Goldfarb and
 * Idnani (1983) in the coordinates where the Hessian is the identity. Null when the constraints contradict.
 */
export function solveQuadraticProgram(
  L: Float64Array,
  gradient: Vector,
  constraints: readonly LinearConstraint[],
): QuadraticSolution | null {
  const n = gradient.length;
  const whiten = (vector: Vector): number[] => {
    const copy = [...vector];
    solveLower(L, n, copy);
    return copy;
  };
  const rows = constraints.map(({ normal, value, equality }) => {
    const white = whiten(normal);
    const length = norm(white) || 1;
    return { normal: white.map((entry) => entry / length), value: value / length, length, equality, multiplier: 0 };
  });
  type Row = (typeof rows)[number];
  let point = whiten(gradient).map((entry) => -entry);
  const active: Row[] = [];
  const slack = (row: Row): number => row.value + dot(row.normal, point);
  const violation = (row: Row): number => (row.equality ? Math.abs(slack(row)) : -slack(row));

  for (let round = 0; round <= 10 * rows.length; round++) {
    let entering: Row | undefined;
    let worst = 1e-13 * norm(point);
    for (const row of rows) {
      if (!active.includes(row) && violation(row) > worst) [entering, worst] = [row, violation(row)];
    }
    if (!entering) {
      solveUpper(L, n, point);
      return { step: point, multipliers: rows.map((row) => row.multiplier / row.length) };
    }
    const sign = slack(entering) > 0 ? -1 : 1;
    while (!active.includes(entering)) {
      const normals = active.map((row) => row.normal);
      const { weights, remainder } = project(normals, entering.normal);
      const room = dot(remainder, remainder);
      let distance = room > 1e-22 ? Math.abs(slack(entering)) / room : Infinity;
      let leaving = -1;
      active.forEach((row, k) => {
        const limit = row.multiplier / (sign * weights[k]);
        if (!row.equality && sign * weights[k] > 0 && limit < distance) [distance, leaving] = [limit, k];
      });
      if (!Number.isFinite(distance)) return null;
      point = addScaled(point, sign * distance, remainder);
      active.forEach((row, k) => (row.multiplier -= sign * distance * weights[k]));
      entering.multiplier += sign * distance;
      if (leaving < 0) active.push(entering);
      else active.splice(leaving, 1)[0].multiplier = 0;
    }
  }
  return null;
}
