// Telling the row of column names from the titles, units and notes around it.
import { bareNumberIn, maturityIn, unitIn } from "../../data/labels.js";
import { textOf, type Row } from "./grid.js";
import { isNumber, isText } from "./numbers.js";
import { DATE_WORD } from "./time-column.js";

/** The first cell of a row that names each column. */
export const NAMES_KEY =
  /^(years?|months?|maturit(y|ies)|tenors?|term|series( id| code)?|mnemonic|ticker|code|name)\b/i;

/** The first cell of a row that describes each column without naming it. */
export const DETAIL_KEY =
  /^(units?|einheit|(unit )?multiplier|dimension|currency|decimals|dezimalstellen|last update|stand vom|source|quelle|frequency|format|time format|kategorie|category|comment|kommentar|notes?|publication|exported|generated)\b/i;

function isUnit(label: string): boolean {
  return (
    label.length < 22 &&
    unitIn(label) !== undefined &&
    /^\W*(in )?(%|per|pct|bp|basis|dec|proz)/i.test(label) &&
    !/\d/.test(label)
  );
}

/** How much a row looks like the names of the given columns. Zero or less means not at all. */
function score(row: Row, timeColumn: number, columns: readonly number[]): number {
  const corner = textOf(row[timeColumn]);
  const labels = columns.map((j) => textOf(row[j])).filter((label) => label !== "");
  const dateWord = DATE_WORD.test(corner);
  if (labels.length === 0 || (!dateWord && labels.length < columns.length / 2) || DETAIL_KEY.test(corner)) return 0;
  const key = dateWord ? 3 : NAMES_KEY.test(corner) ? 2.5 : corner === "" ? 1 : 0;
  const tenors = labels.every((label) => label.length <= 20 && (maturityIn(label) ?? bareNumberIn(label)));
  if (key < 2 && labels.every(isUnit)) return 0;
  // Under an unknown first cell, numbers are names only if they rise in whole months, as maturities do.
  const ladder = labels
    .map((label) => bareNumberIn(label) ?? NaN)
    .every(
      (value, k, all) =>
        value > (all[k - 1] ?? 0) && (corner === "" || Math.abs(12 * value - Math.round(12 * value)) < 0.05),
    );
  if (key < 2 && labels.every(isNumber) && !ladder) return 0;
  const full = labels.length / columns.length;
  const distinct = new Set(labels).size === labels.length;
  // The Bundesbank gives a code and then a description, with nothing over the dates.
  const brief = 1 / (10 + labels.join("").length / labels.length);
  return (
    4 * full +
    key +
    (distinct ? 2 : 0) +
    (tenors && (key >= 2 || labels.some(isText)) ? 1.5 : 0) +
    (corner === "" && !labels.every(isNumber) ? brief : 0)
  );
}

/** The position of the row of names among the rows above the table, or -1. Of equals, the lowest wins. */
export function findHeader(above: readonly Row[], timeColumn: number, columns: readonly number[]): number {
  let [best, highest] = [-1, Number.MIN_VALUE];
  above.forEach((row, r) => {
    const points = score(row, timeColumn, columns);
    if (points >= highest) [best, highest] = [r, points];
  });
  return best;
}

/** R, and people who type tables, leave out the header's first cell. Gives it back. */
export function alignHeader(row: Row, width: number, timeColumn: number): Row {
  if (row.length !== width - 1 || DATE_WORD.test(textOf(row[timeColumn]))) return row;
  const shifted =
    timeColumn > 0
      ? DATE_WORD.test(textOf(row[timeColumn - 1]))
      : row.every((cell) => maturityIn(textOf(cell)) ?? bareNumberIn(textOf(cell)));
  return shifted ? ["", ...row] : row;
}
