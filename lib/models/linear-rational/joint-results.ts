// What is reported of a joint fit of swaps and swaptions.
import { rowValues, type Panel } from "../../data/panel.js";
import { InputError } from "../../errors.js";
import type { Specification, VolatilityParts } from "../../estimation/model.js";
import { approximationWarning } from "../../estimation/volatility.js";
import { quotesAt, type StateSpace } from "../../filters/state-space.js";
import { tabulate, type Vector } from "../../numerics/matrix.js";
import { sum } from "../../numerics/statistics.js";
import { swaptionImpliedVolatility } from "../../pricing/implied-volatility.js";
import { forwardSwap } from "../../pricing/swaption.js";
import { realWorldReversion } from "./dynamics.js";
import type { LinearRationalPricer } from "./formulas.js";
import { asCoefficients, fromProcess } from "./joint-dynamics.js";
import { processNames, type FactorProcess } from "./square-root.js";
import type { QuotedSwaption, SwaptionLayout } from "./swaption-columns.js";
import { limitWarnings } from "./warnings.js";

/** The swap whose volatility a report splits. */
const SPLIT_MATURITY = 5;

/** NaN where there is none, as for Black's formula at a negative strike. */
function exactVolatility(
  pricer: LinearRationalPricer,
  state: Vector,
  { contract, atTheMoney, black }: QuotedSwaption,
): number {
  const curve = (maturity: number): number => pricer.bondPrice(state, maturity);
  try {
    const struck = { ...contract, strike: contract.strike + (atTheMoney ? forwardSwap(contract, curve).rate : 0) };
    return swaptionImpliedVolatility(struck, curve, pricer.optionPrice(state, struck), black ? "black" : "normal");
  } catch (error) {
    if (error instanceof InputError) return NaN;
    throw error;
  }
}

/** The filter's volatilities less those of Fourier inversion. */
export function swaptionErrors(
  pricer: LinearRationalPricer,
  system: StateSpace,
  { swaptions }: SwaptionLayout,
): (state: Vector) => Vector {
  return (state) =>
    quotesAt(system, state).map((quote, j) => {
      const swaption = swaptions.find(({ column }) => column === j);
      return swaption ? quote - exactVolatility(pricer, state, swaption) : NaN;
    });
}

/** The volatility of a swap rate along a path, and what it would be if each `U` were a constant share of its partner. */
export function swapRateSplit(pricer: LinearRationalPricer, path: Panel, payments: number): VolatilityParts {
  const m = pricer.theta.length;
  const states = tabulate(path.steps.length, (t) => rowValues(path, t));
  const total = (i: number): number => sum(states.map((state) => state[i]));
  const shares = pricer.thetaU.map((_, i) => total(m + i) / total(i));
  const volatility = (state: Vector): number => pricer.swapRateVolatility(state, SPLIT_MATURITY, payments);
  return {
    whole: states.map(volatility),
    spanned: states.map((state) => volatility(state.map((level, i) => (i < m ? level : shares[i - m] * state[i - m])))),
    caption:
      `The instantaneous volatility of the ${SPLIT_MATURITY}-year swap rate at the filtered factors. The dashed line holds ` +
      "each unspanned factor U at its average share of the factor Z that it is a part of.",
  };
}

export function jointWarnings(specification: Specification, process: FactorProcess, thetaLimit: number): string[] {
  const { factors, mean } = process;
  const names = processNames(factors, mean.length - factors);
  const reversion = realWorldReversion(asCoefficients(process));
  const explosive = names.filter((_, i) => reversion[i][i] <= 0);
  return [
    ...limitWarnings(fromProcess(mean, factors), thetaLimit),
    ...(explosive.length > 0
      ? [
          `Not stationary: in the real world there is no long-run mean of ${explosive.join(" or ")}. The option \`admissible\` rules this out.`,
        ]
      : []),
    ...approximationWarning(specification, "an approximation by moments, and not from Fourier inversion", 0),
  ];
}
