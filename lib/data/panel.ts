import { InputError, requirePositive } from "../errors.js";
import { flatten, tabulate, type Matrix } from "../numerics/matrix.js";
import { requireChoice } from "./choices.js";
import { termName, type Column } from "./columns.js";
import { dayNumber, inferSpacing, type Frequency } from "./dates.js";

export { KIND_NAMES, maturitiesOf, RATE_KINDS, type Column, type RateKind } from "./columns.js";

/** One date's curve. The betas are decimals and the decay times are years. Without `tau2` it is Nelson-Siegel. */
export interface SvenssonCurve {
  readonly beta0: number;
  readonly beta1: number;
  readonly beta2: number;
  readonly beta3?: number;
  readonly tau1: number;
  readonly tau2?: number;
}

/** Quotes by date and column. Rates and volatilities are decimals: 0.05 is five percent. */
export interface Panel {
  /** ISO dates in rising order, or null for rows that are only evenly spaced, as in a simulation. */
  readonly dates: readonly string[] | null;
  readonly columns: readonly Column[];
  /** Row-major, with NaN for a missing cell. */
  readonly values: Float64Array;
  /** The years from the previous row to each row. There is one for each row. */
  readonly steps: Float64Array;
  /** The usual step, in years. */
  readonly dt: number;
  /** The spacing of the dates, or null without dates. */
  readonly frequency: Frequency | null;
  /** For a panel read from a file: what was inferred or left out, a sentence each. */
  readonly notes?: readonly string[];
  /** For a panel read from Svensson or Nelson-Siegel parameters: the curve of each date. See `svenssonRates`. */
  readonly svensson?: ReadonlyMap<string, SvenssonCurve>;
}

export interface PanelInput {
  readonly dates?: readonly string[] | null;
  /** A bare number is a maturity in years. */
  readonly columns: readonly (Column | number)[];
  /** Rows of decimals, or the same end to end. */
  readonly values: Matrix | Float64Array;
  /** Equal steps of this many years, whatever the dates say. Needed when there are no dates. */
  readonly dt?: number;
}

/** A maturity in years as a column: 0.25 is named "3M" and 10 is named "10Y". */
export function asColumn(column: Column | number): Column {
  if (typeof column !== "number") return column;
  requirePositive("A maturity", column);
  return { name: termName(column), maturity: column };
}

/**
 * Builds a panel and checks it.
 *
 * @example createPanel({ columns: [1, 10], values: [[0.02, 0.03], [0.021, NaN]], dt: 1 / 12 })
 */
export function createPanel({ dates = null, dt, ...input }: PanelInput): Panel {
  const columns = input.columns.map(asColumn);
  const width = columns.length;
  if (width === 0) throw new InputError("A panel needs at least one column.");
  if (!(input.values instanceof Float64Array)) {
    const ragged = input.values.findIndex((row) => row.length !== width);
    if (ragged >= 0) throw new InputError(`Row ${ragged + 1} does not have one value for each of ${width} columns.`);
  }
  const values = input.values instanceof Float64Array ? input.values : flatten(input.values);
  const rows = values.length / width;
  if (rows === 0) throw new InputError("A panel needs at least one row.");
  if (!Number.isInteger(rows)) throw new InputError(`${values.length} values do not fill rows of ${width} columns.`);
  if (dates && dates.length !== rows) throw new InputError(`There are ${dates.length} dates but ${rows} rows.`);
  const infinite = Math.max(values.indexOf(Infinity), values.indexOf(-Infinity));
  if (infinite >= 0) {
    throw new InputError(
      `Row ${Math.floor(infinite / width) + 1}, column ${columns[infinite % width].name} is infinite.`,
    );
  }
  const spacing = dates && inferSpacing(dates);
  if (dt === undefined) {
    if (!spacing) throw new InputError("A panel needs dates, or a step dt in years.");
    return { dates, columns, values, ...spacing };
  }
  requirePositive("The step dt", dt);
  return { dates, columns, values, dt, steps: new Float64Array(rows).fill(dt), frequency: spacing?.frequency ?? null };
}

export function columnIndex(panel: Panel, column: string | number): number {
  const index = typeof column === "number" ? column : panel.columns.findIndex(({ name }) => name === column);
  if (panel.columns[index]) return index;
  const names = panel.columns.map(({ name }) => name).join(", ");
  throw new InputError(`There is no column ${JSON.stringify(column)}. The columns are: ${names}.`);
}

/** One column of a panel, by name or by position from 0. */
export function columnValues(panel: Panel, column: string | number = 0): number[] {
  const index = columnIndex(panel, column);
  return tabulate(panel.steps.length, (t) => panel.values[t * panel.columns.length + index]);
}

