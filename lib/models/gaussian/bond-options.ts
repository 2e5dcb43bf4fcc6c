import { InputError, requireCount, requireNonNegative, requirePositive } from "../../errors.js";
import { cholesky } from "../../numerics/cholesky.js";
import { addScaled, apply, dot, flatten, type Vector } from "../../numerics/matrix.js";
import { normalCdf } from "../../numerics/normal.js";
import { createRandom } from "../../numerics/random.js";
import { bondPricer, type GaussianCoefficients } from "./coefficients.js";
import { exactTransition, withIntegral } from "./diffusion.js";

/** A European option on a zero-coupon bond that pays 1. */
export interface GaussianBondOption {
  /** In years from now. */
  readonly expiry: number;
  /** The life that the bond has left at expiry, in years. */
  readonly tenor: number;
  readonly strike: number;
  /** By default a call. */
  readonly type?: "call" | "put";
}

export interface GaussianSampling {
  /** By default 100,000. */
  readonly paths?: number;
  /** By default 1. */
  readonly seed?: number;
}

export interface SampledPrice {
  readonly price: number;
  readonly standardError: number;
}

/** Checks an option, and gives 1 for a call and -1 for a put. */
function signOf({ expiry, tenor, strike, type = "call" }: GaussianBondOption): number {
  requireNonNegative("expiry", expiry);
  requireNonNegative("tenor", tenor);
  requirePositive("strike", strike);
  if (type !== "call" && type !== "put") throw new InputError(`type must be "call" or "put", but it is "${type}".`);
  return type === "call" ? 1 : -1;
}

/** The bond's price at expiry is lognormal under the forward measure, so Black's formula is exact. */
export function priceBondOption(coefficients: GaussianCoefficients, state: Vector, option: GaussianBondOption): number {
  const sign = signOf(option);
  const { expiry, tenor, strike } = option;
  const bond = bondPricer(coefficients, expiry + tenor)(state);
  const cash = strike * bondPricer(coefficients, expiry)(state);
  const { slopes } = coefficients.loadings(tenor);
  const { covariance } = exactTransition(coefficients.riskNeutral, expiry);
  const deviation = tenor * Math.sqrt(dot(slopes, apply(covariance, slopes)));
  if (!(deviation > 0)) return Math.max(0, sign * (bond - cash));
  const d = Math.log(bond / cash) / deviation + deviation / 2;
  return Math.max(0, sign * (bond * normalCdf(sign * d) - cash * normalCdf(sign * (d - deviation))));
}

/** Prices options of one expiry on shared draws. The state and the integral of the short rate are jointly normal. */
function sampleAtExpiry(
  coefficients: GaussianCoefficients,
  state: Vector,
  options: readonly GaussianBondOption[],
  { paths = 100_000, seed = 1 }: GaussianSampling,
): SampledPrice[] {
  requireCount("paths", paths, 2);
  const [signs, bonds] = [options.map(signOf), options.map(({ tenor }) => bondPricer(coefficients, tenor))];
  const law = exactTransition(withIntegral(coefficients.riskNeutral, coefficients.weights), options[0].expiry);
  const centre = addScaled(law.mean.intercept, 1, apply(law.mean.matrix, [...state, 0]));
  const size = centre.length;
  const [root, draw] = [new Float64Array(size * size), new Float64Array(size)];
  // One factor with no mean reversion to speak of, or equal factors, make this covariance singular up to rounding.
  const covariance = flatten(law.covariance.map((row, i) => row.with(i, row[i] * (1 + 1e-12))));
  if (!cholesky(covariance, size, root)) throw new InputError("The covariance of the factors is not finite.");
  const random = createRandom(seed);
  const [means, squares] = [new Float64Array(options.length), new Float64Array(options.length)];
  for (let path = 1; path <= paths; path++) {
    for (let i = 0; i < size; i++) draw[i] = centre[i];
    for (let j = 0; j < size; j++) {
      const shock = random.normal();
      for (let i = j; i < size; i++) draw[i] += root[i * size + j] * shock;
    }
    const discount = Math.exp(-draw[size - 1]);
    for (let k = 0; k < options.length; k++) {
      const surprise = discount * Math.max(0, signs[k] * (bonds[k](draw) - options[k].strike)) - means[k];
      means[k] += surprise / path;
      squares[k] += surprise * surprise * (1 - 1 / path);
    }
  }
  return options.map((_, k) => ({ price: means[k], standardError: Math.sqrt(squares[k] / (paths - 1) / paths) }));
}

/** Monte Carlo without time steps, and so without bias. An option's price does not depend on the others listed. */
export function sampleBondOptions(
  coefficients: GaussianCoefficients,
  state: Vector,
  options: readonly GaussianBondOption[],
  sampling: GaussianSampling = {},
): SampledPrice[] {
  options.forEach(signOf);
  const prices: SampledPrice[] = [];
  for (const expiry of new Set(options.map((option) => option.expiry))) {
    const positions = [...options.keys()].filter((k) => options[k].expiry === expiry);
    const group = positions.map((k) => options[k]);
    sampleAtExpiry(coefficients, state, group, sampling).forEach((price, k) => (prices[positions[k]] = price));
  }
  return prices;
}
