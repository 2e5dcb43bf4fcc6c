// The parts of a step that both packed filters have.
import { dotOf, formula, read, type Cell, type Formula } from "../../numerics/compiler/formula.js";
import { tabulate } from "../../numerics/matrix.js";

export type Formulas = readonly Formula[];

export function readList(field: string, first: number, length: number, kind?: Cell["kind"]): Formula[] {
  return tabulate(length, (i) => read(field, first + i, kind));
}

/** The symmetric matrix with this lower triangle. */
export function symmetric(n: number, entry: (i: number, j: number) => Formula): Formula[][] {
  const lower = tabulate(n, (i) => tabulate(i + 1, (j) => entry(i, j)));
  return tabulate(n, (i) => tabulate(n, (j) => lower[Math.max(i, j)][Math.min(i, j)]));
}

/** A row-major symmetric matrix, of which only the lower triangle is read. */
export function readSymmetric(field: string, first: number, n: number): Formula[][] {
  return symmetric(n, (i, j) => read(field, first + i * n + j));
}

/** Each row of the lower triangle, and where it lies in a row-major matrix. */
export function lowerRows(S: readonly Formulas[]): [number, Formulas][] {
  return S.map((row, i) => [i * S.length, row.slice(0, i + 1)]);
}

function transitionMatrix(n: number, diagonal: boolean): Formula[][] {
  return tabulate(n, (i) => tabulate(n, (j) => (diagonal && i !== j ? formula(0) : read("transition", i * n + j))));
}

/** `c + F x`. */
export function predictedMean(x: Formulas, diagonal: boolean = false): Formula[] {
  const n = x.length;
  return transitionMatrix(n, diagonal).map((row, i) => dotOf(row, x).plus(read("transition", n * n + i)));
}

/** `F P Fᵀ + Q`. */
export function predictedCovariance(
  P: readonly Formulas[],
  Q: readonly Formulas[],
  diagonal: boolean = false,
): Formula[][] {
  const F = transitionMatrix(P.length, diagonal);
  const moved = F.map((row) => P.map((column) => dotOf(row, column)));
  return symmetric(P.length, (i, j) => dotOf(moved[i], F[j]).plus(Q[i][j]));
}
