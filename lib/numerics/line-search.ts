// One iteration of `minimise`: the step that its quadratic model proposes, and the search along it.
import { restore, roomAround, type FeasibleSet } from "./feasible-set.js";
import { addScaled, dot, type Matrix, type Vector } from "./matrix.js";
import { solveQuadraticProgram, type LinearConstraint } from "./quadratic-program.js";
import { factorise } from "./quasi-newton.js";
import { evaluate, type Evaluation, type Objective } from "./slope.js";

/** The minimiser of the local quadratic model. */
export interface Proposal {
  readonly L: Float64Array;
  readonly step: Vector;
  readonly rows: readonly LinearConstraint[];
  readonly multipliers: Vector;
  /** The derivative of the objective along `step`. */
  readonly descent: number;
}

/** `linearised` holds the constraints at `x`. */
export function propose(
  set: FeasibleSet,
  x: Vector,
  linearised: readonly LinearConstraint[],
  gradient: Vector,
  B: Matrix,
): Proposal | null {
  const L = factorise(B);
  if (!L) return null;
  const rows = linearised.map(({ normal, value }) => ({ normal, value: Math.max(0, value) }));
  const solution = solveQuadraticProgram(L, gradient, rows, roomAround(set, x, set.sizes(x)));
  return solution && { L, rows, ...solution, descent: dot(gradient, solution.step) };
}

/**
 * Backtracks along the step, bending each trial point back onto the constraints that bind. Where the whole step
 * finds the objective still falling almost as steeply, as along a ridge, it goes further instead.
 */
export function searchLine(
  objective: Objective,
  set: FeasibleSet,
  from: Evaluation,
  proposal: Proposal,
): Evaluation | null {
  const { L, step, rows, multipliers, descent } = proposal;
  const attempt = (t: number): Evaluation | null => {
    const targets = rows.map((row, k) => (multipliers[k] > 0 ? Math.max(0, 1 - t) * row.value : undefined));
    const x = restore(set, addScaled(from.x, t, step), L, targets);
    return x && evaluate(objective, x, from.terms?.length ?? 0);
  };
  const room = 1 / Math.max(...set.sizes(from.x).map((size, i) => Math.abs(step[i]) / size));
  const extend = (best: Evaluation, t: number): Evaluation => {
    const further = 2.5 * t <= room && best.value - from.value < 0.7 * t * descent ? attempt(2.5 * t) : null;
    return further && further.value < best.value ? extend(further, 2.5 * t) : best;
  };
  const rounding = 1e-14 * Math.abs(from.value);
  for (let t = 1; t > 1e-9 && (t === 1 || -t * descent > rounding);) {
    const trial = attempt(t);
    const change = (trial?.value ?? Infinity) - from.value;
    if (trial && change < 1e-4 * t * descent) return t === 1 ? extend(trial, 1) : trial;
    t *= Math.min(0.5, Math.max(0.1, (-0.5 * t * descent) / (change - t * descent)));
  }
  return null;
}
