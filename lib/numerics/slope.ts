import type { FeasibleSet } from "./feasible-set.js";
import { diagonal, type Matrix, type Vector } from "./matrix.js";
import { innerProduct } from "./projections.js";

/**
 * A function to minimise. Where it is a sum and `terms` is passed, it writes the summands there.
 * A result that is not finite rejects the point.
 */
export type Objective = (x: Vector, terms?: Float64Array) => number;

/**
 * The gradient of an objective, or undefined where it has to be found by differences. Unless `precise`, half the digits
 * of a double are enough.
 */
export type Gradient = (x: Vector, precise: boolean) => number[] | undefined;

/** A point, with the objective and its summands there. */
export interface Evaluation {
  readonly x: Vector;
  readonly value: number;
  readonly terms?: Float64Array;
}

export function evaluate(objective: Objective, x: Vector, termCount: number): Evaluation {
  const terms = termCount > 0 ? new Float64Array(termCount) : undefined;
  const value = objective(x, terms);
  return { x, value: Number.isFinite(value) ? value : Infinity, terms };
}

export interface Slope {
  readonly gradient: number[];
  /** A stand-in for the Hessian that is never negative: the outer product of the summands' gradients, or a diagonal. */
  curvature(): Matrix;
}

export interface Differencing {
  readonly steps: Vector;
  /** Second derivatives along the axes. When given, one-sided differences are corrected by them, at half the cost. */
  readonly bends?: Vector;
}

/** The inner products of the scores, given the change in each term over a step along each axis. */
export function outerProduct(changes: readonly Float64Array[], steps: Vector): number[][] {
  const products = changes.map(() => steps.slice());
  for (let i = 0; i < changes.length; i++) {
    for (let j = 0; j <= i; j++)
      products[i][j] = products[j][i] = innerProduct(changes[i], changes[j]) / (steps[i] * steps[j]);
  }
  return products;
}

/** The gradient by finite differences that never leave the box, and turn round at a rejected point. */
export function slopeAt(objective: Objective, at: Evaluation, set: FeasibleSet, { steps, bends }: Differencing): Slope {
  const termCount = at.terms?.length ?? 0;
  const axes = steps.map((h, i) => {
    const probe = (offset: number): Evaluation | undefined => {
      const moved = at.x[i] + offset;
      if (moved < set.lower[i] || moved > set.upper[i]) return undefined;
      const found = evaluate(objective, at.x.with(i, moved), termCount);
      return found.value < Infinity ? found : undefined;
    };
    const above = probe(h);
    const below = bends && above ? undefined : probe(-h);
    const [high, low] = [above ?? at, below ?? at];
    const width = high.x[i] - low.x[i] || Infinity;
    const side = (above ? 1 : 0) - (below ? 1 : 0);
    const further = side !== 0 && !bends ? probe(2 * side * h) : undefined;
    const [first, middle, last] = further ? [at, above ?? low, further] : [low, at, high];
    const bend = further || side === 0 ? (first.value - 2 * middle.value + last.value) / (h * h) : (bends?.[i] ?? 0);
    return { slope: (high.value - low.value) / width - 0.5 * side * h * bend, bend, high, low, width };
  });
  const change = ({ high, low }: (typeof axes)[number]): Float64Array => {
    const difference = new Float64Array(termCount);
    const [after, before] = [high.terms ?? difference, low.terms ?? difference];
    for (let t = 0; t < termCount; t++) difference[t] = after[t] - before[t];
    return difference;
  };
  const widths = axes.map(({ width }) => width);
  return {
    gradient: axes.map((axis) => axis.slope),
    curvature: () =>
      termCount > 0 ? outerProduct(axes.map(change), widths) : diagonal(axes.map((axis) => Math.abs(axis.bend))),
  };
}
