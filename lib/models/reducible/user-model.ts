import { InputError } from "../../errors.js";
import { checkValues, type Parameter, type ParameterValues } from "../../estimation/parameters.js";
import type { BaseCoefficients, ReducibleBase } from "./base-process.js";
import type { ReducibleModel } from "./cev-models.js";
import { baseProcess, diffusionOf } from "./diffusion.js";
import { coefficientParameters, constantSchedule, rateModel } from "./rate-model.js";
import { regress } from "./regression.js";
import { rateSeries, requireRatesIn, type RateSeries, type ReducedSeries } from "./series.js";
import { completeTransform, type RateTransform, type Reduction } from "./transform.js";

/** A parameter of a transform. */
export interface TransformParameter extends Parameter {
  /** Where a fit starts. Of several values it takes the most likely. */
  readonly start: number | readonly number[];
}

export interface ReducibleModelOptions {
  /** By default "ou-reducible" or "cir-reducible". */
  readonly name?: string;
  readonly base: ReducibleBase;
  /** The transform's own parameters, which are estimated along with `a1`, `a2` and `b`. */
  readonly parameters?: readonly TransformParameter[];
  readonly transform: RateTransform | ((values: ParameterValues) => RateTransform);
}

/** Every combination of the parameters' starts. */
function startingPoints(parameters: readonly TransformParameter[]): ParameterValues[] {
  return parameters.reduce<ParameterValues[]>(
    (points, { name, start }) =>
      points.flatMap((point) => [start].flat().map((value) => ({ ...point, [name]: value }))),
    [{}],
  );
}

/**
 * A model of one rate from any monotone transform, with an exact likelihood and exact simulation.
 *
 * @example await fit(reducibleModel({ base: "ou", transform: { value: Math.log, slope: (r) => 1 / r } }), rates)
 */
export function reducibleModel(options: ReducibleModelOptions): ReducibleModel {
  const { name = `${options.base}-reducible`, parameters: own = [], transform } = options;
  const base = baseProcess(options.base);
  const parameters = [...Object.values(coefficientParameters(base)), ...own];
  const repeated = parameters.find((one, k) => parameters.findIndex((other) => other.name === one.name) !== k);
  if (repeated)
    throw new InputError(`The name ${repeated.name} is taken: call the transform's parameter something else.`);
  const unstarted = own.find(({ start }) => [start].flat().length === 0 || ![start].flat().every(Number.isFinite));
  if (unstarted) throw new InputError(`The transform's parameter ${unstarted.name} needs a start, such as start: 1.`);
  const reduction = (values: ParameterValues): Reduction =>
    completeTransform(typeof transform === "function" ? transform(values) : transform, base);
  const coefficients = ({ a1, a2, b }: ParameterValues): BaseCoefficients => ({ a1, a2, b });
  const reduce = (values: ParameterValues, series: RateSeries): ReducedSeries => {
    const { domain, value, slope } = reduction(values);
    requireRatesIn(series, domain, name);
    return {
      x: series.rates.map((rate) => value(rate)),
      logSlopes: series.rates.map((rate) => Math.log(Math.abs(slope(rate)))),
    };
  };
  const shared = rateModel({
    name,
    parameters,
    base,
    domain: typeof transform === "function" ? [-Infinity, Infinity] : reduction({}).domain,
    coefficients,
    schedule: (values) => constantSchedule(reduction(values)),
    reduce,
    guess(data, { fixed }) {
      const series = rateSeries(data);
      return startingPoints(own).map((point) => {
        try {
          return { ...point, ...regress(base, series, reduce({ ...point, ...fixed }, series), fixed).coefficients };
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          // The fit passes over this candidate, and reports the same error if it has no other.
          return { ...point, a1: -1, a2: 1, b: 1 };
        }
      });
    },
  });
  return {
    ...shared,
    at(values) {
      checkValues(parameters, values);
      return diffusionOf(base, coefficients(values), reduction(values));
    },
  };
}
