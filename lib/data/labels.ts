// What the words at the head of a column say about its maturity, kind and unit.
import type { RateKind } from "./panel.js";
import { knownSeries } from "./series-codes.js";
import type { RateUnit } from "./units.js";

const PER_YEAR: readonly (readonly [string, number])[] = [
  ["y|yrs?|years?|j|jahren?|jahr|ans?|años?|anos?|anni|jaar|år|年", 1],
  ["m|mos?|mths?|mons?|months?|monate?|mois|mes|meses|mesi|maand(?:en)?|mån|mnd|月|ヶ月|个月", 12],
  ["w|wks?|weeks?|wochen?", 365 / 7],
  ["d|days?|tage?", 365],
];
const UNITS = PER_YEAR.map(([words]) => words).join("|");
const UNIT_PATTERNS = PER_YEAR.map(([words]) => new RegExp(`^(?:${words})$`));
const NUMBER_WORDS: Readonly<Record<string, number>> = {
  ...Object.fromEntries(
    "one two three four five six seven eight nine ten eleven twelve".split(" ").map((word, k) => [word, k + 1]),
  ),
  fifteen: 15,
  eighteen: 18,
  twenty: 20,
  "twenty-five": 25,
  thirty: 30,
  forty: 40,
  fifty: 50,
};
const SPELLED = new RegExp(
  `\\b(twenty-five|${Object.keys(NUMBER_WORDS).join("|")})(?=[ -](?:year|month|week|day))`,
  "g",
);
const NUMBER_FIRST = new RegExp(`(?<![\\d/])(\\d{1,4}(?:[.,]\\d+)?)[ _.-]?(${UNITS})(?!\\p{L})`, "gu");
const UNIT_FIRST = /^(y|yr|year|m|month)s?[ _.]?(\d{1,3}(?:\.\d+)?)$/;
/** Where a name may hold no point, 1.5 is written 1p5 or 1_5. */
const POINTLESS = /(?<=\d)p(?=\d)|(?<=(?:^x?|[ _])0)_(?=\d)|(?<=(?:^x?|[ _])\d\d?)_(?=(?:50?|25|75)(?!\d))/g;
/** The "vs 6M" of a swap. */
const FLOATING_LEG = /(?<=\d ?y.*) (?:vs?\.?|versus) ?(?:[136]|12) ?m\b/;
/** A range of maturities, such as "3-5 years". */
const BUCKET = new RegExp(`(?:^|[ (])\\d\\d?(?:-| to )\\d\\d?[ -]?(?:${UNITS})(?!\\p{L})`, "u");

function inYears(count: string, unit: string): number {
  return Number(count.replace(",", ".")) / PER_YEAR[UNIT_PATTERNS.findIndex((pattern) => pattern.test(unit))][1];
}

/**
 * The one maturity that a label names, in years. A label that names two, as a spread or a forward does, has none.
 *
 * @example maturityIn("1.5 Month") // 0.125
 */
export function maturityIn(label: string): number | null {
  const known = knownSeries(label);
  if (known) return known.maturity;
  const text = label
    .normalize("NFKC")
    .toLowerCase()
    .replace(SPELLED, (word) => String(NUMBER_WORDS[word]))
    .replace(POINTLESS, ".")
    .replace(FLOATING_LEG, "");
  if (BUCKET.test(text)) return null;
  if (/^(o\/?n|overnight)$/.test(text)) return 1 / 365;
  const reversed = UNIT_FIRST.exec(text);
  if (reversed) return inYears(reversed[2], reversed[1]) || null;
  const compound = /(?<![\d.])(\d+)[ -]?y(?:ears?)? ?(\d|1[01])[ -]?m(?:onths?)?(?!\p{L})/u.exec(text);
  if (compound) return Number(compound[1]) + Number(compound[2]) / 12;
  if (/\dy\d+y/.test(text)) return null;
  // Inside a code, D is more often "daily" than "days".
  const tenors = [...text.replace(/(?<=[a-z]\d+)[dw]\b/g, "").matchAll(NUMBER_FIRST)];
  const [years, other] = new Set(tenors.map(([, count, unit]) => inYears(count, unit)));
  return other === undefined && years > 0 && years <= 100 ? years : null;
}

/** The number in a label like "0.5" or "1/4", or "X10" and "yield_10" as R and Stata rename it. Its unit is not known. */
export function bareNumberIn(label: string): number | undefined {
  const fraction = /^([13])\/([24]|12|52)$/.exec(label);
  if (fraction) return Number(fraction[1]) / Number(fraction[2]);
  const match = /^(?:x|(?:yield|zero|spot|par|swap|maturity|tenor)[ _]?)?(\d{1,5}(?:[.,]\d+)?(?:e[-+]0\d)?)$/i.exec(
    label.normalize("NFKC").replace(POINTLESS, "."),
  );
  return match ? Number(match[1].replace(",", ".")) : undefined;
}

/**
 * The numbers in names like y3 and y120, if y may stand for "yield" and not for "years": because they form a ladder of
 * months, or because the user has `told` their unit. Otherwise empty.
 */
export function yieldNumbers(names: readonly string[], told = false): (number | undefined)[] {
  const numbers = names.map((name) => Number(/^y[ _.]?(\d{1,3})$/i.exec(name)?.[1]) || undefined);
  const found = numbers.flatMap((value) => value ?? []);
  const quarters = found.includes(6) && found.includes(12) && found.every((value) => value < 3 || value % 3 === 0);
  return told || quarters || found.some((value) => value > 50) ? numbers : [];
}

/** The one key whose pattern the text matches. */
function soleMatch<Key extends string>(text: string, patterns: Readonly<Record<Key, RegExp>>): Key | undefined {
  const keys = (Object.keys(patterns) as Key[]).filter((key) => patterns[key].test(text));
  return keys.length === 1 ? keys[0] : undefined;
}

/** The one kind of rate that a label or a title names. */
export function kindIn(label: string): RateKind | undefined {
  const known = knownSeries(label)?.kind;
  if (known) return known;
  const text = label.toLowerCase().replace(/[_.\d]/g, " ");
  const kind = soleMatch(text, {
    zero: /\b(zeros?|spot|zcb?|zero ?coupon|fama.?bliss|liu.?wu)\b/,
    par: /\bpar\b(?! swap| an)|constant.maturity|\bcmt\b/,
    forward: /\b(forwards?|fwds?)\b/,
  });
  // A zero or forward curve may be built from swaps, and a swap rate is a par rate.
  return (kind ?? "par") === "par" && /\b(swaps?|irs)\b/.test(text) ? "swap" : kind;
}

/** The one unit that a label or a note states. "Up 25 bp" and "two decimal places" state none. */
export function unitIn(label: string): RateUnit | undefined {
  return soleMatch(label.toLowerCase().replaceAll("_", " "), {
    percent: /(?<!\d ?)(%|\b(per ?cent|percentages?|pct|pcpa|prozent|pourcent(age)?|porcentaje)\b)/,
    bp: /(?<!\d ?)\b(bps?|basis ?points?|basispunkte?n?)\b/,
    decimal:
      /(^|[([]|, |\b(in|as|as a|units?\W*) ?)(decimals?|fractions?)\b(?! ?(places?|points?|marks?|commas?|sep|\W+\d))/,
  });
}

/** Names of columns that hold numbers, but not rates. */
export const NOT_A_RATE =
  /^(tau ?\d?|year|month|day|week|quarter|index|id|row|obs|n|no\.?|#|count|unnamed: ?\d+)$|(^|[ _])(volume|change|flags?|status|footnotes?( id)?|discount.factors?)($|[ _])/i;
