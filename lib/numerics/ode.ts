import { InputError, requireNonNegative, requirePositive, requireVector } from "../errors.js";
import { tabulate, type Vector } from "./matrix.js";

/** The right-hand side of `y' = f(t, y)`, which writes `y'` into `out`. */
export type OdeFunction = (t: number, y: Float64Array, out: Float64Array) => void;

export interface OdeOptions {
  /** The error allowed in one step, as a share of each entry. By default 1e-12. */
  readonly relativeTolerance?: number;
  /** The error allowed in one step for an entry near zero. By default 1e-15. */
  readonly absoluteTolerance?: number;
  /** Steps beyond those that end on a requested time. By default 200,000. */
  readonly maxSteps?: number;
}

export interface OdeSolution {
  /** The solution at each requested time, or null from the explosion on. */
  readonly values: (number[] | null)[];
  /** The time at which the solution leaves the finite numbers, or null if it reaches the last requested time. */
  readonly explosion: number | null;
}

// The tableau of Dormand and Prince (1980). Its last row gives the step, so the last stage is the next step's first.
const NODES = [0, 1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1];
const WEIGHTS = [
  [],
  [1 / 5],
  [3 / 40, 9 / 40],
  [44 / 45, -56 / 15, 32 / 9],
  [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
  [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
  [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
].map((row) => Float64Array.from(row));
const ERROR_WEIGHTS = [71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40];

/** Steps shrink with the distance to a pole, so one this short beside the time means that the pole is reached. */
const SHORTEST_STEP = 1e-14;

/** Prepares a function that tries one step. It moves `y` on if the error, in tolerances, that it returns is at most 1. */
function stepper(
  f: OdeFunction,
  y: Float64Array,
  relative: number,
  absolute: number,
): (t: number, h: number) => number {
  const n = y.length;
  const stages = tabulate(NODES.length, () => new Float64Array(n));
  const trial = new Float64Array(n);
  f(0, y, stages[0]);
  requireVector("the derivative at the start", stages[0], n);
  return (t, h) => {
    for (let s = 1; s < stages.length; s++) {
      const weights = WEIGHTS[s];
      for (let i = 0; i < n; i++) {
        let slope = 0;
        for (let k = 0; k < s; k++) slope += weights[k] * stages[k][i];
        trial[i] = y[i] + h * slope;
      }
      f(t + NODES[s] * h, trial, stages[s]);
    }
    let error = 0;
    for (let i = 0; i < n; i++) {
      if (!Number.isFinite(trial[i])) return Infinity;
      let gap = 0;
      for (let k = 0; k < stages.length; k++) gap += ERROR_WEIGHTS[k] * stages[k][i];
      error = Math.max(error, Math.abs(h * gap) / (absolute + relative * Math.max(Math.abs(y[i]), Math.abs(trial[i]))));
    }
    if (!(error <= 1)) return Number.isNaN(error) ? Infinity : error;
    y.set(trial);
    stages[0].set(stages[6]);
    return error;
  };
}

/**
 * Solves `y' = f(t, y)` from time 0 with adaptive Dormand-Prince 5(4) steps. A step ends on each of `times`, which may
 * come in any order, so no value is interpolated. A solution that explodes is a result, not an error: it says when.
 *
 * @example solveOde((t, y, out) => void (out[0] = 1 + y[0] ** 2), [0], [1, 2]).explosion // π/2, the pole of tan t
 */
export function solveOde(f: OdeFunction, start: Vector, times: Vector, options: OdeOptions = {}): OdeSolution {
  const { relativeTolerance = 1e-12, absoluteTolerance = 1e-15, maxSteps = 200_000 } = options;
  requirePositive("relativeTolerance", relativeTolerance);
  requirePositive("absoluteTolerance", absoluteTolerance);
  requirePositive("maxSteps", maxSteps);
  requireVector("the starting value", start, start.length);
  for (const time of times) requireNonNegative("A time", time);
  const y = Float64Array.from(start);
  const attempt = stepper(f, y, relativeTolerance, absoluteTolerance);
  const values = tabulate<number[] | null>(times.length, () => null);
  let [t, h, steps] = [0, 1e-3, 0];
  for (const index of [...times.keys()].sort((a, b) => times[a] - times[b])) {
    const target = times[index];
    while (t < target) {
      if (h <= SHORTEST_STEP * t) return { values, explosion: t };
      const last = h >= target - t;
      const length = last ? target - t : h;
      const error = attempt(t, length);
      if (error <= 1) t = last ? target : t + length;
      if (error <= 1 && last) break;
      h = length * Math.min(5, Math.max(0.2, 0.9 * error ** -0.2));
      if (++steps > maxSteps) {
        throw new InputError(
          `The differential equation is too stiff: ${maxSteps} steps reached only ${t.toPrecision(3)} of ${target}.`,
        );
      }
    }
    values[index] = Array.from(y);
  }
  return { values, explosion: null };
}
