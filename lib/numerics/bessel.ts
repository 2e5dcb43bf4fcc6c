import { InputError } from "../errors.js";
import { logGamma } from "./gamma.js";
import { LOG_TWO_PI } from "./normal.js";

/** From this value of `√(order² + x²)` on, the asymptotic series reaches rounding within its terms. */
const ASYMPTOTIC_FROM = 30;
const TERMS = 16;

/** Debye's polynomials `uₖ(p) / pᵏ`, as coefficients of `p²`, from their recurrence. */
function debyePolynomials(): number[][] {
  const polynomials = [[1]];
  for (let k = 0; k < TERMS; k++) {
    const next = new Array<number>(k + 2).fill(0);
    polynomials[k].forEach((coefficient, j) => {
      const power = k + 2 * j;
      next[j] += coefficient * (power / 2 + 1 / (8 * (power + 1)));
      next[j + 1] -= coefficient * (power / 2 + 5 / (8 * (power + 3)));
    });
    polynomials.push(next);
  }
  return polynomials;
}

const DEBYE = debyePolynomials();

/** Debye's expansion, arranged in powers of `1 / radius` so that it holds for small orders too. */
function uniformExpansion(order: number, x: number, radius: number): number {
  const square = (order / radius) ** 2;
  let total = 1;
  // Each polynomial is largest at p = 0, so its first coefficient bounds the term.
  for (let k = 1, power = 1 / radius; k <= TERMS && DEBYE[k][0] * power > 1e-17; k++, power /= radius) {
    const coefficients = DEBYE[k];
    let value = 0;
    for (let j = k; j >= 0; j--) value = value * square + coefficients[j];
    total += value * power;
  }
  const excess = (order * order) / (radius + x);
  return excess - order * Math.log1p((order + excess) / x) + 0.5 * (Math.log((total * total) / radius) - LOG_TWO_PI);
}

/** The power series, whose terms are all positive. */
function powerSeries(order: number, x: number): number {
  let rest = 0;
  for (let k = 1, term = 1; term > 1e-17 * rest; k++) rest += term *= (x * x) / (4 * k * (order + k));
  return order * Math.log(x / 2) - logGamma(order + 1) + Math.log1p(rest);
}

/** `log(e⁻ˣ I(x))` for `order ≥ -1` and `x > 0`, unchecked. Densities need it, since `x` itself would cancel. */
export function logScaledBesselI(order: number, x: number): number {
  const radius = Math.sqrt(order * order + x * x);
  // A negative order differs from its opposite by a share of e⁻²ˣ, which is below rounding here.
  if (radius >= ASYMPTOTIC_FROM) return uniformExpansion(Math.abs(order), x, radius < Infinity ? radius : x);
  return powerSeries(order === -1 ? 1 : order, x) - x;
}

/**
 * The logarithm of the modified Bessel function of the first kind, at a cost that does not grow with its arguments.
 *
 * @example logBesselI(20, 1e5) // 99993.32
 */
export function logBesselI(order: number, x: number): number {
  if (!(order >= -1 && order < Infinity))
    throw new InputError(`The order of the Bessel function must be -1 or more, but it is ${order}.`);
  if (!(x >= 0)) throw new InputError(`The argument of the Bessel function must be 0 or more, but it is ${x}.`);
  if (x === 0) return order === 0 ? 0 : order > 0 || order === -1 ? -Infinity : Infinity;
  if (Math.hypot(order, x) < ASYMPTOTIC_FROM) return powerSeries(order === -1 ? 1 : order, x);
  return x === Infinity ? x : x + logScaledBesselI(order, x);
}
