import { finish, type Steps } from "../abort.js";
import { InputError } from "../errors.js";
import { linearise, restore, type FeasibleSet } from "./feasible-set.js";
import { propose, searchLine } from "./line-search.js";
import { addScaled, diagonal, flatten, zeros, type Matrix, type Vector } from "./matrix.js";
import type { LinearConstraint } from "./quadratic-program.js";
import { rescaled, updateCurvature, withRidge } from "./quasi-newton.js";
import { evaluate, slopeAt, type Gradient, type Objective, type Slope } from "./slope.js";

export interface MinimiseOptions {
  readonly lower?: Vector;
  readonly upper?: Vector;
  /** Smooth functions that must be zero or more. They are taken to be much cheaper than the objective. */
  readonly constraints?: (x: Vector) => number[];
  /** By default the gradient comes from finite differences. */
  readonly gradient?: Gradient;
  /** The typical size of each coordinate near `x`. No step is longer. By default `max(|x|, 1)`. */
  readonly sizes?: (x: Vector) => number[];
  /** The number of summands, when the objective is a negative log-likelihood that can report them. */
  readonly termCount?: number;
  /** The search ends when it expects to gain less than this. By default 1e-10. */
  readonly tolerance?: number;
  /** By default 1,000. */
  readonly maxIterations?: number;
  readonly onIteration?: (iteration: number, value: number) => void;
}

export interface Minimum {
  readonly x: number[];
  readonly value: number;
  /** Whether the first-order conditions hold. A search that stalls or runs out of iterations reports false. */
  readonly converged: boolean;
  readonly iterations: number;
}

/** A method that `fit` can search with. */
export type Optimiser = (objective: Objective, start: Vector, options: MinimiseOptions) => Minimum;

/** Rounding in the gradient can stop the search this many tolerances early, and that still counts as converged. */
const STALL_ALLOWANCE = 1e3;
/** However loose the tolerance, a gain as large as this is never overlooked. */
const LARGEST_OVERLOOKED = 0.01;
/**
 * Ridges bend and BFGS updates go stale, so at first the scores are taken afresh this often. Under a wrong model the
 * scores overstate the curvature for good, so the updates are then kept for ever longer.
 */
const REBUILD_EVERY = 5;
/**
 * Far from the optimum a weakly determined parameter would drift to an extreme from which it hardly returns. So the
 * curvature gets a Levenberg-Marquardt term: this share of the recent gain, up to a limit.
 */
const [DAMPING, MOST_DAMPING] = [0.05, 10];

/** The steps of one-sided and of central differences, in standard errors of a coordinate with all others held. */
const [FORWARD_REACH, CENTRAL_REACH] = [1e-4, 3e-3];
/** Before those errors are known, a one-sided step must be short even beside the least of them. */
const FIRST_SCORE_STEP = 1e-8;

function lagrangianGradient(gradient: Vector, rows: readonly LinearConstraint[], multipliers: Vector): Vector {
  return rows.reduce((total, row, k) => addScaled(total, -multipliers[k], row.normal), gradient);
}

/**
 * Minimises a smooth function within bounds and inequality constraints, by sequential quadratic programming with
 * BFGS curvature. Every iterate is feasible. A likelihood starts from the outer product of its scores, which
 * removes the bad scaling of term-structure models. The curvature is rebuilt from scratch before success is
 * declared, because a stale estimate is how quasi-Newton methods stop early.
 *
 * @example minimise(([x, y]) => (x - 1) ** 2 + 100 * (y - x * x) ** 2, [-1, 1], { upper: [0.5, Infinity] })
 */
export function minimise(objective: Objective, start: Vector, options: MinimiseOptions = {}): Minimum {
  return finish(minimiseInSteps(objective, start, options));
}

/** What the search of a fit adds to the options. */
export interface SearchOptions extends MinimiseOptions {
  /** A quicker way to the outer product of the summands' gradients, at the point where `gradient` was last called. */
  readonly scoreProducts?: (steps: Vector) => Matrix | undefined;
  /** Called once, as the search nears its end. True if the objective has become more accurate. */
  readonly sharpen?: () => boolean;
  /** Asked before each iteration. If it says so, the search ends there, as not converged. */
  readonly giveUp?: () => boolean;
}