/** One row of a panel, by position from 0. A negative position counts from the end. */
export function rowValues(panel: Panel, row: number): number[] {
  const [rows, width] = [panel.steps.length, panel.columns.length];
  if (!Number.isInteger(row) || row >= rows || row < -rows)
    throw new InputError(`There is no row ${row} in ${rows} rows.`);
  const offset = ((row + rows) % rows) * width;
  const values: number[] = [];
  for (let a = 0; a < width; a++) values.push(panel.values[offset + a]);
  return values;
}

/** How a message names a row: by its date where it has one. */
export function rowLabel(panel: Panel, row: number): string {
  return panel.dates?.[row] ?? `row ${row + 1}`;
}

/** The years from the first row to each row. */
export function elapsedYears(panel: Panel): number[] {
  let elapsed = 0;
  return Array.from(panel.steps, (step, t) => (t === 0 ? 0 : (elapsed += step)));
}

/** The rows from position `start` up to but not including `end`, as `Array.slice` counts them. */
export function sliceRows(panel: Panel, start: number, end?: number): Panel {
  const rows = tabulate(panel.steps.length, (t) => t).slice(start, end);
  if (rows.length === 0) throw new InputError("The selection has no rows.");
  const [first, after, width] = [rows[0], rows[0] + rows.length, panel.columns.length];
  return {
    ...panel,
    dates: panel.dates?.slice(first, after) ?? null,
    values: panel.values.slice(first * width, after * width),
    steps: panel.steps.slice(first, after).fill(panel.dt, 0, 1),
  };
}

export interface Selection {
  /** Column names, in the order wanted. */
  readonly columns?: readonly string[];
  /** The first ISO date to keep. */
  readonly from?: string;
  /** The last ISO date to keep. */
  readonly to?: string;
}

/**
 * Part of a panel. Both ends of the period are included.
 *
 * @example select(panel, { columns: ["2Y", "10Y"], from: "2008-01-01" })
 */
export function select(panel: Panel, { columns, from, to }: Selection): Panel {
  let part = panel;
  if (from !== undefined || to !== undefined) {
    const { dates } = panel;
    if (!dates) throw new InputError("This panel has no dates to select by.");
    for (const date of [from, to]) if (date !== undefined) dayNumber(date);
    const inside = (date: string): boolean => date >= (from ?? date) && date <= (to ?? date);
    if (!dates.some(inside)) {
      const period = `from ${from ?? "the start"} to ${to ?? "the end"}`;
      throw new InputError(`There are no rows ${period}: the data run from ${dates[0]} to ${dates.at(-1)}.`);
    }
    part = sliceRows(panel, dates.findIndex(inside), dates.findLastIndex(inside) + 1);
  }
  if (!columns) return part;
  if (columns.length === 0) throw new InputError("The selection has no columns.");
  const repeated = columns.find((name, k) => columns.indexOf(name) !== k);
  if (repeated !== undefined) throw new InputError(`Column "${repeated}" is selected twice.`);
  const kept = columns.map((name) => columnIndex(panel, name));
  const values = new Float64Array(part.steps.length * kept.length).map(
    (_, cell) => part.values[Math.floor(cell / kept.length) * panel.columns.length + kept[cell % kept.length]],
  );
  return { ...part, columns: kept.map((index) => panel.columns[index]), values };
}

/**
 * Gives columns new names. What they hold stays.
 *
 * @example renameColumns(panel, { DGS10: "10Y" })
 */
export function renameColumns(panel: Panel, names: Readonly<Record<string, string>>): Panel {
  const renamed = new Map(Object.entries(names).map(([old, name]) => [columnIndex(panel, old), name]));
  const columns = panel.columns.map((column, j) => ({ ...column, name: renamed.get(j) ?? column.name }));
  const repeated = columns.find(({ name }, j) => columns.findIndex((other) => other.name === name) !== j);
  if (repeated) throw new InputError(`Two columns would be named "${repeated.name}".`);
  return { ...panel, columns };
}

/**
 * Drops the rows in which any cell is missing, or with "all" only those in which every cell is. The time of a
 * dropped row passes to the next step.
 *
 * @example dropMissing(joinPanels([dollar, sterling]))
 */
export function dropMissing(panel: Panel, when: "any" | "all" = "any"): Panel {
  requireChoice("when", when, ["any", "all"]);
  const [kept, steps]: number[][] = [[], []];
  let waited = 0;
  panel.steps.forEach((step, t) => {
    waited += step;
    if (rowValues(panel, t)[when === "any" ? "some" : "every"](Number.isNaN)) return;
    steps.push(kept.length === 0 ? panel.dt : waited);
    kept.push(t);
    waited = 0;
  });
  if (kept.length === 0) throw new InputError("No row is left once those with missing cells are dropped.");
  const { dates } = panel;
  const values = flatten(kept.map((t) => rowValues(panel, t)));
  return { ...panel, dates: dates && kept.map((t) => dates[t]), values, steps: Float64Array.from(steps) };
}
