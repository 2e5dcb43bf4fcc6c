// A bond's log price falls by B(τ) for each unit of a factor. The textbook closed forms of B and of its integrals
// subtract nearly equal numbers as a mean reversion goes to 0, so each gives way to its power series there.
import { tabulate, type Matrix, type Vector } from "../../numerics/matrix.js";

/** What the price of a bond of maturity τ needs, in units that stay finite as τ goes to 0. */
export interface Loadings {
  /** `B(τ) / τ`: the response of the yield to each factor. */
  readonly slopes: Vector;
  /** `∫ B(s) ds / τ²`, from 0 to τ. */
  readonly integrals: Vector;
  /** `∫ B(s) B(s)ᵀ ds / τ³`: the lower triangle. */
  readonly products: Matrix;
}

/** Below this argument a series of `TERMS` terms is exact to rounding. Above it a closed form is. */
const [SMALL, TERMS] = [0.5, 18];

/** `1 / (k + 1)!` */
const RECIPROCALS = tabulate(TERMS + 1, (k) => 1 / tabulate(k + 1, (i) => i + 1).reduce((a, b) => a * b));

/** The sum of `coefficients[k] (-x)^k`. */
function alternating(coefficients: Vector, x: number): number {
  let total = 0;
  for (let k = coefficients.length - 1; k >= 0; k--) total = coefficients[k] - x * total;
  return total;
}

/** `(1 - exp(-x)) / x`: the average of a decay over `x` of its lifetimes. */
export function averageDecay(x: number): number {
  return x === 0 ? 1 : -Math.expm1(-x) / x;
}

const INTEGRAL_SERIES = RECIPROCALS.slice(1);

function decayIntegral(x: number): number {
  return x < SMALL ? alternating(INTEGRAL_SERIES, x) : (1 - averageDecay(x)) / x;
}

/** Integrates the Taylor series of `p = Ba Bb`, which follows from `p' = Ba + Bb - (a + b) p`. */
function productSeries(a: number, b: number): number {
  let [powerA, powerB, coefficient, total] = [1, 1, 0, 0];
  for (let k = 0; k < TERMS; k++) {
    coefficient = ((powerA + powerB) * RECIPROCALS[k] - (a + b) * coefficient) / (k + 2);
    total += coefficient / (k + 3);
    powerA *= -a;
    powerB *= -b;
  }
  return total;
}

/** The loadings of factors that each revert on their own. Nothing divides by a difference of two `kappa`. */
export function vasicekLoadings(kappa: Vector, maturity: number): Loadings {
  const x = kappa.map((speed) => speed * maturity);
  const [slopes, integrals] = [x.map(averageDecay), x.map(decayIntegral)];
  const product = (i: number, j: number): number =>
    x[i] + x[j] < SMALL
      ? productSeries(x[i], x[j])
      : (integrals[i] + integrals[j] - slopes[i] * slopes[j]) / (x[i] + x[j]);
  return { slopes, integrals, products: x.map((_, i) => tabulate(i + 1, (j) => product(i, j))) };
}

/** The series of the level, slope and curvature loadings. */
const SHAPES = [[1], RECIPROCALS, RECIPROCALS.map((reciprocal, k) => -k * reciprocal)];
const SHAPE_INTEGRALS = SHAPES.map((shape) => shape.map((coefficient, k) => coefficient / (k + 2)));
const SHAPE_PRODUCTS = SHAPES.map((a, i) =>
  SHAPES.slice(0, i + 1).map((b) =>
    tabulate(TERMS, (k) => a.reduce((total, coefficient, j) => total + coefficient * (b[k - j] ?? 0), 0) / (k + 3)),
  ),
);

/** The loadings of Nelson and Siegel's level, slope and curvature at `x = λτ`. */
export function nelsonSiegelShapes(x: number): number[] {
  const slope = averageDecay(x);
  return [1, slope, x < SMALL ? alternating(SHAPES[2], x) : slope - Math.exp(-x)];
}

/** The loadings of AFNS. The closed forms integrate `B2' = 1 - λ B2` and `B3' = λ (B2 - B3)` by parts. */
export function afnsLoadings(lambda: number, maturity: number): Loadings {
  const x = lambda * maturity;
  const slopes = nelsonSiegelShapes(x);
  if (x < SMALL) {
    const value = (series: Vector): number => alternating(series, x);
    return { slopes, integrals: SHAPE_INTEGRALS.map(value), products: SHAPE_PRODUCTS.map((row) => row.map(value)) };
  }
  const [, b2, b3] = slopes;
  const i2 = (1 - b2) / x;
  const i3 = i2 - b3 / x;
  const p21 = (i2 + 0.5 - b2) / x;
  const p22 = (i2 - 0.5 * b2 * b2) / x;
  const p32 = (i3 + x * p22 - b2 * b3) / (2 * x);
  return {
    slopes,
    integrals: [0.5, i2, i3],
    products: [[1 / 3], [p21, p22], [p21 + (i3 - b3) / x, p32, p32 - (b3 * b3) / (2 * x)]],
  };
}
