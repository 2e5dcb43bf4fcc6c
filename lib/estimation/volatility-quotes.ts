// Checks of quoted volatilities against the curve of their own date.
import { columnValues, rowLabel, rowValues, type Panel } from "../data/panel.js";
import { InputError } from "../errors.js";
import { FlatVolatility, type DiscountCurve } from "../pricing/flat-volatility.js";
import { asStrip, type CapContract } from "../pricing/instruments.js";
import { forwardSwap, isSwaption, type SwaptionContract } from "../pricing/swaption.js";

/** A column of volatilities. With `atTheMoney`, the contract's strike is its distance above the forward rate. */
export interface QuotedOption {
  readonly column: number;
  readonly contract: CapContract | SwaptionContract;
  readonly atTheMoney: boolean;
  readonly black: boolean;
  /** Whether a cap's forward rates between neighbouring quotes of the curve count too. Noise in those can make one negative. */
  readonly everyForward?: boolean;
}

/** A column of the curve, and how to turn its quote into a continuously compounded zero yield or a par rate. */
export interface CurveQuote {
  readonly column: number;
  readonly maturity: number;
  readonly quote: "price" | "yield" | "swap";
}

/** A quote above these is in percent or in basis points. A usual normal volatility in percent is below 1. */
export const LARGEST_VOLATILITY = { black: 10, bachelier: 0.2 } as const;
/** A normal volatility below this is within the bounds on any curve, so none need be built. */
const SAFE_NORMAL = 0.02;

/** A rough curve through one row: rates are linear between the quotes and flat beyond, and swaps pay once a year. */
function rowCurve(row: readonly number[], quotes: readonly CurveQuote[]): DiscountCurve | undefined {
  const knots = quotes
    .filter(({ column }) => !Number.isNaN(row[column]))
    .map(({ column, maturity, quote }) => ({
      maturity,
      rate: quote === "price" ? -Math.log(row[column]) / maturity : row[column],
    }))
    .sort((a, b) => a.maturity - b.maturity);
  if (knots.length === 0) return undefined;
  const rateAt = (time: number): number => {
    const next = knots.findIndex(({ maturity }) => maturity >= time);
    if (next <= 0) return (knots.at(next) ?? knots[0]).rate;
    const [a, b] = [knots[next - 1], knots[next]];
    return a.rate + ((b.rate - a.rate) * (time - a.maturity)) / (b.maturity - a.maturity);
  };
  if (quotes[0].quote !== "swap") return (time) => Math.exp(-rateAt(time) * time);
  return (time) => {
    let [annuity, discount] = [0, 1];
    for (let left = Math.ceil(time - 1e-9) - 1; left >= 0; left--) {
      const [accrual, rate] = [Math.min(1, time - left), rateAt(time - left)];
      discount = (1 - rate * annuity) / (1 + rate * accrual);
      annuity += accrual * discount;
    }
    return discount;
  };
}

/** The forward swap rate of a swaption. For a cap, that from its first fixing to each payment, the whole cap's last. */
function forwardRates(contract: QuotedOption["contract"], curve: DiscountCurve): number[] {
  if (isSwaption(contract)) return [forwardSwap(contract, curve).rate];
  const { expiries, tenor } = asStrip(contract);
  let annuity = 0;
  return expiries.map((expiry) => {
    const end = curve(expiry + tenor);
    return (curve(expiries[0]) - end) / (annuity += tenor * end);
  });
}

/** The forward rates between neighbouring quotes of one row, as far as `years`. They owe little to interpolation. */
function quotedForwards(
  row: readonly number[],
  quotes: readonly CurveQuote[],
  curve: DiscountCurve,
  years: number,
): number[] {
  const quoted = quotes.filter(({ column, maturity }) => maturity <= years && !Number.isNaN(row[column]));
  const ends = [...new Set(quoted.map(({ maturity }) => maturity))].sort((a, b) => a - b);
  return ends.slice(1).map((end, k) => (curve(ends[k]) / curve(end) - 1) / (end - ends[k]));
}

function faultOf(
  { contract, atTheMoney, black, everyForward }: QuotedOption,
  quote: number,
  row: readonly number[],
  curve: readonly CurveQuote[],
): string | undefined {
  if (quote <= 0)
    return "a volatility must be positive, or the option is worth no more than exercising it: outside the no-arbitrage bounds";
  const discount = black || quote > SAFE_NORMAL ? rowCurve(row, curve) : undefined;
  if (!discount) return undefined;
  const forwards = forwardRates(contract, discount);
  const strike = contract.strike + (atTheMoney ? forwards[forwards.length - 1] : 0);
  if (black) {
    if (everyForward && !isSwaption(contract))
      forwards.push(...quotedForwards(row, curve, discount, contract.maturity));
    const [what, rate] = Math.min(...forwards) <= 0 ? ["forward rate", Math.min(...forwards)] : ["strike", strike];
    if (rate > 0) return undefined;
    return `a Black volatility needs a positive ${what}, and that date's curve gives a negative one, ${(100 * rate).toPrecision(2)}%. Use normal volatilities`;
  }
  const formula = new FlatVolatility({ ...contract, strike }, discount, "bachelier");
  if (formula.evaluate(quote).timeValue < formula.largestTimeValue) return undefined;
  return "that makes the option worth more than it can ever pay: outside the no-arbitrage bounds. Check its unit too";
}

/** A sentence for each quote that no model can give, which names its date and column. The earliest comes first. */
export function volatilityFaults(
  data: Panel,
  curve: readonly CurveQuote[],
  options: readonly QuotedOption[],
): string[] {
  const quotes = options.map(({ column }) => columnValues(data, column));
  if (options.length === 0) return [];
  return [...data.steps.keys()].flatMap((t) => {
    const row = rowValues(data, t);
    return options.flatMap((option, k) => {
      const quote = quotes[k][t];
      if (Number.isNaN(quote)) return [];
      let fault: string | undefined;
      try {
        fault = faultOf(option, quote, row, curve);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        fault = "that date's rates give no curve to price it on";
      }
      if (quote > LARGEST_VOLATILITY[option.black ? "black" : "bachelier"])
        fault ??=
          "no market quotes one so high. Check its unit: unless a name says otherwise, volatilities are decimals";
      if (!fault) return [];
      const [decimal, scaled] = [1, option.black ? 100 : 1e4].map((scale) => Number((scale * quote).toPrecision(10)));
      const where = `Column "${data.columns[option.column].name}" is ${decimal} at ${rowLabel(data, t)}`;
      return `${where}, which is ${scaled}${option.black ? "%" : " bp"}, but ${fault}.`;
    });
  });
}

/** The first of some faults, with a count of the rest. */
export function firstFault([first, ...rest]: readonly string[]): string {
  return rest.length === 0
    ? first
    : `${first} ${rest.length} more quote${rest.length > 1 ? "s are" : " is"} impossible too.`;
}

/** Throws for a volatility outside the no-arbitrage bounds, or a Black quote on a negative forward rate. */
export function checkVolatilities(data: Panel, curve: readonly CurveQuote[], options: readonly QuotedOption[]): void {
  const faults = volatilityFaults(data, curve, options);
  if (faults.length > 0) throw new InputError(firstFault(faults));
}
