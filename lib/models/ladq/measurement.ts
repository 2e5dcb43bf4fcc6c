import { InputError } from "../../errors.js";
import type { ParameterValues } from "../../estimation/parameters.js";
import { quotesAt, type StateFunction, type StateSpace } from "../../filters/state-space.js";
import type { Vector } from "../../numerics/matrix.js";
import { atTheMoneyCapStrike } from "../../pricing/implied-volatility.js";
import { asStrip, type CapContract } from "../../pricing/instruments.js";
import type { SmoothSurface } from "../../pricing/surface.js";
import { atTheMoneySurface } from "./at-the-money.js";
import { bondLoadings } from "./bonds.js";
import type { LadqParameters } from "./coefficients.js";
import type { QuoteLayout } from "./columns.js";
import { fixedFrameTable } from "./fixed-frame.js";
import { movingFrameTable } from "./moving-frame.js";
import { ladqPricer } from "./pricer.js";
import { stripSurfaces, type LadqGrid } from "./surfaces.js";
import { annuityLoadings } from "./swaps.js";
import { volatilitySurface } from "./volatility-surface.js";

export type CapSurface = Pick<SmoothSurface, "at">;

/** The frame in which at-the-money caps are solved. */
export type Frame = "moving" | "fixed";
const TABLES = { moving: movingFrameTable, fixed: fixedFrameTable };

/** For the first part of a search, a grid with half the nodes and steps. It is left as it is where it has few. */
function coarsened(grid: LadqGrid, coarseness: number): LadqGrid {
  if (coarseness < 2) return grid;
  const fewer = (count: number | undefined, least: number): number | undefined =>
    count && Math.min(count, Math.max(least, Math.ceil(count / 2)));
  return { ...grid, rPoints: fewer(grid.rPoints, 31), uPoints: fewer(grid.uPoints, 13), steps: fewer(grid.steps, 10) };
}

/** The quote of each cap in every state. Caps of one strike share a solve: the shorter are the start of the longest. */
export function capSurfaces(
  parameters: LadqParameters,
  { caps, capQuote }: QuoteLayout,
  grid: LadqGrid,
  { frame, coarseness }: { readonly frame: Frame; readonly coarseness: number },
): CapSurface[] {
  const struck = caps.flatMap(({ contract, atTheMoney }) => (atTheMoney ? [] : contract));
  const prices = new Map<CapContract, SmoothSurface>();
  for (const strike of new Set(struck.map((contract) => contract.strike))) {
    const shared = struck.filter((contract) => contract.strike === strike).sort((a, b) => b.maturity - a.maturity);
    const counts = shared.map((contract) => asStrip(contract).expiries.length);
    const sums = stripSurfaces(parameters, asStrip(shared[0]), coarsened(grid, coarseness), counts);
    shared.forEach((contract, k) => prices.set(contract, sums[k]));
  }
  return caps.map(({ contract, atTheMoney }) => {
    if (atTheMoney && capQuote !== "price")
      return atTheMoneySurface(
        parameters,
        contract,
        capQuote,
        TABLES[frame](parameters, contract, coarseness, grid.uMax),
      );
    const own = prices.get(contract) as SmoothSurface;
    return capQuote === "price" ? own : volatilitySurface(parameters, contract, own, capQuote);
  });
}

/**
 * The quotes in a state. A sigma point outside the state space is not moved, which would bias the forecast and put a
 * kink into the likelihood. Bonds follow their formula there, and each cap the tangent of its surface.
 */
export function ladqMeasurement(
  parameters: LadqParameters,
  { bonds, bondQuote, payments, caps }: QuoteLayout,
  surfaces: readonly CapSurface[],
): StateFunction {
  const loadings = bonds.map(({ maturity }) => bondLoadings(parameters, maturity));
  const annuities =
    bondQuote === "swap" ? bonds.map(({ maturity }) => annuityLoadings(parameters, maturity, payments)) : undefined;
  const asYields = bondQuote === "yield";
  return (state, out) => {
    for (let k = 0; k < bonds.length; k++) {
      const price = loadings[k].g - loadings[k].f * state[0];
      if (annuities) out[bonds[k].column] = (1 - price) / (annuities[k].g - annuities[k].f * state[0]);
      else out[bonds[k].column] = asYields ? -Math.log(price) / bonds[k].maturity : price;
    }
    for (let k = 0; k < caps.length; k++) out[caps[k].column] = surfaces[k].at(state[0], state[1]);
  };
}

/** Fine enough that its own error is a small part of what it checks. */
const CHECKING_GRID: LadqGrid = { rPoints: 361, uPoints: 71, steps: 90 };

/** The filter's at-the-money volatilities less those of the pricer's own solve at that very strike. */
export function atTheMoneyErrors(
  values: ParameterValues,
  system: StateSpace,
  { caps, capQuote }: QuoteLayout,
): (state: Vector) => Vector {
  const pricer = ladqPricer(values, CHECKING_GRID);
  return ([r, u]) =>
    quotesAt(system, [r, u]).map((quote, j) => {
      const terms = caps.find(({ column, atTheMoney }) => column === j && atTheMoney)?.contract;
      if (!terms || capQuote === "price") return NaN;
      const cap = { ...terms, strike: atTheMoneyCapStrike(terms, pricer.curve(r)) };
      try {
        return quote - pricer.impliedVolatility(cap, { r, u }, capQuote);
      } catch (error) {
        if (error instanceof InputError) return NaN; // The grid cannot tell the time value from zero.
        throw error;
      }
    });
}
