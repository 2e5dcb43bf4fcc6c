import { InputError, requireNonNegative, requirePositive } from "../../errors.js";
import type { ParameterValues } from "../../estimation/parameters.js";
import { sum } from "../../numerics/statistics.js";
import { FlatVolatility, type DiscountCurve, type VolatilityConvention } from "../../pricing/flat-volatility.js";
import { capImpliedVolatility } from "../../pricing/implied-volatility.js";
import {
  asStrip,
  intrinsicValues,
  isBondOption,
  type OptionStrip,
  type CapContract,
  type CapletContract,
  type RateOption,
} from "../../pricing/instruments.js";
import type { MonteCarloEstimate } from "../../pricing/monte-carlo.js";
import { sumOfSurfaces, type SmoothSurface } from "../../pricing/surface.js";
import { bondPrice } from "./bonds.js";
import { checkDynamics, checkRate, checkState, RISK_NEUTRAL, underMeasure } from "./coefficients.js";
import type { LadqParameters, LadqState } from "./coefficients.js";
import { simulateStrip, type LadqMonteCarloOptions } from "./monte-carlo.js";
import { recentResults } from "./recent.js";
import { checkGrid, claimSurfaces, defaultUMax, expectedLevel, stripSurfaces, type LadqGrid } from "./surfaces.js";
import { UNRESOLVED_TIME_VALUE } from "./volatility-surface.js";

/** Prices in the LADQ(1,1) model at one set of parameters, for a face value or notional of 1. */
export interface LadqPricer {
  readonly parameters: LadqParameters;
  /** In closed form. No bond depends on `u`. */
  bond(maturity: number, r: number): number;
  /** Continuously compounded. */
  zeroYield(maturity: number, r: number): number;
  /** All bonds at one short rate. */
  curve(r: number): DiscountCurve;
  /**
   * By ADI, and never below the intrinsic value. The solve is remembered, so the same contract in a nearby state costs
   * only an interpolation.
   */
  price(option: RateOption, state: LadqState): number;
  /** The price of each caplet of a cap, or each floorlet of a floor, all from one solve. */
  caplets(contract: CapContract, state: LadqState): number[];
  /** The solver's price in every state, with `x = r` and `y = u`. It is smooth, and so not held to any bound. */
  surface(option: RateOption): SmoothSurface;
  /** The same for any payoff of the short rate at `expiry`. Give `kink` if it has one. */
  claim(payoff: (r: number) => number, expiry: number, kink?: number): SmoothSurface;
  /** The flat volatility of the model's price, on the model's curve. By default Black's. */
  impliedVolatility(
    contract: CapContract | CapletContract,
    state: LadqState,
    convention?: VolatilityConvention,
  ): number;
  /** The price by simulation, as a cross-check that shares no grid with `price`. */
  monteCarlo(option: RateOption, state: LadqState, options?: LadqMonteCarloOptions): MonteCarloEstimate;
}

const REMEMBERED_CONTRACTS = 16;
/** An option on a rate is quoted by a volatility, which magnifies the error of its price. */
const QUOTED_R_POINTS = 241;

/**
 * Bonds and options in the LADQ(1,1) model of Backwell (2017). Values other than the risk-neutral ones are ignored, so
 * the estimates of a fit can be passed as they are.
 *
 * @example ladqPricer(parameters).price({ kind: "cap", maturity: 2, strike: 0.04 }, { r: 0.03, u: 1.5 })
 */
export function ladqPricer(values: LadqParameters | ParameterValues, grid: LadqGrid = {}): LadqPricer {
  const parameters = Object.freeze(underMeasure(values, RISK_NEUTRAL));
  checkDynamics(parameters);
  checkGrid(grid);
  const remembered = recentResults<{ parts: SmoothSurface[]; total: SmoothSurface }>(REMEMBERED_CONTRACTS);

  /** The end of a grid that holds the state: the default one is doubled until `u` lies in its lower half. */
  const reach = (state: LadqState): number => {
    checkState(parameters.rBar, state);
    if (grid.uMax === undefined) {
      const usual = defaultUMax(parameters);
      return usual * 2 ** Math.max(0, Math.ceil(Math.log2((2 * state.u) / usual)));
    }
    if (state.u > grid.uMax) throw new InputError(`u = ${state.u} lies beyond the grid, whose uMax is ${grid.uMax}.`);
    return grid.uMax;
  };
  /** The level that a grid is made for: `theta`, halved for as long as `u` is expected to stay below it. */
  const focus = ({ u }: LadqState, { expiries }: OptionStrip): number => {
    const expected = expectedLevel(parameters, u, Math.sqrt(expiries[0] * expiries[expiries.length - 1]) / 2);
    return parameters.theta / 2 ** Math.max(0, Math.floor(Math.log2(parameters.theta / expected)));
  };
  const solved = (option: RateOption, state?: LadqState): ReturnType<typeof remembered> => {
    const strip = asStrip(option);
    const uMax = reach(state ?? { r: 0, u: 0 });
    const level = state ? focus(state, strip) : parameters.theta;
    const rPoints = grid.rPoints ?? (isBondOption(option) ? undefined : QUOTED_R_POINTS);
    return remembered(JSON.stringify([strip, uMax, level, rPoints]), () => {
      const parts = stripSurfaces(parameters, strip, { ...grid, rPoints, uMax, level });
      return { parts, total: sumOfSurfaces(parts) };
    });
  };
  const bond = (maturity: number, r: number): number => {
    requireNonNegative("The maturity", maturity);
    checkRate(parameters.rBar, r);
    return bondPrice(parameters, maturity, r);
  };
  const curve = (r: number): DiscountCurve => {
    checkRate(parameters.rBar, r);
    return (maturity) => bond(maturity, r);
  };
  // Far from the money the error of the grid can exceed the time value, and a price below its bound is an arbitrage.
  const price = (option: RateOption, state: LadqState): number => {
    const { total } = solved(option, state);
    return Math.max(total.at(state.r, state.u), sum(intrinsicValues(asStrip(option), curve(state.r))));
  };

  return {
    parameters,
    bond,
    curve,
    price,
    zeroYield(maturity, r) {
      const discount = bond(maturity, r);
      return maturity > 0 ? -Math.log(discount) / maturity : r;
    },
    caplets(contract, state) {
      const { parts } = solved(contract, state);
      const least = intrinsicValues(asStrip(contract), curve(state.r));
      return parts.map((part, k) => Math.max(part.at(state.r, state.u), least[k]));
    },
    surface: (option) => solved(option).total,
    claim(payoff, expiry, kink) {
      requirePositive("The expiry", expiry);
      return claimSurfaces(parameters, { payoff, kink, expiries: [expiry] }, grid)[0];
    },
    impliedVolatility(contract, state, convention = "black") {
      const { intrinsic, annuity } = new FlatVolatility(contract, curve(state.r), convention);
      const value = price(contract, state);
      if (value - intrinsic < UNRESOLVED_TIME_VALUE * annuity) {
        throw new InputError(
          `At r = ${state.r} and u = ${state.u} this ${contract.kind} is so far from the money that the grid cannot ` +
            "tell its price from its intrinsic value, so it has no implied volatility.",
        );
      }
      return capImpliedVolatility(contract, curve(state.r), value, convention);
    },
    monteCarlo(option, state, options = {}) {
      checkState(parameters.rBar, state);
      return simulateStrip(parameters, asStrip(option), state, options);
    },
  };
}
