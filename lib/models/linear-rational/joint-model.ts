// LRSQ(m, n) for swap rates and swaption volatilities together.
import type { Column, Panel } from "../../data/panel.js";
import { InputError, requireCount } from "../../errors.js";
import { requireMaturities, type Constraint } from "../../estimation/model.js";
import { checkValues, numberedParameters, readNumbered } from "../../estimation/parameters.js";
import type { Parameter, ParameterValues } from "../../estimation/parameters.js";
import { recipeOf, withRecipe } from "../../estimation/recipe.js";
import { checkVolatilities } from "../../estimation/volatility-quotes.js";
import type { Belief, StateSpace } from "../../filters/state-space.js";
import { dot, tabulate, type Vector } from "../../numerics/matrix.js";
import { entryName, fromValues, parameterList } from "./coefficients.js";
import { LEAST_REVERSION } from "./dynamics.js";
import { JOINT_EQUATIONS } from "./equations.js";
import { linearRational } from "./formulas.js";
import { confinement, jointSampler, jointTransition } from "./joint-dynamics.js";
import { guessJoint, swapPanel } from "./joint-guess.js";
import { jointWarnings, swaptionErrors, swapRateSplit } from "./joint-results.js";
import type { LinearRationalOptions, LinearRationalPricingModel } from "./model.js";
import { factorProcess, processNames, type FactorProcess, type Unspanned } from "./square-root.js";
import { firstFullRow, swapLegs, type SwapLegs } from "./swaps.js";
import { holdsSwaptionVolatility, readSwaptionColumns, type SwaptionLayout } from "./swaption-columns.js";
import { linearRationalTermStructure } from "./term-structure.js";
import { jointMeasurement } from "./joint-measurement.js";

const SWAPTION_NOISE: Parameter = {
  name: "swaptionNoise",
  lower: 0,
  scale: 1e-4,
  description: "standard deviation of the errors of swaption volatilities",
};

/** A factor at zero still has some variance over a step, as its drift lifts it. This keeps the likelihood smooth too. */
const SOFTNESS = 1;

/** Option prices exist only if the factors cannot turn negative, so that is always imposed. */
function constraintsOn(
  processAt: (values: ParameterValues) => FactorProcess,
  factors: number,
  unspanned: number,
  stationary: boolean,
): Constraint[] {
  const names = processNames(factors, unspanned);
  const on = (name: string, margin: (process: FactorProcess) => number): Constraint => ({
    name,
    margin: (values) => margin(processAt(values)),
  });
  return [
    ...names.map((name, i) => on(`the drift of ${name} at zero ≥ 0`, ({ B, mean }) => dot(B[i], mean))),
    ...tabulate(factors - 1, (i) => on(`${entryName(i + 1, i)} ≤ 0`, ({ B }) => -B[i + 1][i])),
    ...(stationary ? names : []).map((name, i) =>
      on(`stationarity of ${name}`, ({ B, sigma, delta }) => B[i][i] - sigma[i] * delta[i] - LEAST_REVERSION),
    ),
  ];
}

/** Nothing is known of `U` but that it lies between 0 and its partner. */
function withUnspanned({ mean, covariance }: Belief, theta: Vector, unspanned: number): Belief {
  const [m, size] = [mean.length, mean.length + unspanned];
  const variance = (i: number): number => (mean[i] ** 2 + 0.1 * theta[i] ** 2) / 16;
  return {
    mean: [...mean, ...mean.slice(0, unspanned).map((level) => level / 2)],
    covariance: tabulate(size, (i) =>
      tabulate(size, (j) => (i < m && j < m ? covariance[i][j] : i === j ? variance(i - m) : 0)),
    ),
  };
}

