import { InputError } from "../../errors.js";
import type { AffineMap } from "../../filters/state-space.js";
import { solveLyapunov } from "../../numerics/matrix-functions.js";
import {
  addScaled,
  addScaledMatrix,
  apply,
  congruence,
  eigenvalueRealParts,
  identity,
  multiply,
  scaleMatrix,
  zeros,
  type Matrix,
  type Vector,
} from "../../numerics/matrix.js";
import { averageDecay } from "./loadings.js";

/** The Ornstein-Uhlenbeck process `dX = (intercept - K X) dt + Σ dW`. */
export interface GaussianDynamics {
  readonly K: Matrix;
  readonly intercept: Vector;
  /** `Σ Σᵀ`. */
  readonly covariance: Matrix;
}

/** The normal distribution of the state after some time, given the state now. */
export interface GaussianTransition {
  readonly mean: AffineMap;
  readonly covariance: Matrix;
}

function isDiagonal(K: Matrix): boolean {
  for (let i = 0; i < K.length; i++) for (let j = 0; j < K.length; j++) if (i !== j && K[i][j] !== 0) return false;
  return true;
}

/** The closed form for factors that each revert on their own. */
function separateTransition({ K, intercept, covariance }: GaussianDynamics, dt: number): GaussianTransition {
  const [shift, matrix, spread]: [number[], number[][], number[][]] = [[], [], []];
  for (let i = 0; i < K.length; i++) {
    const lifetimes = K[i][i] * dt;
    shift.push(intercept[i] * dt * averageDecay(lifetimes));
    matrix.push([]);
    spread.push([]);
    for (let j = 0; j < K.length; j++) {
      matrix[i].push(i === j ? Math.exp(-lifetimes) : 0);
      spread[i].push(covariance[i][j] === 0 ? 0 : covariance[i][j] * dt * averageDecay(lifetimes + K[j][j] * dt));
    }
  }
  return { mean: { intercept: shift, matrix }, covariance: spread };
}

/** Sums the Taylor series of the moments over a time `h` in which `K` does little: `|K| h` is `reach`. */
function shortTransition({ K, intercept, covariance }: GaussianDynamics, h: number, reach: number): GaussianTransition {
  let [matrix, shift, spread] = [identity(K.length), zeros(K.length), scaleMatrix(covariance, 0)];
  const one = matrix;
  const terms = Math.max(4, Math.ceil(-32 / Math.log(reach / 2)));
  for (let k = terms; k >= 1; k--) {
    const pull = multiply(K, spread);
    matrix = addScaledMatrix(one, -h / k, multiply(K, matrix));
    shift = addScaled(intercept, -1, apply(K, shift)).map((entry) => (entry * h) / k);
    spread = covariance.map((row, i) => row.map((entry, j) => ((entry - pull[i][j] - pull[j][i]) * h) / k));
  }
  return { mean: { intercept: shift, matrix }, covariance: spread };
}

function twice({ mean: { intercept, matrix }, covariance }: GaussianTransition): GaussianTransition {
  return {
    mean: { intercept: addScaled(intercept, 1, apply(matrix, intercept)), matrix: multiply(matrix, matrix) },
    covariance: addScaledMatrix(covariance, 1, congruence(matrix, covariance)),
  };
}

/** The exact transition over `dt` years. It needs no inverse or eigenvectors, so `K` may be singular or defective. */
export function exactTransition(dynamics: GaussianDynamics, dt: number): GaussianTransition {
  const { K } = dynamics;
  if (isDiagonal(K)) return separateTransition(dynamics, dt);
  const reach = dt * Math.max(...K.map((row) => row.reduce((total, entry) => total + Math.abs(entry), 0)));
  if (!Number.isFinite(reach)) throw new InputError("The mean reversion of the factors is not finite.");
  const doublings = Math.max(0, Math.ceil(Math.log2(8 * reach)));
  let transition = shortTransition(dynamics, dt / 2 ** doublings, reach / 2 ** doublings);
  for (let k = 0; k < doublings; k++) transition = twice(transition);
  return transition;
}

/** The same process with one more coordinate: the integral over time of `weights · X`. */
export function withIntegral({ K, intercept, covariance }: GaussianDynamics, weights: Vector): GaussianDynamics {
  return {
    K: [...K, weights.map((weight) => -weight)].map((row) => [...row, 0]),
    intercept: [...intercept, 0],
    covariance: [...covariance, zeros(weights.length)].map((row) => [...row, 0]),
  };
}

/** The expected average of `weights · X` up to each maturity, as a function of the state. */
export function expectedAverage(dynamics: GaussianDynamics, weights: Vector, maturities: Vector): AffineMap {
  const n = weights.length;
  const rows = maturities.map((maturity) => {
    if (maturity === 0) return [...weights, 0];
    const { intercept, matrix } = exactTransition(withIntegral(dynamics, weights), maturity).mean;
    return matrix[n].with(n, intercept[n]).map((entry) => entry / maturity);
  });
  return { intercept: rows.map((row) => row[n]), matrix: rows.map((row) => row.slice(0, n)) };
}

/** The long-run covariance of the state. Throws if there is none. */
export function stationaryCovariance({ K, covariance }: GaussianDynamics): Matrix {
  const separate = isDiagonal(K);
  const speeds = separate ? K.map((row, i) => row[i]) : eigenvalueRealParts(K);
  if (speeds.every((speed) => speed > 0)) {
    const found = separate
      ? covariance.map((row, i) => row.map((entry, j) => entry / (speeds[i] + speeds[j])))
      : solveLyapunov(K, covariance);
    if (found) return found;
  }
  throw new InputError(
    'The factors do not all revert to a mean, so they have no stationary distribution. Use filterStart "diffuse".',
  );
}
