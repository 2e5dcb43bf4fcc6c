// The opening of a fit's report: what was fitted to what, how well, and what to beware of.
import { inUnit, suited } from "../../charts/panel-charts.js";
import { formatNumber, table, type Table } from "../../charts/table.js";
import { KIND_NAMES } from "../../data/columns.js";
import { columnValues, rowLabel } from "../../data/panel.js";
import { isStateSpace } from "../../estimation/model.js";
import type { ColumnDiagnostics, Residuals } from "../../estimation/prediction/residuals.js";
import type { Fit } from "../../estimation/result.js";
import { listInWords } from "../../estimation/warnings.js";
import { rootMeanSquare } from "../../numerics/statistics.js";
import type { Notice } from "../../report/content.js";
import { dataHash } from "../stored-panel.js";
import { byQuantity, errorUnit, warningBox, type View } from "./parts.js";

/** A diagnostic test fails below this p-value, divided by the number of columns (Bonferroni's correction). */
const TEST_LEVEL = 0.01;

function whatWasFitted({ model, data }: Fit, source: readonly string[]): string {
  // The line that begins "Together" tells of the joined panel, and names no file.
  const files = source.flatMap((line) => /^(?!Together: )(.+): \d+ rows? of \d+ column/.exec(line)?.[1] ?? []);
  const count = data.steps.length;
  const kinds = byQuantity(data.columns).map(([quantity, positions]) => {
    const kind = data.columns[positions[0]].kind ?? model.quotes;
    if (quantity === "Rate" && kind && positions.length > 1) return `${positions.length} ${KIND_NAMES[kind]}`;
    if (quantity.endsWith(" volatility") && positions.length > 1)
      return `${positions.length} ${quantity.replace("Normal", "normal").replace(/y$/, "ies")}`;
    return `${positions.length} series${quantity === "Rate" ? "" : ` (${quantity.toLowerCase().replace("black", "Black")})`}`;
  });
  const period = data.dates ? `, from ${rowLabel(data, 0)} to ${rowLabel(data, count - 1)}` : "";
  const rows = `${formatNumber(count)} ${data.frequency ? `${data.frequency} ` : ""}rows of ${listInWords(kinds)}${period}`;
  return `The model was fitted to ${files.length > 0 ? `${listInWords(files)}: ` : ""}${rows}.`;
}

function howWell({ model, data }: Fit, { errors }: Residuals, view: View): string[] {
  const groups = byQuantity(data.columns);
  return groups.map(([quantity, positions]) => {
    const own = suited({}, [data.columns[positions[0]]]).unit;
    const unit = errorUnit(groups.length > 1 ? own : view.unit);
    const size = (values: readonly number[]): string =>
      `${formatNumber(inUnit([rootMeanSquare(values)], unit)[0], 3)}${unit === "plain" ? "" : ` ${unit}`}`;
    const columns = positions
      .map((j) => ({ name: data.columns[j].name, values: columnValues(errors, j) }))
      .filter(({ values }) => !values.every(Number.isNaN))
      .sort((a, b) => rootMeanSquare(a.values) - rootMeanSquare(b.values));
    const at = (k: number): string => `${size(columns[k].values)} at ${columns[k].name}`;
    const range = columns.length > 1 ? `, from ${at(0)} to ${at(columns.length - 1)}` : "";
    const what = isStateSpace(model) || model.factors ? "error" : "one-step forecast error";
    return `${groups.length > 1 ? `${quantity}: the` : "The"} root mean square ${what} is ${size(columns.flatMap(({ values }) => values))}${range}.`;
  });
}

function failedDiagnostics(diagnostics: readonly ColumnDiagnostics[]): string[] {
  const where = (test: "ljungBox" | "jarqueBera"): string | undefined => {
    const failed = diagnostics.filter((found) => found[test].pValue < TEST_LEVEL / diagnostics.length);
    if (failed.length === 0) return undefined;
    if (diagnostics.length === 1) return "";
    const few = failed.length <= 4 && listInWords(failed.map(({ column }) => column));
    return ` in ${few || `${failed.length} of ${diagnostics.length} columns`}`;
  };
  const [correlated, notNormal] = [where("ljungBox"), where("jarqueBera")];
  return [
    correlated !== undefined &&
      `The one-step forecast errors are autocorrelated${correlated} (Ljung-Box test). The model misses part of the dynamics, so its standard errors are likely too small.`,
    notNormal !== undefined &&
      `The standardised one-step forecast errors are not normal${notNormal} (Jarque-Bera test). Prefer the robust standard errors, and read the forecast bands with care.`,
  ].filter((line) => line !== false);
}

/** The summary and the warnings. `errors` and `diagnostics` are absent for a model that has no residuals. */
export function opening(
  fit: Fit,
  view: View,
  source: readonly string[],
  errors?: Residuals,
  diagnostics: readonly ColumnDiagnostics[] = [],
): Notice[] {
  const warnings = [...fit.warnings, ...failedDiagnostics(diagnostics)];
  const likelihood = fit.model.estimator
    ? `Its ${fit.degreesOfFreedom} parameters were estimated by ${fit.model.estimator.method}.`
    : `The log-likelihood is ${formatNumber(fit.logLikelihood)} with ${fit.degreesOfFreedom} parameters, and the search ${fit.converged ? "converged" : "did not converge"}.`;
  const verdict = [
    errors ? howWell(fit, errors, view) : [],
    likelihood,
    warnings.length === 0 ? "There are no warnings." : [],
  ];
  return [
    { kind: "notice", tone: "note", title: "Summary", lines: [whatWasFitted(fit, source), verdict.flat().join(" ")] },
    ...warningBox("Warnings", warnings),
  ];
}

export function provenance(fit: Fit, source: readonly string[]): Table {
  const { data, searches, optima, seed } = fit;
  const [count, missing] = [data.steps.length, data.values.filter(Number.isNaN).length];
  const rows = [
    ...source.map((line, i) => [i === 0 ? "Source" : "", line]),
    ["Rows", `${count}, from ${rowLabel(data, 0)} to ${rowLabel(data, count - 1)}, with ${missing} cells missing`],
    ["Usual step", `${formatNumber(data.dt)} years${data.frequency ? ` (${data.frequency})` : ""}`],
    ["Columns", data.columns.map(({ name }) => name).join(", ")],
    fit.model.estimator
      ? ["Search", `None: estimated by ${fit.model.estimator.method}`]
      : [
          "Search",
          `${optima[0].searches.length} of ${searches.length} starts reached this estimate, with seed ${seed}`,
        ],
    ["Data hash", `${dataHash(data).slice(0, 23)}…`],
  ];
  return table({ columns: ["Item", "Value"], rows });
}
