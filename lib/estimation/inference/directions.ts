import {
  addScaled,
  apply,
  dot,
  norm,
  orthogonalComplement,
  singularSpectrum,
  symmetricEigen,
  transpose,
  zeros,
  type Matrix,
  type Vector,
} from "../../numerics/matrix.js";
import { addMultiple, innerProduct, projections } from "../../numerics/projections.js";
import { combine, rowNorm, weightedRows, type Scores } from "./scores.js";

/** The directions that the constraints allow, split by whether the likelihood responds to them. In steps. */
export interface Directions {
  /** Orthonormal. */
  readonly flat: number[][];
  /**
   * Scaled so that the outer product of the scores along them is the identity. Along those that only the curvature
   * determines, it stands in for the outer product.
   */
  readonly determined: number[][];
  /** The change in each row's term along each of `determined`. */
  readonly unitScores: Float64Array[];
  /** For each coordinate, how large a component of `flat` numerical error alone could give it. */
  readonly negligible: number[];
}

/** The second difference along a direction: of the Lagrangian, and of each row's term. */
export type Bend = (direction: Vector) => { readonly total: number; readonly rows: Float64Array };

/** A component of a unit vector that is larger than this is never put down to numerical error. */
export const LARGEST_ERROR = 0.03;
/** Second differences below this are within reach of rounding. */
const LEAST_CURVATURE = 1e-7;

/** The `R` of `columns = Q R`, by modified Gram-Schmidt: a small matrix with the same singular values and vectors. The columns become `Q`. */
function triangle(columns: readonly Float64Array[]): Matrix {
  const units: Float64Array[] = [];
  return transpose(
    columns.map((rest, j) => {
      const entries = zeros(columns.length);
      units.forEach((unit, i) => {
        entries[i] = innerProduct(unit, rest);
        addMultiple(rest, -entries[i], unit);
      });
      entries[j] = rowNorm(rest);
      const scale = entries[j] > 0 ? 1 / entries[j] : 0;
      for (let t = 0; t < rest.length; t++) rest[t] *= scale;
      units.push(rest);
      return entries;
    }),
  );
}

/**
 * The second differences among directions that have no score. Where a flat set is curved, a straight step leaves it
 * along the other scores, so that part is taken out, and its square counts as error.
 */
function curvatureAmong(
  silent: Matrix,
  unitScores: readonly Float64Array[],
  gradient: Vector,
  bend: Bend,
): { matrix: Matrix; error: number } {
  let error = 0;
  const along = (direction: Vector): number => {
    const { total, rows } = bend(direction);
    if (!Number.isFinite(total + rowNorm(rows))) return 0;
    const departure = projections(unitScores, rows);
    error = Math.max(error, dot(departure, departure));
    return total - dot(departure, gradient);
  };
  const own = silent.map(along);
  const lower = silent.map((a, i) =>
    silent.slice(0, i).map((b, j) => (along(addScaled(a, 1, b)) - own[i] - own[j]) / 2),
  );
  return { matrix: own.map((_, i) => own.map((_, j) => lower[i][j] ?? lower[j][i] ?? own[i])), error };
}

/**
 * A direction is exactly flat when no row's likelihood changes along it: a singular value of the scores that is no
 * larger than their measured rounding error. A weakly determined direction is orders of magnitude above that. Unlike
 * a test on the Hessian, this holds away from the optimum and where the flat set is curved. The scores also vanish for
 * a parameter that enters one row only, or as a square at zero, so a flat direction must have no curvature either.
 */
export function splitDirections({ changes, binding, error, gradient }: Scores, bend: Bend): Directions {
  const count = changes.length;
  const basis = orthogonalComplement(
    binding.map(({ normal }) => normal),
    count,
  );
  if (basis.length === 0) return { flat: [], determined: [], unitScores: [], negligible: changes.map(() => 0) };
  const scoreAlong = (direction: Vector): Float64Array => weightedRows(changes, direction);
  const { values, vectors } = singularSpectrum(triangle(basis.map(scoreAlong)));
  const floor = Math.min(1e-7, Math.max(1e-10, 20 * error));
  const rank = values.filter((value) => value > floor).length;
  const directions = vectors.map((weights) => combine(basis, weights, count));
  const scored = directions.slice(0, rank).map((direction, k) => direction.map((entry) => entry / values[k]));
  const unitScores = scored.map(scoreAlong);

  const silent = directions.slice(rank);
  const curvature = curvatureAmong(silent, unitScores, apply(scored, gradient), bend);
  const least = LEAST_CURVATURE + 20 * error + curvature.error;
  const spectrum = symmetricEigen(curvature.matrix);
  const axes = spectrum.vectors.map((weights, k) => ({
    direction: combine(silent, weights, count),
    size: Math.abs(spectrum.values[k]),
  }));
  const curved = axes.filter(({ size }) => size > least);
  const unitCurved = curved.map(({ direction, size }) => direction.map((entry) => entry / Math.sqrt(size)));
  const leak = (i: number): number =>
    floor * norm(scored.map((direction) => direction[i])) +
    least * norm(curved.map(({ direction, size }) => direction[i] / size));
  return {
    flat: axes.filter(({ size }) => size <= least).map(({ direction }) => direction),
    determined: [...scored, ...unitCurved],
    unitScores: [...unitScores, ...unitCurved.map(scoreAlong)],
    negligible: changes.map((_, i) => Math.min(LARGEST_ERROR, Math.max(1e-6, leak(i)))),
  };
}
