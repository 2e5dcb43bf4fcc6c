import { columnValues, rowLabel, type Panel } from "../../data/panel.js";
import { InputError, requirePositive } from "../../errors.js";
import type { VolatilityParts } from "../../estimation/model.js";
import type { ParameterValues } from "../../estimation/parameters.js";
import { mean, standardDeviation } from "../../numerics/statistics.js";

/** The volatility of the short rate through time, and where its movements come from. */
export interface VolatilitySplit {
  /** `r (rBar - r) u`, as a decimal per root year. */
  readonly total: readonly number[];
  /** `r (rBar - r)`, which the bonds reveal. */
  readonly local: readonly number[];
  /** `u`, which they do not. */
  readonly unspanned: readonly number[];
  /** The shares of the variance of `log total`, which is the sum of the other two logarithms. They add up to 1. */
  readonly shares: { readonly local: number; readonly unspanned: number; readonly covariance: number };
}

/**
 * Splits the volatility of the short rate along a path of `r` and `u`, simulated or filtered.
 *
 * @example ladqVolatilitySplit(result.parameters, smoothedFactors(result).mean).shares.unspanned
 */
export function ladqVolatilitySplit({ rBar }: ParameterValues, factors: Panel): VolatilitySplit {
  requirePositive("rBar", rBar);
  const [rates, unspanned] = [columnValues(factors, "r"), columnValues(factors, "u")];
  const local = rates.map((r) => r * (rBar - r));
  const outside = local.findIndex((value, t) => !(value > 0 && unspanned[t] > 0));
  if (outside >= 0) {
    throw new InputError(
      `A split needs 0 < r < rBar and u > 0, but at ${rowLabel(factors, outside)} r is ${rates[outside]} and u is ${unspanned[outside]}.`,
    );
  }
  const total = local.map((value, t) => value * unspanned[t]);
  const [whole, first, second] = [total, local, unspanned].map(
    (series) => standardDeviation(series.map(Math.log)) ** 2,
  );
  if (!(whole > 0)) throw new InputError("A split needs a path along which the volatility moves.");
  const shares = { local: first / whole, unspanned: second / whole, covariance: (whole - first - second) / whole };
  return { total, local, unspanned, shares };
}

/** The split as a report draws it. */
export function shortRateParts(values: ParameterValues, factors: Panel): VolatilityParts {
  const { total, local, unspanned, shares } = ladqVolatilitySplit(values, factors);
  const percent = (share: number): string => `${Math.round(100 * share)}%`;
  const average = mean(unspanned);
  return {
    whole: total,
    spanned: local.map((value) => value * average),
    caption:
      "The volatility of the short rate, r (r̄ − r) u, at the filtered factors. The dashed line holds u at its average. " +
      `Of the variance of its logarithm, ${percent(shares.local)} comes from r (r̄ − r), ${percent(shares.unspanned)} from u, ` +
      `and ${percent(shares.covariance)} from their covariance.` +
      (shares.covariance < -0.2
        ? " A negative covariance means that u partly undoes the dependence on the level of rates."
        : ""),
  };
}
