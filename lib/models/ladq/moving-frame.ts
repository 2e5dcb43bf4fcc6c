// The grids on which the filter solves an at-the-money cap, and how its caplets are read from them.
import { decayIntegral } from "../../numerics/decay.js";
import { linspace } from "../../numerics/statistics.js";
import { stretchedGrid } from "../../pricing/grid.js";
import { atTheMoneyCapStrike } from "../../pricing/implied-volatility.js";
import { asStrip, type CapContract } from "../../pricing/instruments.js";
import { extrapolated, lagrangeWeight, nodesAround, type Resolution, type TableDesign } from "./at-the-money.js";
import { bondPrice } from "./bonds.js";
import type { LadqParameters } from "./coefficients.js";
import { frameScale, odds, weightedPrices, type MovingGrid } from "./forward-equation.js";
import { expectedLevel } from "./surfaces.js";

const THINNING = 1.6;

/**
 * A short cap has few caplets to average over, and so needs more of everything but time steps. Each degree of
 * `coarseness` thins the table in every direction, and makes it several times cheaper.
 */
function resolutionFor(maturity: number, coarseness: number): Resolution {
  const [rates, rCells, uCells] = maturity < 3 ? [33, 72, 32] : maturity < 6 ? [29, 56, 24] : [23, 44, 22];
  const thinned = (count: number, multiple: number): number =>
    multiple * Math.round(count / THINNING ** coarseness / multiple);
  return {
    rates: thinned(rates, 1),
    rCells: thinned(rCells, 4),
    uCells: thinned(uCells, 2),
    steps: Math.max(6, thinned(14 * Math.max(1, maturity) ** 0.35, 2)),
  };
}

/** Where a caplet's price is read, and how many of that price the cap holds. */
interface Reading {
  readonly expiry: number;
  readonly position: number;
  readonly weight: number;
}

/**
 * The weights of a grid's prices in the sum of the readings: a cubic in the root of time, and a natural cubic spline in
 * position. Both are linear in the prices, so one transposed solve for each time serves every level of `u`.
 */
function weightsOf({ positions: y, times }: MovingGrid, readings: readonly Reading[]): Float64Array {
  const [count, steps] = [y.length, times.length - 1];
  // The second holds the weights of the spline's second derivatives, divided by 6.
  const [ofPrices, ofBends] = [0, 1].map(() => new Float64Array(count * times.length));
  for (const { expiry, position, weight } of readings) {
    const place = steps * Math.sqrt(expiry / times[steps]);
    const first = Math.min(Math.max(Math.floor(place) - 1, 0), steps - 3);
    let i = 0;
    while (i < count - 2 && y[i + 1] <= position) i++;
    const cell = y[i + 1] - y[i];
    const t = (position - y[i]) / cell;
    for (let n = 0, k = first * count + i; n <= 3; n++, k += count) {
      const share = weight * lagrangeWeight(n, 3, place - first);
      ofPrices[k] += share * (1 - t);
      ofPrices[k + 1] += share * t;
      ofBends[k] += share * t * (t - 1) * (2 - t) * cell * cell;
      ofBends[k + 1] += share * t * (t * t - 1) * cell * cell;
    }
  }
  const pivots = new Float64Array(count);
  for (let i = 1; i < count - 1; i++)
    pivots[i] = 1 / (2 * (y[i + 1] - y[i - 1]) - (y[i] - y[i - 1]) ** 2 * pivots[i - 1]);
  for (let k = 0; k < ofBends.length; k += count) {
    ofBends[k] = ofBends[k + count - 1] = 0;
    for (let i = 1; i < count - 1; i++)
      ofBends[k + i] = (ofBends[k + i] - (y[i] - y[i - 1]) * ofBends[k + i - 1]) * pivots[i];
    for (let i = count - 2; i >= 0; i--) {
      ofBends[k + i] -= (y[i + 1] - y[i]) * pivots[i] * ofBends[k + i + 1];
      const slope = (ofBends[k + i + 1] - ofBends[k + i]) / (y[i + 1] - y[i]);
      ofPrices[k + i] += slope;
      ofPrices[k + i + 1] -= slope;
    }
  }
  return ofPrices;
}

