import { columnValues, type Panel } from "../../data/panel.js";
import { InputError } from "../../errors.js";
import { checkParameters, type Model, type Predictions } from "../../estimation/model.js";
import type { ParameterValues } from "../../estimation/parameters.js";
import type { OneRateModel } from "../reducible/rate-model.js";

/** The model of one of the two rates, at its estimates. A `Fit` of a one-rate model is one. */
export interface CopulaMarginal {
  readonly model: Model;
  readonly parameters: ParameterValues;
  /** What its fit warned of, which the copula's fit repeats. */
  readonly warnings?: readonly string[];
}

/** How a column turns into normal scores, and back. */
export interface Margin {
  checkData(column: Panel): void;
  predict(column: Panel): Predictions;
  paths(history?: Panel): () => (dt: number, score: number) => number;
}

/** For a column that holds normal scores already. */
export const SCORES: Margin = {
  checkData() {},
  predict: ({ values }) => ({ fitted: values.map(() => 0), standardised: values }),
  paths: () => () => (_, score) => score,
};

function isOneRate(model: Model): model is OneRateModel {
  return "paths" in model;
}

export function marginOf({ model, parameters }: CopulaMarginal): Margin {
  if (!isOneRate(model))
    throw new InputError(
      `The model ${model.name} cannot be a marginal: that takes a model of one rate, such as cirCev().`,
    );
  checkParameters(model, parameters, []);
  return {
    checkData: (column) => model.checkData?.(column),
    predict: (column) => model.predict(parameters, column),
    paths: (history) => model.paths(parameters, history),
  };
}

export function requireTwoColumns({ columns }: Pick<Panel, "columns">): void {
  if (columns.length !== 2) throw new InputError(`A copula joins two columns, but there are ${columns.length}.`);
}

/** Each of the two columns as a panel of its own. */
export function splitColumns(data: Panel): Panel[] {
  requireTwoColumns(data);
  return data.columns.map((column, j) => ({
    ...data,
    columns: [column],
    values: Float64Array.from(columnValues(data, j)),
  }));
}

/** Two columns of values, laid out like `Panel.values`. */
export function interleave([first, second]: readonly Float64Array[]): Float64Array {
  return new Float64Array(2 * first.length).map((_, cell) => (cell % 2 === 0 ? first : second)[cell >> 1]);
}
