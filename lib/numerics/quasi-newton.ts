// The curvature estimate of `minimise`: Nocedal and Wright (2006), Numerical Optimization, chapters 6 and 18.
import { cholesky } from "./cholesky.js";
import { addScaled, apply, dot, flatten, scaleMatrix, type Matrix, type Vector } from "./matrix.js";

/** Makes a curvature estimate safely positive definite, so that flat directions give bounded steps. */
export function withRidge(curvature: Matrix, sizes: Vector, floor: number): number[][] {
  return curvature.map((row, i) => row.with(i, row[i] * (1 + 1e-10) + floor / sizes[i] ** 2));
}

/** Shrinks fresh curvature to what the first step found: the self-scaling of Oren and Luenberger. */
export function rescaled(B: Matrix, s: Vector, y: Vector): Matrix {
  const ratio = dot(s, y) / dot(s, apply(B, s));
  return ratio < 1 ? scaleMatrix(B, Math.max(0.1, ratio)) : B;
}

/** The BFGS update with Powell's damping, which keeps `B` positive definite whatever the curvature along `s`. */
export function updateCurvature(B: Matrix, s: Vector, y: Vector): Matrix {
  const Bs = apply(B, s);
  const [expected, found] = [dot(s, Bs), dot(s, y)];
  if (!(expected > 0)) return B;
  const damping = found >= 0.2 * expected ? 0 : 1 - (0.8 * expected) / (expected - found);
  const r = addScaled(y, damping, addScaled(Bs, -1, y));
  const sr = dot(s, r);
  return B.map((row, i) => {
    const [updated, lost, gained] = [row.slice(), Bs[i] / expected, r[i] / sr];
    for (let j = 0; j < row.length; j++) updated[j] += gained * r[j] - lost * Bs[j];
    return updated;
  });
}

/** The lower Cholesky factor of `B`, or null unless it is positive definite. */
export function factorise(B: Matrix): Float64Array | null {
  const L = new Float64Array(B.length ** 2);
  return cholesky(flatten(B), B.length, L) && B.every((_, i) => L[i * B.length + i] > 0) ? L : null;
}
