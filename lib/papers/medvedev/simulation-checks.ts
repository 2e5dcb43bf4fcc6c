import type { AffineCurves } from "../../models/affine/curves.js";
import type { AffineQuantity } from "../../models/affine/formulas.js";
import { chen } from "../../models/affine/three-factor.js";
import { rootMeanSquare } from "../../numerics/statistics.js";
import { monteCarloEstimate } from "../../pricing/monte-carlo.js";
import type { Scorecard } from "../../report/scorecard.js";
import { printedErrorDeviation } from "./printed.js";
import { publishedEstimates } from "./published.js";

const QUANTITIES: readonly { quantity: AffineQuantity; words: string; of(curves: AffineCurves): number }[] = [
  { quantity: "yield", words: "yields", of: ({ yields }) => yields[0] },
  { quantity: "forward", words: "forward rates", of: ({ forwardRates }) => forwardRates[0] },
  { quantity: "slope", words: "the slope", of: ({ forwardSlopes }) => forwardSlopes[0] },
  { quantity: "yieldVariance", words: "the local variance", of: ({ yieldVolatilities }) => yieldVolatilities[0] ** 2 },
];

/** How many standard errors the mean of the draws lies from `expected`. */
function miss(draws: readonly number[], expected: number): number {
  const { mean, standardError } = monteCarloEstimate(draws);
  return Math.abs(mean - expected) / standardError;
}

/**
 * Scores the paper's formulas for moments against stationary draws from Chen's model.
 *
 * @example checkBySimulation(scorecard("Medvedev"), 1500)
 */
export function checkBySimulation(card: Scorecard, paths: number): void {
  const model = chen().at(publishedEstimates.chen);
  const states = model.drawStates({ paths });
  const curves = states.map((state) => model.curves(state, [15]));
  for (const { quantity, words, of } of QUANTITIES) {
    const { mean, covariance } = model.curveMoments(quantity, [15]);
    const deviations = curves.map((one) => of(one) - mean[0]);
    const squares = deviations.map((deviation) => deviation ** 2);
    const worst = Math.max(miss(deviations, 0), miss(squares, covariance[0][0]));
    card.claim({
      item: `Conclusion: mean and variance of ${words}`,
      published: "formulas in B and Cov(Z)",
      ours: `within ${worst.toFixed(1)} standard errors of simulation`,
      tolerance: "3 standard errors, in Chen at 15 years",
      holds: worst < 3,
      reason: "Chance alone puts about one such comparison in 200 outside three standard errors.",
    });
  }
  const { error, errorDeviation } = model.brownSchaefer(15, 25);
  const [errors, printed] = [states.map(error), printedErrorDeviation(model, 15, 25)];
  const squares = errors.map((value) => value ** 2);
  const inBp = (rate: number): string => `${(1e4 * rate).toFixed(1)} bp`;
  card.claim({
    item: "Equation (14): deviation of the Brown-Schaefer error",
    published: `${inBp(printed)}, by the formula`,
    ours: `${inBp(errorDeviation)}, and ${inBp(rootMeanSquare(errors))} in simulation`,
    tolerance: "3 standard errors of simulation, in Chen from 15 to 25 years",
    holds: miss(squares, printed ** 2) < 3,
    refuted: miss(squares, errorDeviation ** 2) < 3,
    reason: "It leaves out the term of (7) that is quadratic in B and linear in Z - θ.",
  });
}
