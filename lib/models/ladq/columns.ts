import { requireChoice } from "../../data/choices.js";
import { asColumn, maturitiesOf, type Column } from "../../data/panel.js";
import { InputError, requirePositive } from "../../errors.js";
import { asStrip, type CapContract } from "../../pricing/instruments.js";

/** How a cap is quoted: by its price for a notional of 1, or by an implied volatility as a decimal. */
export type CapQuote = "price" | "black" | "bachelier";

/** The bonds and caps of a panel. */
export interface LadqQuotes {
  /** The maturities of zero-coupon bonds, in years. */
  readonly bonds: readonly number[];
  /** By default prices, for a face value of 1. Yields are continuously compounded. */
  readonly bondQuote?: "price" | "yield";
  readonly caps?: readonly Pick<CapContract, "maturity" | "strike">[];
  /** By default Black volatilities. */
  readonly capQuote?: CapQuote;
}

/** What the columns of a panel hold. */
export interface QuoteLayout {
  readonly bonds: readonly { readonly column: number; readonly maturity: number }[];
  readonly bondQuote: "price" | "yield";
  readonly caps: readonly { readonly column: number; readonly contract: CapContract }[];
  readonly capQuote: CapQuote;
}

/**
 * Columns for `createPanel` or `simulate` that the LADQ model understands. Their names say what they hold, as in
 * "bond 1Y" and "cap 2Y 4% black", so any selection of them is understood too.
 *
 * @example ladqColumns({ bonds: [1], caps: [{ maturity: 2, strike: 0.04 }], capQuote: "price" })
 */
export function ladqColumns({ bonds, bondQuote = "price", caps = [], capQuote = "black" }: LadqQuotes): Column[] {
  requireChoice("bondQuote", bondQuote, ["price", "yield"]);
  requireChoice("capQuote", capQuote, ["price", "black", "bachelier"]);
  return [
    ...bonds.map((maturity): Column => {
      const { name } = asColumn(maturity);
      return bondQuote === "yield" ? { name, maturity, kind: "zero" } : { name: `bond ${name}`, maturity };
    }),
    ...caps.map(({ maturity, strike }) => {
      requirePositive("The strike of a quoted cap", strike);
      const percent = Number((100 * strike).toPrecision(12));
      return { name: `cap ${asColumn(maturity).name} ${percent}% ${capQuote}`, maturity };
    }),
  ];
}

const BOND = /^bond (\d*\.?\d+)([my])$/i;
const CAP = /^cap (\d*\.?\d+)([my]) (\d*\.?\d+)% (price|black|bachelier)$/i;

function years([, count, unit]: RegExpExecArray): number {
  requirePositive("A maturity", Number(count));
  return Number(count) / (unit.toLowerCase() === "m" ? 12 : 1);
}

/** The one way in which all of some columns are quoted. They share a noise, so they must share a unit. */
function onlyQuote<Quote extends string>(noun: string, quotes: readonly Quote[], otherwise: Quote): Quote {
  const distinct = [...new Set(quotes)];
  if (distinct.length < 2) return distinct[0] ?? otherwise;
  throw new InputError(`All ${noun} must be quoted in one way, but the columns mix ${distinct.join(" and ")}.`);
}

/** Reads the names of the columns. One that is neither a bond price nor a cap is a zero-coupon yield. */
export function readColumns(columns: readonly Column[], tenor: number): QuoteLayout {
  const bonds: { column: number; maturity: number; quote: "price" | "yield" }[] = [];
  const caps: { column: number; contract: CapContract; quote: CapQuote }[] = [];
  columns.forEach(({ name }, column) => {
    const [bond, cap] = [BOND.exec(name), CAP.exec(name)];
    if (bond) bonds.push({ column, maturity: years(bond), quote: "price" });
    else if (cap) {
      const contract = { kind: "cap", maturity: years(cap), tenor, strike: Number(cap[3]) / 100 } as const;
      requirePositive(`The strike of "${name}"`, contract.strike);
      asStrip(contract);
      caps.push({ column, contract, quote: cap[4].toLowerCase() as CapQuote });
    } else if (/^(bond|cap|floor)/i.test(name)) {
      throw new InputError(
        `Column "${name}" is not understood. Name a bond price like "bond 1Y", and a cap like "cap 2Y 4% black", ` +
          "ending in price, black or bachelier.",
      );
    } else bonds.push({ column, maturity: maturitiesOf([columns[column]])[0], quote: "yield" });
  });
  const quoted = <Quote>(entries: readonly { quote: Quote }[]): Quote[] => entries.map(({ quote }) => quote);
  return {
    bonds,
    bondQuote: onlyQuote("bonds", quoted(bonds), "price"),
    caps,
    capQuote: onlyQuote("caps", quoted(caps), "black"),
  };
}
