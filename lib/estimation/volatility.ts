// What a model that explains option volatilities can say about them.
import type { Column, Panel } from "../data/panel.js";
import { rowValues } from "../data/panel.js";
import { InputError, requireCount } from "../errors.js";
import type { Vector } from "../numerics/matrix.js";
import { mean, present, rootMeanSquare } from "../numerics/statistics.js";
import { parametersOf, type Model, type Specification } from "./model.js";
import type { ParameterValues } from "./parameters.js";
import { filteredFactors } from "./prediction/factors.js";

/** The filter's volatility less the exact one, as decimals. */
export interface ApproximationError {
  readonly column: string;
  readonly mean: number;
  readonly rms: number;
  /** The largest in size. */
  readonly largest: number;
}

/** Rows spread evenly over a panel, with the first and the last. */
function spreadRows({ steps: { length } }: Panel, most: number): number[] {
  const count = Math.min(most, length);
  return Array.from({ length: count }, (_, k) => Math.round((k * (length - 1)) / Math.max(1, count - 1)));
}

/**
 * How far the volatilities that the filter uses lie from exact prices, at the filtered factors of `dates` rows that are
 * spread over the sample. A column that the filter does not approximate is left out.
 *
 * @example approximationErrors(result, { dates: 50 })[0].rms
 */
export function approximationErrors(
  specification: Specification,
  options: { readonly dates?: number } = {},
): ApproximationError[] {
  const { model, parameters, data } = specification;
  if (!model.volatility) throw new InputError(`The model ${model.name} explains no volatilities.`);
  const { dates = model.volatility.checkedDates } = options;
  requireCount("dates", dates);
  const factors = filteredFactors(specification).mean;
  const errorAt = model.volatility.approximationError(parameters, data.columns);
  const rows: Vector[] = spreadRows(data, dates).map((t) => errorAt(rowValues(factors, t)));
  return data.columns.flatMap(({ name }, j) => {
    const errors = present(rows.map((row) => row[j]));
    if (errors.length === 0) return [];
    return {
      column: name,
      mean: mean(errors),
      rms: rootMeanSquare(errors),
      largest: Math.max(...errors.map(Math.abs)),
    };
  });
}

/** The model of a fit without its unspanned factors, if it has any, and those of the fixed parameters that are left. */
export function withoutUnspanned(
  fit: Specification & { readonly fixed: ParameterValues },
): { model: Model; fixed: ParameterValues } | undefined {
  const model = fit.model.volatility?.withoutUnspanned?.();
  if (!model) return undefined;
  const names = parametersOf(model, fit.data.columns).map(({ name }) => name);
  return { model, fixed: Object.fromEntries(Object.entries(fit.fixed).filter(([name]) => names.includes(name))) };
}

/** A difference of volatilities, in the unit in which this column is quoted. */
export function volatilityText(size: number, { holds }: Column): string {
  const black = holds?.type === "volatility" && holds.convention === "black";
  return `${Number((size * (black ? 100 : 1e4)).toPrecision(2))} ${black ? "percentage points" : "bp"}`;
}

/** The error of the approximation in a sentence, if it exceeds `negligible` times the average quote. */
export function approximationWarning(specification: Specification, method: string, negligible: number): string[] {
  const { data, model } = specification;
  const found = approximationErrors(specification);
  if (found.length === 0) return [];
  const worst = found.reduce((a, b) => (b.largest > a.largest ? b : a));
  const j = data.columns.findIndex(({ name }) => name === worst.column);
  if (worst.largest < negligible * mean(data.values.filter((_, cell) => cell % data.columns.length === j))) return [];
  const text = (size: number): string => volatilityText(size, data.columns[j]);
  return [
    `The filter takes volatilities from ${method}. At the estimates, on ${Math.min(data.steps.length, model.volatility?.checkedDates ?? 0)} dates, they differ ` +
      `from the exact ones by ${text(rootMeanSquare(found.map(({ rms }) => rms)))} in root mean square, and by at most ${text(worst.largest)} (${worst.column}).`,
  ];
}
