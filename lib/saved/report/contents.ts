import type { ColumnChartOptions } from "../../charts/fit-charts.js";
import { panelChart, suited } from "../../charts/panel-charts.js";
import { select } from "../../data/panel.js";
import { requireCount, requireLevel } from "../../errors.js";
import type { Bootstrap } from "../../estimation/bootstrap/bootstrap.js";
import { parameterIntervals } from "../../estimation/bootstrap/intervals.js";
import { isStateSpace } from "../../estimation/model.js";
import { diagnose, residuals } from "../../estimation/prediction/residuals.js";
import type { Fit } from "../../estimation/result.js";
import { fullEstimatesTable } from "../estimates.js";
import { requireFit, sourceOf } from "../fit-file.js";
import { curveSection, termPremiumSection } from "./curves.js";
import { section, spreadColumns, unlessRefused, type ReportPart } from "./parts.js";
import { shadowRateSection } from "./shadow-rate.js";
import { opening, provenance } from "./summary.js";
import { factorSection, fittedCharts, forecastSection, residualSection } from "./time-series.js";
import { splitSection, volatilitySection, type SimplerFit } from "./volatilities.js";

export interface FitReportOptions extends Pick<ColumnChartOptions, "columns" | "unit" | "quantity"> {
  /** The heading of the page. By default the model's title. */
  readonly title?: string;
  /** Lines that say where the data came from. */
  readonly source?: readonly string[];
  /** The steps to forecast. By default a year's worth, and at least 5. */
  readonly horizon?: number;
  /** The probability of the bands. By default 0.9. */
  readonly level?: number;
  /** A bootstrap of this fit, for intervals of the estimates and bands that allow for their uncertainty. */
  readonly bootstrap?: Bootstrap;
  /**
   * For a model with unspanned factors, a fit without them to compare with. By default the report makes one, by a single
   * search that may take as long as the fit did. `false` leaves the comparison out.
   */
  readonly withoutUnspanned?: SimplerFit | false;
}

/** The steps that a forecast or a simulation covers unless told otherwise. */
export function usualHorizon(dt: number): number {
  return Math.min(365, Math.max(5, Math.round(1 / dt)));
}

/**
 * The report of any fit, as parts to `show`: a summary and warnings, the curve, the equations, the estimates, fitted
 * against observed, factors, the term premium, residuals and forecasts, each where the model has what it needs.
 *
 * @example show(...fitReport(result, { horizon: 24 }))
 */
export function fitReport(fit: Fit, options: FitReportOptions = {}): ReportPart[] {
  requireFit(fit, "fitReport(result)");
  const { model, data } = fit;
  // Volatilities beside a curve have a unit and a section of their own.
  const curve = data.columns.filter(({ holds }) => holds?.type !== "volatility");
  const { columns = spreadColumns(curve.length > 0 ? { columns: curve } : data) } = options;
  const { horizon = usualHorizon(data.dt), level = 0.9, source = sourceOf(fit) } = options;
  requireCount("horizon", horizon);
  requireLevel(level);
  const { unit, quantity } = suited(options, select(data, { columns }).columns);
  const bootstrap = options.bootstrap && { ...options.bootstrap, model, data, parameters: fit.parameters };
  const view = { columns, unit, quantity, level, bootstrap };
  const predicts = isStateSpace(model) || model.predict !== undefined;
  const errors = unlessRefused(() => residuals(fit));
  return [
    ...opening(fit, view, source, errors, errors && diagnose(fit)),
    ...section("The curve", () => (errors ? curveSection(fit, errors, view) : [])),
    ...section("The model", () => (model.equations ? [{ kind: "prose", markdown: model.equations }] : [])),
    ...section("Estimates", () => [
      { ...fullEstimatesTable(fit, bootstrap && parameterIntervals(bootstrap)), title: undefined },
    ]),
    ...(predicts
      ? section("Fitted against observed", () => [
          fittedCharts(fit, { columns, unit: options.unit, quantity: options.quantity }),
        ])
      : section("Observed", () => [panelChart(select(data, { columns }), { unit, quantity })])),
    ...section("Option volatilities", () => volatilitySection(fit, options.withoutUnspanned)),
    ...section("Factors", () => factorSection(fit, view)),
    ...section("Spanned and unspanned volatility", () => splitSection(fit)),
    ...section("Shadow rate", () => shadowRateSection(fit, view)),
    ...section("Term premium", () => termPremiumSection(fit, view)),
    ...section("Residuals", () => (predicts ? residualSection(fit, view) : [])),
    ...section("Forecasts", () =>
      isStateSpace(model) || model.simulator ? forecastSection(fit, view, horizon, level) : [],
    ),
    ...section("Data and search", () => [provenance(fit, source)]),
  ];
}
