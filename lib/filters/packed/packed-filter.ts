import type { Heap } from "../../numerics/compiler/heap.js";
import { PAIR } from "../../numerics/compiler/wasm.js";
import { innerProduct } from "../../numerics/projections.js";
import { scratch } from "../../numerics/scratch.js";
import type { Belief, Observations, StateSpace } from "../state-space.js";
import type { SystemLayout } from "./layout.js";

/** The likelihood is `exact` to rounding, good enough to `finish` a search, or only to `explore`. */
export type Accuracy = "exact" | "finish" | "explore";

/** A likelihood is precise enough while its error is below so many roundings of 1, plus so many of its own size. */
const ROUNDINGS = { exact: [1e8, 1e3], finish: [1e8, 1e3], explore: [1e12, 1e8] };
/** Beyond this, not even the derivatives are of use. */
const MOST_CANCELLATION = 1e13;
/** Addresses are signed 32-bit numbers, and the derivatives take as much again. */
const MOST_BYTES = 2 ** 29;

/**
 * A compiled filter for one panel, as a search needs it. It takes systems as flat arrays, filters two at once, and
 * gives the derivative of the log-likelihood by every number of a system from one backward pass. It handles the regular
 * case only: NaN or null means that the general filter must decide.
 *
 * All that a pass computes stays in the heap, where the backward pass finds it. Addresses are in bytes.
 */
export abstract class PackedFilter {
  /** The quotes with zero for a blank, then 1 for each quote and 0 for each blank. */
  protected readonly data: number;
  protected readonly seen: number;
  /** Whether there is any blank, or a last part that is padded with them. */
  protected readonly blanks: boolean;
  /** The log density of each part of each row. */
  protected readonly terms: number;
  /** The log-likelihood, and the sum of the factors by which its terms' rounding errors were magnified. */
  protected readonly totals: number;
  protected readonly system: number;
  /** The end of all that is reserved, and so the distance from a variable to the derivative by it. */
  protected end = 0;
  protected loose = false;
  private ticket: number | null = null;
  /** The system in the first lane, as long as its pass is in the heap. */
  private filtered?: Float64Array;
  /** The system that decided which rows share their gains. */
  private sharedAt?: Float64Array;
  protected readonly sharesGains: boolean = false;

  /** Each row is cut into `parts`, of `partWidth` quotes each. The system is followed by `spare` variables. */
  protected constructor(
    protected readonly heap: Heap,
    readonly layout: SystemLayout,
    protected readonly observations: Observations,
    protected readonly accuracy: Accuracy,
    protected readonly parts: number,
    protected readonly partWidth: number,
    spare: number,
  ) {
    const [records, { values }] = [layout.rows * parts, observations];
    this.blanks = parts * partWidth > layout.width || Number.isNaN(innerProduct(values, values));
    this.data = this.reserve(8 * records * partWidth);
    this.seen = this.reserve(8 * records * partWidth);
    this.terms = this.reserve(PAIR * records);
    this.totals = this.reserve(2 * PAIR);
    this.system = this.reserve(PAIR * (layout.size + spare));
  }

  /** While `loose`, rows share their gains as readily as in exploring. True if that changes the likelihood. */
  loosen(loose: boolean): boolean {
    const changes = this.sharesGains && loose !== this.loose && this.accuracy !== "explore";
    this.loose = loose;
    if (changes) this.forget();
    return changes;
  }

  /** Writes a system and its start into an array of zeros. False if this filter cannot take them. */
  abstract pack(system: StateSpace, start: Belief, out: Float64Array): boolean;
  /** Writes the records of its steps, and whatever else does not depend on the system. */
  protected abstract install(): void;
  protected abstract forward(sameSharing: boolean): void;
  /** Clears the derivatives by all that `forward` wrote, and runs its steps in reverse. */
  protected abstract backward(): void;

  protected reserve(bytes: number): number {
    const address = this.end;
    this.end += PAIR * Math.ceil(bytes / PAIR);
    return address;
  }

  protected clearDerivatives(from: number, to: number): void {
    this.heap.numbers.fill(0, (this.end + from) / 8, (this.end + to) / 8);
  }

