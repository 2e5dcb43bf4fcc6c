import type { Panel } from "../../data/panel.js";
import { InputError } from "../../errors.js";
import type { Vector } from "../../numerics/matrix.js";
import { createRandom, type Random } from "../../numerics/random.js";
import { checkSystem, logLikelihood } from "../likelihood.js";
import { isStateSpace, parametersOf, type Attempt, type Model } from "../model.js";
import { inDomain, type ParameterValues } from "../parameters.js";
import { crossover, flipSigns, perturb, reassign } from "./moves.js";
import { PackedLikelihood } from "./packed-likelihood.js";
import { searchSpace, type Coordinate } from "./search-space.js";

/** All that the choice of one start depends on. */
export interface StartRequest {
  readonly data: Panel;
  readonly fixed: ParameterValues;
  /** Starting values that the user gave. The model's guess fills in the rest. */
  readonly given?: ParameterValues;
  readonly index: number;
  readonly seed: number;
  /** The best maximum of the earlier rounds. */
  readonly best?: ParameterValues;
  /** The rows on which to compare starts. By default all. */
  readonly sample?: Panel;
}

/** The moves draw from streams far from those of the guesses. */
const MOVE_STREAMS = 500_000;
/** A move is drawn again, this much smaller, until the likelihood is at most `ABSURD` a cell below that of the guess. */
const [MOST_DRAWS, SHRINK, ABSURD] = [12, 0.7, 100];
/** A model may list this many guesses of its own, by the attempt's index. */
const MOST_LISTED = 8;

/** What a move works with: the model's guess and the best maximum so far, in the search's coordinates. */
interface Material {
  readonly coordinates: readonly Coordinate[];
  readonly guessed: Vector;
  readonly best: Vector;
  readonly random: Random;
}

/** Gives a start. The `size` is 1 at the first draw. */
type Move = (material: Material, size: number) => Vector;

const guessAsItIs: Move = ({ guessed }) => guessed;
const scatterGuess: Move = ({ coordinates, guessed, random }, size) =>
  perturb(flipSigns(coordinates, guessed, 0.4 * size, random), 0.7 * size, random);
const reassignGuess: Move = ({ coordinates, guessed, random }, size) =>
  perturb(size > 0.1 ? reassign(coordinates, guessed, random) : guessed, 0.2 * size, random);
const crossWithBest: Move = ({ coordinates, guessed, best, random }, size) =>
  crossover(coordinates, best, perturb(guessed, 0.3 * size, random), random);
const scatterBest: Move = (material, size) => scatterGuess({ ...material, guessed: material.best }, size);
const reassignBest: Move = (material, size) => reassignGuess({ ...material, guessed: material.best }, size);

/** Start `k` makes move `k`, round and round. Until a maximum is known, the guess stands in for it. */
const MOVES = [
  scatterBest,
  guessAsItIs,
  reassignGuess,
  scatterGuess,
  guessAsItIs,
  scatterGuess,
  guessAsItIs,
  crossWithBest,
  reassignBest,
  scatterGuess,
  crossWithBest,
  scatterGuess,
];

/** The likelihood of each start, on the rows on which starts are compared. */
type Heights = (starts: readonly ParameterValues[]) => number[];

function heightsOn(model: Model, data: Panel): Heights {
  const [parameters, likelihood] = [parametersOf(model, data.columns), new PackedLikelihood(model, data, "explore")];
  return (starts) => {
    const possible = starts.filter((values) => parameters.every((each) => inDomain(each, values[each.name])));
    const heights = likelihood.atEach(possible);
    return starts.map((values) => heights[possible.indexOf(values)] ?? -Infinity);
  };
}

/** A start, and the likelihood of the guess that it was made from. */
interface Start {
  readonly start: ParameterValues;
  readonly baseline: number;
}

/** The most likely of the model's candidates for one attempt. */
function guess(model: Model, data: Panel, attempt: Attempt, heightsOf: Heights): Start {
  const held = attempt.fixed;
  const complete = parametersOf(model, data.columns).every(({ name }) => Object.hasOwn(held, name));
  if (!complete && !model.guess)
    throw new InputError(`The model ${model.name} has no guess, so start must give a value for every parameter.`);
  const guesses = complete ? {} : model.guess(data, attempt);
  const candidates = [guesses].flat().map((values) => ({ ...values, ...held }));
  if (candidates.length === 0) throw new InputError(`The model ${model.name} found no start in these data.`);
  let heights: number[];
  try {
    heights = heightsOf(candidates);
  } catch (error) {
    // The filters take a system's shape on trust. If that is the cause, this names it.
    if (isStateSpace(model)) checkSystem(model, candidates[0], data);
    throw error;
  }
  const highest = Math.max(...heights);
  const start = candidates[heights.indexOf(highest)];
  if (isStateSpace(model)) checkSystem(model, start, data);
  if (highest === -Infinity) logLikelihood({ model, parameters: start, data }); // Throws, naming the cause.
  return { start, baseline: highest };
}

export function chooseStart(model: Model, request: StartRequest): Start {
  const { data, sample = data, fixed, given, index, seed, best } = request;
  const held = { ...(given ? {} : model.stages?.[0]), ...given, ...fixed };
  const heightsOf = heightsOn(model, sample);
  let drew = false;
  const attempt = (k: number): Start => {
    const watched = new Proxy(createRandom(seed, k), {
      get(source, method: keyof Random) {
        drew = true;
        return source[method];
      },
    });
    return guess(model, data, { index: k, random: watched, fixed: held }, heightsOf);
  };
  const asItIs = attempt(index);
  const guessed = asItIs.start;
  if (given || index === 0 || (model.guessSearches && drew)) return asItIs;

  // A guess that draws no random number is either the next of the model's own list, or a repeat.
  const same = (other: ParameterValues): boolean => Object.keys(guessed).every((name) => other[name] === guessed[name]);
  const repeated = !drew && (index >= MOST_LISTED || [...Array(index).keys()].some((k) => same(attempt(k).start)));
  if (!drew && !repeated) return asItIs;
  const planned = MOVES[index % MOVES.length];
  const move = repeated && planned === guessAsItIs ? scatterGuess : planned;

  const { coordinates, fromValues, toValues } = searchSpace(model, data, held);
  const random = createRandom(seed, MOVE_STREAMS + index);
  const material = { coordinates, guessed: fromValues(guessed), best: fromValues(best ?? guessed), random };
  for (let draw = 0; draw < MOST_DRAWS; draw++) {
    const start = toValues(fromValues(toValues(move(material, SHRINK ** draw))));
    const allowed = (model.constraints ?? []).every(({ margin }) => margin(start) >= Math.min(0, margin(guessed)));
    if (allowed && heightsOf([start])[0] > asItIs.baseline - ABSURD * sample.values.length) return { ...asItIs, start };
  }
  return asItIs;
}
