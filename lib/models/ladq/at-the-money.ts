// The volatility of an at-the-money cap in every state. Its strike moves with the short rate, so no one solve gives it.
import { InputError } from "../../errors.js";
import { decayIntegral } from "../../numerics/decay.js";
import { linspace } from "../../numerics/statistics.js";
import { FlatVolatility, type VolatilityConvention } from "../../pricing/flat-volatility.js";
import { atTheMoneyCapStrike } from "../../pricing/implied-volatility.js";
import type { CapContract } from "../../pricing/instruments.js";
import { smoothLine, type SmoothSurface } from "../../pricing/surface.js";
import { bondPrice } from "./bonds.js";
import type { LadqParameters } from "./coefficients.js";

/** How many short rates from 0 to `rBar` may get a solve, and the cells and time steps of each. */
export interface Resolution {
  readonly rates: number;
  /** A multiple of 4, so that the strike is a node of this grid and of the one with every other node. */
  readonly rCells: number;
  readonly uCells: number;
  readonly steps: number;
}

/** Where one cap is solved, and how. */
export interface TableDesign {
  /** This many short rates from 0 to `rBar` are evenly spaced in `coordinate`, whose inverse is `rateAt`. */
  readonly rates: number;
  coordinate(r: number): number;
  rateAt(coordinate: number): number;
  /** Outside those rates a polynomial of this degree continues the table, as far as `lowest` and `highest`. */
  readonly degree: number;
  readonly lowest: number;
  readonly highest: number;
  readonly levels: readonly number[];
  /** The price at the short rate `r` for each of the `levels` of `u`. */
  prices(cap: CapContract, r: number): number[];
  /** The error of a grid could take a tiny time value below zero. This share of the fixed leg bounds it smoothly. */
  readonly leastTimeValue: number;
}

/** Nodes that crowd within `width` of the kink, which is the middle one. The map from the position is smooth. */
export function nodesAround(kink: number, width: number, [from, to]: readonly number[], cells: number): number[] {
  const [below, above] = [Math.asinh((kink - from) / width), Math.asinh((to - kink) / width)];
  const bend = Math.log(below / above);
  const scale = above / decayIntegral(bend, 1);
  return linspace(-1, 1, cells + 1).map((at, i) =>
    i === 0 ? from : i === cells ? to : kink + width * Math.sinh(scale * decayIntegral(bend, at)),
  );
}

/** Picks the nodes of one of two grids from those of the finer. */
export type Thinning = (nodes: readonly number[]) => readonly number[];

/** Richardson extrapolation of prices at the `levels`, from a grid and the one with every other node. */
export function extrapolated(levels: readonly number[], solve: (thin: Thinning) => number[]): number[] {
  const everyOther: Thinning = (nodes) => nodes.filter((_, i) => i % 2 === 0);
  const [fine, coarse] = [solve((nodes) => nodes), solve(everyOther)];
  // The correction is small, so it is interpolated to the nodes between those that the grids share.
  const correction = smoothLine(
    everyOther(levels),
    coarse.map((price, j) => (fine[2 * j] - price) / 3),
  );
  return levels.map((u, j) => fine[j] + correction(u));
}

/**
 * Interpolates between the middle two of six equally spaced values, at a share `t` of the way. It is the quintic whose
 * first two derivatives at each end are the five-point differences, so neighbouring pieces join without a kink.
 */
function quintic(a: number, b: number, c: number, d: number, e: number, f: number, t: number): number {
  const slope = (a - 8 * b + 8 * d - e) / 12;
  const bend = (16 * (b + d) - 30 * c - a - e) / 24;
  const cubic = (-9 * a + 39 * b - 70 * c + 66 * d - 33 * e + 7 * f) / 24;
  const quartic = (13 * a - 64 * b + 126 * c - 124 * d + 61 * e - 12 * f) / 24;
  const last = (5 * (f - a + 5 * (b - e) + 10 * (d - c))) / 24;
  return c + t * (slope + t * (bend + t * (cubic + t * (quartic + t * last))));
}

/** The cap's implied volatility at the short rate `r` and its exact strike, as a function of `u`. */
function volatilityAlongU(
  parameters: LadqParameters,
  terms: CapContract,
  convention: VolatilityConvention,
  r: number,
  { levels, prices, leastTimeValue }: TableDesign,
): (u: number) => number {
  const curve = (maturity: number): number => bondPrice(parameters, maturity, r);
  const cap = { ...terms, strike: atTheMoneyCapStrike(terms, curve) };
  const formula = new FlatVolatility(cap, curve, convention);
  let volatility: number | undefined;
  const volatilities = prices(cap, r).map((price) => {
    const excess = price - formula.intrinsic;
    const timeValue = (excess + Math.hypot(excess, leastTimeValue * formula.annuity * cap.strike)) / 2;
    return (volatility = formula.invert(Math.min(timeValue, 0.999 * formula.largestTimeValue), volatility));
  });
  return smoothLine(levels, volatilities);
}

/**
 * The cap is solved at its exact strike for each short rate of the design, when a state near it is first asked for.
 * Between them its implied volatility is interpolated. All of it moves smoothly with the parameters.
 */
export function atTheMoneySurface(
  parameters: LadqParameters,
  terms: CapContract,
  convention: VolatilityConvention,
  design: TableDesign,
): Pick<SmoothSurface, "at"> {
  const { coordinate, degree, lowest, highest } = design;
  const last = design.rates - 1;
  const [from, spacing] = [coordinate(0), (coordinate(parameters.rBar) - coordinate(0)) / last];
  const lines: ((u: number) => number)[] = Array.from({ length: last + 1 });
  const solve = (i: number): ((u: number) => number) => {
    const r = Math.min(parameters.rBar, Math.max(0, design.rateAt(from + i * spacing)));
    return (lines[i] = volatilityAlongU(parameters, terms, convention, r, design));
  };
  const node = (i: number, u: number): number => {
    if (i >= 0 && i <= last) return (lines[i] ?? solve(i))(u);
    const [end, inward, out] = i < 0 ? [0, 1, i] : [last, -1, last - i];
    let total = 0;
    for (let k = 0; k <= degree; k++) total += lagrangeWeight(k, degree, out) * node(end + k * inward, u);
    return total;
  };
  return {
    at(r, u) {
      if (!Number.isFinite(r + u)) throw new InputError(`A cap has no volatility at r = ${r} and u = ${u}.`);
      const place = (coordinate(Math.min(Math.max(r, lowest), highest)) - from) / spacing;
      const i = Math.floor(place);
      return quintic(
        node(i - 2, u),
        node(i - 1, u),
        node(i, u),
        node(i + 1, u),
        node(i + 2, u),
        node(i + 3, u),
        place - i,
      );
    },
  };
}

/** The weight of the value at `k` in the polynomial through those at 0, 1, … `degree`, at `x`. */
export function lagrangeWeight(k: number, degree: number, x: number): number {
  let weight = 1;
  for (let other = 0; other <= degree; other++) if (other !== k) weight *= (x - other) / (k - other);
  return weight;
}
