// The likelihood around an estimate, as its curvature is measured: under the constraints that bind, and along its ridge.
import { linearise } from "../../numerics/feasible-set.js";
import { addScaled, dot, leastSquares, norm, transpose, type Matrix, type Vector } from "../../numerics/matrix.js";
import { addMultiple, projections } from "../../numerics/projections.js";
import type { Piece } from "../search/search-space.js";
import { combine, rowTotal, type Scores } from "./scores.js";

/** The objective less its binding constraints times their multipliers: its curvature is the one that counts. */
export interface Lagrangian {
  readonly piece: Piece;
  readonly z: Vector;
  /** Each row's term at `z`. */
  readonly terms: Float64Array;
  /** Room for the terms at another point. */
  readonly spare: Float64Array;
  /** What is subtracted from the objective, and its gradient. */
  penalty(x: Vector): number;
  penaltyGradient(x: Vector): number[];
}

export function lagrangian(piece: Piece, z: Vector, { binding, gradient, terms }: Scores): Lagrangian {
  const active = gradient.length > 0 ? binding : [];
  const multipliers = active.length > 0 ? leastSquares(transpose(active.map(({ normal }) => normal)), gradient) : [];
  const ofActive = <T>(all: () => readonly T[]): T[] => {
    const found = active.length > 0 ? all() : [];
    return active.map(({ index }) => found[index]);
  };
  return {
    piece,
    z,
    terms,
    spare: new Float64Array(terms.length),
    penalty: (x) =>
      dot(
        multipliers,
        ofActive(() => piece.constraints(x)),
      ),
    penaltyGradient: (x) =>
      combine(
        ofActive(() => linearise(piece, x).map(({ normal }) => normal)),
        multipliers,
        x.length,
      ),
  };
}

/** The longest multiple of `direction` that stays well inside the box and within a hundredth of each size. */
export function longestStep({ piece, z }: Lagrangian, direction: Vector): number {
  const room = piece
    .sizes(z)
    .map((size, i) => Math.min(0.01 * size, 0.4 * (z[i] - piece.lower[i]), 0.4 * (piece.upper[i] - z[i])));
  return Math.min(...direction.map((entry, i) => (entry === 0 ? Infinity : room[i] / Math.abs(entry))));
}

/** The second difference of the Lagrangian between two points around `z`, and of each row's term. NaN where the likelihood ends. */
export function bendBetween(
  { piece, z, terms, penalty, spare: below }: Lagrangian,
  ends: readonly Vector[],
): { total: number; rows: Float64Array } {
  const rows = new Float64Array(terms.length);
  if (!piece.evaluateEach(ends, [rows, below]).every(Number.isFinite)) rows.fill(NaN);
  addMultiple(rows, -2, terms);
  addMultiple(rows, 1, below);
  return { total: rowTotal(rows) - (penalty(ends[0]) + penalty(ends[1]) - 2 * penalty(z)), rows };
}

/** The two points that lie a step before and after `z`. */
export type Path = (step: Vector) => Vector[];

export function straight({ z }: Lagrangian): Path {
  return (step) => [addScaled(z, 1, step), addScaled(z, -1, step)];
}

/**
 * Coordinates that follow a bent ridge, and agree with the given ones to first order. At an exact optimum they leave the
 * Hessian as it is. At a computed one they remove the leftover gradient times the bend, which can swamp it. The bend is
 * the part of the rows' second differences that their scores explain.
 */
export interface Ridge {
  readonly path: Path;
  /** The Hessian in these coordinates is that of the rows' terms with these weights, under which the gradient vanishes. */
  readonly weights: Float64Array;
  /** Whether the bend matters at all. */
  isSharp(): boolean;
}

/** A ridge is sharp when it leaves a straight line by this many standard errors over the length of one. */
const SHARP_BEND = 3;

/** `unitScores` are the rows' scores along `directions`, and orthonormal. */
export function ridgeOf(f: Lagrangian, directions: Matrix, unitScores: readonly Float64Array[]): Ridge {
  const leftover = unitScores.map(rowTotal);
  // Scores that do not sum to nearly zero lie in a row or two, whose own curvature is no bend of a ridge.
  const spread = leftover.map((slope) => Math.abs(slope) < 0.3);
  const bend = (step: Vector): number[] =>
    projections(unitScores, bendBetween(f, straight(f)(step)).rows).map((entry, k) => (spread[k] ? entry : 0));
  const weights = new Float64Array(f.terms.length).fill(1);
  unitScores.forEach((scores, k) => spread[k] && addMultiple(weights, -leftover[k], scores));
  return {
    weights,
    path(step) {
      const back = combine(directions, bend(step), f.z.length);
      return straight(f)(step).map((x) => addScaled(x, -0.5, back));
    },
    isSharp: () =>
      directions.some((direction) => {
        const length = Math.min(0.01, longestStep(f, direction));
        return norm(bend(direction.map((entry) => length * entry))) > 2 * SHARP_BEND * length ** 2;
      }),
  };
}
