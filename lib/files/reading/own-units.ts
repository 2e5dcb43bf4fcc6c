// The units of series that are not rates, and the convention of volatilities. docs/reading-rules.md states these rules.
import { quantityOf, type Holding, type Volatility } from "../../data/columns.js";
import { unitIn } from "../../data/labels.js";
import { inLowRateEra } from "../../data/unit-evidence.js";
import { UNIT_NAMES, type RateUnit } from "../../data/units.js";
import { InputError } from "../../errors.js";
import { quantile } from "../../numerics/statistics.js";
import type { Context } from "./grid.js";
import type { Described } from "./meaning.js";
import { listed, quoted, settle } from "./messages.js";
import { cellUnit } from "./numbers.js";
import type { Table } from "./placement.js";
import { sampleRows, writtenSize } from "./sampling.js";

type Convention = Volatility["convention"];

/** A series whose meaning is settled. A rate has no `holds`, and `findScale` gives it its unit. */
export type Settled = Described & { readonly holds?: Holding };

/** The median size of some series' numbers, on the dates that pass. NaN if there are none. */
function medianSize(
  { layout: { grid }, dates }: Table,
  group: readonly Described[],
  passes?: (date: string) => boolean,
): number {
  const counts = (r: number): boolean => !passes || (dates !== null && passes(dates.written[dates.index[r]]));
  const sizes = group.flatMap((series) =>
    sampleRows(grid, series)
      .filter(counts)
      .map((r) => writtenSize(grid, r, series)),
  );
  return sizes.length > 0 ? quantile(sizes, 0.5) : NaN;
}

/** The unit that the cells or the labels of a series state. A title's counts only where no rates stand beside it. */
function statedUnit({ layout: { grid }, around }: Table, series: Described, alone: boolean): RateUnit | undefined {
  const texts = [
    series.name,
    ...series.details.filter((text) => !/strike|offset|moneyness/i.test(text)),
    ...series.labels,
  ];
  const carried = cellUnit(grid.rows[sampleRows(grid, series)[0]]?.[series.column]);
  const titled = new Set([around.corner, ...around.titles, ...around.footnotes].flatMap((text) => unitIn(text) ?? []));
  return (
    carried ??
    series.unit ??
    texts.map(unitIn).find(Boolean) ??
    (alone && titled.size === 1 ? [...titled][0] : undefined)
  );
}

/** Black volatilities are 10% to 100% or so, and normal ones 10 to 200 basis points. */
function inferConvention(
  table: Table,
  group: readonly Described[],
  unit: RateUnit | undefined,
  { notes }: Context,
): Convention {
  const size = medianSize(table, group);
  if (unit) return unit === "bp" || size < (unit === "percent" ? 3 : 0.03) ? "normal" : "black";
  if (size < 0.03) return "normal";
  // While rates were near zero, Black volatilities were as high as normal ones are in basis points.
  const ordinary = medianSize(table, group, (date) => !inLowRateEra(date));
  const judged = Number.isNaN(ordinary) ? size : ordinary;
  if (judged > 45 && !Number.isNaN(ordinary)) return "normal";
  const how = settle("holds", ["black", "normal"]);
  if (judged > 45 || (size > 0.45 && size < 3)) {
    const names = listed(group.map(({ name }) => quoted(name)));
    throw new InputError(
      `The volatilities in ${names}, of about ${Number(size.toPrecision(3))}, may be Black or normal. ${how} ` +
        "If they are rates, pass --holds rate.",
    );
  }
  if (Number.isNaN(ordinary))
    notes.push(`Check the volatilities: they are taken as Black, but normal ones can be this low. ${how}`);
  return "black";
}

/** The unit that gives numbers of this size an ordinary meaning. */
function unitBySize(holds: Holding, size: number): RateUnit | undefined {
  if (holds.type === "other") return "decimal";
  // An option's price may be of any size.
  if (holds.type === "price" && holds.instrument && holds.instrument !== "bond") return undefined;
  const limit = holds.type === "price" ? 2 : holds.convention === "black" ? 3 : 0.05;
  return size < limit ? "decimal" : size < 100 * limit ? "percent" : "bp";
}

/** Settles the series that hold no rates. Those that say the same of themselves are judged together. */
export function settleHoldings(table: Table, kept: readonly Described[], context: Context): Settled[] {
  const alone = kept.every(({ draft }) => draft);
  const given = alone ? context.options.unit : undefined;
  const groups = new Map<string, { unit?: RateUnit; group: Described[] }>();
  for (const series of kept) {
    const { draft } = series;
    if (!draft) continue;
    const stated = statedUnit(table, series, alone);
    const unit = context.matched ? stated : (given ?? stated);
    const key = [
      draft.type,
      draft.type === "volatility" && draft.convention,
      "instrument" in draft && draft.instrument,
      unit,
    ].join();
    groups.set(key, { unit, group: [...(groups.get(key)?.group ?? []), series] });
  }
  const settled = new Map<Described, Settled>();
  for (const { unit: stated, group } of groups.values()) {
    const said = group[0].draft?.type === "volatility" ? group[0].draft.convention : "black";
    const convention = said ?? inferConvention(table, group, stated, context);
    const holdings = group.map(
      ({ draft }) => (draft?.type === "volatility" ? { ...draft, convention } : draft) as Holding,
    );
    const unit = stated ?? unitBySize(holdings[0], medianSize(table, group));
    group.forEach((series, k) => settled.set(series, { ...series, holds: holdings[k], unit }));
    const names = listed(
      group.map(({ name }) => quoted(name)),
      3,
    );
    const quantity = quantityOf({ holds: holdings[0] })
      .replace(/y$/, "ie")
      .replace(/^[NP]/, (letter) => letter.toLowerCase());
    const judged = !stated && unit ? `, to judge by their size` : "";
    context.notes.push(
      holdings[0].type === "other"
        ? `Taken as something other than rates: ${names}.`
        : `Taken as ${quantity}s${unit ? ` in ${UNIT_NAMES[unit]}` : ""}${judged}: ${names}.`,
    );
  }
  return kept.map((series) => settled.get(series) ?? series);
}
