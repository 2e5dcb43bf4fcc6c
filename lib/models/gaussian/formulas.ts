import { requireNonNegative, requireVector } from "../../errors.js";
import type { AffineMap } from "../../filters/state-space.js";
import { addScaled, apply, dot, type Vector } from "../../numerics/matrix.js";
import type { RateOption } from "../../pricing/instruments.js";
import type { MonteCarloEstimate, MonteCarloOptions } from "../../pricing/monte-carlo.js";
import type { SwaptionContract } from "../../pricing/swaption.js";
import { priceOption } from "./bond-options.js";
import { simulateOptions } from "./monte-carlo.js";
import { bondPricer, yieldMap, type GaussianCoefficients } from "./coefficients.js";
import { exactTransition, expectedAverage, type GaussianDynamics } from "./diffusion.js";

/** The closed forms of a Gaussian model. Times are in years, and rates are continuously compounded decimals. */
export interface GaussianFormulas {
  readonly realWorld: GaussianDynamics;
  readonly riskNeutral: GaussianDynamics;
  shortRate(state: Vector): number;
  /** The real-world normal distribution of the short rate `horizon` years from now. */
  shortRateLaw(state: Vector, horizon: number): { readonly mean: number; readonly standardDeviation: number };
  bondPrice(state: Vector, maturity: number): number;
  zeroYield(state: Vector, maturity: number): number;
  /** The instantaneous forward rate. */
  forwardRate(state: Vector, maturity: number): number;
  /** The yields at these maturities are `intercept + matrix · state`. */
  yieldLoadings(maturities: Vector): AffineMap;
  /** The same for the real-world expectation of the average short rate up to each maturity. */
  expectationLoadings(maturities: Vector): AffineMap;
  /** The yield less the expected average short rate. It includes convexity. */
  termPremium(state: Vector, maturity: number): number;
  /** A bond option, caplet, floorlet, cap or floor, in closed form, or a swaption, by quadrature. */
  optionPrice(state: Vector, option: RateOption | SwaptionContract): number;
  /** The same prices by Monte Carlo, on shared paths and each with its standard error. */
  simulateOptions(
    state: Vector,
    options: readonly (RateOption | SwaptionContract)[],
    sampling?: MonteCarloOptions,
  ): MonteCarloEstimate[];
}

function expectationMap({ realWorld, weights }: GaussianCoefficients, maturities: Vector): AffineMap {
  return expectedAverage(realWorld, weights, maturities);
}

export function gaussianFormulas(coefficients: GaussianCoefficients): GaussianFormulas {
  const { weights, realWorld, riskNeutral } = coefficients;
  const checked = (state: Vector): Vector => {
    requireVector("the state", state, weights.length);
    return state;
  };
  const years = (time: number, name = "A maturity"): number => {
    requireNonNegative(name, time);
    return time;
  };
  const over = (map: typeof yieldMap) => (maturities: Vector) =>
    map(
      coefficients,
      maturities.map((maturity) => years(maturity)),
    );
  const [yieldLoadings, expectationLoadings] = [over(yieldMap), over(expectationMap)];
  const valueAt = (state: Vector, { intercept, matrix }: AffineMap): number =>
    intercept[0] + dot(matrix[0], checked(state));
  const zeroYield = (state: Vector, maturity: number): number => valueAt(state, yieldLoadings([maturity]));
  return {
    realWorld,
    riskNeutral,
    yieldLoadings,
    expectationLoadings,
    zeroYield,
    shortRate: (state) => dot(weights, checked(state)),
    shortRateLaw(state, horizon) {
      const { mean, covariance } = exactTransition(realWorld, years(horizon, "horizon"));
      return {
        mean: dot(weights, addScaled(mean.intercept, 1, apply(mean.matrix, checked(state)))),
        standardDeviation: Math.sqrt(dot(weights, apply(covariance, weights))),
      };
    },
    bondPrice: (state, maturity) => bondPricer(coefficients, years(maturity))(checked(state)),
    forwardRate(state, maturity) {
      const B = coefficients.loadings(years(maturity)).slopes.map((slope) => slope * maturity);
      const drift = addScaled(riskNeutral.intercept, -1, apply(riskNeutral.K, checked(state)));
      return dot(weights, state) + dot(B, addScaled(drift, -0.5, apply(riskNeutral.covariance, B)));
    },
    termPremium: (state, maturity) => zeroYield(state, maturity) - valueAt(state, expectationLoadings([maturity])),
    optionPrice: (state, option) => priceOption(coefficients, checked(state), option),
    simulateOptions: (state, options, sampling) => simulateOptions(coefficients, checked(state), options, sampling),
  };
}
