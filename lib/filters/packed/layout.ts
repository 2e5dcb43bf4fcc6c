import type { Matrix, Vector } from "../../numerics/matrix.js";
import type { Belief, InitialState, Observations, StateSpace, Transition } from "../state-space.js";

/** How many numbers describe one column's quote, and one transition. */
export interface BlockSizes {
  readonly quote: number;
  readonly transition: number;
}

/**
 * Where each number of a system lies in one flat array: the starting mean and covariance, a block for each column of the
 * data, and a block for each distinct length of step. Matrices are row-major.
 */
export class SystemLayout {
  readonly width: number;
  readonly rows: number;
  /** Where the first column's block lies, and the first transition's. */
  readonly quotes: number;
  readonly transitions: number;
  readonly size: number;
  /** The distinct lengths of step. NaN stands for no move, as when the start is at the first row. */
  readonly steps: Vector;
  /** Each row's position among `steps`. */
  readonly rowSteps: Int32Array;

  constructor(
    readonly states: number,
    readonly blocks: BlockSizes,
    { values, steps }: Observations,
    at: InitialState["at"],
  ) {
    this.rows = steps.length;
    this.width = values.length / steps.length;
    this.quotes = states + states * states;
    this.transitions = this.quotes + this.width * blocks.quote;
    const positions = new Map<number, number>();
    this.rowSteps = new Int32Array(steps.length);
    for (let t = 0, last = NaN, position = 0; t < steps.length; t++) {
      const dt = t === 0 && at === "first-row" ? NaN : steps[t];
      if (dt !== last) positions.set((last = dt), (position = positions.get(dt) ?? positions.size));
      this.rowSteps[t] = position;
    }
    this.steps = [...positions.keys()];
    this.size = this.transitions + positions.size * blocks.transition;
  }

  /** Where the `k`th transition lies. It begins with its matrix and its intercept. */
  transition(k: number): number {
    return this.transitions + k * this.blocks.transition;
  }

  writeStart(out: Float64Array, { mean, covariance }: Belief): void {
    this.writeRow(out, 0, mean);
    this.writeSquare(out, this.states, covariance);
  }

  /** A row that a user's system lacks becomes NaN. */
  writeRow(out: Float64Array, at: number, row: Vector | undefined): void {
    for (let i = 0; i < this.states; i++) out[at + i] = row?.[i] ?? NaN;
  }

  writeSquare(out: Float64Array, at: number, matrix: Matrix): void {
    for (let i = 0; i < this.states; i++) this.writeRow(out, at + i * this.states, matrix[i]);
  }

  /** Writes each transition's matrix and intercept into zeros, and has `writeShocks` add the rest. False if either cannot. */
  writeTransitions(
    out: Float64Array,
    system: StateSpace,
    writeShocks: (covariance: Transition["covariance"], at: number) => boolean,
  ): boolean {
    const n = this.states;
    for (let k = 0; k < this.steps.length; k++) {
      const at = this.transition(k);
      if (Number.isNaN(this.steps[k])) {
        for (let i = 0; i < n; i++) out[at + i * n + i] = 1;
        continue;
      }
      const { mean, covariance } = system.transition(this.steps[k]);
      if (typeof mean === "function" || !writeShocks(covariance, at + n * n + n)) return false;
      this.writeSquare(out, at, mean.matrix);
      this.writeRow(out, at + n * n, mean.intercept);
    }
    return true;
  }
}
