import type { Abortable } from "../abort.js";
import { requireChoice } from "../data/choices.js";
import { InputError, requireCount, requirePositive } from "../errors.js";
import { requireRising } from "./grid.js";
import { discretise, type GridEdge, type TwoFactorDiffusion } from "./stencil.js";
import { AdiStepper } from "./stepper.js";
import { smoothSurface, type SmoothSurface } from "./surface.js";

const SCHEMES = ["hundsdorfer-verwer", "peaceman-rachford"] as const;
const EDGES: readonly GridEdge[] = ["lowerX", "upperX", "lowerY", "upperY"];

/**
 * Hundsdorfer-Verwer is of second order and stable at any correlation. With a correlation, Peaceman-Rachford is of
 * first order in time, and stable only for short enough steps: beyond them it returns huge numbers.
 */
export type AdiScheme = "hundsdorfer-verwer" | "peaceman-rachford";

/** A European claim on two factors, and the grid to price it on. */
export interface AdiProblem {
  readonly diffusion: TwoFactorDiffusion;
  /** The nodes in each direction, rising. Their spacing should vary smoothly, as that of `stretchedGrid` does. */
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  payoff(x: number, y: number): number;
  /** The `x` at which the payoff has a kink or a jump. It is averaged over that cell, wherever the nodes fall. */
  readonly kink?: number;
  /** The years to expiry at which prices are wanted, rising. */
  readonly expiries: readonly number[];
  /** Edges on which the price stays at the payoff, as on a barrier. On the others the equation itself holds. */
  readonly fixedEdges?: readonly GridEdge[];
}

export interface AdiOptions {
  /** By default Hundsdorfer-Verwer. */
  readonly scheme?: AdiScheme;
  /** Time steps to the last expiry, by default 100. Several expiries each round their share up to a whole number. */
  readonly steps?: number;
  /** Whether the first step is taken as two that smooth out the kink of the payoff. By default it is. */
  readonly damping?: boolean;
}

/** The usual weight of the implicit terms, which is stable with convection and a mixed derivative. */
export const THETA: number = 0.5 + Math.sqrt(3) / 6;
/** At this weight a step wipes out the shortest waves as implicit Euler does, but is still of second order. */
export const DAMPING_THETA: number = 1 + Math.SQRT1_2;

/** Two-point Gauss quadrature, which never looks at the ends, where the payoff may jump. */
function integrate(f: (x: number) => number, from: number, to: number): number {
  const [middle, half] = [(from + to) / 2, (to - from) / 2];
  return half * (f(middle - half / Math.sqrt(3)) + f(middle + half / Math.sqrt(3)));
}

function payoffAtNodes({ x, y, payoff, kink = NaN }: AdiProblem): Float64Array {
  const values = new Float64Array(x.length * y.length);
  for (let i = 0; i < x.length; i++) {
    // The cell is centred on its node, so that a linear payoff is unchanged and put-call parity survives.
    const half = i > 0 && i < x.length - 1 ? (x[i + 1] - x[i - 1]) / 4 : 0;
    const averaged = Math.abs(kink - x[i]) < half;
    for (let j = 0; j < y.length; j++) {
      let value = payoff(x[i], y[j]);
      if (averaged) {
        const along = (point: number): number => payoff(point, y[j]);
        value = (integrate(along, x[i] - half, kink) + integrate(along, kink, x[i] + half)) / (2 * half);
      }
      if (!Number.isFinite(value)) throw new InputError(`The payoff is ${value} at (${x[i]}, ${y[j]}).`);
      values[j * x.length + i] = value;
    }
  }
  return values;
}

function checkProblem({ diffusion, x, y, kink, expiries, fixedEdges = [] }: AdiProblem): void {
  requireRising("The grid x", x, 3);
  requireRising("The grid y", y, 3);
  requireRising("expiries", expiries, 1);
  requirePositive("An expiry", expiries[0]);
  for (const edge of fixedEdges) requireChoice("A fixed edge", edge, EDGES);
  if (kink !== undefined && !Number.isFinite(kink)) throw new InputError(`kink must be a number, but it is ${kink}.`);
  if (!(Math.abs(diffusion.correlation) <= 1)) {
    throw new InputError(`The correlation must lie from -1 to 1, but it is ${diffusion.correlation}.`);
  }
}

/** Takes the prices at the nodes at one expiry. They are overwritten by the next. */
type Visit = (prices: Float64Array, index: number) => void;

