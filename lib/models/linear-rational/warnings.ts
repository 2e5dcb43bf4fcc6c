import { filter, requireFactors, systemOf } from "../../estimation/likelihood.js";
import type { Specification } from "../../estimation/model.js";
import { quotesAt } from "../../filters/state-space.js";
import { rootMeanSquare } from "../../numerics/statistics.js";
import { entryName, type Coefficients } from "./coefficients.js";
import { realWorldDynamics } from "./dynamics.js";

export function limitWarnings(theta: readonly number[], thetaLimit: number): string[] {
  const unbounded =
    `The likelihood still rises as the factors grow together, so theta stopped at its limit of ${thetaLimit}. ` +
    "Fitted rates hardly depend on that limit, but the sizes of theta, sigma and delta do.";
  return theta.some((level) => Math.abs(level) >= thetaLimit * (1 - 1e-4)) ? [unbounded] : [];
}

export function coefficientWarnings(coefficients: Coefficients, thetaLimit: number, truncate: boolean): string[] {
  const { K, intercept, stationary, admissible } = realWorldDynamics(coefficients);
  const show = (name: string, value: number): string => `${name} = ${value.toPrecision(3)}`;
  const explosive = K.flatMap((row, i) => (row[i] > 0 ? [] : show(`real-world ${entryName(i, i)}`, row[i])));
  const outward = [
    ...intercept.flatMap((drift, i) => (drift >= 0 ? [] : show(`(K theta)${i + 1}`, drift))),
    ...K.slice(1).flatMap((row, i) => (row[i] <= 0 ? [] : show(entryName(i + 1, i), row[i]))),
  ];
  const remedy = "The option `admissible` rules this out.";
  const consequence = truncate
    ? "only truncation keeps the factors from turning negative, and bond prices do not allow for it"
    : "a factor, and so rates, can turn negative";
  return [
    ...limitWarnings(coefficients.theta, thetaLimit),
    ...(stationary ? [] : [`Not stationary (${explosive.join(", ")}): the factors have no long-run mean. ${remedy}`]),
    ...(admissible ? [] : [`Not admissible (${outward.join(", ")}): ${consequence}. ${remedy}`]),
  ];
}

/** The ways in which the likelihood can be high although the model does not describe the data. */
export function sampleWarnings(specification: Specification): string[] {
  const { data, parameters } = specification;
  const countNegative = (values: Iterable<number>): number => [...values].filter((value) => value < 0).length;
  const [negative, rows] = [countNegative(data.values), data.steps.length];
  const states = filter(specification).steps.map(({ filtered }) => filtered.mean);
  const model = requireFactors(specification.model);
  const system = systemOf(model, parameters, data.columns);
  const fitted = states.flatMap((state) => quotesAt(system, state));
  const miss = rootMeanSquare(fitted.map((quote, cell) => data.values[cell] - quote));
  const bp = (rate: number): string => `${(1e4 * rate).toFixed(1)} bp`;
  const warnings = [
    negative > 0 &&
      `${negative} quotes are negative, but this model is built to keep rates from being so. vasicek and afns allow them.`,
    miss > 2 * parameters.noise &&
      `The fitted rates miss the quotes by ${bp(miss)}, against a noise of ${bp(parameters.noise)}: the factors move so far ` +
        "between rows that the unscented likelihood is a poor approximation. Try fewer factors or more frequent rows.",
    ...model.states.map((name, i) => {
      const levels = states.map((state) => state[i]);
      const below = levels.filter((level) => level <= 0).length;
      const where = countNegative(levels) > 0 ? "below" : "at";
      return (
        below > rows / 10 &&
        `${name} is filtered ${where} zero on ${below} of ${rows} rows, where it has no volatility.`
      );
    }),
  ];
  return warnings.filter((warning) => warning !== false);
}
