import { columnValues, maturitiesOf, type Panel } from "../../data/panel.js";
import { InputError } from "../../errors.js";
import { differences, mean, present, standardDeviation } from "../../numerics/statistics.js";

/** The spread of two long forward rates in a panel of yields. Rates are decimals. */
export interface MeasuredSpread {
  /** One for each row, and NaN where a yield is missing. */
  readonly spreads: readonly number[];
  readonly mean: number;
  readonly standardDeviation: number;
  /** The share of the rows with a spread in which it is negative. */
  readonly shareNegative: number;
  /** The Brown-Schaefer value, `-(long² σ²(long) - short² σ²(short)) / 2`, with `σ` from the changes of the yields. */
  readonly approximation: number;
}

/**
 * Measures `f(long) - f(short)` on zero-coupon yields. Each forward rate runs from a year before its maturity to a
 * year after, so the panel needs yields at those maturities as well.
 *
 * @example measureSpread(yields, 15, 25).shareNegative
 */
export function measureSpread(data: Panel, short: number, long: number): MeasuredSpread {
  const maturities = maturitiesOf(data.columns);
  const yieldsAt = (maturity: number): number[] => {
    if (maturities.includes(maturity)) return columnValues(data, maturities.indexOf(maturity));
    throw new InputError(`The spread needs a yield of ${maturity} years, and the data have none.`);
  };
  const [near, far] = [short, long].map((maturity) => {
    const [before, after] = [yieldsAt(maturity - 1), yieldsAt(maturity + 1)];
    return after.map((rate, t) => ((maturity + 1) * rate - (maturity - 1) * before[t]) / 2);
  });
  const spreads = far.map((rate, t) => rate - near[t]);
  const convexity = (maturity: number): number => {
    const changes = differences(yieldsAt(maturity).map((rate, t) => (Number.isNaN(spreads[t]) ? NaN : rate)));
    const shocks = present(changes.map((change, t) => change / Math.sqrt(data.steps[t + 1])));
    if (shocks.length < 2) throw new InputError(`Too few rows have yields around ${short} and ${long} years.`);
    return -0.5 * (maturity * standardDeviation(shocks)) ** 2;
  };
  return {
    spreads,
    mean: mean(spreads),
    standardDeviation: standardDeviation(spreads),
    shareNegative: mean(present(spreads).map((spread) => Number(spread < 0))),
    approximation: convexity(long) - convexity(short),
  };
}
