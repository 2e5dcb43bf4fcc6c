import { cholesky } from "../../numerics/cholesky.js";
import type { Step } from "../../numerics/compiler/formula.js";
import type { Heap } from "../../numerics/compiler/heap.js";
import { reverseStep } from "../../numerics/compiler/reverse-mode.js";
import { PAIR, type CompiledStep } from "../../numerics/compiler/wasm.js";
import type { Belief, InitialState, Observations, StateSpace } from "../state-space.js";
import {
  GAIN_FIELDS,
  gainsLayout,
  gainStep,
  MEAN_FIELDS,
  meanStep,
  type GainsLayout,
  type KalmanShape,
} from "./kalman-steps.js";
import { SystemLayout } from "./layout.js";
import { PackedFilter, type Accuracy } from "./packed-filter.js";

/** A wider row is cut into parts, with no move between them. That keeps the compiled steps short. */
const WIDEST_PART = 8;
/** Gains are shared once the predicted covariances differ by less than this share. */
const SETTLED = { exact: 1e-12, finish: 1e-10, explore: 1e-7 };
/** The innovations' variances must agree too, to this multiple of that share. A large prior variance can hide their change. */
const INNOVATION_ALLOWANCE = 100;
/** In a long run of like rows, this share of those so far is computed in one call before the next look for a repeat. */
const AHEAD = 1 / 8;
const [GAIN_RECORD, MEAN_RECORD] = [4 * GAIN_FIELDS.length, 4 * MEAN_FIELDS.length];
const GAINS_FIELD = MEAN_FIELDS.indexOf("gains");

/**
 * The packed filter of a linear Gaussian system. The covariance forgets its past, so it soon repeats itself: from row to
 * row, from week to week, or after each holiday. Each set of gains is therefore computed once. The sets form a graph, with
 * a link from a set to the one that follows it for each kind of row, that is each length of step and pattern of blanks.
 */
export class PackedKalman extends PackedFilter {
  static readonly MOST_STATES: number = 12;
  protected override readonly sharesGains: boolean = true;
  private readonly records: number;
  private readonly shape: GainsLayout;
  private readonly gainRecords: number;
  private readonly meanRecords: number;
  /** The start's mean, and then each filtered one. */
  private readonly means: number;
  private readonly gains: number;
  private readonly errors: number;
  private form: KalmanShape;
  /** The forward steps, and the reversed ones. */
  private compiled: CompiledStep[][] = [];
  /** A number for each kind of record. */
  private readonly kinds: Int32Array;
  /** For each record, the next one of another kind. */
  private readonly runEnds: Int32Array;
  private runStart = 0;
  /** The latest set of gains that was computed for each kind. Sets are numbered from 1, and 0 is the start. */
  private latest = new Int32Array(0);
  /** A record makes at most one link, which takes its number: the set's first link, the next one, and where it leads. */
  private readonly firstLink: Int32Array;
  private readonly nextLink: Int32Array;
  private readonly linkTarget: Int32Array;
  private sets = 0;
  private readonly square: Float64Array;
  private readonly root: Float64Array;

  constructor(heap: Heap, { mean: { length: n }, at }: InitialState, data: Observations, accuracy: Accuracy) {
    const layout = new SystemLayout(n, { quote: n + 2, transition: 2 * n * n + n }, data, at);
    const parts = Math.ceil(layout.width / WIDEST_PART);
    const partWidth = Math.ceil(layout.width / parts);
    // After the system come the transition between parts, and room for the last part's padding.
    super(heap, layout, data, accuracy, parts, partWidth, layout.blocks.transition + parts * layout.blocks.quote);
    const records = (this.records = layout.rows * parts);
    this.shape = gainsLayout(n, partWidth);
    this.means = this.reserve(PAIR * n * (records + 1));
    this.gains = this.reserve(PAIR * this.shape.size * records);
    this.errors = this.reserve(PAIR * partWidth * records);
    this.gainRecords = this.reserve(GAIN_RECORD * records);
    this.meanRecords = this.reserve(MEAN_RECORD * records);
    this.form = { states: n, width: partWidth, blanks: this.blanks, diagonal: true };
    [this.kinds, this.runEnds, this.nextLink, this.linkTarget] = [0, 0, 0, 0].map(() => new Int32Array(records));
    this.firstLink = new Int32Array(records + 1);
    [this.square, this.root] = [new Float64Array(n * n), new Float64Array(n * n)];
  }

  /** The steps for the gains and for the mean. */
  private steps(reversed: boolean): readonly CompiledStep[] {
    const { heap, form } = this;
    const directed = (step: Step): Step => (reversed ? reverseStep(step) : step);
    const key = (name: string): string => `${name} ${reversed} ${Object.values(form).join(" ")}`;
    return (this.compiled[Number(reversed)] ??= [
      heap.compile(key("gains"), GAIN_FIELDS, () => directed(gainStep(form))),
      heap.compile(key("mean"), MEAN_FIELDS, () => directed(meanStep(form))),
    ]);
  }

