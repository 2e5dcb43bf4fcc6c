import { requireChoice } from "../data/choices.js";
import { rowLabel, type Column, type Panel } from "../data/panel.js";
import { InputError } from "../errors.js";
import { extendedFilter, extendedLikelihood, quickExtendedLikelihood } from "../filters/extended.js";
import { specialisedKalmanLikelihood } from "../filters/kernels/kalman-runs.js";
import { kalmanFilter, kalmanLikelihood } from "../filters/kalman.js";
import { checkShapes, requireSemidefinite } from "../filters/checks.js";
import { plainStart, plainSystem } from "../filters/plain-system.js";
import type { FilterResult, InitialState, StateSpace } from "../filters/state-space.js";
import { specialisedUnscentedLikelihood } from "../filters/kernels/unscented-kernel.js";
import { unscentedFilter, unscentedLikelihood } from "../filters/unscented.js";
import {
  checkParameters,
  isStateSpace,
  requireModel,
  type Model,
  type Specification,
  type StateSpaceModel,
} from "./model.js";
import type { ParameterValues } from "./parameters.js";
import { recipeOf } from "./recipe.js";

/** A model's system for these columns, as lists of rows even if the model wrote it with ml-matrix. */
export function systemOf(model: StateSpaceModel, values: ParameterValues, columns: readonly Column[]): StateSpace {
  return plainSystem(model.system(values, columns));
}

/** What a filter takes of a model. A built-in model needs no conversion, which keeps its search fast. */
export function filterInputs(
  model: StateSpaceModel,
  values: ParameterValues,
  data: Panel,
): { system: StateSpace; start: InitialState } {
  const system = model.system(values, data.columns);
  const start = model.initialState(values, data, system);
  return recipeOf(model) ? { system, start } : { system: plainSystem(system), start: plainStart(start) };
}

/** Each filter in full, its likelihood alone, and its kernel. */
const FILTERS = {
  kalman: { run: kalmanFilter, likelihood: kalmanLikelihood, kernel: specialisedKalmanLikelihood },
  unscented: { run: unscentedFilter, likelihood: unscentedLikelihood, kernel: specialisedUnscentedLikelihood },
  extended: { run: extendedFilter, likelihood: extendedLikelihood, kernel: quickExtendedLikelihood },
};

function filterFor(model: StateSpaceModel, system: StateSpace): (typeof FILTERS)[keyof typeof FILTERS] {
  return FILTERS[
    model.filter === "extended" ? "extended" : typeof system.measurement === "function" ? "unscented" : "kalman"
  ];
}

/** The log-likelihood without checks, with each row's share written to `terms`. It may be not finite. */
function uncheckedLikelihood(model: Model, values: ParameterValues, data: Panel, terms?: Float64Array): number {
  if (isStateSpace(model)) {
    const { system, start } = filterInputs(model, values, data);
    return filterFor(model, system).likelihood(system, start, data, terms);
  }
  const densities = model.logDensities(values, data);
  if (densities.length !== data.steps.length) {
    throw new InputError(
      `logDensities must give one number for each of ${data.steps.length} rows, not ${densities.length}.`,
    );
  }
  terms?.set(densities);
  let total = 0;
  for (let t = 0; t < densities.length; t++) total += densities[t];
  return total;
}

/** The log-likelihood as a search needs it: -Infinity wherever the model refuses the values or is not finite. */
export function trialLikelihood(model: Model, values: ParameterValues, data: Panel, terms?: Float64Array): number {
  try {
    model.validate?.(values);
    const value = uncheckedLikelihood(model, values, data, terms);
    return Number.isFinite(value) ? value : -Infinity;
  } catch (error) {
    if (error instanceof InputError) return -Infinity;
    throw error;
  }
}

export function checkSpecification({ model, parameters, data }: Specification): void {
  requireModel(model);
  model.checkData?.(data);
  checkParameters(model, parameters, data.columns);
}

/** Throws unless a model builds a well-formed system at these values. The kernels take that on trust. */
export function checkSystem(model: StateSpaceModel, values: ParameterValues, data: Panel): void {
  checkParameters(model, values, data.columns);
  const { system, start } = filterInputs(model, values, data);
  if (start.mean.length !== model.states?.length) {
    throw new InputError(
      `The model ${model.name} names ${model.states?.length ?? "no"} states, but its filter starts with ${start.mean.length ?? "none"}.`,
    );
  }
  checkShapes(system, start, data);
  if (recipeOf(model)) return;
  if (model.filter !== undefined) requireChoice("filter", model.filter, ["extended"]);
  if (start.known && !model.filter) throw new InputError('Known states need filter: "extended".');
  const { covariance } = system.transition(data.steps[0]);
  requireSemidefinite("The starting covariance", start.covariance);
  if (typeof covariance !== "function") requireSemidefinite("The transition covariance", covariance);
}

/** `checkSystem` for a model that a user wrote or altered. The built-in ones are well formed by construction. */
function checkOwnSystem({ model, parameters, data }: Specification): void {
  if (isStateSpace(model) && !recipeOf(model)) checkSystem(model, parameters, data);
}

export function requireFactors(model: Model): StateSpaceModel {
  if (isStateSpace(model)) return model;
  throw new InputError(`The model ${model.name} has no hidden factors.`);
}

/**
 * Runs the filter that the model asks for. By default that is Kalman's when its quotes are affine in the factors, else the unscented one.
 *
 * @example filter(result).repairs
 */
export function filter(specification: Specification): FilterResult {
  const { parameters, data } = specification;
  const model = requireFactors(specification.model);
  checkSpecification(specification);
  const { system, start } = filterInputs(model, parameters, data);
  return filterFor(model, system).run(system, start, data);
}

/** How often the filter repairs a covariance. A kernel that gets through needed none, which saves running the filter. */
export function countRepairs(specification: Specification): number {
  const { model, parameters, data } = specification;
  if (!isStateSpace(model)) return 0;
  checkOwnSystem(specification); // A diagonal guess hides an asymmetric covariance, which shows at the estimate.
  const { system, start } = filterInputs(model, parameters, data);
  const { kernel } = filterFor(model, system);
  return !start.diffuse && Number.isFinite(kernel(system, start, data)) ? 0 : filter(specification).repairs;
}

/**
 * The log-likelihood of a model at given parameters. Where there is none, it throws an error that says why.
 *
 * @example logLikelihood({ model: lrsq(), parameters, data })
 */
export function logLikelihood(specification: Specification): number {
  const { model, parameters, data } = specification;
  checkSpecification(specification);
  checkOwnSystem(specification);
  const value = uncheckedLikelihood(model, parameters, data);
  if (Number.isFinite(value)) return value;
  if (isStateSpace(model)) return filter(specification).logLikelihood;
  const row = Array.from(model.logDensities(parameters, data)).findIndex((density) => !Number.isFinite(density));
  throw new InputError(`At these parameters the model ${model.name} gives no density to ${rowLabel(data, row)}.`);
}
