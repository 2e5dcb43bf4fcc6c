// At-the-money caps on a grid that is fixed in r. Fits that were saved with this table need it for their log-likelihood.
import { stretchedGrid } from "../../pricing/grid.js";
import { DAMPING_THETA, THETA } from "../../pricing/adi.js";
import { asStrip, stripPayoff, type CapContract, type OptionStrip } from "../../pricing/instruments.js";
import { discretise } from "../../pricing/stencil.js";
import { AdiStepper } from "../../pricing/stepper.js";
import { alongY } from "../../pricing/surface.js";
import { extrapolated, nodesAround, type Resolution, type TableDesign } from "./at-the-money.js";
import { bondLoadings } from "./bonds.js";
import type { LadqParameters } from "./coefficients.js";
import { ladqDiffusion } from "./dynamics.js";

/** Its `steps` are those to one year, and grow as the root of time. */
function resolutionFor(maturity: number, coarse: boolean): Resolution {
  if (coarse) return { rates: 11, rCells: maturity < 2 ? 28 : 20, uCells: maturity < 5 ? 12 : 8, steps: 5 };
  if (maturity < 2) return { rates: 31, rCells: 80, uCells: 20, steps: 24 };
  return maturity < 5
    ? { rates: 25, rCells: 52, uCells: 20, steps: 14 }
    : { rates: 17, rCells: 44, uCells: 16, steps: 10 };
}

/**
 * The level of `u` that the grids are made for. A slow reversion can put `theta` far above any state of the sample, so
 * this is its harmonic mean with the `u` that gives the rate a relative volatility of 25%.
 */
function usualLevel({ lambda1, rBar, theta }: LadqParameters): number {
  return 2 / (1 / theta + (rBar - lambda1) / 0.25);
}

/** The price of the whole strip at the nodes. The payoff has its kink on the middle node, and is averaged over that cell. */
function solveStrip(
  parameters: LadqParameters,
  strip: OptionStrip,
  x: readonly number[],
  y: readonly number[],
  steps: number,
): Float64Array {
  const { g, f } = bondLoadings(parameters, strip.tenor);
  const middle = (x.length - 1) / 2;
  const row = x.map((r) => stripPayoff(strip, g - f * r));
  row[middle] = (strip.quantity * f * (x[middle + 1] - x[middle - 1])) / 16;
  const total = new Float64Array(x.length * y.length);
  y.forEach((_, j) => total.set(row, j * x.length));
  const stepper = new AdiStepper(discretise(ladqDiffusion(parameters), x, y, []), total);
  total.fill(0);
  strip.expiries.forEach((expiry, k) => {
    const count = Math.ceil(steps * (Math.sqrt(expiry) - Math.sqrt(expiry - strip.tenor)) - 1e-9);
    const dt = strip.tenor / count;
    if (k === 0) stepper.hundsdorferVerwer(dt / 2, 2, DAMPING_THETA);
    stepper.hundsdorferVerwer(dt, count - Number(k === 0), THETA);
    const { values } = stepper;
    for (let node = 0; node < total.length; node++) total[node] += values[node];
  });
  return total;
}

export function fixedFrameTable(
  parameters: LadqParameters,
  { maturity }: CapContract,
  coarseness: number,
  uMax: number = 8 * parameters.theta,
): TableDesign {
  const { lambda1, rBar } = parameters;
  const { rates, rCells, uCells, steps } = resolutionFor(maturity, coarseness > 0);
  const [low, high, usual] = [0.25 * lambda1, 0.25 * rBar, usualLevel(parameters)];
  const levels = stretchedGrid({ from: 0, to: uMax, points: uCells + 1, centre: 0, width: usual / 6 });
  return {
    rates,
    levels,
    lowest: -low / 2,
    highest: rBar + high / 2,
    degree: 2,
    leastTimeValue: 2e-4,
    coordinate: (r) => Math.log((r + low) / (rBar + high - r)),
    rateAt: (logit) => (rBar + high + low) / (1 + Math.exp(-logit)) - low,
    prices(cap, r) {
      const strip = asStrip(cap);
      const { g, f } = bondLoadings(parameters, strip.tenor);
      const kink = (g - strip.strike) / f;
      const spread = (rBar - kink) * usual * (strip.tenor * maturity) ** 0.25;
      const width = (0.6 * kink * spread) / (1 + 2 * spread + (kink * spread) / (rBar - kink));
      const nodes = nodesAround(kink, width, [0, rBar], rCells);
      return extrapolated(levels, (thin) =>
        alongY(thin(nodes), solveStrip(parameters, strip, thin(nodes), thin(levels), steps), r),
      );
    },
  };
}
