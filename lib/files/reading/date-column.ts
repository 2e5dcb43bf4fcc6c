// The dates of a whole column, which settle between them what one date leaves open.
import { dayNumber } from "../../data/dates.js";
import { InputError } from "../../errors.js";
import { differences, quantile } from "../../numerics/statistics.js";
import {
  LATEST_SHORT_YEAR,
  numericDate,
  toIso,
  writtenDate,
  yearField,
  type DateOrder,
  type DateParts,
} from "./date-cells.js";
import type { Cell, Context } from "./grid.js";
import type { Layout } from "./layout.js";
import { place, quoted, settle } from "./messages.js";

const ORDER_NAMES = { dmy: "day first", mdy: "month first", ymd: "year first" };

/** Whether dates run one way, without a gap far beyond the usual one. */
function isRegular(dates: readonly string[]): boolean {
  const gaps = differences(dates.map(dayNumber));
  if (gaps.length === 0) return false;
  const sizes = gaps.map(Math.abs);
  const usual = quantile(sizes, 0.5);
  return gaps.every((gap, t) => gap * gaps[0] > 0 && sizes[t] <= Math.max(10, 2.5 * usual));
}

/**
 * The order that makes every date possible. Where two do, a year or more of dates that are regular in only one of
 * them decides: the first of each month is not the first twelve days of each January.
 */
function inferOrder(cells: readonly Cell[], parts: readonly DateParts[], { notes }: Context): DateOrder {
  const open = parts.findIndex(({ order }) => !order);
  if (open < 0) return "dmy";
  const readings = (["dmy", "mdy", "ymd"] as const).map((order) => {
    const dates = parts.flatMap((date) => toIso(date, order) ?? []);
    return { order, dates, regular: dates.length === parts.length && isRegular(dates) };
  });
  const most = Math.max(...readings.map(({ dates }) => dates.length));
  let left = readings.filter(({ dates }) => dates.length === most);
  if (most < parts.length) return left[0].order;
  // Two digits of the year come first too rarely to doubt a file over, unless only that makes its dates regular.
  const yearFirstFits =
    left.length === 1 || (readings[2].regular && !left.some(({ order, regular }) => regular && order !== "ymd"));
  if (!yearFirstFits) left = left.filter(({ order }) => order !== "ymd");
  const regular = left.filter((reading) => reading.regular);
  if (regular.length === 1 && parts.length > 12) left = regular;
  const differing = parts.findIndex((_, t) => left.some(({ dates }) => dates[t] !== left[0].dates[t]));
  if (differing >= 0) {
    const meanings = left.map(({ order, dates }) => `${dates[differing]} (${ORDER_NAMES[order]})`).join(" or ");
    throw new InputError(
      `The order of day and month is ambiguous: ${quoted(cells[differing])} may be ${meanings}. ` +
        settle(
          "dateOrder",
          left.map(({ order }) => order),
        ),
    );
  }
  const shown = Math.max(
    open,
    parts.findIndex(({ order, fields }) => !order && fields[0] !== fields[1]),
  );
  notes.push(`Dates are read ${ORDER_NAMES[left[0].order]}: ${quoted(cells[shown])} is ${left[0].dates[shown]}.`);
  return left[0].order;
}

/** The ISO date of each row of the table, by its row in the grid. */
export function readDates({ grid, rows, timeColumn }: Layout, context: Context): string[] {
  const { options, notes } = context;
  // A long table repeats each date many times over, and a comparison is cheaper than a look-up.
  const cellOf = (k: number): Cell => grid.rows[rows[k]][timeColumn];
  const changes = [...rows.keys()].filter((k) => k === 0 || cellOf(k) !== cellOf(k - 1));
  const cells = [...new Set(changes.map(cellOf))];
  const refuse = (cell: Cell, why = ""): never => {
    const row = rows.find((row) => grid.rows[row][timeColumn] === cell) ?? 0;
    throw new InputError(`${place(grid, row, timeColumn)}: ${quoted(cell)} is not a date${why}.`);
  };
  const parts = cells.map((cell) => writtenDate(cell) ?? numericDate(cell) ?? refuse(cell));
  const order = options.dateOrder ?? inferOrder(cells, parts, context);
  const iso = new Map<Cell, string>();
  parts.forEach((date, k) => {
    // "15-Jan-16" is day first unless the user says otherwise.
    const told =
      options.dateOrder === "ymd" && date.order === "dmy" && date.fields[2].length < 4 ? { ...date, order } : date;
    iso.set(cells[k], toIso(told, order) ?? refuse(cells[k], date.order ? "" : ` when read ${ORDER_NAMES[order]}`));
  });
  const note = (applies: (date: DateParts) => boolean, text: string): void => {
    const k = parts.findIndex(applies);
    if (k >= 0) notes.push(`${text}: ${quoted(cells[k])} is ${iso.get(cells[k])}.`);
  };
  note(({ form }) => form === "period", "A month, quarter or year is dated by its first day");
  note(({ form }) => form === "serial", "Dates are a spreadsheet's serial numbers, counted from 1900");
  note(
    (date) => yearField(date, order).length === 2,
    `Two-digit years lie in ${LATEST_SHORT_YEAR - 99} to ${LATEST_SHORT_YEAR}`,
  );
  const dates = new Array<string>(grid.rows.length).fill("");
  changes.forEach((k, i) => dates.fill(iso.get(cellOf(k)) ?? "", rows[k], rows[changes[i + 1]]));
  return dates;
}
