import { maturitiesOf, type Column, type Panel } from "../../data/panel.js";
import { InputError } from "../../errors.js";
import type { ModelDescription, StateSpaceModel } from "../../estimation/model.js";
import { checkValues, type Parameter, type ParameterValues } from "../../estimation/parameters.js";
import type { AffineMap, StateSpace, Transition } from "../../filters/state-space.js";
import { flatten, type Vector } from "../../numerics/matrix.js";
import { present } from "../../numerics/statistics.js";
import { volatilityFactors, type VolatilityFactor } from "./admissibility.js";
import { completeCoefficients, realWorld, type AffineCoefficients, type Dynamics } from "./coefficients.js";
import { affine, type Affine } from "./formulas.js";
import { conditionalMoments, stationaryMoments } from "./moments.js";
import { logDiscounts, type Linear } from "./riccati.js";
import { affineSampler } from "./sampler.js";

/** All that has to be said to make an affine model that `fit`, `simulate` and `forecast` can use. */
export interface AffineModelDefinition
  extends
    Omit<ModelDescription, "parameters" | "quotes" | "smoothing">,
    Partial<Pick<StateSpaceModel, "initialState">> {
  /** The names of the factors. */
  readonly states: readonly string[];
  /** Without `noise`, the standard deviation of a yield's error, which is added. */
  readonly parameters: readonly Parameter[];
  coefficients(values: ParameterValues): AffineCoefficients;
}

export interface AffineModel extends StateSpaceModel {
  /** The curves, moments and simulation at these parameters. `noise` may be left out. */
  at(parameters: ParameterValues): Affine;
}

const NOISE: Parameter = { name: "noise", lower: 0, scale: 1e-3, description: "standard deviation of a yield's error" };

/** `max(level, 0)`, with the corner rounded over a few widths. */
export function softPositive(level: number, width: number): number {
  if (level > 30 * width) return level;
  return level <= -30 * width ? 0 : width * Math.log1p(Math.exp(level / width));
}

/** Yields as a function of the factors, from `-ln P` at each maturity. */
export function yieldMap(discounts: readonly Linear[], maturities: Vector): AffineMap {
  return {
    intercept: discounts.map(({ constant }, k) => constant / maturities[k]),
    matrix: discounts.map(({ slopes }, k) => slopes.map((slope) => slope / maturities[k])),
  };
}

function exactTransition(dynamics: Dynamics, dt: number): Transition {
  const { mean, covariance } = conditionalMoments(dynamics, dt);
  if (covariance.slice(1).every((V) => V.flat().every((entry) => entry === 0)))
    return { mean, covariance: covariance[0] };
  const [constant, ...slopes] = covariance.map(flatten);
  return {
    mean,
    covariance(state, out) {
      for (let cell = 0; cell < constant.length; cell++) {
        let value = constant[cell];
        for (let k = 0; k < slopes.length; k++) value += slopes[k][cell] * state[k];
        out[cell] = value;
      }
    },
  };
}

/** Raises each negative volatility factor to zero. `softness` is in units of the level that a month's shock equals. */
function confinement(factors: readonly VolatilityFactor[], softness: number): StateSpace["confine"] {
  if (factors.length === 0) return undefined;
  return (state) => {
    for (const { offset, weights, direction, variance } of factors) {
      let level = offset;
      for (let i = 0; i < state.length; i++) level += weights[i] * state[i];
      const lift = softPositive(level, (softness * variance) / 12) - level;
      if (lift !== 0) for (let i = 0; i < state.length; i++) state[i] += lift * direction[i];
    }
  };
}

function checkYields(data: Panel): void {
  maturitiesOf(data.columns);
  if (present(data.values).length === 0) throw new InputError("The data hold no yields.");
}

/**
 * Turns a map from parameters to affine coefficients into a model of zero-coupon yields. Its likelihood is the Kalman
 * filter's, with the exact conditional mean and covariance of the factors: a quasi-likelihood unless they are Gaussian.
 * The filter starts from the stationary law unless `initialState` is given.
 *
 * @example affineModel({ name: "mine", states: ["r"], parameters, guess, coefficients: ({ k, m, s }) => ({ K: [[k]], theta: [m], sigma: [[s]], Gamma: [[1]], phi: [1] }) })
 */
export function affineModel(definition: AffineModelDefinition): AffineModel {
  const { coefficients, parameters: own, ...description } = definition;
  if (own.some(({ name }) => name === "noise" || name === "softness"))
    throw new InputError('The names "noise" and "softness" are taken: affineModel adds the noise itself.');
  const read = (values: ParameterValues): Required<AffineCoefficients> => {
    const complete = completeCoefficients(coefficients(values));
    if (complete.theta.length === definition.states.length) return complete;
    throw new InputError(
      `The coefficients have ${complete.theta.length} factors, but states names ${definition.states.length}.`,
    );
  };
  return {
    initialState: (values) => stationaryMoments(read(values)),
    ...description,
    notes: [
      ...(definition.notes ?? []),
      "Quotes are continuously compounded zero-coupon yields, as decimals.",
      "With square-root factors the likelihood is a Gaussian quasi-likelihood, so prefer the sandwich standard errors.",
    ],
    quotes: "zero",
    parameters: [...own, NOISE],
    smoothing: [{ softness: 1 }, { softness: 0.1 }],
    guess: (data, attempt) => [definition.guess(data, attempt)].flat().map((guess) => ({ noise: 1e-3, ...guess })),
    checkData(data) {
      checkYields(data);
      definition.checkData?.(data);
    },
    system(values: ParameterValues, columns: readonly Column[]) {
      const [c, maturities] = [read(values), maturitiesOf(columns)];
      const dynamics = realWorld(c);
      return {
        confine: confinement(volatilityFactors(dynamics), values.softness ?? 0),
        transition: (dt) => exactTransition(dynamics, dt),
        measurement: yieldMap(logDiscounts(c, maturities), maturities),
        noiseVariances: columns.map(() => values.noise ** 2),
      };
    },
    typicalState: (values) => read(values).theta,
    sampler: (values) => affineSampler(realWorld(read(values))),
    at(parameters) {
      const { noise, ...values } = parameters;
      checkValues(own, values);
      return affine(read(values));
    },
  };
}
