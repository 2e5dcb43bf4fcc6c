import type { StateFunction } from "./state-space.js";

/** Independent shocks, of which the `i`th has the variance `scales[i] · max(x[i], 0) ^ powers[i]`. */
export interface PowerVariance {
  readonly scales: readonly number[];
  readonly powers: readonly number[];
  /** Above zero, a width rounds off the cusp at `x[i] = 0`. */
  readonly widths: readonly number[];
}

/** Beyond this many widths from zero, rounding off changes nothing. */
export const SOFT_RANGE: number = 30;

/** A smooth version of `max(level, 0)^power`, which differs from it within a few widths of zero. */
function softPower(level: number, power: number, width: number): number {
  const growth = Math.exp(level / width);
  return (growth / (1 + growth)) * (width * Math.log1p(growth)) ** power;
}

const FORM = Symbol("power variance");
type Marked = StateFunction & { [FORM]?: PowerVariance };

/** A transition's covariance of this form. A packed filter recognises it, and can differentiate it. */
export function powerVariance(form: PowerVariance): StateFunction {
  const { scales, powers, widths } = form;
  const n = scales.length;
  const fill: Marked = (state, out) => {
    for (let i = 0; i < n; i++) {
      const level = state[i];
      let shape = 0;
      if (Math.abs(level) < SOFT_RANGE * widths[i]) shape = softPower(level, powers[i], widths[i]);
      else if (level > 0) shape = powers[i] === 1 ? level : Math.exp(powers[i] * Math.log(level));
      out[i * n + i] = scales[i] * shape;
    }
  };
  fill[FORM] = form;
  return fill;
}

export function powerVarianceOf(covariance: StateFunction): PowerVariance | undefined {
  return (covariance as Marked)[FORM];
}

/** A system's `confine` for factors that cannot be negative. A packed filter recognises it too. */
export function truncateAtZero(state: Float64Array): void {
  for (let i = 0; i < state.length; i++) if (state[i] < 0) state[i] = 0;
}
