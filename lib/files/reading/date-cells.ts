// The spellings of one date.
import { isoDate } from "../../data/dates.js";
import { textOf, type Cell } from "./grid.js";

export type DateOrder = "dmy" | "mdy" | "ymd";

/** Three numbers as they are written, and their order if the spelling tells it. */
export interface DateParts {
  readonly fields: readonly [string, string, string];
  readonly order?: DateOrder;
  /** What had to be supplied: the first day of a longer period, a spreadsheet's day zero, or the start of an era. */
  readonly form?: "period" | "serial" | "era";
}

// English, German, French, Spanish, Italian, Portuguese and Dutch, without accents.
const MONTHS = [
  "jan(uary?|v|vier|eiro|uari)?|ene(ro)?|gen(naio)?",
  "feb(ruary?|rero|braio|ruari)?|fev(r|rier|ereiro)?",
  "mar(ch|z|s|zo|co)?|mrz|mrt|maart",
  "apr(il|ile)?|avr(il)?|abr(il)?",
  "mayo?|maio?|mag(gio)?|mei",
  "jun(e|i|io|ho)?|juin|giu(gno)?",
  "jul(y|i|io|ho)?|juil(let)?|lug(lio)?",
  "aug(ust|ustus)?|aout|ago(sto)?",
  "sep(t|tember|tembre|tiembre)?|set(tembre|embro)?",
  "o[ck]t(ober|obre|ubre)?|ott(obre)?|out(ubro)?",
  "nov(ember|embre|iembre|embro)?",
  "de[cz](ember|embre|embro)?|dic(iembre|embre)?",
].map((names) => new RegExp(`^(${names})$`));

