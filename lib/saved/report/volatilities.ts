// The sections of a fit's report on option volatilities.
import { chart } from "../../charts/chart.js";
import { inUnit, suited, timeAxis, withUnit } from "../../charts/panel-charts.js";
import { formatNumber, table } from "../../charts/table.js";
import { columnValues, select } from "../../data/panel.js";
import { firstSearch } from "../../estimation/first-search.js";
import { isStateSpace, type Specification } from "../../estimation/model.js";
import { filteredFactors } from "../../estimation/prediction/factors.js";
import type { Refit } from "../../estimation/refit.js";
import { residuals } from "../../estimation/prediction/residuals.js";
import type { Fit } from "../../estimation/result.js";
import { approximationErrors, withoutUnspanned } from "../../estimation/volatility.js";
import { mean, rootMeanSquare } from "../../numerics/statistics.js";
import { spreadColumns, unlessRefused, type ReportPart } from "./parts.js";
import { fittedCharts } from "./time-series.js";

/** A fit of the same data without unspanned factors. One that has no `searches` made a single search. */
export type SimplerFit = Omit<Refit, "iterations"> & Partial<Pick<Fit, "searches">>;

const simplerFits = new WeakMap<Fit, Refit | undefined>();

/** The same fit without its unspanned factors. It takes a search, so it is kept for the next report. */
function searchWithoutUnspanned(fit: Fit): Refit | undefined {
  const simpler = withoutUnspanned(fit);
  if (simpler && !simplerFits.has(fit)) {
    const { model, fixed } = simpler;
    simplerFits.set(
      fit,
      unlessRefused(() => firstSearch(model, fit.data, { fixed })),
    );
  }
  return simplerFits.get(fit);
}

/** The names without the words in which they all end, and those words. Each name keeps its first. */
function splitEnding(names: readonly string[]): { starts: string[]; ending: string } {
  const words = names.map((name) => name.split(" "));
  const shared = (back: number): boolean =>
    words.every((own) => own.length > back && own.at(-back) === words[0].at(-back));
  let count = 0;
  while (names.length > 1 && shared(count + 1)) count++;
  const kept = (own: readonly string[]): number => own.length - count;
  return {
    starts: words.map((own) => own.slice(0, kept(own)).join(" ")),
    ending: words[0].slice(kept(words[0])).join(" "),
  };
}

/** Fitted volatilities, their errors with and without unspanned factors, and the error of the filter's approximation. */
export function volatilitySection(fit: Fit, given?: SimplerFit | false): ReportPart[] {
  const { model, data } = fit;
  const columns = data.columns.filter(({ holds }) => holds?.type === "volatility");
  if (columns.length === 0 || columns.length === data.columns.length || !isStateSpace(model)) return [];
  const names = columns.map(({ name }) => name);
  const quoted = select(data, { columns: names });
  const { unit } = suited({}, columns);
  const errorsOf = (specification: Specification): number[] => {
    const errors = select(residuals(specification).errors, { columns: names });
    return inUnit([...names.map((name) => columnValues(errors, name)), errors.values].map(rootMeanSquare), unit);
  };
  const simpler: SimplerFit | undefined = given === false ? undefined : (given ?? searchWithoutUnspanned(fit));
  const starts = simpler?.searches?.length ?? 1;
  const [own, without] = [errorsOf(fit), simpler && errorsOf(simpler)];
  const approximated = model.volatility ? approximationErrors(fit) : [];
  const found = names.map((name) => approximated.find(({ column }) => column === name));
  const [rms, largest] = (["rms", "largest"] as const).map((size) => found.map((error) => error?.[size] ?? NaN));
  const measures: [string, number[]][] = [
    ["Average quote", inUnit([...names.map((name) => columnValues(quoted, name)), quoted.values].map(mean), unit)],
    ["RMSE", own],
  ];
  if (without) measures.push(["RMSE without unspanned factors", without]);
  if (approximated.length > 0) {
    measures.push(["Approximation, RMSE", inUnit([...rms, rootMeanSquare(rms)], unit)]);
    measures.push([
      "Approximation, largest",
      inUnit([...largest, Math.max(...approximated.map((error) => error.largest))], unit),
    ]);
  }
  const size = (errors: readonly number[]): string =>
    `${formatNumber(errors[names.length], 3)}${unit === "%" ? " percentage points" : " bp"}`;
  const comparison =
    simpler && without
      ? ` Without unspanned factors it is ${size(without)}, and the log-likelihood is ${formatNumber(simpler.logLikelihood)} against ` +
        `${formatNumber(fit.logLikelihood)}. That fit made ${starts === 1 ? "one start" : `${starts} starts`} on the same data, and ${simpler.converged ? "converged" : "did not converge"}.`
      : "";
  const check = ` The approximation's error is the filter's volatility less the exact one, at the filtered factors of ${model.volatility?.checkedDates} dates.`;
  const { starts: labels, ending } = splitEnding(names);
  return [
    { kind: "prose", markdown: `The root mean square error (RMSE) of the volatilities is ${size(own)}.${comparison}` },
    fittedCharts(fit, { columns: spreadColumns(quoted) }),
    table({
      caption: `Errors are observed less fitted.${approximated.length > 0 ? check : ""}`,
      digits: 3,
      columns: [ending || "Column", ...measures.map(([label]) => withUnit(label, unit))],
      rows: [...labels, "All"].map((name, k) => [name, ...measures.map(([, values]) => values[k])]),
    }),
  ];
}

/** The volatility of rates, and the part of it that the curve accounts for. */
export function splitSection(fit: Fit): ReportPart[] {
  const parts = fit.model.volatility?.split?.(fit.parameters, filteredFactors(fit).mean);
  if (!parts) return [];
  const series = [
    { name: "Filtered volatility", y: inUnit(parts.whole, "bp") },
    { name: "If only the curve moved", y: inUnit(parts.spanned, "bp"), style: "dashed", colour: 7 } as const,
  ];
  return [chart({ ...timeAxis(fit.data), series, yLabel: "Normal volatility (bp)", caption: parts.caption })];
}
