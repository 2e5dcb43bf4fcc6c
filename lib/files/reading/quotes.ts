// From the cells of the chosen series to rows of decimals, one for each date.
import { UNIT_PLACES } from "../../data/units.js";
import { InputError } from "../../errors.js";
import { textOf, type Cell, type Context, type Grid } from "./grid.js";
import { requireWithin } from "./limits.js";
import type { Described } from "./meaning.js";
import { counted, listed, place, quoted, settle } from "./messages.js";
import { isNumber, parseNumber } from "./numbers.js";
import { SENTINELS, type Scale } from "./scale.js";

/** Where the rows of a grid go. */
export interface Placement {
  /** The panel's row for each row of the grid, or -1 for one that is not wanted. */
  readonly targets: Int32Array;
  /** How a message names each row of the panel. */
  readonly labels: readonly string[];
}

function badCell(grid: Grid, row: number, { column, name }: Described): InputError {
  const cell = grid.rows[row][column];
  const advice = isNumber(cell)
    ? `Its decimal mark is not that of the other cells. Correct it, or: ${settle("decimal", ["point", "comma"])}`
    : `If it stands for a missing value: ${settle("missing", [quoted(cell)])}`;
  return new InputError(`${place(grid, row, column, name)}: ${quoted(cell)} is not a number. ${advice}`);
}

/** Row-major decimals, with NaN for a missing cell. */
export function readQuotes(
  grid: Grid,
  kept: readonly Described[],
  { targets, labels }: Placement,
  { mark, units }: Scale,
  { options, notes }: Context,
): Float64Array {
  const width = kept.length;
  requireWithin("cells", labels.length * width);
  const values = new Float64Array(labels.length * width).fill(NaN);
  const missing = options.missing && new Set(options.missing.map(textOf));
  const sentinels = new Set<Cell>();
  const repeatedDates = new Set<string>();
  const counts = new Int32Array(labels.length);
  const sources = new Int32Array(labels.length);
  kept.forEach((series, j) => {
    const { column, rows, name } = series;
    const places = UNIT_PLACES[units[j]];
    // -99 basis points is a rate that markets have seen.
    const codes = SENTINELS.filter((code) => units[j] !== "bp" || Math.abs(code) > 100).map(
      (code) => parseNumber(String(code), ".", places) ?? NaN,
    );
    const least = Math.min(...codes.map(Math.abs)) * 0.999;
    counts.fill(0);
    for (const r of rows) {
      const t = targets[r];
      const cell = grid.rows[r][column];
      if (t < 0 || missing?.has(textOf(cell))) continue;
      const value = parseNumber(cell, mark, places);
      if (value === undefined) throw badCell(grid, r, series);
      if (Number.isNaN(value)) continue;
      if (Math.abs(value) >= least && codes.some((code) => Math.abs(code - value) < 1e-12)) {
        sentinels.add(textOf(cell));
        continue;
      }
      const at = t * width + j;
      if (++counts[t] === 1) {
        values[at] = value;
        sources[t] = r;
        continue;
      }
      repeatedDates.add(labels[t]);
      if (options.duplicates === "last") values[at] = value;
      else if (options.duplicates === "average") values[at] += (value - values[at]) / counts[t];
      else if (!options.duplicates && value !== values[at]) {
        const both = [sources[t], r].map(
          (row) => `${textOf(grid.rows[row][column])} in ${grid.transposed ? "column" : "row"} ${row + 1}`,
        );
        throw new InputError(
          `Column ${quoted(name)} has two values for ${labels[t]}: ${both.join(" and ")}. ${settle("duplicates", ["first", "last", "average"])}`,
        );
      }
    }
  });
  if (sentinels.size > 0) notes.push(`Taken as missing: ${listed([...sentinels].map(quoted))}.`);
  if (repeatedDates.size > 0) {
    const rule = options.duplicates ? `keeping the ${options.duplicates}` : "whose values agree";
    notes.push(
      `Merged the rows of ${counted(repeatedDates.size, "repeated date")}, ${rule}: ${listed([...repeatedDates])}.`,
    );
  }
  return values;
}
