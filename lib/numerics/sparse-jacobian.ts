// Differences of a function with many results, each of which depends on few arguments. Arguments that share no result
// are moved together: Curtis, Powell and Reid (1974), On the estimation of sparse Jacobian matrices.
import type { FeasibleSet } from "./feasible-set.js";
import { tabulate, type Vector } from "./matrix.js";
import { scratch } from "./scratch.js";

/** The derivatives by one argument, of the results that depend on it. */
export interface SparseColumn {
  readonly results: Int32Array;
  readonly slopes: Float64Array;
}

/** Undefined where it has no value. */
export type VectorFunction = (x: Vector) => Float64Array | undefined;

/** Each step balances rounding against truncation, for arguments of which a change of 1 is a large one. */
const [FORWARD_STEP, CENTRAL_STEP] = [5e-8, 1e-5];
/** Dependence is looked for this far from the first point, since a zero there can hide it, and over this step. */
const [JITTER, PROBE] = [1e-2, 1e-3];
/** A Jacobian is right if it predicts each change to this share of its parts, give or take rounding. */
const [AGREEMENT, ROUNDING] = [1e-2, 1e-11];
/** The fractional parts of its multiples lie as far apart as can be. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

interface Pattern {
  /** For each argument, the results that depend on it. */
  readonly results: readonly Int32Array[];
  /** Arguments that can move together. */
  readonly groups: readonly (readonly number[])[];
}

function densePattern(count: number, size: number): Pattern {
  const all = Int32Array.from({ length: size }, (_, at) => at);
  return { results: tabulate(count, () => all), groups: tabulate(count, (i) => [i]) };
}

/** Puts each argument into the first group with which it shares no result. */
function grouped(results: readonly Int32Array[], size: number): Pattern {
  const groups: { members: number[]; taken: Uint8Array }[] = [];
  results.forEach((own, i) => {
    let group = groups.find(({ taken }) => own.every((at) => !taken[at]));
    if (!group) groups.push((group = { members: [], taken: new Uint8Array(size) }));
    group.members.push(i);
    for (const at of own) group.taken[at] = 1;
  });
  return { results, groups: groups.map(({ members }) => members) };
}

/**
 * The Jacobian of one function, within a box. If `sparse`, it learns at its first point which results depend on which
 * arguments. A piecewise function can hide that, so only a known function should be declared sparse.
 */
export class SparseJacobian {
  private pattern?: Pattern;

  constructor(
    private readonly f: VectorFunction,
    private readonly box: Pick<FeasibleSet, "lower" | "upper">,
    private readonly sparse: boolean,
  ) {}

  /** `step`, turned round if it would leave the box. */
  private inward(x: Vector, i: number, step: number): number {
    return x[i] + step < this.box.lower[i] || x[i] + step > this.box.upper[i] ? -step : step;
  }

  /** A move of every argument, each by another amount. */
  private anyMove(x: Vector, length: number): number[] {
    return x.map((_, i) => this.inward(x, i, length * (1 - 0.75 * ((i * GOLDEN) % 1))));
  }

  private findPattern(near: Vector, size: number): Pattern {
    const x = this.anyMove(near, JITTER).map((step, i) => near[i] + step);
    const centre = this.f(x);
    const results: Int32Array[] = [];
    for (let i = 0; i < x.length; i++) {
      const moved = centre && this.f(x.with(i, x[i] + this.inward(x, i, PROBE)));
      if (!moved) return densePattern(x.length, size);
      const changed: number[] = [];
      for (let at = 0; at < size; at++) if (moved[at] !== centre[at]) changed.push(at);
      results.push(Int32Array.from(changed));
    }
    return grouped(results, size);
  }

  /** Fills in the columns of one group. Differences are one-sided where the box or the function's domain ends. */
  private differenceGroup(
    x: Vector,
    value: Float64Array,
    group: Vector,
    precise: boolean,
    columns: SparseColumn[],
  ): boolean {
    const { lower, upper } = this.box;
    const side = (step: number): { point: Vector; value: Float64Array } | undefined => {
      const point = x.slice();
      for (const i of group) {
        const room = x[i] - Math.abs(step) >= lower[i] && x[i] + Math.abs(step) <= upper[i];
        if (room) point[i] += step;
        else if (step !== -CENTRAL_STEP) point[i] += this.inward(x, i, FORWARD_STEP);
      }
      const found = this.f(point);
      return found && { point, value: found };
    };
    const above = precise ? side(CENTRAL_STEP) : undefined;
    const below = above && side(-CENTRAL_STEP);
    const [high, low] = below ? [above, below] : [side(FORWARD_STEP) ?? side(-FORWARD_STEP), { point: x, value }];
    if (!high) return false;
    for (const i of group) {
      const [results, width] = [(this.pattern as Pattern).results[i], high.point[i] - low.point[i]];
      const slopes = scratch(results.length);
      for (let k = 0; k < results.length; k++) slopes[k] = (high.value[results[k]] - low.value[results[k]]) / width;
      columns[i] = { results, slopes };
    }
    return true;
  }

  /** Whether the columns predict the effect of a move. They do not if the pattern has changed since it was found. */
  private predicts(x: Vector, value: Float64Array, columns: readonly SparseColumn[]): boolean {
    const move = this.anyMove(x, 1e-6);
    const moved = this.f(move.map((step, i) => x[i] + step));
    if (!moved) return true;
    const [change, parts] = [scratch(value.length), scratch(value.length)];
    columns.forEach(({ results, slopes }, i) => {
      for (let k = 0; k < results.length; k++) {
        change[results[k]] += slopes[k] * move[i];
        parts[results[k]] += Math.abs(slopes[k] * move[i]);
      }
    });
    return value.every(
      (entry, at) => Math.abs(moved[at] - entry - change[at]) <= AGREEMENT * parts[at] + ROUNDING * Math.abs(entry),
    );
  }

  /** The columns at `x`, where the function is `value`. Unless `precise`, they have half the digits of a double. */
  at(x: Vector, value: Float64Array, precise: boolean): SparseColumn[] | undefined {
    this.pattern ??= this.sparse ? this.findPattern(x, value.length) : densePattern(x.length, value.length);
    const { groups } = this.pattern;
    const columns: SparseColumn[] = [];
    const complete = groups.every((group) => this.differenceGroup(x, value, group, precise, columns));
    const dense = this.pattern.results.every(({ length }) => length === value.length);
    if (dense || (complete && (!precise || this.predicts(x, value, columns)))) return complete ? columns : undefined;
    this.pattern = densePattern(x.length, value.length);
    return this.at(x, value, precise);
  }
}
