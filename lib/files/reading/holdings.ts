// Which series hold something other than rates, and the contract behind each.
import { forEachColumn } from "../../data/annotation.js";
import type { ContractTerms, Holding } from "../../data/columns.js";
import {
  bareNumberIn,
  DISCOUNT_FACTOR,
  kindIn,
  maturityIn,
  NOT_A_RATE,
  OTHER_QUANTITY,
  unitIn,
} from "../../data/labels.js";
import { optionTimes, optionWords, pairIn, type OptionWords } from "../../data/option-labels.js";
import { knownSeries } from "../../data/series-codes.js";
import { PER_YEAR, unitOfHeading } from "../../data/time-words.js";
import type { Context, Grid } from "./grid.js";
import type { Series } from "./layout.js";
import type { Surroundings } from "./meaning.js";
import { parseNumber } from "./numbers.js";
import { typicalSize } from "./sampling.js";

/** What a series holds, as far as its words tell. The numbers may yet have to tell a volatility's convention. */
export type Draft = Exclude<Holding, { type: "volatility" }> | (OptionWords & { readonly type: "volatility" });

const RATE_WORD = /(?<![a-z])(rates?|yields?|ytm|spreads?|libor|euribor|forward|fwd|fras?|coupon)(?![a-z])/i;
const PRICE_WORD = /(?<![a-z])(prices?|kurs|prix|pre[cç]i?o|prezzo|futures?|bonds?|zcb)(?![a-z])/i;

const STRIKE_FIELD = /strike|moneyness|offset|^k$/i;
const EXPIRY_FIELD = /expir|option|exercise|^exp$/i;
const TENOR_FIELD = /tenor|swap|underlying|tail|term|length|matur/i;

function field({ fields = [] }: Series, heading: RegExp, but?: RegExp): readonly [string, string] | undefined {
  return fields.find(([name]) => heading.test(name) && !but?.test(name));
}

/** The contract that the keys of a long table, or the rows of a header, spell out. */
function fieldTerms(one: Series, strikes: readonly number[]): ContractTerms {
  const years = ([heading, value]: readonly [string, string] = ["", ""]): number | undefined =>
    maturityIn(value) ?? ((bareNumberIn(value) ?? 0) / PER_YEAR[unitOfHeading(heading) ?? "years"] || undefined);
  const [expiry, tenor] = [years(field(one, EXPIRY_FIELD)), years(field(one, TENOR_FIELD, EXPIRY_FIELD))];
  const times = expiry && tenor ? { expiry, tenor } : (expiry ?? tenor) ? { expiry: expiry ?? tenor } : {};
  const [heading, value] = field(one, STRIKE_FIELD) ?? ["", ""];
  const number = /\d$/.test(value) ? parseNumber(value, undefined) : undefined;
  if (number === undefined) {
    const { strike, strikeOffset } = optionWords(value);
    return { ...times, ...(strike !== undefined && { strike }), ...(strikeOffset && { strikeOffset }) };
  }
  const largest = Math.max(...strikes.map(Math.abs));
  const unit = unitIn(heading) ?? (largest >= 25 ? "bp" : largest < 0.2 ? "decimal" : "percent");
  const strike = parseNumber(value, undefined, { bp: 4, percent: 2, decimal: 0 }[unit]);
  const relative = /moneyness|offset|spread|rel|atm/i.test(heading) || (unit === "bp" && Math.min(...strikes) <= 0);
  return { ...times, ...(relative ? { strike: "ATM", ...(strike && { strikeOffset: strike }) } : { strike }) };
}

function merged(texts: readonly string[]): OptionWords {
  return texts.reduceRight<OptionWords>((words, text) => ({ ...words, ...optionWords(text) }), {});
}

/** The option that a series quotes, from its own words and those around the table. */
function optionDraft(
  one: Series,
  table: OptionWords,
  strikes: readonly number[],
  size: () => number,
): Draft | undefined {
  const texts = [one.name, ...one.labels];
  const own = merged([...texts, ...one.details.filter((detail) => !STRIKE_FIELD.test(detail))]);
  const fields = fieldTerms(one, strikes);
  const paired = texts.some(pairIn) || fields.tenor !== undefined;
  const words = { ...table, ...own };
  // A pair of times alone may be a forward rate's, and "cap" a limit on one.
  const rate = !own.type && texts.some((text) => kindIn(text) ?? knownSeries(text) ?? RATE_WORD.test(text));
  const implied = words.instrument === "swaption" || ((paired || words.instrument) && size() > 10);
  const type = rate ? undefined : (words.type ?? (implied ? "volatility" : undefined));
  // Alone, "Vol." is as often the volume.
  const dated = paired || fields.expiry || texts.some((text) => maturityIn(text) ?? bareNumberIn(text));
  if (!type || (!words.instrument && !words.convention && !dated)) return undefined;
  if (!words.instrument && !words.convention && size() > 1000) return { type: "other" };
  const times = texts.map((text) => optionTimes(text, words.instrument)).find(({ expiry }) => expiry);
  const spelt = fields.tenor || !times?.tenor ? fields : { ...fields, ...times };
  const { convention, shift, ...terms } = { ...times, ...words, ...spelt };
  const instrument = terms.instrument ?? (terms.tenor ? "swaption" : undefined);
  const contract = { ...terms, ...(instrument && { instrument }) };
  if (type === "price") return { ...contract, type };
  return { ...contract, type, ...(convention && { convention }), ...(shift && { shift }) };
}