  /** Once one system's transition matrix is not diagonal, all are taken in full. */
  private allowFor(packed: Float64Array, at: number): void {
    const n = this.layout.states;
    for (let k = 0; this.form.diagonal && k < n * n; k++) {
      if (k % (n + 1) === 0 || packed[at + k] === 0) continue;
      [this.form, this.compiled] = [{ ...this.form, diagonal: false }, []];
      this.forget();
    }
  }

  pack(system: StateSpace, start: Belief, out: Float64Array): boolean {
    const [{ layout }, { measurement, noiseVariances, confine }] = [this, system];
    const { states: n, width, steps } = layout;
    if (typeof measurement === "function" || confine || noiseVariances.length !== width) return false;
    layout.writeStart(out, start);
    for (let a = 0, at = layout.quotes; a < width; a++, at += n + 2) {
      if (noiseVariances[a] < 0) return false;
      layout.writeRow(out, at, measurement.matrix[a]);
      out[at + n] = measurement.intercept[a];
      out[at + n + 1] = noiseVariances[a];
    }
    const written = layout.writeTransitions(out, system, (covariance, at) => {
      if (typeof covariance === "function") return false;
      layout.writeSquare(out, at, covariance);
      return this.isCovariance(out, at);
    });
    for (let k = 0; written && k < steps.length; k++) this.allowFor(out, layout.transition(k));
    return written && this.isCovariance(out, n);
  }

  /** Only the general filter repairs one that is not. */
  private isCovariance(packed: Float64Array, at: number): boolean {
    const { square, root } = this;
    for (let k = 0; k < square.length; k++) square[k] = packed[at + k];
    return cholesky(square, this.layout.states, root);
  }

  protected install(): void {
    const { layout, parts, partWidth, kinds, runEnds, system, totals } = this;
    const { numbers, addresses } = this.heap;
    const { states: n, size, blocks } = layout;
    this.compiled = [];
    const noMove = system + PAIR * size;
    numbers.fill(0, noMove / 8, this.means / 8);
    for (let i = 0; i < n; i++) numbers.fill(1, noMove / 8 + 2 * (i * n + i), noMove / 8 + 2 * (i * n + i) + 2);
    const numbering = new Map<number, number>();
    for (let r = 0, at = this.meanRecords / 4, last = -1, kind = 0; r < this.records; r++) {
      const part = r % parts;
      const step = part === 0 ? layout.rowSteps[r / parts] : 0;
      let key = step * parts + part;
      for (let a = 0; a < partWidth; a++) key = 2 * key + numbers[this.seen / 8 + r * partWidth + a];
      if (key !== last) numbering.set((last = key), (kind = numbering.get(key) ?? numbering.size));
      kinds[r] = kind;
      addresses[at++] = part === 0 ? system + PAIR * layout.transition(step) : noMove;
      addresses[at++] = system + PAIR * (layout.quotes + part * partWidth * blocks.quote);
      addresses[at++] = this.data + 8 * r * partWidth;
      addresses[at++] = 0;
      addresses[at++] = this.means + PAIR * n * r;
      addresses[at++] = this.terms + PAIR * r;
      addresses[at++] = totals;
      addresses[at++] = this.errors + PAIR * partWidth * r;
    }
    for (let r = this.records - 1; r >= 0; r--) runEnds[r] = kinds[r] === kinds[r + 1] ? runEnds[r + 1] : r + 1;
    this.latest = new Int32Array(numbering.size);
  }

  private get settled(): number {
    return SETTLED[this.loose ? "explore" : this.accuracy];
  }

  /** Where a set of gains lies. It begins with a filtered covariance, as the start has one. */
  private addressOf(set: number): number {
    return set === 0 ? this.system + PAIR * this.layout.states : this.gains + PAIR * this.shape.size * (set - 1);
  }

  /** In both lanes, and strictly: a variance that stays at zero has a derivative that still grows. */
  private samePrediction(first: number, second: number): boolean {
    const [{ numbers }, n] = [this.heap, this.layout.states];
    const { settled } = this;
    const [a, b] = [this.addressOf(first) / 8, this.addressOf(second) / 8];
    for (let lane = 0, at = 2 * this.shape.predicted; lane < 2; lane++, at++) {
      for (let i = 0; i < n; i++) {
        const allowed = settled * settled * numbers[a + at + 2 * i * (n + 1)];
        for (let j = 0; j <= i; j++) {
          const change = numbers[a + at + 2 * (i * n + j)] - numbers[b + at + 2 * (i * n + j)];
          if (!(change * change < allowed * numbers[a + at + 2 * j * (n + 1)])) return false;
        }
      }
    }
    return true;
  }

