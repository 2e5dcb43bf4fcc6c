import { InputError, requireCount, requirePositive } from "../../errors.js";
import { linspace } from "../../numerics/statistics.js";
import { stabilityAdvice, visitExpiries, type AdiOptions } from "../../pricing/adi.js";
import { stretchedGrid } from "../../pricing/grid.js";
import { stripPayoff, type OptionStrip } from "../../pricing/instruments.js";
import { smoothSurface, type SmoothSurface } from "../../pricing/surface.js";
import { bondLoadings } from "./bonds.js";
import type { LadqParameters } from "./coefficients.js";
import { ladqDiffusion } from "./dynamics.js";

/** How finely the pricing equation is solved. */
export interface LadqGrid extends AdiOptions {
  /** Nodes from `r = 0` to `rBar`. By default 121, and 241 for options on a rate. */
  readonly rPoints?: number;
  /** Nodes from `u = 0` to `uMax`. By default 51, and 91 where `|rho|` is above 0.8. */
  readonly uPoints?: number;
  /** Time steps to the last expiry. By default 70 times the root of its years, and at least 50. */
  readonly steps?: number;
  /** Where the grid stops. By default `8 theta`, which under the Feller condition `u` all but never reaches. */
  readonly uMax?: number;
  /** Whether the nodes crowd around the strike and towards `u = 0`. By default they do. */
  readonly stretched?: boolean;
}

/** A grid with the level of `u` that it is made for, which by default is `theta`. */
export type FocusedGrid = LadqGrid & { readonly level?: number };

/** A payoff that depends on the short rate alone, at one or more expiries. */
export interface RateClaim {
  payoff(r: number): number;
  /** The short rate at which the payoff has a kink. */
  readonly kink?: number;
  readonly expiries: readonly number[];
}

export function defaultUMax({ theta }: LadqParameters): number {
  return 8 * theta;
}

/** The `u` that a path from `u` expects after some years. */
export function expectedLevel({ kappa, theta }: LadqParameters, u: number, years: number): number {
  return theta + (u - theta) * Math.exp(-kappa * years);
}

export function checkGrid({ rPoints = 5, uPoints = 5, steps = 1, uMax = 1 }: LadqGrid): void {
  requireCount("rPoints", rPoints, 5);
  requireCount("uPoints", uPoints, 5);
  requireCount("steps", steps);
  requirePositive("uMax", uMax);
}

/** Nodes that crowd within the distance over which the kink spreads, and more closely still when it is near zero. */
function rateNodes(
  { lambda1, rBar }: LadqParameters,
  { kink = lambda1, expiries }: RateClaim,
  points: number,
  level: number,
): number[] {
  const centre = Math.min(Math.max(kink, 0), rBar);
  const typicalExpiry = Math.sqrt(expiries[0] * expiries[expiries.length - 1]);
  const relativeSpread = (rBar - centre) * level * Math.sqrt(typicalExpiry);
  const width = 0.004 * rBar + (centre * relativeSpread) / (1 + 2 * relativeSpread);
  return stretchedGrid({ from: 0, to: rBar, points, centre, width });
}

/** A strong correlation thins one tail of `r`, and on too few nodes the prices there ripple with the strike. */
function defaultUPoints({ rho }: LadqParameters): number {
  return Math.abs(rho) > 0.8 ? 91 : 51;
}

/**
 * The price surfaces of a claim over `(r, u)`. With `uPoints` given, they move smoothly with the parameters.
 * There is one for each expiry or, with `counts`, for the sum over each of those numbers of the first expiries.
 */
export function claimSurfaces(
  parameters: LadqParameters,
  claim: RateClaim,
  grid: FocusedGrid,
  counts?: readonly number[],
): SmoothSurface[] {
  const { rBar, theta } = parameters;
  const { rPoints = 121, uMax = defaultUMax(parameters), stretched = true, level = theta, ...options } = grid;
  const uPoints = grid.uPoints ?? defaultUPoints(parameters);
  const steps = grid.steps ?? Math.max(50, Math.ceil(70 * Math.sqrt(claim.expiries[claim.expiries.length - 1])));
  const x = stretched ? rateNodes(parameters, claim, rPoints, level) : linspace(0, rBar, rPoints);
  const y = stretched
    ? stretchedGrid({ from: 0, to: uMax, points: uPoints, centre: 0, width: level / 2 })
    : linspace(0, uMax, uPoints);
  const problem = { ...claim, diffusion: ladqDiffusion(parameters), x, y };
  const kept: Float64Array[] = [];
  const total = new Float64Array(counts ? x.length * y.length : 0);
  const last = visitExpiries(problem, { ...options, steps }, (prices, index) => {
    for (let node = 0; node < total.length; node++) total[node] += prices[node];
    if (!counts) kept.push(prices.slice());
    else if (counts.includes(index + 1)) kept[index] = total.slice();
  });
  // Rates are never negative, so no price can exceed the largest payoff.
  const bound = 2 * Math.max(...x.map((r) => Math.abs(claim.payoff(r))));
  if (last.some((value) => Math.abs(value) > bound)) {
    throw new InputError(
      `The ADI scheme is unstable on this grid at rho = ${parameters.rho}: prices exceed the largest payoff. ` +
        stabilityAdvice(problem, { ...options, steps }),
    );
  }
  return (counts?.map((count) => kept[count - 1]) ?? kept).map((prices) => smoothSurface(x, y, prices));
}

/** One surface for each option of a strip, from one solve: they share a payoff, and differ only in how long it runs. */
export function stripSurfaces(
  parameters: LadqParameters,
  strip: OptionStrip,
  grid: FocusedGrid,
  counts?: readonly number[],
): SmoothSurface[] {
  const { g, f } = bondLoadings(parameters, strip.tenor);
  const payoff = (r: number): number => stripPayoff(strip, g - f * r);
  return claimSurfaces(parameters, { payoff, kink: (g - strip.strike) / f, expiries: strip.expiries }, grid, counts);
}