/** `minimise`, with a pause before each iteration. */
export function* minimiseInSteps(objective: Objective, start: Vector, options: SearchOptions): Steps<Minimum> {
  const { tolerance = 1e-10, maxIterations = 1000, termCount = 0 } = options;
  const set: FeasibleSet = {
    lower: options.lower ?? start.map(() => -Infinity),
    upper: options.upper ?? start.map(() => Infinity),
    constraints: options.constraints ?? (() => []),
    sizes: options.sizes ?? ((x) => x.map((entry) => Math.max(Math.abs(entry), 1))),
  };
  const feasible = restore(set, start, flatten(diagonal(set.sizes(start).map((size) => 1 / size))));
  if (!feasible) throw new InputError("No point near the start meets the constraints.");
  let current = evaluate(objective, feasible, termCount);
  if (current.value === Infinity) throw new InputError("The objective is not finite at the start.");
  const result = (converged: boolean, iterations: number): Minimum => {
    return { x: [...current.x], value: current.value, converged, iterations };
  };
  if (start.length === 0) return result(true, 0);

  const negligible = Math.max(tolerance, Math.min(STALL_ALLOWANCE * tolerance, LARGEST_OVERLOOKED));
  let B: Matrix | undefined;
  let precise = termCount === 0;
  let scored: { readonly x: Vector; readonly curvature: Matrix } | undefined;
  /** Summands cost time, so they are asked for only where the curvature may be rebuilt from them. */
  const measure = (withScores: boolean): Slope => {
    const at = current;
    const gradient = options.gradient?.(at.x, precise);
    const bends = B?.map((row, i) => row[i]);
    const stepsFor = (reach: number, first = 1e-6): number[] =>
      set.sizes(at.x).map((size, i) => {
        const natural = bends && termCount > 0 ? reach / Math.sqrt(bends[i]) / size : first;
        return size * Math.min(reach / 30, Math.max(1e-9, natural));
      });
    if (!gradient) {
      const centre = !withScores ? { ...at, terms: undefined } : at.terms ? at : evaluate(objective, at.x, termCount);
      const steps = stepsFor(precise ? CENTRAL_REACH : FORWARD_REACH);
      return slopeAt(objective, centre, set, { steps, bends: precise ? undefined : bends });
    }
    current = { x: at.x, value: at.value, terms: undefined };
    const byDifferences = (steps: Vector): Matrix => {
      const oneSided = termCount > 0 ? zeros(steps.length) : undefined;
      return slopeAt(objective, evaluate(objective, at.x, termCount), set, { steps, bends: oneSided }).curvature();
    };
    const curvature = (): Matrix => {
      if (scored?.x !== at.x) {
        const quick = options.scoreProducts?.(stepsFor(FORWARD_REACH, FIRST_SCORE_STEP));
        scored = { x: at.x, curvature: quick ?? byDifferences(stepsFor(precise ? CENTRAL_REACH : FORWARD_REACH)) };
      }
      return scored.curvature;
    };
    return { gradient, curvature };
  };
  let linearised = linearise(set, current.x);
  let slope = measure(true);
  let rebuiltAt = current.value;
  let sinceRebuild = 0;
  let damping = 0;
  const rebuild = (): Matrix => {
    const [curvature, sizes] = [slope.curvature(), set.sizes(current.x)];
    const expected = (): number =>
      -(propose(set, current.x, linearised, slope.gradient, withRidge(curvature, sizes, MOST_DAMPING))?.descent ?? 0);
    damping = precise ? 0 : Math.min(MOST_DAMPING, DAMPING * (B ? rebuiltAt - current.value : expected()));
    [rebuiltAt, sinceRebuild] = [current.value, 0];
    return withRidge(curvature, sizes, Math.max(damping, negligible));
  };
  B = rebuild();
  /** Where the updated curvature last promised no more gain. */
  let satisfiedAt: Vector | undefined;

  for (let iteration = 0; iteration < maxIterations; iteration++) {
    options.onIteration?.(iteration, current.value);
    yield;
    if (options.giveUp?.()) return result(false, iteration);
    const proposal = propose(set, current.x, linearised, slope.gradient, B);
    const expectedGain = proposal ? -0.5 * proposal.descent : Infinity;
    const worthTrying = expectedGain > (precise ? tolerance : negligible);
    if (precise && !worthTrying) satisfiedAt = current.x;
    const next = proposal && worthTrying ? searchLine(objective, set, current, proposal) : null;
    if (proposal && next) {
      const before = lagrangianGradient(slope.gradient, proposal.rows, proposal.multipliers);
      const moved = addScaled(next.x, -1, current.x);
      current = next;
      const renew = termCount > 0 && ++sinceRebuild > Math.max(REBUILD_EVERY, iteration / 2);
      slope = measure(renew || precise);
      linearised = linearise(set, current.x);
      const after = lagrangianGradient(slope.gradient, linearised, proposal.multipliers);
      const change = addScaled(after, -1, before);
      // Far from the optimum the scores overstate the curvature many times over.
      B = renew
        ? rebuild()
        : updateCurvature(sinceRebuild === 1 && !precise ? rescaled(B, moved, change) : B, moved, change);
    } else if (!precise && !worthTrying && tolerance > LARGEST_OVERLOOKED && damping <= tolerance) {
      return result(true, iteration); // So loose a tolerance needs no second look.
    } else if (!precise) {
      precise = true;
      if (options.sharpen?.()) current = evaluate(objective, current.x, 0);
      slope = measure(true);
    } else if (rebuiltAt - current.value > negligible || damping > negligible) {
      B = rebuild();
    } else {
      // The scores miss the curvature of a parameter that enters as a square near zero, so they can promise a little too much.
      const agreed = termCount > 0 && satisfiedAt === current.x && expectedGain < LARGEST_OVERLOOKED;
      return result(expectedGain < negligible || agreed, iteration);
    }
  }
  return result(false, maxIterations);
}
