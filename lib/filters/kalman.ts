import { InputError } from "../errors.js";
import { congruence, dot, flatten, unflatten } from "../numerics/matrix.js";
import { LOG_TWO_PI } from "../numerics/normal.js";
import { diffuseCondition } from "./kalman-diffuse.js";
import { specialisedKalmanLikelihood } from "./kernels/kalman-runs.js";
import { plainStart, plainSystem, type InitialStateLike, type StateSpaceLike } from "./plain-system.js";
import { recursionLikelihood, recursionResult, type Condition, type Recursion } from "./recursion.js";
import type { AffineMap, FilterResult, InitialState, Observations, StateSpace } from "./state-space.js";

/**
 * Conditions on one cell at a time, updating a square root of the covariance (Potter's form), so that a missing
 * cell is simply skipped and very small noise does not cost definiteness.
 */
export function kalmanCondition({ intercept, matrix }: AffineMap, noise: readonly number[], n: number): Condition {
  const Z = flatten(matrix);
  const loading = new Float64Array(n);
  return (estimate, values, offset, record) => {
    if (!estimate.factorise()) return NaN;
    const { mean, covariance, root } = estimate;
    if (record) {
      const signal = congruence(matrix, unflatten(covariance, n));
      record.forecast = matrix.map((row, a) => intercept[a] + dot(row, mean));
      record.forecastVariance = signal.map((row, a) => row[a] + noise[a]);
    }
    let logDensity = 0;
    for (let a = 0; a < noise.length; a++) {
      if (Number.isNaN(values[offset + a])) continue;
      let innovation = values[offset + a] - intercept[a];
      let variance = noise[a];
      for (let j = 0; j < n; j++) {
        innovation -= Z[a * n + j] * mean[j];
        let total = 0;
        for (let i = 0; i < n; i++) total += Z[a * n + i] * root[i * n + j];
        loading[j] = total;
        variance += total * total;
      }
      const shrink = 1 / (1 + Math.sqrt(noise[a] / variance));
      for (let i = 0; i < n; i++) {
        let gain = 0;
        for (let j = 0; j < n; j++) gain += root[i * n + j] * loading[j];
        gain /= variance;
        mean[i] += gain * innovation;
        for (let j = 0; j < n; j++) root[i * n + j] -= shrink * gain * loading[j];
      }
      logDensity -= 0.5 * (LOG_TWO_PI + Math.log(variance) + (innovation * innovation) / variance);
    }
    for (let i = 0; i < n; i++) {
      for (let j = 0; j <= i; j++) {
        let total = 0;
        for (let k = 0; k < n; k++) total += root[i * n + k] * root[j * n + k];
        covariance[i * n + j] = covariance[j * n + i] = total;
      }
    }
    return logDensity;
  };
}

function kalmanRecursion(system: StateSpace, start: InitialState): Recursion {
  if (typeof system.measurement === "function") {
    throw new InputError("The Kalman filter needs a measurement with an intercept and a matrix. Use unscentedFilter.");
  }
  const { measurement, noiseVariances } = system;
  const ordinary = kalmanCondition(measurement, noiseVariances, start.mean.length);
  const condition = start.diffuse ? diffuseCondition(measurement, noiseVariances, ordinary) : ordinary;
  return { system, start, condition, diffuse: true };
}

/**
 * The Kalman filter, for quotes that are affine in the state. It is exact when the transition is affine with a
 * fixed covariance. Single cells may be missing and the steps may be uneven.
 *
 * @example kalmanFilter(system, { mean: [0.03], covariance: [[1e-4]] }, panel).logLikelihood
 */
export function kalmanFilter(system: StateSpaceLike, start: InitialStateLike, data: Observations): FilterResult {
  return recursionResult(kalmanRecursion(plainSystem(system), plainStart(start)), data);
}

/** The first rows, which a diffuse start needs to become an ordinary prior, and what is left to filter after them. */
export interface Opening {
  readonly terms: Float64Array;
  readonly logLikelihood: number;
  readonly start: InitialState;
  readonly rest: Observations;
}

/** A start that is still diffuse after this many rows is left to the general filter. */
const LONGEST_OPENING = 16;

/** Filters the first 1, 2, 4, … rows, up to `most`, until they leave nothing diffuse. */
export function filterOpening(
  system: StateSpace,
  start: InitialState,
  data: Observations,
  most: number = LONGEST_OPENING,
): Opening {
  const { values, steps } = data;
  const width = system.noiseVariances.length;
  for (let rows = 1; ; rows = Math.min(2 * rows, steps.length)) {
    const head = { values: values.subarray(0, rows * width), steps: steps.subarray(0, rows) };
    const { terms, logLikelihood, steps: history } = kalmanFilter(system, start, head);
    const { filtered } = history[rows - 1];
    if (filtered.diffuse && rows < Math.min(most, steps.length)) continue;
    const rest = { values: values.subarray(rows * width), steps: steps.subarray(rows) };
    return { terms, logLikelihood, start: filtered, rest };
  }
}

function ordinaryLikelihood(system: StateSpace, start: InitialState, data: Observations, terms?: Float64Array): number {
  const quick = start.diffuse ? NaN : specialisedKalmanLikelihood(system, start, data, terms);
  return Number.isFinite(quick) ? quick : recursionLikelihood(kalmanRecursion(system, start), data, terms);
}

/** The log-likelihood of `kalmanFilter` alone, with each row's share written to `terms`. */
export function kalmanLikelihood(
  system: StateSpace,
  start: InitialState,
  data: Observations,
  terms?: Float64Array,
): number {
  if (!start.diffuse) return ordinaryLikelihood(system, start, data, terms);
  const opening = filterOpening(system, start, data);
  terms?.set(opening.terms);
  const rest = ordinaryLikelihood(system, opening.start, opening.rest, terms?.subarray(opening.terms.length));
  return opening.logLikelihood + rest;
}
