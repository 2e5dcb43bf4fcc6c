import { requireNonNegative, requirePositive } from "../errors.js";
import { logGammaKernel, logGammaRatio } from "./gamma.js";

/** `log(e⁻ˣ ₁F₁(a; b; x))`. The series is summed outwards from its largest term, so it takes about `√x` steps. */
export function logScaledKummer(a: number, b: number, x: number): number {
  if (x === 0) return 0;
  const ratio = (j: number): number => ((a + j) * x) / ((b + j) * (j + 1));
  const half = (x - b - 1) / 2;
  const peak = Math.max(0, Math.ceil(half + Math.sqrt(half * half + a * x - b)) || 0);
  let total = 1;
  for (let j = peak, term = 1; term > 1e-17 * total; j++) total += term *= ratio(j);
  for (let j = peak, term = 1; j > 0 && term > 1e-17 * total; j--) total += term /= ratio(j - 1);
  if (peak === 0) return Math.log(total) - x;
  const logPoisson = logGammaKernel(peak + 1, x) - Math.log(x);
  return logPoisson + logGammaRatio(b + peak, a - b) - logGammaRatio(b, a - b) + Math.log(total);
}

/**
 * The logarithm of Kummer's confluent hypergeometric function `₁F₁(a; b; x)`, for positive `a` and `b` and `x ≥ 0`.
 *
 * @example logKummer(3, 2, 800) // 805.99
 */
export function logKummer(a: number, b: number, x: number): number {
  requirePositive("The parameter a of Kummer's function", a);
  requirePositive("The parameter b of Kummer's function", b);
  requireNonNegative("The argument of Kummer's function", x);
  return x + logScaledKummer(a, b, x);
}
