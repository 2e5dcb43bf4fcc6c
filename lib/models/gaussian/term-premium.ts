import { asColumn, maturitiesOf, type Panel } from "../../data/panel.js";
import { InputError } from "../../errors.js";
import { filter } from "../../estimation/likelihood.js";
import type { Specification } from "../../estimation/model.js";
import { smooth } from "../../filters/smoother.js";
import type { AffineMap } from "../../filters/state-space.js";
import { addScaled, apply, flatten, type Vector } from "../../numerics/matrix.js";
import type { GaussianModel } from "./yield-model.js";

export interface YieldSplitOptions {
  /** In years. By default those of the data. */
  readonly maturities?: Vector;
  /** Uses all the quotes for each date, and not only those up to it. */
  readonly smoothed?: boolean;
}

/** `fitted = expectations + termPremium`, on the rows of the data. */
export interface YieldSplit {
  readonly fitted: Panel;
  /** The real-world expectation of the average short rate over the life of the bond. */
  readonly expectations: Panel;
  /** The rest of the yield, convexity included. */
  readonly termPremium: Panel;
}

/**
 * Splits the yields of a Vasicek or AFNS model into expected short rates and a term premium.
 *
 * @example splitYields(result, { maturities: [10] }).termPremium
 */
export function splitYields(specification: Specification, options: YieldSplitOptions = {}): YieldSplit {
  const { model, parameters, data } = specification;
  const formulas = (model as Partial<GaussianModel>).at?.(parameters);
  if (!formulas?.expectationLoadings)
    throw new InputError(`splitYields needs a Vasicek or AFNS model, but this one is ${model.name}.`);
  const columns = options.maturities?.map(asColumn) ?? data.columns;
  const maturities = maturitiesOf(columns);
  const result = filter(specification);
  const beliefs = options.smoothed ? smooth(result) : result.steps.map(({ filtered }) => filtered);
  const through = ({ intercept, matrix }: AffineMap): Panel => ({
    ...data,
    columns,
    values: flatten(beliefs.map(({ mean }) => addScaled(intercept, 1, apply(matrix, mean)))),
  });
  const fitted = through(formulas.yieldLoadings(maturities));
  const expectations = through(formulas.expectationLoadings(maturities));
  const values = fitted.values.map((value, cell) => value - expectations.values[cell]);
  return { fitted, expectations, termPremium: { ...fitted, values } };
}
