export const RATE_UNITS = ["percent", "decimal", "bp"] as const;

/** How a file writes five percent: 5, 0.05 or 500. */
export type RateUnit = (typeof RATE_UNITS)[number];

/** The places by which the decimal point moves to the right when a decimal is written in each unit. */
export const UNIT_PLACES: Readonly<Record<RateUnit, number>> = { decimal: 0, percent: 2, bp: 4 };

export const UNIT_NAMES: Readonly<Record<RateUnit, string>> = {
  percent: "percent",
  decimal: "decimals",
  bp: "basis points",
};
