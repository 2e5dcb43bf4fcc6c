import { requireChoice } from "./choices.js";
import { elapsedYears, rowValues, type Panel } from "./panel.js";
import { RATE_UNITS, UNIT_PLACES, type RateUnit } from "./units.js";

/** Text that a spreadsheet would run as a formula, or that looks like such text once guarded. */
export const FORMULA = /^'*\s*[=+\-@\t\r]/;

/** One cell of CSV. Text that a spreadsheet would run gets a leading apostrophe; a missing number is blank. */
export function csvCell(cell: string | number): string {
  if (typeof cell === "number") return Number.isNaN(cell) ? "" : String(cell);
  const text = FORMULA.test(cell) ? `'${cell}` : cell;
  return /[",;|\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Moves the decimal point in the digits themselves: multiplying would print 0.07 as 7.000000000000001. */
function shifted(value: number, places: number): string {
  if (Number.isNaN(value)) return "";
  if (value === 0) return "0";
  const [mantissa, exponent] = Math.abs(value).toExponential().split("e");
  const [sign, digits, point] = [value < 0 ? "-" : "", mantissa.replace(".", ""), Number(exponent) + places + 1];
  if (point < -8 || point > 20) return `${sign}${mantissa}e${point - 1}`;
  if (point <= 0) return `${sign}0.${"0".repeat(-point)}${digits}`;
  return (
    sign + (point >= digits.length ? digits.padEnd(point, "0") : `${digits.slice(0, point)}.${digits.slice(point)}`)
  );
}

export interface CsvOptions {
  /** The default is percent. */
  readonly unit?: RateUnit;
}

/**
 * A panel as CSV that reads back to the same numbers. A panel without dates gets a column of elapsed years.
 *
 * @example panelToCsv(panel, { unit: "decimal" })
 */
export function panelToCsv(panel: Panel, { unit = "percent" }: CsvOptions = {}): string {
  requireChoice("unit", unit, RATE_UNITS);
  const header = [panel.dates ? "date" : "years", ...panel.columns.map(({ name }) => name)].map(csvCell);
  const rows = (panel.dates ?? elapsedYears(panel).map((years) => Number(years.toPrecision(12)))).map((time, t) => [
    time,
    ...rowValues(panel, t).map((value) => shifted(value, UNIT_PLACES[unit])),
  ]);
  return [header, ...rows].map((cells) => `${cells.join(",")}\n`).join("");
}
