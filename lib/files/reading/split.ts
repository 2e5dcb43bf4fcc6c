// Splitting text into cells. Publishers' files are ragged, with titles above the table, and csv-parse takes over a
// second to tolerate 15,000 such rows. The tests hold this against it.
import { InputError } from "../../errors.js";

/** One cell of a table set out with spaces. Dates, times and maturities may have a space inside. */
const WORD = new RegExp(
  [
    '"([^"]*)"',
    "(?:\\d\\d?\\.? [a-z]{3,9}\\.?|[a-z]{3,9}\\.? \\d\\d?,) \\d\\d(?:\\d\\d)?(?!\\S)",
    "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]* \\d{4}(?!\\S)",
    "[\\d.]{1,6} (?:(?:mo|month|yr|year|wk|week)s?|[my%])(?!\\S)",
    "\\S+(?: \\d\\d?:\\d\\d\\S*)?",
  ].join("|"),
  "gi",
);

export function splitWords(line: string): string[] {
  if (!/[^-\d.,/\sNAD]/.test(line.replaceAll("NaN", ""))) return line.trim().split(/\s+/);
  return Array.from(line.replace(/^[#%] /, "").matchAll(WORD), (match) => match[1] ?? match[0]);
}

/** The cells of the row that begins at `start`, and where it ends, which a quoted line break puts on a later line. */
function quotedRow(text: string, start: number, separator: string, row: number): { cells: string[]; end: number } {
  const cells: string[] = [];
  for (let at = start; ; at++) {
    while (text[at] === " ") at++;
    let inside = "";
    if (text[at] === '"') {
      let close = text.indexOf('"', at + 1);
      while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
      inside = text.slice(at + 1, close);
      // A mark that opens a later cell does not close this one.
      if (close < 0 || (inside.includes("\n") && !`${separator}\n `.includes(text[close + 1] ?? "\n"))) {
        throw new InputError(`Row ${row}, column ${cells.length + 1} has a quotation mark that is never closed.`);
      }
      at = close + 1;
    }
    const rest = at;
    while (at < text.length && text[at] !== separator && text[at] !== "\n") at++;
    cells.push((inside.includes('"') ? inside.replaceAll('""', '"') : inside) + text.slice(rest, at));
    if (text[at] !== separator) return { cells, end: at };
  }
}

/** A long table has this few columns, and millions of rows that repeat their dates and names. */
const NARROW = 8;
const MOST_SHARED = 20_000;

/**
 * Splits the line from `start` to `end` into as many cells as the row above, or gives up. Equal cells of a column become one string
 * while the column has few, which spares the garbage collector most of its work.
 */
function narrowSplitter(
  text: string,
  separator: string,
): (start: number, end: number, above: readonly string[]) => string[] | undefined {
  const known = Array.from({ length: NARROW }, () => new Map<string, string>());
  const code = separator.charCodeAt(0);
  return (start, end, above) => {
    const cells = above.slice();
    let j = 0;
    for (let at = start, from = start; at <= end; at++) {
      const next = at < end ? text.charCodeAt(at) : code;
      if (next === 34) return undefined;
      if (next !== code) continue;
      if (j === cells.length) return undefined;
      const cell = text.slice(from, at);
      if (cell !== above[j]) {
        const shared = known[j].size < MOST_SHARED ? known[j].get(cell) : cell;
        if (shared === undefined) known[j].set(cell, cell);
        cells[j] = shared ?? cell;
      }
      from = at + 1;
      j++;
    }
    return j === cells.length ? cells : undefined;
  };
}

/** Lines end in "\n". A space as the separator stands for any run of white space. */
export function splitRows(text: string, separator: string): string[][] {
  if (separator === " ") return text.split("\n").map(splitWords);
  const rows: string[][] = [];
  const splitNarrow = narrowSplitter(text, separator);
  for (let start = 0; start < text.length;) {
    const lineEnd = text.indexOf("\n", start);
    const above = rows[rows.length - 1];
    const narrow = lineEnd >= 0 && above?.length <= NARROW && splitNarrow(start, lineEnd, above);
    if (narrow) {
      rows.push(narrow);
      start = lineEnd + 1;
      continue;
    }
    const line = text.slice(start, lineEnd < 0 ? text.length : lineEnd);
    const quoted = line.includes('"') ? quotedRow(text, start, separator, rows.length + 1) : undefined;
    rows.push(quoted?.cells ?? line.split(separator));
    start = (quoted?.end ?? start + line.length) + 1;
  }
  return rows;
}