  private sameInnovations(first: number, second: number): boolean {
    const [{ numbers }, n] = [this.heap, this.layout.states];
    const allowed = INNOVATION_ALLOWANCE * this.settled;
    const [a, b] = [this.addressOf(first) / 8, this.addressOf(second) / 8];
    for (let quote = 0, at = 2 * (this.shape.quotes + n); quote < this.partWidth; quote++, at += 2 * (n + 2)) {
      for (let lane = 0; lane < 2; lane++) {
        const precision = numbers[a + at + lane];
        if (!(Math.abs(precision - numbers[b + at + lane]) <= allowed * precision)) return false;
      }
    }
    return true;
  }

  /** Computes a set of gains for each of `count` records from `first` on, after the set `before`. */
  private computeGains(before: number, first: number, count: number): void {
    const { addresses } = this.heap;
    const record = this.gainRecords + GAIN_RECORD * this.sets;
    for (let r = first, at = record / 4, previous = this.addressOf(before); r < first + count; r++) {
      const from = (this.meanRecords + MEAN_RECORD * r) / 4;
      addresses[at++] = addresses[from];
      addresses[at++] = addresses[from + 1];
      addresses[at++] = this.seen + 8 * r * this.partWidth;
      addresses[at++] = previous;
      addresses[at++] = previous = this.addressOf(++this.sets);
      this.firstLink[this.sets] = -1;
    }
    this.steps(false)[0](record, count, GAIN_RECORD, 0);
  }

  private link(from: number, r: number, to: number): void {
    this.linkTarget[r] = to;
    this.nextLink[r] = this.firstLink[from];
    this.firstLink[from] = r;
  }

  /** Links `set` to what follows it at record `r`: new gains, or the latest of that kind if they come out the same. */
  private extend(set: number, r: number): void {
    const kind = this.kinds[r];
    const count = Math.min(this.runEnds[r] - r, 1 + Math.floor(AHEAD * (r - this.runStart)));
    this.computeGains(set, r, count);
    const [last, earlier] = [this.sets, count > 1 ? this.sets - 1 : this.latest[kind]];
    // The first row's gains are never shared: they can equal the next row's while their derivatives differ.
    if (earlier > this.parts && this.samePrediction(last, earlier) && this.sameInnovations(last, earlier)) this.sets--;
    this.latest[kind] = this.sets === last || count > 1 ? this.sets : earlier;
    for (let k = 0; k < count; k++) {
      const next = last - count + 1 + k;
      this.link(k === 0 ? set : next - 1, r + k, k === count - 1 ? this.latest[kind] : next);
    }
  }

  /** Computes the sets of gains, and points each record to its own. */
  private assignGains(): void {
    const { kinds, runEnds, firstLink, nextLink, linkTarget, records } = this;
    const { addresses } = this.heap;
    this.latest.fill((this.sets = 0));
    firstLink[0] = -1;
    for (let r = 0, set = 0, at = this.meanRecords / 4 + GAINS_FIELD; r < records;) {
      if (r === 0 || kinds[r] !== kinds[r - 1]) this.runStart = r;
      let link = firstLink[set];
      while (link >= 0 && kinds[link] !== kinds[r]) link = nextLink[link];
      if (link < 0) this.extend(set, (link = r));
      // A set that follows itself serves the rest of the run.
      const end = linkTarget[link] === set ? runEnds[r] : r + 1;
      const address = this.addressOf((set = linkTarget[link]));
      for (; r < end; r++, at += MEAN_RECORD / 4) addresses[at] = address;
    }
  }

  protected forward(sameSharing: boolean): void {
    const [gains, means] = this.steps(false);
    if (sameSharing) gains(this.gainRecords, this.sets, GAIN_RECORD, 0);
    else this.assignGains();
    this.heap.numbers.copyWithin(this.means / 8, this.system / 8, this.system / 8 + 2 * this.layout.states);
    means(this.meanRecords, this.records, MEAN_RECORD, 0);
  }

  protected backward(): void {
    const { records, sets, end } = this;
    const [gains, means] = this.steps(true);
    this.clearDerivatives(this.system, this.addressOf(sets + 1));
    means(this.meanRecords + MEAN_RECORD * (records - 1), records, -MEAN_RECORD, end);
    gains(this.gainRecords + GAIN_RECORD * (sets - 1), sets, -GAIN_RECORD, end);
    const start = (end + this.means) / 8;
    this.heap.numbers.copyWithin((end + this.system) / 8, start, start + 2 * this.layout.states);
  }
}
