// The global search: starts in rounds, until new maxima stop turning up. What a round does depends only on the rounds
// before it, never on which thread finished first.
import type { Panel } from "../../data/panel.js";
import { InputError } from "../../errors.js";
import { tabulate } from "../../numerics/matrix.js";
import { isStateSpace, parametersOf, type Model } from "../model.js";
import type { ParameterValues } from "../parameters.js";
import { recipeOf } from "../recipe.js";
import { hasRoles, tiesSpeeds } from "./moves.js";
import { distance, groupSearches, type Group } from "./optima.js";
import type { FailedSearch, SearchInput, SearchOutcome, SearchSettings } from "./search.js";
import { subsample, SUBSAMPLE_ROWS } from "./subsample.js";

export interface SearchPlan extends SearchSettings {
  /** The user's starting values, for the first starts. */
  readonly given: readonly ParameterValues[];
  /** Exactly this many starts. By default as many as it takes. */
  readonly starts?: number;
}

/** Searches that can run side by side. */
export interface Round {
  readonly inputs: readonly SearchInput[];
  /** How many starts came before. */
  readonly done: number;
  /** Whether it finishes earlier starts, and so makes none. */
  readonly finishing: boolean;
}

export interface Multistart {
  /** Each start that could begin, in order. */
  readonly outcomes: SearchOutcome[];
  /** The maxima, best first. */
  readonly groups: Group[];
  readonly failures: string[];
  /** Whether new maxima were still turning up when the starts ran out. */
  readonly exhausted: boolean;
}

type Rounds<Result> = Generator<Round, Result, (SearchOutcome | FailedSearch)[]>;

/** The most starts that a fit makes unasked. */
const MOST_STARTS = 40;
const ROUND_STARTS = 4;
/** A best maximum that turned up late must stand for this many further starts. */
const PATIENCE = 8;
/** A maximum is finished if exploring puts it this close to the best, plus this many errors of a subsample. */
const [CONTENDER, SAMPLING_ERRORS] = [5, 3];
const MOST_FINISHED = 4;
/** A maximum to which smoothing adds this much log-likelihood a row is finished only if the best owes much to it too. */
const ARTEFACT = 10;

/**
 * The rows to explore on. The built-in models of zero-coupon yields have exact transitions, which the gaps of a
 * subsample need. An Euler step that long moves the maxima, and a user's model may not even read the length of its step.
 */
function explorationRows(model: Model, data: Panel): Panel {
  const exact = recipeOf(model) && isStateSpace(model) && model.quotes === "zero";
  return exact && data.steps.length > 3 * SUBSAMPLE_ROWS ? subsample(data) : data;
}

/** Groups the searches that ran to their end. */
function maximaAmong(model: Model, data: Panel, outcomes: readonly SearchOutcome[]): Group[] {
  const ended = [...outcomes.keys()].filter((k) => !outcomes[k].search.stoppedEarly);
  const groups = groupSearches(model, data, outcomes, ended.length > 0 ? ended : undefined);
  // A stray maximum, far below a sound point that some search passed, must not displace a degenerate one.
  const passed = Math.max(...outcomes.map(({ firstHeight }) => firstHeight ?? -Infinity));
  const degenerate = groups.filter((group) => group.degenerate);
  const { height, terms } = outcomes[groups[0].members[0]];
  return degenerate.length > 0 && height < passed - terms.length ? degenerate : groups;
}

/** Whether the best maximum has been reached twice, and was found in the first round or long enough ago. */
function confirmed(starts: number, [{ members }]: readonly Group[]): boolean {
  const first = Math.min(...members);
  return members.length > 1 && (first < ROUND_STARTS || starts > first + PATIENCE);
}

/**
 * The starts beyond the fewest that the results so far call for: two for each other maximum that is within one unit of
 * log-likelihood a row of the best, and half a start for each search that ended anywhere else.
 */
function extraStarts(outcomes: readonly SearchOutcome[], groups: readonly Group[]): number {
  const { height, terms } = outcomes[groups[0].members[0]];
  const near = groups.filter(({ members }) => outcomes[members[0]].height > height - terms.length);
  return 2 * (near.length - 1) + (outcomes.length - near.flatMap(({ members }) => members).length) / 2;
}

/** Whether `a` is above `b` on both the smoothed and the exact likelihood. */
function dominates(a: SearchOutcome, b: SearchOutcome): boolean {
  return a.maximised > b.maximised && a.search.logLikelihood > b.search.logLikelihood;
}

