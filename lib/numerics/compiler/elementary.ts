// WebAssembly has no exponential or logarithm. These reduce the argument by a power of two and sum a series, as in
// Muller (2016), Elementary Functions, chapter 11. They are good to about two units in the last place.
import { tabulate } from "../matrix.js";
import { formula, type Formula } from "./formula.js";

/** `log 2` in two parts, of which the first has so few digits that its multiples are exact. */
const [LOG_TWO_HIGH, LOG_TWO_LOW] = [0.6931471803691238, 1.9082149292705877e-10];
/** A whole number that is added to this stands in the last bits, as the exponent of a double is written. */
const BIASED = 2 ** 52 + 1023;
/** The exponential is constant beyond plus and minus this. */
const LARGEST_EXPONENT = 700;

/** Estrin's scheme, whose products do not wait for each other. */
function polynomial(coefficients: readonly Formula[], x: Formula): Formula {
  if (coefficients.length === 1) return coefficients[0];
  const pairs = tabulate(Math.ceil(coefficients.length / 2), (k) =>
    coefficients[2 * k].plus(x.times(coefficients[2 * k + 1] ?? 0)),
  );
  return polynomial(pairs, x.times(x));
}

export function exponential(argument: Formula): Formula {
  const above = formula(-LARGEST_EXPONENT).minus(argument).select(-LARGEST_EXPONENT, argument);
  const x = above.minus(LARGEST_EXPONENT).select(LARGEST_EXPONENT, above);
  const biased = x.times(Math.LOG2E).plus(BIASED + 2 ** 51);
  const doublings = biased.minus(BIASED + 2 ** 51);
  const rest = x.minus(doublings.times(LOG_TWO_HIGH)).minus(doublings.times(LOG_TWO_LOW));
  let factorial = 1;
  const series = tabulate(13, (k) => formula(1 / (factorial *= k + 1)));
  return polynomial(series, rest).times(rest).plus(1).times(biased.apply("shiftUp"));
}

/** NaN unless the argument lies between 1e-300 and 1e300. */
export function logarithm(x: Formula): Formula {
  const doublings = x.times(Math.SQRT2).apply("shiftDown").minus(BIASED);
  const near = x.times(formula(BIASED).minus(doublings).apply("shiftUp"));
  const s = near.minus(1).over(near.plus(1));
  const series = tabulate(11, (k) => formula(2 / (2 * k + 1)));
  const value = polynomial(series, s.times(s)).times(s).plus(doublings.times(Math.LN2));
  return x.minus(1e-300).select(formula(1e300).minus(x).select(value, NaN), NaN);
}
