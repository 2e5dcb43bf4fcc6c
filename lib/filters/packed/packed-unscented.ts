import type { Heap } from "../../numerics/compiler/heap.js";
import { reverseStep } from "../../numerics/compiler/reverse-mode.js";
import { PAIR, type CompiledStep } from "../../numerics/compiler/wasm.js";
import { LOG_TWO_PI } from "../../numerics/normal.js";
import { ratioOf } from "../affine-ratio.js";
import { powerVarianceOf, truncateAtZero } from "../power-variance.js";
import type { Belief, InitialState, Observations, StateSpace } from "../state-space.js";
import { SystemLayout } from "./layout.js";
import { PackedFilter, type Accuracy } from "./packed-filter.js";
import { RATIO_FIELDS, ratioStep, type RatioShape } from "./ratio-step.js";

const RECORD = 4 * RATIO_FIELDS.length;

/** The packed unscented filter, for an affine mean, a `powerVariance`, and quotes that are an `affineRatio`. */
export class PackedUnscented extends PackedFilter {
  /** The most quotes times squared states. The compiled step grows with that. */
  static readonly LARGEST: number = 600;
  /** The filtered mean and covariance of each row. */
  private readonly moments: number;
  private readonly records: number;
  /** It takes in powers and widths once a system has needed them. */
  private shape: RatioShape;
  private step?: CompiledStep;

  constructor(
    heap: Heap,
    { mean: { length: n }, at }: InitialState,
    data: Observations,
    accuracy: Accuracy,
    truncated: boolean,
  ) {
    const layout = new SystemLayout(n, { quote: 2 * n + 4, transition: n * n + 4 * n }, data, at);
    super(heap, layout, data, accuracy, 1, layout.width, 0);
    this.moments = this.reserve(PAIR * (n + n * n) * layout.rows);
    this.records = this.reserve(RECORD * layout.rows);
    this.shape = {
      states: n,
      width: layout.width,
      blanks: this.blanks,
      powered: false,
      soft: false,
      truncated,
      approximate: accuracy === "explore",
    };
  }

  pack(system: StateSpace, start: Belief, out: Float64Array): boolean {
    const [{ layout }, { measurement, noiseVariances, confine }] = [this, system];
    const { states: n, width } = layout;
    const ratio = typeof measurement === "function" ? ratioOf(measurement) : undefined;
    if (ratio?.numerator.length !== width * (n + 1)) return false;
    if (confine !== (this.shape.truncated ? truncateAtZero : undefined)) return false;
    layout.writeStart(out, start);
    for (let a = 0, at = layout.quotes; a < width; a++, at += 2 * n + 4) {
      for (let i = 0; i <= n; i++) {
        out[at + i] = ratio.numerator[a * (n + 1) + i];
        out[at + n + 1 + i] = ratio.denominator[a * (n + 1) + i];
      }
      out[at + 2 * n + 2] = 1 / noiseVariances[a];
      out[at + 2 * n + 3] = LOG_TWO_PI + Math.log(noiseVariances[a]);
    }
    return layout.writeTransitions(out, system, (covariance, at) => {
      const variance = typeof covariance === "function" ? powerVarianceOf(covariance) : undefined;
      if (!variance) return false;
      const { scales, powers, widths } = variance;
      [scales, powers, widths].forEach((row, i) => layout.writeRow(out, at + i * n, row));
      if (!this.shape.powered && powers.some((power) => power !== 1)) this.widen({ powered: true });
      if (!this.shape.soft && widths.some((width) => width > 0)) this.widen({ soft: true });
      return true;
    });
  }

  private widen(change: Partial<RatioShape>): void {
    [this.shape, this.step] = [{ ...this.shape, ...change }, undefined];
    this.forget();
  }

  private compile(reversed: boolean): CompiledStep {
    const key = `unscented ${reversed} ${Object.values(this.shape).join(" ")}`;
    return this.heap.compile(key, RATIO_FIELDS, () =>
      reversed ? reverseStep(ratioStep(this.shape)) : ratioStep(this.shape),
    );
  }

  protected install(): void {
    const { layout, system, moments } = this;
    const [{ addresses }, { states: n, width }] = [this.heap, layout];
    this.step = undefined;
    const size = PAIR * (n + n * n);
    for (let t = 0, at = this.records / 4; t < layout.rows; t++) {
      addresses[at++] = system + PAIR * layout.transition(layout.rowSteps[t]);
      addresses[at++] = system + PAIR * layout.quotes;
      addresses[at++] = this.data + 8 * t * width;
      addresses[at++] = this.seen + 8 * t * width;
      addresses[at++] = t === 0 ? system : moments + size * (t - 1);
      addresses[at++] = moments + size * t;
      addresses[at++] = this.terms + PAIR * t;
      addresses[at++] = this.totals;
    }
  }

  protected forward(): void {
    (this.step ??= this.compile(false))(this.records, this.layout.rows, RECORD, 0);
  }

  protected backward(): void {
    const { rows } = this.layout;
    this.clearDerivatives(this.system, this.records);
    this.compile(true)(this.records + RECORD * (rows - 1), rows, -RECORD, this.end);
  }
}
