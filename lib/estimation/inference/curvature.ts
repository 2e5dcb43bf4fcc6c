// The Hessian at an estimate, along directions that are each about one standard error long. In these directions it is
// near the identity, so differences lose no accuracy to ill-conditioning.
import {
  addScaled,
  addScaledMatrix,
  apply,
  congruence,
  diagonal,
  scaleMatrix,
  symmetricEigen,
  tabulate,
  transpose,
  zeros,
  type Matrix,
  type Vector,
} from "../../numerics/matrix.js";
import { bendBetween, longestStep, straight, type Lagrangian, type Path, type Ridge } from "./ridge.js";
import { combine } from "./scores.js";

/** Second differences smaller than this are too near rounding to shorten their step any further. */
const RESOLUTION = 1e-7;

const scaled = (direction: Vector, length: number): number[] => direction.map((entry) => length * entry);

/** From second differences. Each step is halved until the function looks quadratic. */
function differenceValues(f: Lagrangian, path: Path, directions: Matrix): number[][] {
  const bend = (step: Vector): number => {
    const ends = path(step);
    return ends[0].every(Number.isFinite) ? bendBetween(f, ends).total : NaN;
  };
  const H = tabulate(directions.length, () => zeros(directions.length));
  const later: { i: number; length: number; step: Vector; second: number }[] = [];
  // From the last direction to the first, so that where they are triangular, a model meets few values of its first parameters.
  for (let i = directions.length - 1; i >= 0; i--) {
    let length = Math.min(0.1, longestStep(f, directions[i]));
    let second = bend(scaled(directions[i], length));
    for (let halvings = 0; halvings < 12; halvings++) {
      const longer = second;
      second = bend(scaled(directions[i], (length /= 2)));
      if (Math.abs(longer - 4 * second) < 0.01 * Math.abs(second) || Math.abs(second) < RESOLUTION) break;
    }
    const step = scaled(directions[i], length);
    H[i][i] = second / length ** 2;
    for (const other of later) {
      const both = bend(addScaled(step, 1, other.step));
      H[i][other.i] = H[other.i][i] = (both - second - other.second) / (2 * length * other.length);
    }
    later.push({ i, length, step, second });
  }

  return H;
}

/** A Hessian, and the most by which its two estimates of a cross derivative differ, as a share of the curvatures. */
interface Checked {
  readonly H: Matrix;
  readonly asymmetry: number;
}

/** One-sided differences are trusted below the first asymmetry, and central ones below the second. The third shows a kink. */
const [ONE_SIDED_ASYMMETRY, CENTRAL_ASYMMETRY, KINK_ASYMMETRY] = [1e-3, 1e-2, 0.3];

function checked(rows: Matrix): Checked {
  const gaps = rows.flatMap((row, i) =>
    row.map((entry, j) => Math.abs(entry - rows[j][i]) / Math.sqrt(Math.abs(row[i] * rows[j][j]))),
  );
  const H = rows.map((row, i) => row.map((entry, j) => (entry + rows[j][i]) / 2));
  return { H, asymmetry: gaps.reduce((most, gap) => Math.max(most, gap), 0) };
}

/** From differences of the exact gradient: one or two for each direction, not for each pair. Undefined without one. */
function differenceGradient(f: Lagrangian, { weights }: Ridge, directions: Matrix): Checked | undefined {
  const slopesAt = (points: Matrix): Matrix | undefined =>
    f.piece
      .weightedGradients(points, weights)
      ?.map((gradient, k) => apply(directions, addScaled(gradient, -1, f.penaltyGradient(points[k]))));
  const [centre] = slopesAt([f.z]) ?? [];
  if (!centre) return undefined;
  const oneSided = (sign: number): Matrix | undefined => {
    const lengths = directions.map((direction) => sign * Math.min(3e-4, 0.01 * longestStep(f, direction)));
    const moved = slopesAt(directions.map((direction, k) => addScaled(f.z, lengths[k], direction)));
    return moved?.map((row, k) => scaled(addScaled(row, -1, centre), 1 / lengths[k]));
  };
  const above = oneSided(1);
  const first = above && checked(above);
  if (!above || (first && first.asymmetry <= ONE_SIDED_ASYMMETRY)) return first;
  const below = oneSided(-1);
  return below && checked(scaleMatrix(addScaledMatrix(above, 1, below), 0.5));
}

