import { requireChoice } from "../../data/choices.js";
import { maturitiesOf } from "../../data/panel.js";
import { InputError, requireCount, requirePositive } from "../../errors.js";
import { requireMaturities, type Constraint, type StateSpaceModel } from "../../estimation/model.js";
import { checkValues, readNumbered, writeNumbered, type ParameterValues } from "../../estimation/parameters.js";
import { withRecipe } from "../../estimation/recipe.js";
import { truncateAtZero } from "../../filters/power-variance.js";
import type { StateSpace } from "../../filters/state-space.js";
import { diagonal, dot, tabulate } from "../../numerics/matrix.js";
import { boundTerms, entryName, fromValues, parameterList, readReversion, type Coefficients } from "./coefficients.js";
import { eulerTransition, LEAST_REVERSION, realWorldReversion, truncatedEuler } from "./dynamics.js";
import { swapEquations } from "./equations.js";
import { linearRational, type LinearRational, type LinearRationalPricer } from "./formulas.js";
import { guessLinearRational } from "./guess.js";
import { jointModel } from "./joint-model.js";
import { holdsSwaptionVolatility } from "./swaption-columns.js";
import { firstFullRow, impliedDistribution, swapLegs, swapMeasurement, type SwapLegs } from "./swaps.js";
import { linearRationalTermStructure } from "./term-structure.js";
import { coefficientWarnings, sampleWarnings } from "./warnings.js";

export const START_VARIANCES = ["least-squares", "fixed"] as const;

export interface LinearRationalOptions {
  /** By default 3. */
  readonly factors?: number;
  /** Fixed payments a year of the quoted swaps. By default 1. */
  readonly payments?: number;
  /** Imposes stationary real-world dynamics, and factors that cannot turn negative. By default off, as in the paper. */
  readonly admissible?: boolean;
  /**
   * The largest size of any `θ`, by default 20. Market data often ask for ever larger factors, beside which the 1 in
   * the state price density vanishes. The likelihood then levels off but has no maximum, and this bound gives it one.
   */
  readonly thetaLimit?: number;
  /**
   * The variance of the filter's start, around the factors that best fit the first row. By default `"least-squares"`:
   * that of their estimate from that row, which does not depend on the size of the factors. `"fixed"` is 0.001 for
   * each factor. Larger factors make that a tighter prior on the rates, so it biases the estimates towards them.
   */
  readonly startVariance?: (typeof START_VARIANCES)[number];
  /**
   * Sets a filtered or simulated factor that is below zero to zero. By default off, which gives a higher likelihood
   * where quotes call for a negative factor, but can drive that factor's exponent to 0.
   */
  readonly truncate?: boolean;
  /**
   * For `lrsq`: how many factors move volatility only, at most `factors`. With this option, even at 0, the model explains
   * swaption volatilities beside the swap rates. A fit to a panel that holds some takes 0 by default.
   */
  readonly unspanned?: number;
}

export interface LinearRationalModel extends StateSpaceModel {
  /** The closed forms at these parameters. */
  at(parameters: ParameterValues): LinearRational;
}

export interface LinearRationalPricingModel extends LinearRationalModel {
  /** The closed forms and option prices at these parameters. */
  at(parameters: ParameterValues): LinearRationalPricer;
}

/** A system that keeps its swaps, from which the filter's start is found. */
interface SwapSystem extends StateSpace {
  readonly legs: SwapLegs;
}

const FIXED_START_VARIANCE = 1e-3;

function admissibility(factors: number): Constraint[] {
  const on = (name: string, margin: (coefficients: Coefficients) => number): Constraint => ({
    name,
    margin: (values) => margin(fromValues(values, factors)),
  });
  return [
    ...tabulate(factors, (i) => on(`(K theta)${i + 1} ≥ 0`, ({ K, theta }) => dot(K[i], theta))),
    ...tabulate(factors - 1, (i) => on(`${entryName(i + 1, i)} ≤ 0`, ({ K }) => -K[i + 1][i])),
    ...tabulate(factors, (i) => on(`stationarity of Z${i + 1}`, (c) => realWorldReversion(c)[i][i] - LEAST_REVERSION)),
  ];
}