/** The prices at the last expiry, until the next solve. Null if they overflow. */
function march(problem: AdiProblem, options: Required<AdiOptions>, visit?: Visit): Float64Array | null {
  const { diffusion, x, y, expiries, fixedEdges = [] } = problem;
  const { scheme, steps, damping } = options;
  const stepper = new AdiStepper(discretise(diffusion, x, y, fixedEdges), payoffAtNodes(problem));
  const horizon = expiries[expiries.length - 1];
  for (const [index, expiry] of expiries.entries()) {
    const previous = expiries[index - 1] ?? 0;
    // A kink spreads as the square root of time, so steps are shared out on that scale.
    const share = Math.sqrt(expiry / horizon) - Math.sqrt(previous / horizon);
    const count = Math.max(1, Math.ceil(steps * share - 1e-9));
    const dt = (expiry - previous) / count;
    const damped = damping && index === 0 ? 1 : 0;
    if (damped) stepper.hundsdorferVerwer(dt / 2, 2, DAMPING_THETA);
    if (scheme === "peaceman-rachford") stepper.peacemanRachford(dt, count - damped);
    else stepper.hundsdorferVerwer(dt, count - damped, THETA);
    visit?.(stepper.values, index);
  }
  return allFinite(stepper.values) ? stepper.values : null;
}

function withDefaults({
  scheme = "hundsdorfer-verwer",
  steps = 100,
  damping = true,
}: AdiOptions): Required<AdiOptions> {
  return { scheme, steps, damping };
}

/** The search for a stable number of steps tries none that takes more node updates than this, about a second's work. */
const MOST_WORK = 5e7;

/**
 * What to do about an unstable solve. For Peaceman-Rachford it finds by trial, to within a fifth, how many steps bring
 * every price within 1% of the largest from the default scheme's. A bound from frozen coefficients is far too strict.
 */
export function stabilityAdvice(problem: AdiProblem, given: AdiOptions): string {
  const options = withDefaults(given);
  const prices = (change: AdiOptions): Float64Array | null => march(problem, { ...options, ...change });
  const stable = options.scheme === "peaceman-rachford" && prices({ scheme: "hundsdorfer-verwer", steps: 100 });
  if (!stable) return "Take more time steps.";
  const reference = Float64Array.from(stable);
  const tolerance = 0.01 * reference.reduce((largest, price) => Math.max(largest, Math.abs(price)), 0);
  const works = (steps: number): boolean => {
    const found = prices({ steps });
    return found !== null && reference.every((price, k) => Math.abs(found[k] - price) <= tolerance);
  };
  let [tooFew, enough] = [options.steps, 2 * options.steps];
  for (; enough * reference.length <= MOST_WORK; [tooFew, enough] = [enough, 2 * enough]) {
    if (!works(enough)) continue;
    for (let halving = 0; halving < 2; halving++) {
      const middle = Math.ceil(Math.sqrt(tooFew * enough));
      if (works(middle)) enough = middle;
      else tooFew = middle;
    }
    return `Peaceman-Rachford needs about ${enough} time steps here, and has ${options.steps}. Take those, or the default scheme.`;
  }
  return `Peaceman-Rachford needs more than ${tooFew} time steps here. Take the default scheme.`;
}

/**
 * Prices a European claim on two diffusions by alternating-direction implicit finite differences, and returns its
 * price surface at each expiry. The earlier expiries lie on the way to the last, so they cost next to nothing.
 *
 * @example const [call] = solveAdi({ diffusion: heston, x, y, payoff: (s) => Math.max(s - 100, 0), kink: 100, expiries: [1] });
 */
export function solveAdi(problem: AdiProblem, given: AdiOptions & Abortable = {}): SmoothSurface[] {
  given.signal?.throwIfAborted();
  const solved: Float64Array[] = [];
  visitExpiries(problem, given, (prices) => solved.push(prices.slice()));
  return solved.map((prices) => smoothSurface(problem.x, problem.y, prices));
}

/** `solveAdi` for a caller that keeps little of each expiry. It returns the prices at the last, until the next solve. */
export function visitExpiries(problem: AdiProblem, given: AdiOptions, visit: Visit): Float64Array {
  const options = withDefaults(given);
  checkProblem(problem);
  requireChoice("scheme", options.scheme, SCHEMES);
  requireCount("steps", options.steps);
  const last = march(problem, options, visit);
  if (last) return last;
  throw new InputError(
    `The ${options.scheme} scheme is unstable here: its prices overflowed. ${stabilityAdvice(problem, options)}`,
  );
}

function allFinite(values: Float64Array): boolean {
  for (let k = 0; k < values.length; k++) if (!Number.isFinite(values[k])) return false;
  return true;
}
