import type { Labels } from "../../charts/figure.js";
import { table, type Table } from "../../charts/table.js";
import type { Panel } from "../../data/panel.js";
import { describe, type Fits } from "./experiments.js";
import { SERIES, STATISTICS, TABLE_2, type BySeries, type PublishedFit, type PublishedFits } from "./published.js";

const OURS_AND_PUBLISHED = ["Ours", "Published"];

/** Table 2, with each published figure in brackets after ours. */
export function statisticsTable(samples: BySeries<Panel>, labels: Labels): Table {
  const both = SERIES.map((name) => [describe(samples[name]), TABLE_2[name]]);
  const rows = STATISTICS.map((statistic, k) => [
    statistic,
    ...both.map(([ours, printed]) => `${ours[k].toFixed(k === 0 ? 0 : 3)} (${printed[k].toFixed(k === 0 ? 0 : 3)})`),
  ]);
  return table({ ...labels, columns: ["Statistic", ...SERIES], rows });
}

type Estimates = Omit<PublishedFit, "standardErrors"> & {
  readonly standardErrors: Readonly<Record<string, number | null>>;
};

/**
 * A part of Table 3, 4 or 5: for each model our estimates, and next to them the published ones.
 * The parameters run across the page, or down it where they are too many.
 */
export function besidePublished(fits: Fits, published: PublishedFits, labels: Labels): Table {
  const models = Object.keys(published);
  const names = [...new Set(models.flatMap((model) => Object.keys(published[model].parameters)))];
  const cells = ({ parameters, standardErrors, aic, bic }: Estimates, printed: PublishedFit): string[] => [
    ...names.map((name) =>
      name in printed.parameters
        ? `${parameters[name].toFixed(3)} (${standardErrors[name]?.toFixed(3) ?? "none"})`
        : "",
    ),
    aic.toFixed(2),
    bic.toFixed(2),
  ];
  const rows = models.flatMap((model) =>
    [fits[model], published[model]].map((one, k) => [
      k === 0 ? model : "",
      OURS_AND_PUBLISHED[k],
      ...cells(one, published[model]),
    ]),
  );
  const figures = [...names, "AIC", "BIC"];
  if (names.length <= 4) return table({ ...labels, columns: ["Model", "Source", ...figures], rows });
  const columns = ["Parameter", ...models.flatMap((model) => [`${model}, ours`, `${model}, published`])];
  return table({ ...labels, columns, rows: figures.map((name, k) => [name, ...rows.map((row) => row[k + 2])]) });
}
