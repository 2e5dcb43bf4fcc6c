import { finish, type Steps } from "../abort.js";
import { columnValues, type Panel } from "../data/panel.js";
import { InputError, requireCount, requirePositive } from "../errors.js";
import type { Optimiser } from "../numerics/minimise.js";
import { present } from "../numerics/statistics.js";
import { directFit, requireNoSearch } from "./direct-fit.js";
import { infer, type Smoothness } from "./inference/inference.js";
import { parametersOf, prepared, type Model } from "./model.js";
import { multistart, type Multistart, type SearchPlan } from "./search/multistart.js";
import { checkSomeValues, type ParameterValues } from "./parameters.js";
import { polish } from "./search/polish.js";
import type { Fit } from "./result.js";
import { searchTask } from "./search/search.js";
import { runTasks, type ParallelOptions, type Task } from "./tasks.js";
import { fitWarnings } from "./warnings.js";

export interface FitOptions extends ParallelOptions {
  /** Parameters to hold at these values. */
  readonly fixed?: ParameterValues;
  /** Starting values for the first start, or for the first few. What they leave out is found from the data. */
  readonly start?: ParameterValues | readonly ParameterValues[];
  /** How many starts to make. By default as many as `start` gives, or else until no new maximum turns up. */
  readonly starts?: number;
  /** Seeds the starts. By default 1. */
  readonly seed?: number;
  /** A search ends when it expects to gain less log-likelihood than this. By default 1e-7, unless the model says otherwise. */
  readonly tolerance?: number;
  /** For each search. By default 1,000. */
  readonly maxIterations?: number;
  /** By default `minimise`. Another one runs on this thread. */
  readonly optimiser?: Optimiser;
}

/** An estimate from which this much log-likelihood can still be had has not converged. */
const UNFINISHED = 0.01;

function observedRows({ values, columns }: Panel): number {
  let [count, last] = [0, -1];
  values.forEach((value, cell) => {
    const row = Math.floor(cell / columns.length);
    if (row !== last && !Number.isNaN(value)) [count, last] = [count + 1, row];
  });
  return count;
}

/** Checks the request, and fills in its defaults. */
export function planSearches(model: Model, data: Panel, options: FitOptions): SearchPlan {
  const fixed = { ...model.held, ...options.fixed };
  const { seed = 1, tolerance = model.tolerance ?? 1e-7, maxIterations = 1000, optimiser, starts } = options;
  const given = [options.start ?? []].flat();
  requireCount("starts", starts ?? (given.length || (model.starts ?? 1)), Math.max(1, given.length));
  requireCount("maxIterations", maxIterations);
  requirePositive("tolerance", tolerance);
  model.checkData?.(data);
  const parameters = parametersOf(model, data.columns);
  for (const values of [fixed, ...given]) checkSomeValues(parameters, values);
  const [rows, free] = [observedRows(data), parameters.length - Object.keys(fixed).length];
  if (rows < free + 2) {
    throw new InputError(
      `Too few rows: estimating ${free} parameters needs at least ${free + 2} rows with quotes, but there are ${rows}.`,
    );
  }
  const varies = (column: number): boolean =>
    present(columnValues(data, column)).some((value, _, all) => value !== all[0]);
  if (free > 0 && !data.columns.some((_, j) => varies(j)))
    throw new InputError("The quotes never change, so there is nothing to estimate from.");
  return { data, fixed, given, starts, seed, tolerance, maxIterations, optimiser };
}

interface Conclusion {
  readonly result: Omit<Fit, "warnings">;
  warnings(): Fit["warnings"];
}

const withWarnings = ({ result, warnings }: Conclusion): Fit => ({ ...result, warnings: warnings() });