/** Extends `swapModel`, which was built from the same options, to unspanned factors and swaptions. */
export function jointModel(swapModel: LinearRationalPricingModel, unspanned: number): LinearRationalPricingModel {
  const options = recipeOf(swapModel)?.options as Required<Omit<LinearRationalOptions, "unspanned">>;
  const { factors, payments, admissible, thetaLimit, truncate } = options;
  requireCount("unspanned", unspanned, 0);
  if (unspanned > factors)
    throw new InputError(
      `Each unspanned factor is a part of one of the ${factors} factors, so there cannot be ${unspanned}.`,
    );
  const dynamics = [
    ...parameterList(factors, false, thetaLimit),
    ...numberedParameters("sigmaU", unspanned, {
      lower: 0,
      scale: 0.1,
      description: "volatility of an unspanned factor",
    }),
    ...numberedParameters("thetaU", unspanned, {
      scale: 0.3,
      description: "its long-run mean under the pricing measure",
    }),
    ...numberedParameters("deltaU", unspanned, { scale: 1, description: "its price of risk" }),
  ];
  const readUnspanned = (values: ParameterValues): Unspanned => {
    const [thetaU, sigmaU, deltaU] = ["thetaU", "sigmaU", "deltaU"].map((stem) =>
      readNumbered(values, stem, unspanned),
    );
    return { thetaU, sigmaU, deltaU };
  };
  const processAt = (values: ParameterValues): FactorProcess =>
    factorProcess(fromValues(values, factors), readUnspanned(values));
  const layoutOf = (columns: readonly Column[]): SwaptionLayout => readSwaptionColumns(columns, payments);
  const swapPanels = new WeakMap<Panel, Panel>();
  const swapsOf = (data: Panel): Panel => {
    const swaps = swapPanels.get(data) ?? swapPanel(data, layoutOf(data.columns));
    swapPanels.set(data, swaps);
    return swaps;
  };
  const states = [...swapModel.states, ...tabulate(unspanned, (i) => `U${i + 1}`)];
  const model: LinearRationalPricingModel = {
    name: "lrsq",
    title: `Linear-rational square-root model LRSQ(${factors}, ${unspanned}), with swaptions`,
    notes: [
      `Quotes are par swap rates and swaption volatilities, as decimals, with ${payments} fixed payment${payments > 1 ? "s" : ""} a year.`,
    ],
    equations: JOINT_EQUATIONS,
    quotes: "swap",
    states,
    nonRateStates: states,
    parameters: (columns) => (columns.some(holdsSwaptionVolatility) ? [...dynamics, SWAPTION_NOISE] : dynamics),
    prepare: (data) => ({
      model: unspanned > 0 || data.columns.some(holdsSwaptionVolatility) ? model : swapModel,
      data,
    }),
    starts: 1,
    // With an unspanned factor, a search of market data that starts on wide floors ends at lower maxima.
    smoothing: [{ softness: unspanned > 0 ? 0.5 : 3, firstOrder: 1 }],
    tolerance: 1e-5,
    constraints: constraintsOn(processAt, factors, unspanned, admissible),
    maximum: swapModel.maximum,
    checkData(data) {
      const { swaps, swaptions } = layoutOf(data.columns);
      requireMaturities(
        swaps.map(({ column }) => data.columns[column]),
        factors,
      );
      firstFullRow(swapsOf(data), factors);
      checkVolatilities(data, swaps, swaptions);
    },
    guess: (data, attempt) => guessJoint(data, layoutOf(data.columns), attempt, { factors, unspanned, payments }),
    system(values, columns) {
      const [pricing, process, layout] = [fromValues(values, factors), processAt(values), layoutOf(columns)];
      const legs = swapLegs(
        pricing,
        layout.swaps.map(({ maturity }) => maturity),
        payments,
      );
      const system: StateSpace & { readonly legs: SwapLegs } = {
        legs,
        transition: (dt) => jointTransition(process, dt, values.softness ?? SOFTNESS),
        measurement: jointMeasurement(pricing, process, layout, legs, "firstOrder" in values),
        noiseVariances: columns.map(({ holds }) => (holds ? values.swaptionNoise : values.noise) ** 2),
        confine: confinement(process, values.softness ?? SOFTNESS),
      };
      return system;
    },
    initialState: (values, data, system) =>
      withUnspanned(
        swapModel.initialState(values, swapsOf(data), system),
        readNumbered(values, "theta", factors),
        unspanned,
      ),
    range: () => ({ quotes: { lower: 0 }, states: Object.fromEntries(states.map((state) => [state, { lower: 0 }])) }),
    termStructure: (values) => linearRationalTermStructure(fromValues(values, factors)),
    typicalState: (values) => [...readNumbered(values, "theta", factors), ...readUnspanned(values).thetaU],
    sampler: (values) => jointSampler(processAt(values), truncate),
    derived: swapModel.derived,
    warnings: (parameters, data) => jointWarnings({ model, parameters, data }, processAt(parameters), thetaLimit),
    volatility: {
      checkedDates: 20,
      approximationError: (values, columns) =>
        swaptionErrors(model.at(values), model.system(values, columns), layoutOf(columns)),
      split: unspanned > 0 ? (values, path) => swapRateSplit(model.at(values), path, payments) : undefined,
      withoutUnspanned: unspanned > 0 ? () => jointModel(swapModel, 0) : undefined,
    },
    at(values) {
      const { swaptionNoise, ...rest } = values;
      checkValues(dynamics, rest);
      return linearRational({ ...fromValues(values, factors), ...readUnspanned(values) });
    },
  };
  return withRecipe(model, "lrsq", { ...options, unspanned });
}
