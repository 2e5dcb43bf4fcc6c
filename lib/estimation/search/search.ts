// One start of a fit, as tasks that a worker thread can run.
import { finish, type Steps } from "../../abort.js";
import type { Panel } from "../../data/panel.js";
import { InputError } from "../../errors.js";
import { trialLikelihood } from "../likelihood.js";
import { parametersOf, type Model } from "../model.js";
import type { ParameterValues } from "../parameters.js";
import type { Task } from "../tasks.js";
import { climbOn, type Ascent, type Climb, type Report } from "./climb.js";
import { PackedLikelihood } from "./packed-likelihood.js";
import { chooseStart, type StartRequest } from "./starts.js";

/** Where one start began and ended. */
export interface Search {
  readonly start: ParameterValues;
  readonly parameters: ParameterValues;
  readonly logLikelihood: number;
  readonly converged: boolean;
  readonly iterations: number;
  /** Set where the search was stopped short of its maximum, because it was plainly behind another. */
  readonly stoppedEarly?: boolean;
}

/** What all the starts of a fit share. */
export interface SearchSettings extends Omit<Climb, "target" | "preliminary"> {
  readonly seed: number;
}

/** One start, or one part of it. */
export interface SearchInput extends SearchSettings, StartRequest, Pick<Climb, "target"> {
  /**
   * If given, the search only explores: it maximises the model's smoothest likelihood of these rows, to a loose
   * tolerance. That shows which maximum it is heading for.
   */
  readonly sample?: Panel;
  /** If given, the search finishes this one, which has explored. */
  readonly explored?: SearchOutcome;
}

/** A start that ran. */
export interface SearchOutcome {
  readonly search: Search;
  /** Whether it converged on a smoothed likelihood, so that a cusp or a jump explains a stall on the exact one. */
  readonly settled: boolean;
  /** The likelihood that it maximised last, and each row's share of that. */
  readonly maximised: number;
  readonly terms: Float64Array;
  /** What it is ranked by: `maximised`, unless that owes too much to smoothing. */
  readonly height: number;
  /** The height of its first climb, unless that ended at a degenerate point. */
  readonly firstHeight?: number;
}

/** A start that could not begin. */
export interface FailedSearch {
  readonly failure: string;
}

/** The tolerances of a stage, and of a smoothed or an exploring search. */
const [STAGE_TOLERANCE, PRELIMINARY_TOLERANCE] = [0.1, 1e-3];

/** The most that smoothing may add to the likelihood by which a search is ranked. */
const SMOOTHING_ALLOWANCE = 10;
/** A start of the fit's own that is still exploring after this many iterations has lost its way. */
const EXPLORING_ITERATIONS = 250;

/** The climbs that a search makes in turn: the model's stages, its smoothings, and the exact likelihood. */
function route({ stages = [], smoothing = [] }: Model, input: SearchInput): Climb[] {
  const { data, fixed, given, tolerance, maxIterations, optimiser, sample, explored, target } = input;
  const exact = { data, fixed, tolerance, maxIterations, optimiser };
  const loose = (held: ParameterValues, least: number): Climb => ({
    ...exact,
    data: sample ?? data,
    fixed: { ...held, ...fixed },
    tolerance: Math.max(tolerance, least),
    target,
    preliminary: true,
    maxIterations: target === undefined ? maxIterations : Math.min(maxIterations, EXPLORING_ITERATIONS),
  });
  const staged = stages
    .filter((stage) => !given && !explored && Object.keys(stage).some((name) => !Object.hasOwn(fixed, name)))
    .map((stage) => loose({ ...smoothing[0], ...stage }, STAGE_TOLERANCE));
  if (sample) return [...staged, loose(smoothing[0] ?? {}, PRELIMINARY_TOLERANCE)];
  const done = explored?.terms.length === data.steps.length ? 1 : 0;
  return [...staged, ...smoothing.slice(done).map((held) => loose(held, PRELIMINARY_TOLERANCE)), exact];
}

function* searchSteps(model: Model, input: SearchInput, report: Report): Steps<SearchOutcome> {
  const { data, sample, explored, given, index, maxIterations } = input;
  const { start, baseline } = explored
    ? { start: explored.search.start, baseline: -Infinity }
    : chooseStart(model, input);
  // Before any maximum is known, a start that cannot even reach the guess that it was made from is hopeless.
  const target = sample && index > 0 && !given ? (input.target ?? baseline) : undefined;
  const reached = explored ? [start, explored.search.parameters] : [start];
  const climbs = route(model, { ...input, target });
  const ascents: Ascent[] = [];
  for (const settings of climbs) {
    ascents.push(yield* climbOn(model, settings, reached, report));
    reached.push(ascents[ascents.length - 1].parameters);
  }
  const [last, { data: rows }] = [ascents[ascents.length - 1], climbs[climbs.length - 1]];
  const terms = new Float64Array(rows.steps.length);
  const parameters = Object.fromEntries(
    parametersOf(model, data.columns).map(({ name }) => [name, last.parameters[name]]),
  );
  // A search that is finished reports the very number that `logLikelihood` gives.
  const exact = sample ? NaN : trialLikelihood(model, last.parameters, rows, terms);
  const [maximised, unsmoothed] = sample
    ? new PackedLikelihood(model, rows, "finish").atEach([last.parameters, parameters], [terms])
    : [exact, exact];
  const logLikelihood = rows === data ? unsmoothed : new PackedLikelihood(model, data, "finish").at(parameters);
  if (logLikelihood === -Infinity) throw new InputError("The optimiser ended where the model has no likelihood.");
  const height = Math.min(maximised, unsmoothed + SMOOTHING_ALLOWANCE);
  const iterations = ascents.reduce((total, ascent) => total + ascent.iterations, explored?.search.iterations ?? 0);
  const smoothings = model.smoothing?.length ?? 0;
  const smoothed = smoothings === 0 ? [] : sample ? [last] : ascents.slice(-1 - smoothings, -1);
  return {
    search: {
      start,
      parameters,
      logLikelihood,
      converged: last.converged,
      iterations,
      ...(last.abandoned && { stoppedEarly: true }),
    },
    settled: (explored?.settled || smoothed.some(({ converged }) => converged)) && last.iterations < maxIterations,
    maximised,
    height,
    terms,
    firstHeight: model.degenerate?.(ascents[0].parameters, data) ? undefined : ascents[0].logLikelihood,
  };
}

function* stepsOrFailure(model: Model, input: SearchInput, report: Report): Steps<SearchOutcome | FailedSearch> {
  try {
    return yield* searchSteps(model, input, report);
  } catch (error) {
    if (error instanceof InputError) return { failure: error.message };
    throw error;
  }
}

export const searchTask: Required<Task<SearchInput, SearchOutcome | FailedSearch>> = {
  module: "estimation/search/search",
  name: "searchTask",
  steps: stepsOrFailure,
  run: (model, input, report) => finish(stepsOrFailure(model, input, report)),
};
