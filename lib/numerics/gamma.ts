import { InputError, requirePositive } from "../errors.js";
import { gammaln } from "../vendor/stdlib.js";
import { fromLowerTail, swapTails, type LogTails } from "./log-space.js";
import { LOG_TWO_PI } from "./normal.js";

/** The logarithm of the gamma function. */
export function logGamma(x: number): number {
  return gammaln(x);
}

/** `log(xᵃ e⁻ˣ / Γ(a))`. For large `a` the leading terms cancel, so they are removed by Stirling's series. */
export function logGammaKernel(a: number, x: number): number {
  if (a < 20) return a * Math.log(x) - x - gammaln(a);
  const s = 1 / (a * a);
  const stirling = (1 / 12 - s * (1 / 360 - s * (1 / 1260 - s / 1680))) / a;
  const excess = (x - a) / a;
  const logRatio = excess > -0.5 ? Math.log1p(excess) : Math.log(x / a);
  return a * (logRatio - excess) + 0.5 * (Math.log(a) - LOG_TWO_PI) - stirling;
}

/** `log(Γ(a + shift) / Γ(a))`, which stays accurate where the two logarithms would cancel. */
export function logGammaRatio(a: number, shift: number): number {
  return shift * Math.log(a) + logGammaKernel(a, a) - logGammaKernel(a + shift, a);
}

const ZETA = [0.5772156649015329, Math.PI ** 2 / 6, 1.2020569031595942, Math.PI ** 4 / 90];

/** The lower tail for a shape so small that nearly all the mass lies below `x`, with every term of the order of `a`. */
function logLowerTailOfTinyShape(a: number, x: number): number {
  const logFactorial = ZETA.reduce((total, zeta, k) => total + (zeta * (-a) ** (k + 1)) / (k + 1), 0);
  let series = 0;
  for (let k = 1, term = 1; k < 20; k++) series += (term *= -x / k) / (a + k);
  return a * Math.log(x) - logFactorial + Math.log1p(a * series);
}

/**
 * Both regularised incomplete gamma functions, in logarithms: a series below the mode, Lentz's fraction above.
 *
 * @example Math.exp(logGammaTails(1000, 950).lower) // 0.0551
 */
export function logGammaTails(a: number, x: number): LogTails {
  requirePositive("The shape of a gamma distribution", a);
  if (Number.isNaN(x)) throw new InputError("The argument of the incomplete gamma function is not a number.");
  if (x <= 0) return { lower: -Infinity, upper: 0 };
  if (x === Infinity) return { lower: 0, upper: -Infinity };
  if (x < a + 1) {
    if (a < 1e-3) return fromLowerTail(logLowerTailOfTinyShape(a, x));
    let total = 1;
    for (let k = 1, term = 1; term > 1e-17 * total; k++) total += term *= x / (a + k);
    return fromLowerTail(logGammaKernel(a, x) + Math.log(total / a));
  }
  let b = x + 1 - a;
  let [c, d] = [Infinity, 1 / b];
  let fraction = d;
  for (let k = 1, ratio = 0; Math.abs(ratio - 1) > 1e-15; k++) {
    const numerator = k * (a - k);
    b += 2;
    d = 1 / (b + numerator * d);
    c = b + numerator / c;
    fraction *= ratio = c * d;
  }
  return swapTails(fromLowerTail(logGammaKernel(a, x) + Math.log(fraction)));
}

/** The probability that a chi-square variable exceeds `x`. */
export function chiSquareSurvival(x: number, degreesOfFreedom: number): number {
  return Math.exp(logGammaTails(degreesOfFreedom / 2, x / 2).upper);
}
