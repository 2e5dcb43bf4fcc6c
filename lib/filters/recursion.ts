import { InputError, requireVector } from "../errors.js";
import { unflatten, type Matrix, type Vector } from "../numerics/matrix.js";
import { predictor } from "./predict.js";
import { RunningBelief } from "./running-belief.js";
import type { SigmaPointOptions } from "./sigma-points.js";
import { byStep } from "./state-space.js";
import type { FilterResult, FilterStep, InitialState, Observations, StateFunction, StateSpace } from "./state-space.js";

/** Where a conditioning step writes its forecast of each quote, when the caller wants it. */
export type Forecast = Record<"forecast" | "forecastVariance", number[]>;

/** Updates a belief with the row of `values` that begins at `offset`, and returns that row's log density. */
export type Condition = (belief: RunningBelief, values: Float64Array, offset: number, record?: Forecast) => number;

/** A system, a start and a way to condition on a row: all that tells one filter from another. */
export interface Recursion {
  readonly system: StateSpace;
  readonly start: InitialState;
  readonly condition: Condition;
  readonly sigmaPoints?: SigmaPointOptions;
  /** Whether `condition` can use a belief with diffuse directions. */
  readonly diffuse?: boolean;
}

function requireMatrix(name: string, matrix: Matrix, rows: number, columns: number): void {
  if (matrix.length !== rows || matrix.some((row) => row.length !== columns)) {
    throw new InputError(`${name} must have ${rows} rows of ${columns} entries.`);
  }
  const bad = matrix.findIndex((row) => !row.every(Number.isFinite));
  if (bad >= 0) throw new InputError(`${name} has an entry that is not a finite number, in row ${bad + 1}.`);
}

/** Catches a function that returns its result, where it should write it. */
function requireWrites(name: string, map: StateFunction, state: Vector, count: number): void {
  const unwritten = Number.MAX_VALUE;
  const out = new Float64Array(count).fill(unwritten);
  map(Float64Array.from(state), out);
  if (out.includes(unwritten))
    throw new InputError(`The ${name} function must write each of its ${count} results into its second argument.`);
}

/** Throws unless the parts of a system, its start and the data agree in size. */
export function checkShapes(system: StateSpace, start: InitialState, data: Observations): void {
  const n = start.mean.length;
  const width = data.values.length / data.steps.length;
  if (data.steps.length === 0) throw new InputError("There are no rows to filter.");
  requireVector("the starting mean", start.mean, n);
  requireMatrix("The starting covariance", start.covariance, n, n);
  if (start.diffuse) requireMatrix("The diffuse directions", start.diffuse, start.diffuse.length, n);
  requireVector("noiseVariances (one for each column of the data)", system.noiseVariances, width);
  if (system.noiseVariances.some((variance) => variance < 0)) throw new InputError("A noise variance is negative.");
  const { mean, covariance } = system.transition(data.steps[0]);
  if (typeof covariance !== "function") requireMatrix("The transition covariance", covariance, n, n);
  for (const [name, map, rows] of [
    ["transition", mean, n] as const,
    ["measurement", system.measurement, width] as const,
  ]) {
    if (typeof map === "function") {
      requireWrites(name, map, start.mean, rows);
      continue;
    }
    requireVector(`the ${name} intercept`, map.intercept, rows);
    requireMatrix(`The ${name} matrix`, map.matrix, rows, n);
  }
}

/** Predicts and conditions row by row. Stops with a likelihood of -Infinity at the first row that is not finite. */
function run(
  { system, start, condition, sigmaPoints, diffuse }: Recursion,
  { values, steps }: Observations,
  terms?: Float64Array,
  history?: FilterStep[],
): { logLikelihood: number; repairs: number } {
  const belief = new RunningBelief(start);
  if (belief.diffuse.length > 0 && !diffuse) throw new InputError("Only the Kalman filter can use a diffuse start.");
  const width = values.length / steps.length;
  const predictOver = byStep((dt) => predictor(system.transition(dt), belief.size, sigmaPoints));
  let logLikelihood = 0;
  for (let t = 0; t < steps.length; t++) {
    const moved = (t === 0 && start.at === "first-row") || predictOver(steps[t])(belief);
    const record = history && { predicted: belief.snapshot(), forecast: [], forecastVariance: [] };
    const term = moved ? condition(belief, values, t * width, record) : NaN;
    if (!Number.isFinite(term)) return { logLikelihood: -Infinity, repairs: belief.repairs };
    system.confine?.(belief.mean);
    logLikelihood += term;
    if (terms) terms[t] = term;
    if (record) {
      history.push({ ...record, filtered: belief.snapshot(), crossCovariance: unflatten(belief.cross, belief.size) });
    }
  }
  return { logLikelihood, repairs: belief.repairs };
}

/** The log-likelihood alone, in memory that does not grow with the rows. -Infinity where it does not exist. */
export function recursionLikelihood(recursion: Recursion, data: Observations, terms?: Float64Array): number {
  return run(recursion, data, terms).logLikelihood;
}

/** The log-likelihood and every belief on the way. */
export function recursionResult(recursion: Recursion, data: Observations): FilterResult {
  checkShapes(recursion.system, recursion.start, data);
  const terms = new Float64Array(data.steps.length);
  const steps: FilterStep[] = [];
  const { logLikelihood, repairs } = run(recursion, data, terms, steps);
  if (logLikelihood === -Infinity) {
    throw new InputError(
      `The filter broke down at row ${steps.length + 1}: the model's quotes there are not finite, or have no variance.`,
    );
  }
  return { logLikelihood, terms, steps, repairs };
}
