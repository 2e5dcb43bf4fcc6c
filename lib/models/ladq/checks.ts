import { columnValues, rowLabel, type Panel } from "../../data/panel.js";
import { InputError } from "../../errors.js";
import { filteredFactors } from "../../estimation/prediction/factors.js";
import type { Specification } from "../../estimation/model.js";
import { approximationWarning } from "../../estimation/volatility.js";
import {
  checkVolatilities,
  firstFault,
  LARGEST_VOLATILITY,
  volatilityFaults,
} from "../../estimation/volatility-quotes.js";
import type { CurveQuote, QuotedOption } from "../../estimation/volatility-quotes.js";
import { present } from "../../numerics/statistics.js";
import { FlatVolatility } from "../../pricing/flat-volatility.js";
import { bondPrice } from "./bonds.js";
import { INSIDE, RISK_NEUTRAL, underMeasure } from "./coefficients.js";
import type { QuoteLayout } from "./columns.js";
import { tableUMax } from "./moving-frame.js";
import { defaultUMax, type LadqGrid } from "./surfaces.js";
import { RESOLVED_TIME_VALUE } from "./volatility-surface.js";

/** The caps that are quoted by a volatility, with the curve to check them against. A warning takes in more than an error. */
function quotedCaps(layout: QuoteLayout, forWarning: boolean): [CurveQuote[], QuotedOption[]] {
  const { bonds, bondQuote, caps, capQuote } = layout;
  const chosen = capQuote === "price" ? [] : caps.filter((cap) => forWarning || cap.atTheMoney);
  return [
    bonds.map((bond) => ({ ...bond, quote: bondQuote })),
    chosen.map((cap) => ({ ...cap, black: capQuote === "black", everyForward: forWarning })),
  ];
}

/** The error of at-the-money volatilities is worth a warning above this share of the quote: 0.2 bp in 100. */
const NEGLIGIBLE_ERROR = 0.002;

/**
 * Throws for a panel without a curve, with quotes in the wrong unit, or with an impossible at-the-money volatility.
 * Noise may take the quote of a cap at a fixed strike below zero, so a fit only warns of that.
 */
export function checkQuotes(data: Panel, layout: QuoteLayout): void {
  const { bonds, bondQuote, caps, capQuote } = layout;
  if (bonds.every(({ column }) => present(columnValues(data, column)).length === 0)) {
    throw new InputError(
      'The LADQ model needs a bond or a swap to read the short rate from. Add a column like "1Y" or "bond 1Y".',
    );
  }
  const refuse = (column: number, implausible: (quote: number) => boolean, unit: string): void => {
    const quotes = columnValues(data, column);
    const row = quotes.findIndex(implausible);
    if (row < 0) return;
    throw new InputError(
      `Column "${data.columns[column].name}" is ${quotes[row]} at ${rowLabel(data, row)}, but ${unit}.`,
    );
  };
  for (const { column } of bonds) {
    if (bondQuote !== "price")
      refuse(column, (quote) => Math.abs(quote) > 1, `${bondQuote === "swap" ? "swap rates" : "yields"} are decimals`);
    else refuse(column, (quote) => quote <= 0 || quote > 2, "bond prices are positive, for a face value of 1");
  }
  checkVolatilities(data, ...quotedCaps(layout, false));
  for (const { column } of caps) {
    if (capQuote === "price") refuse(column, (quote) => quote > 1, "cap prices are for a notional of 1");
    else
      refuse(
        column,
        (quote) => quote > LARGEST_VOLATILITY[capQuote],
        "volatilities are decimals, and no market quotes one so high",
      );
  }
}

/** Where the bonds of a fit lie beyond the model's reach, and where its caps say little or are priced badly. */
export function ladqWarnings(specification: Specification, layout: QuoteLayout, grid: LadqGrid): string[] {
  const { caps, capQuote } = layout;
  const { data } = specification;
  const parameters = underMeasure(specification.parameters, RISK_NEUTRAL);
  const factors = filteredFactors(specification).mean;
  const rates = columnValues(factors, "r");
  const warnings = [];
  const pinned = rates.filter((r) => Math.min(r, parameters.rBar - r) < 1.01 * INSIDE * parameters.rBar).length;
  if (pinned > 0) {
    warnings.push(
      `In ${pinned} of the rows the bonds ask for a short rate outside the model's range from 0 to rBar, so the ` +
        "filter holds it at the edge. The model cannot explain negative rates.",
    );
  }
  if (caps.length === 0) {
    return [
      ...warnings,
      "There are no caps. No bond's price depends on u, so its path and parameters are all but unknown.",
    ];
  }
  const highest = columnValues(factors, "u").reduce((a, b) => Math.max(a, b));
  const uMax = grid.uMax ?? (caps.every(({ atTheMoney }) => atTheMoney) ? tableUMax : defaultUMax)(parameters);
  if (highest > 0.75 * uMax) {
    warnings.push(
      `The filtered u reaches ${highest.toPrecision(3)}, but the grid ends at ${uMax.toPrecision(3)}, so caps are ` +
        "priced roughly there. Raise grid.uMax.",
    );
  }
  if (capQuote === "price") return warnings;
  const faults = volatilityFaults(data, ...quotedCaps(layout, true));
  if (faults.length > 0) warnings.push(firstFault(faults));
  warnings.push(...approximationWarning(specification, "a table over r and u", NEGLIGIBLE_ERROR));
  for (const { column, contract } of caps.filter(({ atTheMoney }) => !atTheMoney)) {
    const remote = columnValues(data, column).filter((quote, t) => {
      if (!(quote > 0)) return false;
      const formula = new FlatVolatility(contract, (maturity) => bondPrice(parameters, maturity, rates[t]), capQuote);
      return formula.evaluate(quote).timeValue < RESOLVED_TIME_VALUE * formula.annuity;
    });
    if (remote.length === 0) continue;
    warnings.push(
      `In ${remote.length} of the rows "${data.columns[column].name}" is so far from the money that its price hardly ` +
        "depends on volatility. The model's volatility is only approximate there, so those quotes are better left out.",
    );
  }
  return warnings;
}
