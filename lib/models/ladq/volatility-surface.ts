import { decayIntegral } from "../../numerics/decay.js";
import { FlatVolatility, type VolatilityConvention } from "../../pricing/flat-volatility.js";
import type { CapContract } from "../../pricing/instruments.js";
import { smoothSurface, type SmoothSurface } from "../../pricing/surface.js";
import { bondPrice } from "./bonds.js";
import type { LadqParameters } from "./coefficients.js";

/** Time values as a rate over the life of the cap. Below the first, 0.001 bp, a grid's error swamps them. */
export const UNRESOLVED_TIME_VALUE: number = 1e-7;
/** From 0.05 bp on they are inverted exactly. */
export const RESOLVED_TIME_VALUE: number = 5e-6;

/** An approximate Black volatility of a cap for each unit of `u`: the local volatility, damped by mean reversion. */
export function approximateVolatilityPerU(
  { lambda1, lambda2, rBar }: Pick<LadqParameters, "lambda1" | "lambda2" | "rBar">,
  { maturity, strike }: CapContract,
  r: number,
): number {
  const horizon = maturity / 2;
  return (
    (rBar - (r + Math.min(strike, 0.9 * rBar)) / 2) *
    Math.sqrt(decayIntegral(2 * (lambda2 - lambda1), horizon) / horizon)
  );
}

/** Rises from 0 to 1 between the two thresholds, with two continuous derivatives. */
function blendWeight(timeValue: number): number {
  if (!(timeValue > UNRESOLVED_TIME_VALUE)) return 0;
  if (timeValue >= RESOLVED_TIME_VALUE) return 1;
  const t = Math.log(timeValue / UNRESOLVED_TIME_VALUE) / Math.log(RESOLVED_TIME_VALUE / UNRESOLVED_TIME_VALUE);
  return t * t * t * (10 - 15 * t + 6 * t * t);
}

/** The positions of every other node, and the last. */
function thinned(nodes: readonly number[]): number[] {
  return [...nodes.keys()].filter((i) => i % 2 === 0 || i === nodes.length - 1);
}

/**
 * The entry in column `a` and row `b` of a smooth table, from those before it, of which some may be NaN. It is so close
 * that most inversions take one evaluation.
 */
function expectedRatio(ratios: Float64Array, width: number, a: number, b: number): number {
  const node = b * width + a;
  const alongR = (k: number): number => (a < 3 ? NaN : 3 * (ratios[k - 1] - ratios[k - 2]) + ratios[k - 3]);
  const below = b > 0 ? ratios[node - width] : NaN;
  const guess = alongR(node) + (below - alongR(node - width) || 0);
  return guess > 0.1 ? guess : below || 1;
}

/**
 * A cap's implied volatility in every state, so that a filter interpolates and never inverts. Volatilities bend much
 * less than prices, so every other node is enough. Far from the money a price says nothing about volatility, yet a
 * sigma point or a trial parameter may land there. There the surface passes smoothly into an approximate closed form.
 */
export function volatilitySurface(
  parameters: LadqParameters,
  cap: CapContract,
  prices: SmoothSurface,
  convention: VolatilityConvention,
): SmoothSurface {
  const { kappa, theta } = parameters;
  const [columns, rows] = [thinned(prices.x), thinned(prices.y)];
  const persistence = decayIntegral(kappa, cap.maturity / 2) / (cap.maturity / 2);
  const values = new Float64Array(columns.length * rows.length);
  // Each volatility over its approximation.
  const ratios = new Float64Array(values.length);
  columns.forEach((i, a) => {
    const r = prices.x[i];
    const formula = new FlatVolatility(cap, (maturity) => bondPrice(parameters, maturity, r), convention);
    const level = convention === "black" ? 1 : (formula.swapRate + cap.strike) / 2;
    const perU = level * approximateVolatilityPerU(parameters, cap, r);
    rows.forEach((j, b) => {
      const node = b * columns.length + a;
      const approximate = perU * (theta + (prices.y[j] - theta) * persistence);
      const timeValue = prices.values[j * prices.x.length + i] - formula.intrinsic;
      const weight = timeValue < formula.largestTimeValue ? blendWeight(timeValue / formula.annuity) : 0;
      const guess = weight > 0 ? expectedRatio(ratios, columns.length, a, b) : NaN;
      ratios[node] = weight > 0 ? formula.invert(timeValue, guess * approximate) / approximate : NaN;
      values[node] = weight > 0 ? approximate * (1 + weight * (ratios[node] - 1)) : approximate;
    });
  });
  return smoothSurface(
    columns.map((i) => prices.x[i]),
    rows.map((j) => prices.y[j]),
    values,
  );
}
