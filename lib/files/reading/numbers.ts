import { UNIT_PLACES, type RateUnit } from "../../data/units.js";
import { InputError } from "../../errors.js";
import { textOf, type Cell, type Context } from "./grid.js";
import { quoted, settle } from "./messages.js";

/** The decimal mark. Undefined lets either pass. */
export type Mark = "." | "," | undefined;

const POWERS = Array.from({ length: 23 }, (_, k) => Number(`1e${k}`));
const EXPONENTS = ["", "e-1", "e-2", "e-3", "e-4"];
const MISSING =
  /^(|\.+|…|[-–—]+|:|\?|\*+|x|n[./ ]?[adc]\.?|n\.?v\.?|k\.a\.|<na>|nan|nat|null|none|nil|missing|#n\/?[avdb]( .*)?|#(saknas!|puuttuu!|i\/t|н\/д|yok)|\\n|\.[a-z]|(bank )?holiday|closed|no data|not available)$/i;
const NUMBER = /^([-+]?) ?(\d[\d.,' ]*|[.,]\d+)(?:e([-+]?\d{1,3}))? ?(%|bps?)?$/i;

/**
 * Plain digits, which nearly all cells are. Up to 15 of them and a power of ten are both exact in a double, so
 * their quotient is the nearest double to the decimal, as `Number` would give at several times the cost.
 */
function plainNumber(text: string, mark: Mark, places: number): number | undefined {
  const negative = text.charCodeAt(0) === 45;
  const percent = text.charCodeAt(text.length - 1) === 37;
  const end = percent ? text.length - 1 : text.length;
  const shift = percent ? UNIT_PLACES.percent : places;
  const markCode = mark === "," ? 44 : 46;
  let mantissa = 0;
  let digits = 0;
  let point = -1;
  for (let i = negative ? 1 : 0; i < end; i++) {
    const code = text.charCodeAt(i);
    if (code >= 48 && code <= 57) {
      mantissa = 10 * mantissa + (code - 48);
      digits++;
    } else if (point < 0 && code === markCode) point = digits;
    else return undefined;
  }
  if (digits === 0 || digits > 100) return undefined;
  if (digits <= 15) return (negative ? -mantissa : mantissa) / POWERS[(point < 0 ? 0 : digits - point) + shift];
  return Number((mark === "," ? text.replace(",", ".") : text).slice(0, end) + EXPONENTS[shift]);
}

function numberParts(cell: string): RegExpExecArray | null {
  const text = textOf(cell).normalize("NFKC");
  return NUMBER.exec(text.replace(/^[−–‐]/, "-").replace(/^\((.*)\)$|^(\d.*)-$/, "-$1$2"));
}

/** The unit that a cell carries with it, as "5.2%" does. */
export function cellUnit(cell: Cell): RateUnit | undefined {
  if (typeof cell !== "string" || /\d$/.test(cell)) return undefined;
  const suffix = numberParts(cell)?.[4];
  return suffix === undefined ? undefined : suffix === "%" ? "percent" : "bp";
}

/**
 * A cell's number divided by 10 to the power of `places`, or by what its own unit asks. NaN for a missing value,
 * and undefined for anything else. Only basis points are large enough to have their thousands grouped.
 */
export function parseNumber(
  cell: Cell,
  mark: Mark,
  places = 0,
  grouped = places === UNIT_PLACES.bp,
): number | undefined {
  if (typeof cell === "number") return Number.isFinite(cell) || Number.isNaN(cell) ? cell / POWERS[places] : undefined;
  if (cell === undefined || cell === "") return NaN;
  const plain = plainNumber(cell, mark, places) ?? plainNumber(cell.trim(), mark, places);
  if (plain !== undefined) return plain;
  if (MISSING.test(cell)) return NaN;
  const parts = numberParts(cell);
  if (!parts) return MISSING.test(textOf(cell)) ? NaN : undefined;
  const [, sign, body, exponent = 0, suffix] = parts;
  const point = mark ?? (body.lastIndexOf(",") > body.lastIndexOf(".") ? "," : ".");
  const [whole, fraction = "", extra] = body.trim().split(point);
  const thousands = grouped && /^[1-9]\d{0,2}([.,' ]\d{3})+$/.test(whole);
  if (extra !== undefined || /\D/.test(fraction) || (/\D/.test(whole) && !thousands)) return undefined;
  const shift = suffix === undefined ? places : UNIT_PLACES[suffix === "%" ? "percent" : "bp"];
  const value = Number(`${sign}${whole.replace(/\D/g, "")}.${fraction}e${Number(exponent) - shift}`);
  return Number.isFinite(value) ? value : undefined;
}

/** Whether a cell is a number under either decimal mark. */
export function isNumber(cell: Cell): boolean {
  return Number.isFinite(parseNumber(cell, undefined, 0, true));
}

/** Whether a cell is neither a number nor a missing value. */
export function isText(cell: Cell): boolean {
  return parseNumber(cell, undefined, 0, true) === undefined;
}

/** The decimal mark of a table, from a sample of its cells. Among basis points, 1,210 may be over a thousand. */
export function inferMark(cells: readonly Cell[], basisPoints: boolean, { options, notes }: Context): Mark {
  if (options.decimal) return options.decimal === "comma" ? "," : ".";
  const numbers = cells.filter((cell): cell is string => typeof cell === "string" && isNumber(cell));
  const last = (text: string): string | undefined => /([.,])[^.,]*$/.exec(text)?.[1];
  const marked = numbers.filter(last);
  if (marked.length === 0) return undefined;
  const certain = marked.filter((text) => !/^\s*-?[1-9]\d{0,2}[.,]\d{3}\s*$/.test(text));
  // A lone 999 is a code for a missing value, and says nothing of the size of the others.
  const thousands =
    (basisPoints && marked.every((text) => /^\s*[1-9][.,]/.test(text))) ||
    numbers.some((text) => /^\s*(?!999)[1-9]\d\d\s*$/.test(text));
  if (certain.length === 0 && thousands) {
    const doubt = `${quoted(marked[0])} may have a decimal mark or a thousands separator.`;
    throw new InputError(`${doubt} ${settle("decimal", ["point", "comma"])}`);
  }
  const votes = certain.length > 0 ? certain : marked;
  if (votes.filter((text) => last(text) === ",").length <= votes.length / 2) return ".";
  notes.push("Numbers have a decimal comma.");
  return ",";
}