  /** The steps have changed, so a pass that is in the heap is of no more use. */
  protected forget(): void {
    this.filtered = this.sharedAt = undefined;
  }

  private claimHeap(): boolean {
    this.forget();
    this.ticket = this.end <= MOST_BYTES ? this.heap.claim(2 * this.end) : null;
    if (this.ticket === null) return false;
    const { numbers } = this.heap;
    const [{ values }, { rows, width }, stride] = [this.observations, this.layout, this.parts * this.partWidth];
    const [data, seen] = [this.data / 8, this.seen / 8];
    numbers.fill(0, data, this.terms / 8);
    for (let t = 0; t < rows; t++) {
      for (let a = 0; a < width; a++) {
        const quote = values[t * width + a];
        if (Number.isNaN(quote)) continue;
        numbers[data + t * stride + a] = quote;
        numbers[seen + t * stride + a] = 1;
      }
    }
    this.install();
    return true;
  }

  /**
   * Filters two packed systems, which must not change afterwards, in lanes 0 and 1. False if memory is short. Given a
   * `centre` close to both, rows share their gains as they do there, so that first differences are smooth.
   */
  run(first: Float64Array, second: Float64Array = first, centre?: Float64Array): boolean {
    if (!this.heap.holds(this.ticket) && !this.claimHeap()) return false;
    if (!centre && first === second && this.sharedAt === first && this.filtered === first) return true;
    if (centre && this.sharesGains && this.sharedAt !== centre) this.run(centre);
    const { numbers } = this.heap;
    for (let k = 0, at = this.system / 8; k < this.layout.size; k++, at += 2) {
      numbers[at] = first[k];
      numbers[at + 1] = second[k];
    }
    numbers.fill(0, this.totals / 8, this.totals / 8 + 4);
    this.forward(centre !== undefined);
    this.filtered = centre ? undefined : first;
    if (!centre) this.sharedAt = first === second ? first : undefined;
    return true;
  }

  /** Of the last run. NaN if it has lost too many digits. */
  logLikelihood(lane: number): number {
    const value = this.heap.numbers[this.totals / 8 + lane];
    const [absolute, relative] = ROUNDINGS[this.accuracy];
    return this.cancellation(lane) < absolute + relative * Math.abs(value) ? value : NaN;
  }

  /** Writes each row's share of that into `out`, from entry `first` on. */
  readTerms(lane: number, out: Float64Array, first: number): void {
    const { numbers } = this.heap;
    const { rows } = this.layout;
    const [at, stride] = [this.terms / 8 + lane, 2 * this.parts];
    for (let t = 0; t < rows; t++) out[first + t] = numbers[at + t * stride];
    for (let part = 2; part < stride; part += 2)
      for (let t = 0; t < rows; t++) out[first + t] += numbers[at + t * stride + part];
  }

  /**
   * The derivatives of the log-likelihood by each number of one or two packed systems. Of a covariance, the lower triangle
   * counts. `weights` multiply the rows' terms.
   */
  slopes(systems: readonly Float64Array[], weights?: Float64Array): (Float64Array | null)[] {
    const known = systems.length === 1 && this.heap.holds(this.ticket) && this.filtered === systems[0];
    if (!known && !this.run(systems[0], systems[1])) return systems.map(() => null);
    const [{ numbers }, { rows, size }, parts] = [this.heap, this.layout, this.parts];
    const seeds = (this.end + this.terms) / 8;
    numbers.fill(1, seeds, seeds + 2 * rows * parts);
    for (let t = 0, at = seeds; weights && t < rows; t++)
      for (let k = 0; k < 2 * parts; k++) numbers[at++] = weights[t];
    this.backward();
    return systems.map((_, lane) => {
      if (!Number.isFinite(numbers[this.totals / 8 + lane]) || !(this.cancellation(lane) < MOST_CANCELLATION))
        return null;
      const slopes = scratch(size);
      for (let k = 0, at = (this.end + this.system) / 8 + lane; k < size; k++, at += 2) slopes[k] = numbers[at];
      return slopes;
    });
  }

  private cancellation(lane: number): number {
    return this.heap.numbers[this.totals / 8 + 2 + lane];
  }
}