const TIME = /(?:t|,? )\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)? ?(?:[ap]m)? ?(?:z|utc|gmt|[-+]\d\d(?::?\d\d)?)?$/;
const WEEKDAY = /^(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\b\.?,? /;

function period(year: string, month: number | string): DateParts {
  return { fields: [year, String(month), "1"], order: "ymd", form: "period" };
}

/** The year before the first of each Japanese era, and of Taiwan's calendar. */
const ERAS: readonly (readonly [RegExp, number])[] = [
  [/^(m|明治?)$/i, 1867],
  [/^(t|大正?)$/i, 1911],
  [/^(s|昭和?)$/i, 1925],
  [/^(h|平成?)$/i, 1988],
  [/^(r|令和?)$/i, 2018],
  [/^民[國国]$/, 1911],
];

/** H31.4.15 or 令和元年5月7日, in which the years count from the start of an era. Taiwan also writes 113/01/02. */
function eraDate(raw: string): DateParts | undefined {
  const match = /^(\p{L}{0,2}?)[ .]?(\d{1,3}|元) ?[./年-] ?(\d\d?) ?(?:[./月-] ?(\d\d?) ?日?|月)$/u.exec(
    raw.normalize("NFKC"),
  );
  if (!match) return undefined;
  const [, era, count, month, day] = match;
  const start = era === "" && /^1[0-4]\d$/.test(count) ? 1911 : ERAS.find(([pattern]) => pattern.test(era))?.[1];
  if (!start) return undefined;
  const year = String(start + (count === "元" ? 1 : Number(count)));
  return day ? { fields: [year, month, day], order: "ymd", form: "era" } : period(year, month);
}

function withMonthName(text: string): DateParts | undefined {
  const tokens: string[] = text.replace(/(?<=\d)(st|nd|rd|th)\b| (de|of)(?= )/g, "").match(/[a-z]+|\d+/g) ?? [];
  const at = tokens.findIndex((token) => /^[a-z]/.test(token));
  const month = String(MONTHS.findIndex((pattern) => pattern.test(tokens[at] ?? "")) + 1);
  const numbers = tokens.toSpliced(at, 1);
  if (month === "0" || !numbers.every((token) => /^(\d\d?|\d{4})$/.test(token))) return undefined;
  const [a, b] = numbers;
  if (numbers.length === 1) return a.length === 4 || (at === 0 && a.length === 2) ? period(a, month) : undefined;
  if (numbers.length !== 2) return undefined;
  return { fields: [a, month, b], order: a.length === 4 ? "ymd" : "dmy" };
}

/** The parts of a cell that can only be meant as a date, though it may be an impossible one. */
export function writtenDate(cell: Cell): DateParts | undefined {
  const raw = textOf(cell);
  if (raw.length < 5 || raw.length > 45) return undefined;
  let match = /^(\d{4})-(\d\d)-(\d\d)$/.exec(raw) ?? /^(1[6-9]\d\d|2[01]\d\d)(\d\d)(\d\d)(?:\.0)?$/.exec(raw);
  if (match) return { fields: [match[1], match[2], match[3]], order: "ymd" };
  if (/^-?\d*[.,]?\d*$/.test(raw)) return undefined;
  const era = eraDate(raw);
  if (era) return era;
  const plain = raw
    .replace(/[년월] ?/g, "-")
    .replace(/일$/, "")
    .normalize("NFKD")
    .replace(/\p{M}|^'|^="?|"$/gu, "")
    .toLowerCase();
  const text = plain
    .replace(TIME, "")
    .replace(WEEKDAY, "")
    .replace(/[年月]/g, "-")
    .replace(/[-日.]$/, "");
  if ((match = /^(\d{4}|\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d?)$/.exec(text))) {
    return { fields: [match[1], match[3], match[4]], order: match[1].length === 4 ? "ymd" : undefined };
  }
  if ((match = /^(\d{4})(?:[-/:]| ?-?m)(\d\d?)$/.exec(text))) return period(match[1], match[2]);
  if ((match = /^(\d\d?)[-/](\d{4})$/.exec(text))) return period(match[2], match[1]);
  if ((match = /^(\d{4})[-: ]?q([1-4])$/.exec(text))) return period(match[1], 3 * Number(match[2]) - 2);
  if ((match = /^q([1-4])[-/ ]?(\d{4})$/.exec(text))) return period(match[2], 3 * Number(match[1]) - 2);
  return withMonthName(text);
}

/** The date of a spreadsheet's serial number, whose day zero is 1899-12-30 for all dates from March 1900 on. */
export function serialDate(serial: number): string {
  return isoDate(Math.floor(serial + 1e-6) - 25_569);
}

/** The parts of a number that may be a date: 1994, 199401, or a spreadsheet's 34335. */
export function numericDate(cell: Cell): DateParts | undefined {
  const text = textOf(cell).replace(/\.0+$/, "");
  const match = /^(1[6-9]\d\d|2[01]\d\d)(0[1-9]|1[0-2])?$/.exec(text);
  if (match) return period(match[1], match[2] ?? 1);
  if (!/^[1-7]\d{4}(\.\d+)?$/.test(text)) return undefined;
  const [year, month, day] = serialDate(Number(text)).split("-");
  return { fields: [year, month, day], order: "ymd", form: "serial" };
}

/** Two-digit years are placed in the hundred years that end with this one. */
export const LATEST_SHORT_YEAR = new Date().getUTCFullYear() + 5;

export function yearField({ fields, order }: DateParts, assumed: DateOrder): string {
  return fields[(order ?? assumed).indexOf("y")];
}

/** The ISO date, or undefined if there is no such day. `assumed` is the order of parts that do not tell theirs. */
export function toIso(parts: DateParts, assumed: DateOrder): string | undefined {
  const order = parts.order ?? assumed;
  const written = parts.fields[order.indexOf("y")];
  const month = parts.fields[order.indexOf("m")];
  const day = parts.fields[order.indexOf("d")];
  if (written.length === 1 || day.length > 2) return undefined;
  const year =
    written.length === 4 ? Number(written) : LATEST_SHORT_YEAR - ((LATEST_SHORT_YEAR - Number(written)) % 100);
  const date = new Date(Date.UTC(year, Number(month) - 1, Number(day)));
  if (year < 1000 || date.getUTCMonth() !== Number(month) - 1) return undefined;
  return `${year}-${month.padStart(2, "0")}-${day.padStart(2, "0")}`;
}