/** The rotation of `directions` after which the `k`th moves none of the first `k` coordinates, by Givens' method. */
function triangular(directions: Matrix): { rotated: Matrix; rotation: Matrix } {
  const [count, size] = [directions.length, directions[0]?.length ?? 0];
  const rows = directions.map((direction, k) => [...direction, ...zeros(count).with(k, 1)]);
  for (let i = 0, pivot = 0; i < size && pivot < count; i++) {
    for (let k = pivot + 1; k < count; k++) {
      const [a, b] = [rows[pivot], rows[k]];
      const length = Math.hypot(a[i], b[i]);
      if (b[i] === 0) continue;
      rows[pivot] = addScaled(scaled(a, a[i] / length), b[i] / length, b);
      rows[k] = addScaled(scaled(b, a[i] / length), -b[i] / length, a).with(i, 0);
    }
    if (rows[pivot][i] !== 0) pivot++;
  }
  return { rotated: rows.map((row) => row.slice(0, size)), rotation: rows.map((row) => row.slice(size)) };
}

/** A first pass is trusted when its curvatures lie within this factor of each other. */
const WELL_SCALED = 100;

const sizesOf = (eigenvalues: Vector): number[] =>
  eigenvalues.map((value) => Math.max(Math.abs(value), 1 / WELL_SCALED));

function wellScaled(eigenvalues: Vector): boolean {
  const sizes = sizesOf(eigenvalues);
  return Math.max(...sizes) < WELL_SCALED * Math.min(...sizes);
}

export interface HessianOptions {
  /** Whether the model is slow, but remembers what its first parameters determine. Triangular directions then pay. */
  readonly slow: boolean;
  /** Whether to give up where the gradient jumps. */
  readonly refuseKink: boolean;
}

/**
 * The Hessian of `f` along `directions`. Where the scores were a poor guide to it, its small eigenvalues drown in the
 * error of its large ones, so a second pass runs along the axes that the first one found.
 */
export function hessianAlong(
  f: Lagrangian,
  ridge: Ridge,
  directions: Matrix,
  { slow, refuseKink }: HessianOptions,
): Matrix | undefined {
  let path: Path | undefined;
  const difference = (along: Matrix): Matrix | undefined => {
    const exact = differenceGradient(f, ridge, along);
    if (exact && exact.asymmetry <= CENTRAL_ASYMMETRY) return exact.H;
    if (exact && refuseKink && exact.asymmetry > KINK_ASYMMETRY) return undefined;
    path ??= ridge.isSharp() ? ridge.path : straight(f);
    if (!slow || path === ridge.path) return differenceValues(f, path, along);
    const { rotated, rotation } = triangular(along);
    return congruence(transpose(rotation), differenceValues(f, path, rotated));
  };
  const H = difference(directions);
  if (!H || H.length === 0 || !H.flat().every(Number.isFinite)) return H;
  // The exact gradient gets each entry right to a share of its own two curvatures, so only correlation can do harm.
  if (!path && wellScaled(symmetricEigen(congruence(diagonal(H.map((row, i) => Math.abs(row[i]) ** -0.5)), H)).values))
    return H;
  const { values, vectors } = symmetricEigen(H);
  if (wellScaled(values)) return H;
  const sizes = sizesOf(values);
  const axes = (power: number): Matrix => vectors.map((axis, k) => axis.map((entry) => entry * sizes[k] ** power));
  const second = difference(axes(-0.5).map((weights) => combine(directions, weights, f.z.length)));
  return second && congruence(transpose(axes(0.5)), second);
}
