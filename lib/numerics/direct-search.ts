import { solveUpper } from "./cholesky.js";
import { constraintSize, linearise, restore, type FeasibleSet } from "./feasible-set.js";
import { addScaled, apply, dot, identity, orthogonalComplement, transpose, zeros, type Vector } from "./matrix.js";
import type { Minimum } from "./minimise.js";
import type { Random } from "./random.js";

export interface DirectSearchOptions {
  /** The lower Cholesky factor of a rough Hessian, which shapes the first trials. */
  readonly root: Float64Array;
  readonly random: Random;
  /** The search has converged when a whole round of trials gains less than this. */
  readonly tolerance: number;
  readonly maxRounds: number;
}

const TRIALS_PER_DIMENSION = 25;

interface Trial {
  readonly draw: Vector;
  readonly step: Vector;
  readonly point: number[] | null;
  readonly found: number;
}

/** The length of step and the rate of success after a trial in `m` dimensions. The aim is 2 successes in 11. */
function adapted(length: number, successRate: number, success: boolean, m: number): [number, number] {
  const rate = successRate + ((success ? 1 : 0) - successRate) / 12;
  return [length * Math.exp((rate - 2 / 11) / ((9 / 11) * (1 + m / 2))), rate];
}

/**
 * Minimises a function with cusps or jumps, where gradients say nothing: the (1+1) evolution strategy of Igel,
 * Suttorp and Hansen (2006), which learns the length and shape of its random steps from those that succeed.
 * Constraints and bounds that bind at the start stay binding.
 */
export function directSearch(
  evaluateEach: (points: readonly Vector[]) => number[],
  set: FeasibleSet,
  start: Vector,
  options: DirectSearchOptions,
): Minimum {
  const { root, random, tolerance, maxRounds } = options;
  const n = start.length;
  const rows = linearise(set, start);
  const targets = rows.map((row) => (row.value <= 1e-8 * constraintSize(row, set.sizes(start)) ? 0 : undefined));
  const onBound = start.map((entry, i) => Math.min(entry - set.lower[i], set.upper[i] - entry) < 1e-7);
  const pinned: FeasibleSet = {
    ...set,
    lower: set.lower.map((bound, i) => (onBound[i] ? Math.max(bound, start[i] - 1e-9) : bound)),
    upper: set.upper.map((bound, i) => (onBound[i] ? Math.min(bound, start[i] + 1e-9) : bound)),
  };
  const held = [
    ...rows.filter((_, k) => targets[k] === 0).map((row) => row.normal),
    ...identity(n).filter((_, i) => onBound[i]),
  ];
  const axes = identity(n).map((axis) => (solveUpper(root, n, axis), axis));
  const basis = orthogonalComplement(
    held.map((normal) => apply(axes, normal)),
    n,
  );
  const m = basis.length;
  let shape = transpose(basis.map((weights) => apply(transpose(axes), weights)));
  let [x, value] = [[...start], evaluateEach([start])[0]];
  let [length, successRate] = [0.1, 0.2];
  const ahead: Trial[] = [];
  let unused: Vector | undefined;
  /** Most trials fail, so the next one is made at once, as it would be after a failure. Otherwise only its draw is kept. */
  const tryTwo = (): Trial => {
    const trials = [length, adapted(length, successRate, false, m)[0]].map((reach) => {
      const draw = unused ?? zeros(m).map(random.normal);
      unused = undefined;
      const step = apply(shape, draw);
      return { draw, step, point: restore(pinned, addScaled(x, reach, step), root, targets) };
    });
    const values = evaluateEach(trials.flatMap(({ point }) => (point ? [point] : [])));
    const [first, second] = trials.map((trial) => ({
      ...trial,
      found: trial.point ? (values.shift() as number) : Infinity,
    }));
    ahead.push(second);
    return first;
  };
  for (let round = 1; round <= maxRounds; round++) {
    const before = value;
    for (let trial = 0; trial < TRIALS_PER_DIMENSION * m; trial++) {
      const { draw, step, point, found } = ahead.shift() ?? tryTwo();
      const success = point !== null && found < value;
      [length, successRate] = adapted(length, successRate, success, m);
      if (!success) continue;
      [x, value] = [point, found];
      unused = ahead.pop()?.draw;
      const [rate, squared] = [1 / (m + 2), dot(draw, draw)];
      const stretch = (Math.sqrt(1 + (rate * squared) / (1 - rate)) - 1) / squared;
      shape = shape.map((row, i) =>
        addScaled(row, stretch * step[i], draw).map((entry) => entry * Math.sqrt(1 - rate)),
      );
    }
    if (before - value < tolerance) return { x, value, converged: true, iterations: round };
  }
  return { x, value, converged: false, iterations: maxRounds };
}
