import {
  apply,
  norm,
  orthogonalComplement,
  singularSpectrum,
  transpose,
  type Matrix,
  type Vector,
} from "../numerics/matrix.js";
import { asSimple, echelon, leadingOne, nameCombination, type Formula } from "./combinations.js";
import type { ParameterValues } from "./parameters.js";
import { combine, type Scores } from "./scores.js";

/** A function of parameters that the data determine, although they do not determine its parts. */
export interface Combination {
  /** Such as "theta1 + theta2 + theta3". */
  readonly label: string;
  readonly value: number;
  readonly standardError: number | null;
}

/** What the data can and cannot say about the parameters, near the estimate. */
export interface Identification {
  /** Changes of the parameters that leave the likelihood of every row as it is. */
  readonly flatDirections: readonly ParameterValues[];
  /** The parameters that take part in a flat direction. They have no standard error. */
  readonly unidentified: readonly string[];
  /** What the data do determine about those parameters. */
  readonly combinations: readonly Combination[];
  /** Parameters that are determined, but with a standard error above half of their size and of their usual scale. */
  readonly weak: readonly string[];
}

/** The directions that the constraints allow, split by whether the likelihood responds to them. In steps. */
export interface Directions {
  /** Orthonormal. */
  readonly flat: number[][];
  /** Scaled so that the outer product of the scores along them is the identity. */
  readonly determined: number[][];
  /** Components of `flat` below this are numerical error. */
  readonly negligible: number;
}

/**
 * A direction is exactly flat when no row's likelihood changes along it: a singular value of the scores that is no
 * larger than their measured rounding error. A weakly determined direction is orders of magnitude above that. Unlike
 * a test on the Hessian, this holds away from the optimum and where the flat set is curved.
 */
export function splitDirections({ changes, binding, error }: Scores): Directions {
  const basis = orthogonalComplement(
    binding.map(({ normal }) => normal),
    changes.length,
  );
  if (basis.length === 0) return { flat: [], determined: [], negligible: 0 };
  const { values, vectors } = singularSpectrum(transpose(changes).map((row) => apply(basis, row)));
  const floor = Math.min(1e-7, Math.max(1e-10, 20 * error));
  const rank = values.filter((value) => value > floor).length;
  const directions = vectors.map((weights) => combine(basis, weights, changes.length));
  return {
    flat: directions.slice(rank),
    determined: directions.slice(0, rank).map((direction, k) => direction.map((entry) => entry / values[k])),
    negligible: Math.min(0.03, Math.max(1e-5, (10 * (values[rank] ?? 0)) / (values[rank - 1] ?? 1))),
  };
}

/** The interior parameters: their names, their values, and how much one step changes each. */
export interface Axes {
  readonly names: readonly string[];
  readonly values: Vector;
  readonly units: Vector;
}

/** Puts the flat directions into words. The gradients of the formulas are over all of `axes`. */
export function describeFlat(
  { flat, negligible }: Directions,
  { names, values, units }: Axes,
): Pick<Identification, "flatDirections" | "unidentified"> & { formulas: Formula[] } {
  const involved = [...names.keys()].filter((i) => norm(flat.map((direction) => direction[i])) > negligible);
  const within: Matrix = flat.map((direction) => involved.map((i) => direction[i]));
  const spread = (row: Vector): number[] => names.map((_, i) => row[involved.indexOf(i)] ?? 0);
  const flatDirections = echelon(within, negligible).map((row) => {
    const change = leadingOne(spread(row).map((entry, i) => entry * units[i]));
    return Object.fromEntries(
      (asSimple(change) ?? change).flatMap((entry, i) => (entry === 0 ? [] : [[names[i], entry]])),
    );
  });
  const formulas = echelon(orthogonalComplement(within, involved.length), negligible).map((row) =>
    nameCombination(
      names,
      values,
      spread(row).map((entry, i) => entry / units[i]),
    ),
  );
  return { flatDirections, unidentified: involved.map((i) => names[i]), formulas };
}
