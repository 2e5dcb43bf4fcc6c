import { requireCount } from "../../errors.js";
import { stripPayoff, type OptionStrip } from "../../pricing/instruments.js";
import { monteCarlo, type MonteCarloEstimate, type MonteCarloOptions } from "../../pricing/monte-carlo.js";
import { bondLoadings } from "./bonds.js";
import type { LadqParameters, LadqState } from "./coefficients.js";
import { splitStep } from "./dynamics.js";

export interface LadqMonteCarloOptions extends MonteCarloOptions {
  /** By default 120. */
  readonly stepsPerYear?: number;
}

/** The price of a strip by simulation under the risk-neutral measure, discounting by the trapezoidal rule. */
export function simulateStrip(
  parameters: LadqParameters,
  strip: OptionStrip,
  { r, u }: LadqState,
  { stepsPerYear = 120, ...options }: LadqMonteCarloOptions,
): MonteCarloEstimate {
  requireCount("stepsPerYear", stepsPerYear);
  const { g, f } = bondLoadings(parameters, strip.tenor);
  const legs = strip.expiries.map((expiry, k) => {
    const length = expiry - (strip.expiries[k - 1] ?? 0);
    const count = Math.max(1, Math.ceil(length * stepsPerYear - 1e-9));
    return { count, dt: length / count, step: splitStep(parameters, length / count) };
  });
  const state = new Float64Array(2);
  return monteCarlo((random) => {
    state.set([r, u]);
    let [interest, value] = [0, 0];
    for (const { count, dt, step } of legs) {
      for (let k = 0; k < count; k++) {
        const before = state[0];
        step(state, random);
        interest += 0.5 * (before + state[0]) * dt;
      }
      value += Math.exp(-interest) * stripPayoff(strip, g - f * state[0]);
    }
    return value;
  }, options);
}