/** Many sites head a yield "Price", so the numbers must be those of prices too. */
function priceDraft(
  one: Series,
  titles: readonly string[],
  besideOptions: boolean,
  size: () => number,
): Draft | undefined {
  const own = [one.name, ...one.labels];
  const said = (pattern: RegExp, texts: readonly string[]): boolean => texts.some((text) => pattern.test(text));
  const bond = { type: "price", instrument: "bond" } as const;
  const released = /^bond [\d.]+[my]$/i.test(one.name);
  if (said(DISCOUNT_FACTOR, own) || (released && besideOptions)) return bond;
  const texts = [...own, ...titles];
  if (said(RATE_WORD, own) || [...texts, ...one.details].some((text) => unitIn(text) === "bp")) return undefined;
  if (said(DISCOUNT_FACTOR, titles) && !said(RATE_WORD, titles) && size() <= 1.2) return bond;
  if (released && size() > 5000) return bond;
  const priced = said(PRICE_WORD, own) || titles.some((text) => /price/i.test(text));
  if (!priced || said(/yield|spread|cds/i, titles) || !(size() > 50 && size() < 160)) return undefined;
  return released || said(/zero|zcb|strip/i, texts) ? bond : { type: "price" };
}

/** What the titles say of every series. A file's name, or a lone word, counts only if the numbers are too high for rates. */
function tableWords(series: readonly Series[], around: Surroundings, size: (one: Series) => number): OptionWords {
  const titles = [around.corner, ...around.titles];
  const [titled, all] = [merged(titles), merged([...titles, ...around.sources])];
  const some = series.filter(({ name, labels }) => merged([name, ...labels]).type);
  const plain =
    titled.type && (titled.instrument ?? titles.some((text) => /(black|normal|bachelier|implied)\S* vol/i.test(text)));
  const likely = (all.type ?? all.instrument) && series.every((one) => pairIn(one.name) ?? size(one) > 10);
  if (some.length === series.length || (some.length === 0 && (plain || likely))) return all;
  return {};
}

/** What `--holds` makes of a draft. A convention goes to the volatilities, or to all if none were recognised. */
function overruled(
  drafts: readonly (Draft | undefined)[],
  series: readonly Series[],
  context: Context,
): (Draft | undefined)[] {
  const { holds } = context.options;
  if (holds === "rate") return drafts.map(() => undefined);
  const type = holds === "black" || holds === "normal" ? "volatility" : holds;
  const all = !context.matched && !drafts.some((draft) => draft?.type === type);
  return drafts.map((draft, k) => {
    if (!holds || !(all || draft?.type === type)) return draft;
    if (holds === "other") return { type: holds };
    const { convention, shift, ...named } = optionWords(series[k].name);
    const terms = draft ?? { ...named, ...optionTimes(series[k].name, named.instrument) };
    return holds === "price" ? { ...terms, type: holds } : { ...terms, type: "volatility", convention: holds };
  });
}

/** For each series, undefined if it holds a rate. */
export function findHoldings(
  grid: Grid,
  series: readonly Series[],
  around: Surroundings,
  context: Context,
): (Draft | undefined)[] {
  const told = forEachColumn(around.annotation?.holdings, series.length);
  if (told) return overruled(told, series, context);
  const size = (one: Series): number => typicalSize(grid, one);
  const table = around.annotation ? {} : tableWords(series, around, size);
  const strikes = series
    .map((one) => parseNumber(field(one, STRIKE_FIELD)?.[1], undefined) ?? NaN)
    .filter(Number.isFinite);
  const options = series.map((one) => {
    if (!around.annotation) return optionDraft(one, table, strikes, () => size(one));
    // Termlab names every volatility that it writes, with its convention, so in its own files nothing else makes one.
    const draft = optionDraft(one, table, strikes, () => 0);
    return draft?.type === "volatility" && !draft.convention ? undefined : draft;
  });
  const titles = [around.corner, ...around.titles, ...around.sources];
  const drafts = series.map((one, k): Draft | undefined => {
    if (options[k] || (context.options.unit === "bp" && !options.some(Boolean))) return options[k];
    const price = priceDraft(one, titles, options.some(Boolean), () => size(one));
    // What termlab wrote without saying what it holds, it scaled as a rate.
    if (price || around.annotation) return price;
    const other =
      OTHER_QUANTITY.test(one.name) && !maturityIn(one.name) && !/yield|spread|swap|implied|%/i.test(one.name);
    return other || (NOT_A_RATE.test(one.name) && !/change/i.test(one.name)) ? { type: "other" } : undefined;
  });
  return overruled(drafts, series, context);
}