/** The groups that are worth finishing: those that may be the best, the user's own, and a higher degenerate one. */
function contendersAmong({ outcomes, groups }: Multistart, given: number, rows: number): Group[] {
  const leader = ({ members }: Group): SearchOutcome => outcomes[members[0]];
  const best = leader(groups[0]);
  const peers = groups.filter(({ degenerate }) => Boolean(degenerate) === Boolean(groups[0].degenerate));
  const exact = (group: Group): number => leader(group).search.logLikelihood;
  // Neither the smoothed nor the exact likelihood tells on its own how high a finished search will end.
  const undominated = peers.filter((group) => !peers.some((other) => dominates(leader(other), leader(group))));
  const artefact = (outcome: SearchOutcome): boolean => outcome.maximised - outcome.height > ARTEFACT * rows;
  const smoothingMatters = ({ height, maximised }: SearchOutcome): boolean => height < maximised;
  const margin = (other: SearchOutcome): number =>
    CONTENDER + SAMPLING_ERRORS * distance(other, best) * Math.sqrt(1 - best.terms.length / rows);
  const chosen = [
    ...peers.slice(0, MOST_FINISHED).filter((group) => leader(group).height > best.height - margin(leader(group))),
    peers.reduce((a, b) => (exact(b) > exact(a) ? b : a)),
    ...undominated.filter(
      (group) => smoothingMatters(leader(group)) && (smoothingMatters(best) || !artefact(leader(group))),
    ),
    ...groups.slice(peers.length, peers.length + 1).filter((group) => leader(group).height > best.height),
  ];
  return groups.filter((group) => chosen.includes(group) || group.members.some((member) => member < given));
}

/** Takes the leader of each contending group on to the exact maximum. */
function* finishContenders(
  model: Model,
  settings: SearchSettings,
  found: Multistart,
  given: number,
): Rounds<Multistart> {
  const { outcomes, groups, failures, exhausted } = found;
  const contenders = contendersAmong(found, given, settings.data.steps.length);
  const inputs = contenders.map((group) => ({
    ...settings,
    index: group.members[0],
    explored: outcomes[group.members[0]],
  }));
  const results = yield { inputs, done: outcomes.length + failures.length, finishing: true };
  const final = outcomes.map((outcome): SearchOutcome => ({
    ...outcome,
    search: { ...outcome.search, converged: false, stoppedEarly: true },
  }));
  const finished = contenders.flatMap(({ members }, k) => {
    const result = results[k];
    if ("failure" in result) return [];
    // Starts that met while exploring share the rest of the way.
    for (const member of members) {
      const { start, iterations } = outcomes[member].search;
      const rest = result.search.iterations - outcomes[members[0]].search.iterations;
      final[member] = { ...result, search: { ...result.search, start, iterations: iterations + rest } };
    }
    return members;
  });
  if (finished.length === 0) throw new InputError(`The fit could not finish. ${(results[0] as FailedSearch).failure}`);
  const likelihood = ({ members }: Group): number => final[members[0]].search.logLikelihood;
  const all = [
    ...groupSearches(model, settings.data, final, finished),
    ...groups.filter((group) => !contenders.includes(group)),
  ];
  all.sort((a, b) => Number(Boolean(a.degenerate)) - Number(Boolean(b.degenerate)) || likelihood(b) - likelihood(a));
  return { outcomes: final, groups: all, failures, exhausted };
}

/** Yields each round of searches, and is given back their outcomes. */
export function* multistart(model: Model, { given, starts, ...settings }: SearchPlan): Rounds<Multistart> {
  const { data } = settings;
  const parameters = parametersOf(model, data.columns);
  const fewest = model.starts ?? ROUND_STARTS * (hasRoles(parameters) ? 2 : 1);
  const onlyGiven = given.length > 1 || (given.length === 1 && !tiesSpeeds(parameters, given[0]));
  const most = starts ?? (onlyGiven ? given.length : fewest === 1 ? 1 : Math.max(fewest, MOST_STARTS));
  const sample = most > Math.max(1, given.length) ? explorationRows(model, data) : undefined;
  const outcomes: SearchOutcome[] = [];
  const failures: string[] = [];
  let groups: Group[] = [];
  let [done, givenBegun, satisfied] = [0, 0, false];
  while (done < most && !(satisfied && starts === undefined)) {
    const size =
      done > 0 ? ROUND_STARTS * Math.ceil(done / 32) : Math.max(given.length, fewest === 2 ? 2 : ROUND_STARTS);
    const top = groups.length > 0 && !groups[0].degenerate ? outcomes[groups[0].members[0]] : undefined;
    const inputs = tabulate(Math.min(size, most - done), (k) => ({
      ...settings,
      index: done + k,
      given: given[done + k],
      sample,
      best: top?.search.parameters,
      target: top?.height,
    }));
    for (const result of yield { inputs, done, finishing: false }) {
      if ("failure" in result) failures.push(result.failure);
      else outcomes.push(result);
      if (++done <= given.length) givenBegun = outcomes.length;
    }
    if (outcomes.length === 0 && done < (starts ?? fewest) && done < most) continue;
    if (outcomes.length === 0) throw new InputError(`The fit could not start. ${failures[0]}`);
    groups = sample ? maximaAmong(model, data, outcomes) : groupSearches(model, data, outcomes);
    satisfied = done >= fewest + extraStarts(outcomes, groups) && confirmed(outcomes.length, groups);
  }
  const exhausted = done >= MOST_STARTS && sample !== undefined && !confirmed(outcomes.length, groups);
  const found = { outcomes, groups, failures, exhausted };
  return sample ? yield* finishContenders(model, settings, found, givenBegun) : found;
}
