// The local search: from one point to the maximum that lies uphill.
import type { Steps } from "../../abort.js";
import type { Panel } from "../../data/panel.js";
import { InputError } from "../../errors.js";
import type { Vector } from "../../numerics/matrix.js";
import { minimiseInSteps, type MinimiseOptions, type Minimum, type Optimiser } from "../../numerics/minimise.js";
import type { Model } from "../model.js";
import type { ParameterValues } from "../parameters.js";
import { searchSpace, type SearchSpace } from "./search-space.js";

/** What to maximise, and how thoroughly. */
export interface Climb {
  readonly data: Panel;
  readonly fixed: ParameterValues;
  readonly tolerance: number;
  readonly maxIterations: number;
  readonly optimiser?: Optimiser;
  /** The best log-likelihood known. A climb that has no prospect of reaching it is abandoned. */
  readonly target?: number;
  /** Set where a later climb will finish the work, so that a close approximation of the likelihood will do. */
  readonly preliminary?: boolean;
}

/** Where a climb ended. */
export interface Ascent {
  readonly parameters: ParameterValues;
  readonly logLikelihood: number;
  readonly converged: boolean;
  readonly iterations: number;
  readonly abandoned: boolean;
}

export type Report = (message: string) => void;

/** A gain in log-likelihood that is worth moving to another smooth piece for. */
const WORTHWHILE = 1e-4;
/** A tolerance below this needs the likelihood to all its digits. */
const FINE_TOLERANCE = 1e-7;
const REPORT_EVERY = 10;
/** The iterations on one smooth piece before a look for a simpler one. */
const PIECE_ITERATIONS = 24;
/** A climb is abandoned if, at its pace over the last `WINDOW` iterations, `HORIZON` more would leave it `BEHIND`. */
const [WINDOW, HORIZON, BEHIND] = [10, 100, 10];

function hopeless(heights: Vector, target: number): boolean {
  if (heights.length <= WINDOW) return false;
  const [before, now] = [heights[heights.length - 1 - WINDOW], heights[heights.length - 1]];
  return now + ((now - before) * HORIZON) / WINDOW < target - BEHIND;
}

/** Maximises over the free parameters, crossing from one smooth piece to the next for as long as that gains. */
function* climb(
  model: Model,
  space: SearchSpace,
  settings: Climb,
  from: ParameterValues,
  report: Report,
): Steps<Ascent> {
  const { data, tolerance, maxIterations, optimiser, target = -Infinity } = settings;
  const heights: number[] = [];
  let [iterations, abandoned] = [0, false];
  const onIteration = (iteration: number, value: number): void => {
    heights.push(-value);
    if (iteration % REPORT_EVERY === 0) report(`log-likelihood ${(-value).toFixed(2)}`);
  };
  const sharpen = (): boolean => space.likelihood.loosen(false);
  const giveUp = (): boolean => (abandoned = hopeless(heights, target));
  /** Starts on one piece, and now and then moves to the simplest of the pieces that it has come to lie on. */
  function* solve(index: number, z: Vector): Steps<Minimum & { readonly piece: number }> {
    const { objective, scoreProducts, ...set } = space.piece(index);
    const most = Math.max(1, Math.min(maxIterations - iterations, model.maximum ? PIECE_ITERATIONS : Infinity));
    const options: MinimiseOptions = {
      ...set,
      termCount: data.steps.length,
      tolerance,
      maxIterations: most,
      onIteration,
    };
    space.likelihood.loosen(!optimiser);
    const found = optimiser
      ? optimiser(objective, z, options)
      : yield* minimiseInSteps(objective, z, { ...options, scoreProducts, giveUp, sharpen });
    iterations += found.iterations;
    const interrupted = !found.converged && found.iterations === most && iterations < maxIterations;
    return interrupted ? yield* solve(space.piecesAt(found.x)[0], found.x) : { ...found, piece: index };
  }
  const z = space.fromValues(from);
  let best = yield* solve(space.piecesAt(z)[0], z);
  for (let tried = [best.piece]; !abandoned;) {
    const next = space.piecesAt(best.x).find((index) => !tried.includes(index));
    if (next === undefined) break;
    const found = yield* solve(next, best.x);
    tried.push(next);
    if (found.value < best.value - Math.max(WORTHWHILE, tolerance)) [best, tried] = [found, [found.piece]];
    if (iterations >= maxIterations) {
      best = { ...best, converged: false };
      break;
    }
  }
  const parameters = space.toValues(best.x);
  // Otherwise the optimiser has just found this very number.
  const logLikelihood = sharpen() || model.maximum || optimiser ? space.likelihood.at(parameters) : -best.value;
  if (logLikelihood === -Infinity) throw new InputError("The optimiser ended where the model has no likelihood.");
  return { parameters, logLikelihood, converged: best.converged && !abandoned, iterations, abandoned };
}

/**
 * Climbs from the last point reached. A smoothed optimum can owe its height to the smoothing, and lead astray. So if
 * an earlier point is more likely than where this ends, it climbs from that one instead.
 */
export function* climbOn(
  model: Model,
  settings: Climb,
  reached: readonly ParameterValues[],
  report: Report,
): Steps<Ascent> {
  const accuracy = settings.preliminary ? "explore" : settings.tolerance < FINE_TOLERANCE ? "exact" : "finish";
  const space = searchSpace(model, settings.data, settings.fixed, accuracy);
  if (reached.length === 1) return yield* climb(model, space, settings, reached[0], report);
  const heights = space.likelihood.atEach(reached.map((point) => space.toValues(space.fromValues(point))));
  const last = heights.findLastIndex(Number.isFinite);
  const found = yield* climb(model, space, settings, reached[last < 0 ? reached.length - 1 : last], report);
  const highest = Math.max(...heights.slice(0, Math.max(0, last)));
  if (highest <= found.logLikelihood + 1e-6) return found;
  const again = yield* climb(model, space, settings, reached[heights.indexOf(highest)], report);
  return {
    ...(again.logLikelihood > found.logLikelihood ? again : found),
    iterations: found.iterations + again.iterations,
  };
}