function linearRationalModel(cev: boolean, options: LinearRationalOptions): LinearRationalPricingModel {
  const { factors = 3, payments = 1, admissible = false, thetaLimit = 20 } = options;
  const { startVariance = "least-squares", truncate = false } = options;
  requireChoice("startVariance", startVariance, START_VARIANCES);
  requirePositive("thetaLimit", thetaLimit);
  requireCount("factors", factors);
  requireCount("payments", payments);
  const name = cev ? "lr-cev" : "lrsq";
  const parameters = parameterList(factors, cev, thetaLimit);
  const read = (values: ParameterValues): Coefficients => fromValues(values, factors);
  const model: LinearRationalPricingModel = {
    name,
    title: `Linear-rational ${cev ? "CEV" : "square-root"} model, ${factors} factor${factors > 1 ? "s" : ""}`,
    notes: [`Quotes are par swap rates, as decimals, with ${payments} fixed payment${payments > 1 ? "s" : ""} a year.`],
    equations: swapEquations(cev),
    quotes: "swap",
    states: tabulate(factors, (i) => `Z${i + 1}`),
    parameters,
    starts: factors > 2 && !admissible ? 8 : 4,
    stages: cev
      ? [
          writeNumbered(
            "alpha",
            tabulate(factors, () => 0.5),
          ),
        ]
      : [],
    smoothing: [5, 1, 0.2, 0.04].map((softness) => ({ softness })),
    constraints: admissible ? admissibility(factors) : [],
    maximum: {
      name: "beta",
      terms: (values) =>
        boundTerms({ K: readReversion(values, factors), theta: readNumbered(values, "theta", factors) }).reverse(),
    },
    guess: (data, attempt) => guessLinearRational(data, attempt, { factors, payments, cev, admissible }),
    prepare: cev
      ? undefined
      : (data) => ({ model: data.columns.some(holdsSwaptionVolatility) ? jointModel(model, 0) : model, data }),
    checkData(data) {
      requireMaturities(data.columns, factors);
      firstFullRow(data, factors);
    },
    system(values, columns) {
      const coefficients = read(values);
      const legs = swapLegs(coefficients, maturitiesOf(columns), payments);
      const system: SwapSystem = {
        legs,
        transition: (dt) => eulerTransition(coefficients, dt, values.softness),
        measurement: swapMeasurement(legs),
        noiseVariances: columns.map(() => values.noise ** 2),
        confine: truncate ? truncateAtZero : undefined,
      };
      return system;
    },
    initialState(values, data, system) {
      const start = impliedDistribution((system as SwapSystem).legs, firstFullRow(data, factors), values.noise);
      if (!start)
        throw new InputError("At these parameters the swap rates of the first row do not determine the factors.");
      if (startVariance === "least-squares") return start;
      return { mean: start.mean, covariance: diagonal(start.mean.map(() => FIXED_START_VARIANCE)) };
    },
    range: () => ({
      quotes: { lower: 0 },
      states: Object.fromEntries(model.states.map((state) => [state, { lower: 0 }])),
    }),
    termStructure: (values) => linearRationalTermStructure(read(values)),
    nonRateStates: tabulate(factors, (i) => `Z${i + 1}`),
    typicalState: (values) => read(values).theta,
    sampler: (values) => truncatedEuler(read(values), truncate),
    warnings: (values, data) => [
      ...sampleWarnings({ model, parameters: values, data }),
      ...coefficientWarnings(read(values), thetaLimit, truncate),
    ],
    derived: (values) => ({ beta: read(values).beta }),
    at(values) {
      checkValues(parameters, values);
      return linearRational(read(values));
    },
  };
  return withRecipe(model, name, { factors, payments, admissible, thetaLimit, startVariance, truncate });
}

/**
 * The linear-rational square-root model of Filipović, Larsson and Trolle (2017), for par swap rates and, with
 * `unspanned`, swaption volatilities.
 *
 * @example await fit(lrsq({ factors: 3, payments: 2 }), swaps)
 */
export function lrsq(options: LinearRationalOptions = {}): LinearRationalPricingModel {
  const model = linearRationalModel(false, options);
  return options.unspanned === undefined ? model : jointModel(model, options.unspanned);
}

/**
 * The linear-rational model with CEV factors of Ramnarayan (2019). Its fit has the paper's two steps: the
 * square-root model first, and from there the exponents too.
 *
 * @example await fit(lrCev({ factors: 3 }), swaps)
 */
export function lrCev(options: LinearRationalOptions = {}): LinearRationalPricingModel {
  if (options.unspanned)
    throw new InputError("Only lrsq has unspanned factors: a filter needs the moments of square-root factors.");
  return linearRationalModel(true, options);
}