/** Positions that crowd around the kink, and grow geometrically away from the rate `lambda1`, on which the frame closes in. */
function positionsFor(
  parameters: LadqParameters,
  { kink, last, rest }: { kink: number; last: number; rest: number },
  cells: number,
): number[] {
  const { lambda1, lambda2, rBar } = parameters;
  const [from, to] = [odds(parameters, 0), odds(parameters, rBar)];
  const core = -2 * from * frameScale(parameters, rest, last);
  // The least relative volatility that the grid must resolve, which is that of a path from u = 0.
  const relative = (rBar - lambda1) * expectedLevel(parameters, 0, last / 2) + 0.02;
  const spread = (relative / (1 + relative)) * Math.sqrt(decayIntegral(2 * (lambda2 - lambda1), last));
  const width = ((1.4 + 0.15 * last) * spread * (kink - from) * (to - kink)) / (to - from);
  const [centre, ...ends] = [kink, from, to].map((y) => Math.asinh(y / core));
  return nodesAround(centre, width / Math.hypot(core, kink), ends, cells).map((z) => core * Math.sinh(z));
}

/** The price of a cap at the short rate `r`, for each level of `u`. Its caplets differ only in expiry, and share a solve. */
function capPrices(
  parameters: LadqParameters,
  cap: CapContract,
  r: number,
  levels: readonly number[],
  { rCells, steps }: Resolution,
): number[] {
  const { lambda1, lambda2 } = parameters;
  const { strike, quantity, tenor, expiries } = asStrip(cap);
  const [x, last] = [odds(parameters, r), expiries[expiries.length - 1]];
  // In units of the numeraire, a put on the bond of a period is `calls` calls on X, struck at `kink`.
  const calls = strike - Math.exp(-lambda2 * tenor);
  const kink = (Math.exp(-lambda1 * tenor) - strike) / calls;
  const rest = Math.min(0.07 * cap.maturity, 1);
  const readings = expiries.map((expiry) => ({
    expiry,
    position: x * frameScale(parameters, rest, expiry),
    weight: (quantity * calls * Math.exp(-lambda1 * expiry)) / (1 + x),
  }));
  const positions = positionsFor(parameters, { kink, last, rest }, rCells);
  const times = linspace(0, 1, steps + 1).map((root) => last * root * root);
  return extrapolated(levels, (thin) => {
    const grid = { positions: thin(positions), levels: thin(levels), times: thin(times), rest };
    const payoff = grid.positions.map((y) => Math.max(y - kink, 0));
    const middle = (payoff.length - 1) / 2;
    payoff[middle] = (grid.positions[middle + 1] - grid.positions[middle - 1]) / 16; // The average over its cell.
    return weightedPrices(parameters, grid, payoff, weightsOf(grid, readings));
  });
}

/** The levels reach a relative volatility of 300% at least, since the quotes may ask for a `u` far above `theta`. */
export function tableUMax({ lambda1, rBar, theta }: LadqParameters): number {
  return 6 * theta + 3 / (rBar - lambda1);
}

/**
 * The rates are spaced in a logit, and crowd around `lambda1`. There the curve is flat and every caplet is at the money,
 * so at a low `u` the cap's volatility has a narrow dip or hump.
 */
export function movingFrameTable(
  parameters: LadqParameters,
  terms: CapContract,
  coarseness: number,
  uMax: number = tableUMax(parameters),
): TableDesign {
  const { lambda1, rBar } = parameters;
  const resolution = resolutionFor(terms.maturity, coarseness);
  // The drift soon carries the rate away from 0 and from rBar, so the volatility does not vanish there.
  const [low, high] = [0.5 * atTheMoneyCapStrike(terms, (years) => bondPrice(parameters, years, 0)), 0.06 * rBar];
  const logit = (r: number): number => Math.log((r + low) / (rBar + high - r));
  const [centre, crowding] = [logit(lambda1), 0.5];
  const width = 1 / (1 / expectedLevel(parameters, 0, terms.maturity / 2) + (rBar - lambda1) / 0.2);
  const levels = stretchedGrid({ from: 0, to: uMax, points: resolution.uCells + 1, centre: 0, width });
  return {
    rates: resolution.rates,
    coordinate: (r) => Math.asinh((logit(r) - centre) / crowding),
    rateAt: (at) => (rBar + high + low) / (1 + Math.exp(-centre - crowding * Math.sinh(at))) - low,
    degree: 3,
    lowest: -low / 2,
    highest: rBar + high / 2,
    levels,
    prices: (cap, r) => capPrices(parameters, cap, r, levels, resolution),
    leastTimeValue: 2e-5,
  };
}
