import { addScaledMatrix, identity, multiply, scaleMatrix, solve, tabulate, unflatten, type Matrix } from "./matrix.js";

/**
 * The matrix exponential, by scaling and squaring a Taylor series. It needs no eigenvectors, so it stays
 * accurate when `A` is defective.
 *
 * @example expm([[0, 1], [0, 0]]) // [[1, 1], [0, 1]]
 */
export function expm(A: Matrix): number[][] {
  const size = Math.max(...A.map((row) => row.reduce((total, entry) => total + Math.abs(entry), 0)));
  if (!Number.isFinite(size)) return scaleMatrix(A, NaN);
  const squarings = Math.max(0, Math.ceil(Math.log2(size / 0.25)));
  const small = scaleMatrix(A, 2 ** -squarings);
  const one = identity(A.length);
  let result = one;
  for (let k = 12; k >= 1; k--) result = addScaledMatrix(one, 1 / k, multiply(small, result));
  for (let k = 0; k < squarings; k++) result = multiply(result, result);
  return result;
}

/** The solution `V` of `K V + V Kᵀ = Q`, or null when two eigenvalues of `K` sum to zero. */
export function solveLyapunov(K: Matrix, Q: Matrix): number[][] | null {
  const n = K.length;
  const operator = tabulate(n * n, (row) =>
    tabulate(n * n, (column) => {
      const [i, j, k, l] = [Math.floor(row / n), row % n, Math.floor(column / n), column % n];
      return (j === l ? K[i][k] : 0) + (i === k ? K[j][l] : 0);
    }),
  );
  const solution = solve(operator, Q.flat());
  return solution && unflatten(solution, n);
}
