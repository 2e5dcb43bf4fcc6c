import { EigenvalueDecomposition, LuDecomposition, Matrix as Dense, SingularValueDecomposition } from "ml-matrix";

/** A column of numbers. */
export type Vector = readonly number[];
/** A matrix as a list of rows. */
export type Matrix = readonly Vector[];

/** The list `entry(0), …, entry(length - 1)`. */
export function tabulate<T>(length: number, entry: (index: number) => T): T[] {
  const list: T[] = [];
  for (let i = 0; i < length; i++) list.push(entry(i));
  return list;
}

export function zeros(length: number): number[] {
  return tabulate(length, () => 0);
}

/** The square matrix with `entries` on its diagonal. */
export function diagonal(entries: Vector): number[][] {
  return entries.map((entry, i) => entries.map((_, j) => (i === j ? entry : 0)));
}

export function identity(size: number): number[][] {
  return diagonal(tabulate(size, () => 1));
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

export function norm(a: ArrayLike<number>): number {
  return Math.sqrt(dot(a, a));
}

/** `a + factor · b`. */
export function addScaled(a: Vector, factor: number, b: ArrayLike<number>): number[] {
  return a.map((entry, i) => entry + factor * b[i]);
}

/** `A + factor · B`. */
export function addScaledMatrix(A: Matrix, factor: number, B: Matrix): number[][] {
  return A.map((row, i) => addScaled(row, factor, B[i]));
}

export function scaleMatrix(A: Matrix, factor: number): number[][] {
  return A.map((row) => row.map((entry) => entry * factor));
}

export function transpose(A: Matrix): number[][] {
  return (A[0] ?? []).map((_, j) => A.map((row) => row[j]));
}

/** The matrix-vector product `A x`. */
export function apply(A: Matrix, x: ArrayLike<number>): number[] {
  return A.map((row) => dot(row, x));
}

export function multiply(A: Matrix, B: Matrix): number[][] {
  const columns = transpose(B);
  return A.map((row) => apply(columns, row));
}

/** `A S Aᵀ`: the covariance of `A x` when `x` has covariance `S`. */
export function congruence(A: Matrix, S: Matrix): number[][] {
  return multiply(A, S).map((row) => apply(A, row));
}

/** The inner products of each vector with each other one. */
export function gram(vectors: readonly ArrayLike<number>[]): number[][] {
  const G = vectors.map(() => zeros(vectors.length));
  vectors.forEach((a, i) => {
    for (let j = 0; j <= i; j++) G[i][j] = G[j][i] = dot(a, vectors[j]);
  });
  return G;
}

/** The rows of `A`, end to end. */
export function flatten(A: Matrix): Float64Array {
  const width = A[0]?.length ?? 0;
  const flat = new Float64Array(A.length * width);
  for (let i = 0; i < A.length; i++) for (let j = 0; j < width; j++) flat[i * width + j] = A[i][j];
  return flat;
}

/** Cuts a row-major array into rows of the given width. */
export function unflatten(flat: ArrayLike<number>, width: number): number[][] {
  return tabulate(flat.length / width, (i) => tabulate(width, (j) => flat[i * width + j]));
}

/** The solution of `A x = b`, or null when `A` is singular. */
export function solve(A: Matrix, b: Vector): number[] | null {
  const lu = new LuDecomposition(new Dense(A as number[][]));
  return lu.isSingular() ? null : lu.solve(Dense.columnVector(b as number[])).getColumn(0);
}

/** The shortest `x` that minimises `|A x - b|`. */
export function leastSquares(A: Matrix, b: Vector): number[] {
  const svd = new SingularValueDecomposition(new Dense(A as number[][]), { autoTranspose: true });
  return svd.solve(Dense.columnVector(b as number[])).getColumn(0);
}

/** Numbers with one direction each, largest first. */
export interface Spectrum {
  readonly values: number[];
  /** `vectors[k]` is the unit vector that belongs to `values[k]`. */
  readonly vectors: number[][];
}

/** Eigenvalues and eigenvectors of a symmetric matrix. */
export function symmetricEigen(S: Matrix): Spectrum {
  if (S.length === 0) return { values: [], vectors: [] };
  const eigen = new EigenvalueDecomposition(new Dense(S as number[][]), { assumeSymmetric: true });
  return {
    values: [...eigen.realEigenvalues].reverse(),
    vectors: eigen.eigenvectorMatrix.transpose().to2DArray().reverse(),
  };
}

/** The real parts of the eigenvalues of a square matrix. */
export function eigenvalueRealParts(A: Matrix): number[] {
  return new EigenvalueDecomposition(new Dense(A as number[][])).realEigenvalues;
}

/** Singular values and a full set of right singular vectors. */
export function singularSpectrum(A: Matrix): Spectrum {
  const width = A[0].length;
  const tall = [...A, ...tabulate(Math.max(0, width - A.length), () => zeros(width))];
  const svd = new SingularValueDecomposition(new Dense(tall as number[][]), { computeLeftSingularVectors: false });
  return { values: svd.diagonal, vectors: svd.rightSingularVectors.transpose().to2DArray() };
}

/** An orthonormal basis of the vectors of length `size` that are orthogonal to all of `normals`. */
export function orthogonalComplement(normals: Matrix, size: number): number[][] {
  const units = normals.filter((row) => norm(row) > 0).map((row) => addScaled(zeros(size), 1 / norm(row), row));
  if (units.length === 0) return identity(size);
  const { values, vectors } = singularSpectrum(units);
  return vectors.filter((_, k) => values[k] < 1e-10);
}

/** `S⁺`, ignoring the directions in which the covariance `S` is zero to rounding. Units do not affect which. */
export function pseudoInverse(S: Matrix): number[][] {
  const scaling = diagonal(S.map((row, i) => (row[i] > 0 ? 1 / Math.sqrt(row[i]) : 0)));
  const { values, vectors } = symmetricEigen(congruence(scaling, S));
  const reciprocals = values.map((value) => (value > 1e-14 * values[0] ? 1 / value : 0));
  return congruence(multiply(scaling, transpose(vectors)), diagonal(reciprocals));
}
