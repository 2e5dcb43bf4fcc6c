import type { StateFunction } from "./state-space.js";

/** For each quote, a row of each array holds the constant and then the slope on each state. */
export interface AffineRatio {
  readonly numerator: Float64Array;
  readonly denominator: Float64Array;
}

const RATIO = Symbol("ratio");
type Marked = StateFunction & { [RATIO]?: AffineRatio };

/** Quotes that are ratios of affine functions of the state. A kernel recognises this form, and needs no call for it. */
export function affineRatio(ratio: AffineRatio): StateFunction {
  const { numerator, denominator } = ratio;
  const measure: Marked = (state, out) => {
    for (let a = 0, row = 0; row < numerator.length; a++, row += state.length + 1) {
      let above = numerator[row];
      let below = denominator[row];
      for (let i = 0; i < state.length; i++) {
        above += numerator[row + 1 + i] * state[i];
        below += denominator[row + 1 + i] * state[i];
      }
      out[a] = above / below;
    }
  };
  measure[RATIO] = ratio;
  return measure;
}

export function ratioOf(measure: StateFunction): AffineRatio | undefined {
  return (measure as Marked)[RATIO];
}