function conclude(model: Model, plan: SearchPlan, { outcomes, groups, failures, exhausted }: Multistart): Conclusion {
  const { data, fixed, seed } = plan;
  const searches = outcomes.map(({ search }) => search);
  const { members } = groups[0];
  const reached = (): boolean => members.some((index) => searches[index].converged);
  const polishable = !plan.optimiser && members.some((index) => outcomes[index].settled);
  const inferAtBest = (smoothness: Smoothness): ReturnType<typeof infer> =>
    infer({ model, parameters: searches[members[0]].parameters, data }, fixed, smoothness);
  const smooth = polishable && !reached() ? undefined : inferAtBest(polishable ? "doubtful" : "smooth");
  const nonSmooth = polishable && !(smooth && smooth.remainingGain < UNFINISHED);
  if (nonSmooth) searches[members[0]] = polish(model, plan, searches[members[0]]);
  const { remainingGain, ties, ...inference } = smooth && !nonSmooth ? smooth : inferAtBest("non-smooth");
  const optima = groups.map(({ members, degenerate }) => {
    const { logLikelihood, parameters } = searches[members[0]];
    return { logLikelihood, parameters, searches: members, ...(degenerate && { degenerate }) };
  });
  const { parameters, logLikelihood } = optima[0];
  const observations = observedRows(data);
  const redundant = model.identified ? 0 : inference.identification.flatDirections.length;
  const degreesOfFreedom = inference.free.length - redundant;
  const result = {
    model,
    data,
    parameters,
    logLikelihood,
    aic: 2 * degreesOfFreedom - 2 * logLikelihood,
    bic: Math.log(observations) * degreesOfFreedom - 2 * logLikelihood,
    observations,
    degreesOfFreedom,
    converged: (nonSmooth ? searches[members[0]].converged : reached()) && remainingGain < UNFINISHED,
    fixed,
    derived: model.derived?.(parameters) ?? {},
    searches,
    optima,
    seed,
    ...inference,
  };
  return { result, warnings: () => fitWarnings(result, { nonSmooth, ties, failures, exhausted }) };
}

/** The inference after the search, as a task, so that a signal can stop it. A model cannot pass between threads. */
export const conclusionTask: Task<
  { readonly plan: SearchPlan; readonly found: Multistart },
  Omit<Fit, "model" | "data">
> = {
  module: "estimation/fit",
  name: "conclusionTask",
  run(given, { plan, found }) {
    const { model, data, ...conclusion } = withWarnings(conclude(given, plan, found));
    return conclusion;
  },
};

/** The model and data as prepared, with the fit if the model brings its own estimator, and else the plan of its searches. */
function begin(
  given: Model,
  panel: Panel,
  options: FitOptions,
): { model: Model; direct: Fit } | { model: Model; plan: SearchPlan } {
  const { model, data } = prepared(given, panel);
  if (!model.estimator) return { model, plan: planSearches(model, data, options) };
  options.signal?.throwIfAborted();
  requireNoSearch(model, options.fixed, options.start);
  return { model, direct: directFit(model, model.estimator, data, options.seed) };
}

/** `fit` on this thread, in steps, for use inside a task. Its warnings cost a run of the filter, so they come on demand. */
export function* fitSteps(given: Model, panel: Panel, options: FitOptions = {}): Steps<Conclusion> {
  const begun = begin(given, panel, options);
  if ("direct" in begun) return { result: begun.direct, warnings: () => begun.direct.warnings };
  const { model, plan } = begun;
  const rounds = multistart(model, plan);
  let round = rounds.next();
  while (!round.done) {
    const outcomes = [];
    for (const input of round.value.inputs) outcomes.push(yield* searchTask.steps(model, input, () => {}));
    round = rounds.next(outcomes);
  }
  return conclude(model, plan, round.value);
}

/** `fit` on this thread, without a pause. */
export function fitHere(model: Model, data: Panel, options: FitOptions = {}): Fit {
  return withWarnings(finish(fitSteps(model, data, options)));
}

/**
 * Fits any model by maximum likelihood, from starts that it finds in the data, and reports standard errors and what
 * the data leave undetermined. The same seed gives the same result for any number of workers.
 *
 * @example const result = await fit(lrsq({ factors: 3 }), data, { fixed: { delta1: 0 } });
 */
export async function fit(given: Model, panel: Panel, options: FitOptions = {}): Promise<Fit> {
  const begun = begin(given, panel, options);
  if ("direct" in begun) return begun.direct;
  const { model, plan } = begun;
  const { workers, signal } = options;
  const settings = { workers, signal, local: Boolean(options.optimiser), warm: false };
  const rounds = multistart(model, plan);
  let round = rounds.next();
  for (let number = 1; !round.done; number++) {
    const { inputs, done, finishing } = round.value;
    const total = plan.starts ?? done + (finishing ? 0 : inputs.length);
    const outcomes = await runTasks(searchTask, model, inputs, {
      ...settings,
      noun: finishing ? "maximum" : number > 1 ? `round ${number}, start` : "start",
      onProgress: (state) => options.onProgress?.({ ...state, done: done + (finishing ? 0 : state.done), total }),
    });
    settings.warm ||= inputs.length > 1;
    round = rounds.next(outcomes);
  }
  const [conclusion] = await runTasks(conclusionTask, model, [{ plan, found: round.value }], {
    ...settings,
    noun: "inference",
  });
  return { model, data: plan.data, ...conclusion };
}
