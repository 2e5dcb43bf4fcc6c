import { constraintSize, linearise } from "../numerics/feasible-set.js";
import { addScaled, norm, tabulate, zeros, type Vector } from "../numerics/matrix.js";
import { evaluate, type Evaluation } from "../numerics/slope.js";
import type { Coordinate, Piece } from "./search-space.js";

/** How each row's share of the objective responds to each coordinate, at an estimate. */
export interface Scores {
  /** The positions of the coordinates that are not at a bound. All else here refers to these. */
  readonly interior: number[];
  /** The unit of each coordinate: a step small enough to be linear and large enough to rise above rounding. */
  readonly steps: number[];
  /** For each coordinate, the change in each row's term over one step. */
  readonly changes: number[][];
  /** The size of the numerical error in one list of `changes`. */
  readonly error: number;
  /** The constraints that bind, with their change over one step of each coordinate. */
  readonly binding: { readonly index: number; readonly normal: number[] }[];
}

/** The step, in standard errors of the coordinate with all others held. */
const STEP = 0.05;

function atBound(piece: Piece, centre: Evaluation, coordinate: Coordinate, i: number): boolean {
  const z = centre.x[i];
  if (Math.min(z - coordinate.lower, coordinate.upper - z) <= 1e-7) return true;
  // A logarithm never reaches its bound: it is there when it is tiny and nothing is lost by going further.
  if (!coordinate.logarithmic || Math.exp(z) > 1e-2 * (coordinate.parameter.scale ?? 1e-2)) return false;
  return Math.abs(piece.objective(centre.x.with(i, z - 5)) - centre.value) < 1e-3;
}

/** Five-point differences of the terms along one coordinate. Null where the likelihood ends too close by. */
function differentiate(
  piece: Piece,
  centre: Evaluation,
  i: number,
): { step: number; change: number[]; error: number } | null {
  const z = centre.x[i];
  const here = Array.from(centre.terms ?? []);
  const shift = (offset: number): number[] | null => {
    const { value, terms = [] } = evaluate(piece.objective, centre.x.with(i, z + offset), here.length);
    return value < Infinity ? addScaled(Array.from(terms), -1, here) : null;
  };
  const size = piece.sizes(centre.x)[i];
  const longest = Math.min(1e-3 * size, 0.4 * (z - piece.lower[i]), 0.4 * (piece.upper[i] - z));
  const pilot = Math.min(longest, 1e-6 * size);
  const response = shift(pilot);
  for (let step = Math.min(longest, (STEP * pilot) / norm(response ?? [])); step > 1e-12 * size; step /= 10) {
    const [a, b, c, d] = [-2, -1, 1, 2].map((multiple) => shift(multiple * step));
    if (!(a && b && c && d)) {
      if (step < pilot) break;
      continue;
    }
    return {
      step,
      change: here.map((_, t) => (a[t] - 8 * b[t] + 8 * c[t] - d[t]) / 12),
      // The fourth difference of a smooth function is its rounding error, times √70.
      error: norm(here.map((_, t) => a[t] - 4 * b[t] - 4 * c[t] + d[t])) / Math.sqrt(70),
    };
  }
  return null;
}

export function measureScores(piece: Piece, coordinates: readonly Coordinate[], z: Vector, rows: number): Scores {
  const centre = evaluate(piece.objective, z, rows);
  const axes = coordinates.flatMap((coordinate, i) => {
    const found = atBound(piece, centre, coordinate, i) ? null : differentiate(piece, centre, i);
    return found ? [{ i, ...found }] : [];
  });
  const sizes = piece.sizes(z);
  const binding = (z.length > 0 ? linearise(piece, z) : []).flatMap((row, index) =>
    row.value <= 1e-8 * constraintSize(row, sizes)
      ? [{ index, normal: axes.map(({ i, step }) => row.normal[i] * step) }]
      : [],
  );
  return {
    interior: axes.map(({ i }) => i),
    steps: axes.map(({ step }) => step),
    changes: axes.map(({ change }) => change),
    error: Math.max(0, ...axes.map(({ error }) => error)),
    binding,
  };
}

/** The sum of `vectors`, each of the given length, with these weights. */
export function combine(vectors: readonly Vector[], weights: Vector, length: number): number[] {
  return vectors.reduce<number[]>((total, vector, k) => addScaled(total, weights[k], vector), zeros(length));
}

/** A direction measured in steps of the interior coordinates, as a change of all `count` coordinates. */
export function toCoordinates({ interior, steps }: Scores, direction: Vector, count: number): number[] {
  return tabulate(count, (i) => {
    const k = interior.indexOf(i);
    return k < 0 ? 0 : direction[k] * steps[k];
  });
}
