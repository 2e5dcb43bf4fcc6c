import { InputError, requireCount, requireNonNegative, requirePositive, requireVector } from "../../errors.js";
import { expm } from "../../numerics/matrix-functions.js";
import { addScaled, apply, norm, scaleMatrix, type Vector } from "../../numerics/matrix.js";
import { sum } from "../../numerics/statistics.js";
import { boundTerms, checkCoefficients, withDefaults, type LinearRationalCoefficients } from "./coefficients.js";
import { realWorldDynamics, type RealWorldDynamics } from "./dynamics.js";
import { swapLegs, swapMeasurement } from "./swaps.js";

/** A linear-rational model at given coefficients. Equation numbers are those of Ramnarayan (2019). */
export interface LinearRational extends Required<LinearRationalCoefficients> {
  /** The terms whose maximum is the least `β` that rules out negative rates: `1ᵀKθ`, then `-1ᵀKᵢ` for each column. */
  readonly boundTerms: Vector;
  readonly realWorld: RealWorldDynamics;
  /** Equation (2.6). */
  bondPrice(state: Vector, maturity: number): number;
  /** Continuously compounded. */
  zeroYield(state: Vector, maturity: number): number;
  /** Equation (2.7). */
  shortRate(state: Vector): number;
  /** The par rate (4.1) of a spot-starting swap with this many fixed payments a year (by default 1). */
  swapRate(state: Vector, maturity: number, payments?: number): number;
  /** The derivative of the short rate by each factor. */
  shortRateGradient(state: Vector): number[];
  /** The instantaneous volatility of the short rate. A factor below zero adds none. */
  shortRateVolatility(state: Vector): number;
  /** The extended market price of risk (2.12), for each Brownian motion. */
  priceOfRisk(state: Vector): number[];
}

/**
 * The closed forms of a linear-rational model with any number of factors and any matrix `K`.
 *
 * @example linearRational({ K: [[0.1]], theta: [0.5], sigma: [0.3] }).swapRate([0.2], 10)
 */
export function linearRational(given: LinearRationalCoefficients): LinearRational {
  checkCoefficients(given);
  const coefficients = withDefaults(given);
  const { K, theta, sigma, alpha, delta, beta } = coefficients;
  const terms = boundTerms(coefficients);
  const density = (state: Vector): number => {
    requireVector("the state", state, theta.length);
    if (1 + sum(state) > 0) return 1 + sum(state);
    throw new InputError(`The factors must sum to more than -1, but they sum to ${sum(state)}.`);
  };
  const bondPrice = (state: Vector, maturity: number): number => {
    requireNonNegative("The maturity", maturity);
    const today = density(state);
    const expected = addScaled(theta, 1, apply(expm(scaleMatrix(K, -maturity)), addScaled(state, -1, theta)));
    return (Math.exp(-beta * maturity) * (1 + sum(expected))) / today;
  };
  const shortRate = (state: Vector): number => beta - sum(apply(K, addScaled(theta, -1, state))) / density(state);
  const shortRateGradient = (state: Vector): number[] =>
    terms.slice(1).map((term) => (beta - term - shortRate(state)) / density(state));
  const power = (level: number, exponent: number): number => Math.max(level, 0) ** exponent;
  return {
    ...coefficients,
    boundTerms: terms,
    realWorld: realWorldDynamics(coefficients),
    bondPrice,
    zeroYield(state, maturity) {
      const price = bondPrice(state, maturity);
      if (price <= 0)
        throw new InputError(`At this state the ${maturity}-year bond has no positive price, and so no yield.`);
      return maturity === 0 ? shortRate(state) : -Math.log(price) / maturity;
    },
    shortRate,
    swapRate(state, maturity, payments = 1) {
      density(state);
      requirePositive("The maturity", maturity);
      requireCount("payments", payments);
      const out = new Float64Array(1);
      swapMeasurement(swapLegs(coefficients, [maturity], payments))(Float64Array.from(state), out);
      return out[0];
    },
    shortRateGradient,
    shortRateVolatility: (state) =>
      norm(shortRateGradient(state).map((slope, i) => slope * sigma[i] * power(state[i], alpha[i]))),
    priceOfRisk(state) {
      const today = density(state);
      return state.map(
        (level, i) => delta[i] * power(level, 1 - alpha[i]) - (sigma[i] * power(level, alpha[i])) / today,
      );
    },
  };
}
