import { InputError, requireCount } from "../../errors.js";
import { cholesky } from "../../numerics/cholesky.js";
import { apply, dot, flatten, type Vector } from "../../numerics/matrix.js";
import { normalCdf } from "../../numerics/normal.js";
import { createRandom } from "../../numerics/random.js";
import { sum } from "../../numerics/statistics.js";
import { asStrip, type RateOption } from "../../pricing/instruments.js";
import { monteCarloEstimate, type MonteCarloEstimate, type MonteCarloOptions } from "../../pricing/monte-carlo.js";
import { asBondOptions, isSwaption, swaptionAsBondOption, type SwaptionContract } from "../../pricing/swaption.js";
import { bondPricer, type GaussianCoefficients } from "./coefficients.js";
import { exactTransition, withIntegral } from "./diffusion.js";
import { priceCouponBondOption } from "./swaptions.js";

/** A bond's price at expiry is lognormal under the forward measure, so Black's formula is exact. */
export function priceOption(
  coefficients: GaussianCoefficients,
  state: Vector,
  option: RateOption | SwaptionContract,
): number {
  if (isSwaption(option)) return priceCouponBondOption(coefficients, state, swaptionAsBondOption(option));
  const { sign, expiries, tenor, strike, quantity } = asStrip(option);
  const { slopes } = coefficients.loadings(tenor);
  const prices = expiries.map((expiry) => {
    const bond = bondPricer(coefficients, expiry + tenor)(state);
    const cash = strike * bondPricer(coefficients, expiry)(state);
    const { covariance } = exactTransition(coefficients.riskNeutral, expiry);
    const deviation = tenor * Math.sqrt(dot(slopes, apply(covariance, slopes)));
    if (!(deviation > 0)) return Math.max(0, sign * (bond - cash));
    const d = Math.log(bond / cash) / deviation + deviation / 2;
    return Math.max(0, sign * (bond * normalCdf(sign * d) - cash * normalCdf(sign * (d - deviation))));
  });
  return quantity * sum(prices);
}

/** Prepares an exact draw, in place, of the factors and the integral of the short rate `dt` years later. */
function stepper(coefficients: GaussianCoefficients, dt: number, normal: () => number): (path: Float64Array) => void {
  const { mean, covariance } = exactTransition(withIntegral(coefficients.riskNeutral, coefficients.weights), dt);
  const size = covariance.length;
  const [intercept, matrix] = [Float64Array.from(mean.intercept), flatten(mean.matrix)];
  const [root, before, shocks] = [size * size, size, size].map((length) => new Float64Array(length));
  // Factors that are almost perfectly correlated make the covariance singular to within rounding.
  if (!cholesky(flatten(covariance.map((row, i) => row.with(i, row[i] * (1 + 1e-12)))), size, root))
    throw new InputError("The covariance of the factors is not finite.");
  return (path) => {
    for (let i = 0; i < size; i++) {
      before[i] = path[i];
      shocks[i] = normal();
    }
    for (let i = 0; i < size; i++) {
      let next = intercept[i];
      for (let j = 0; j < size; j++) next += matrix[i * size + j] * before[j] + root[i * size + j] * shocks[j];
      path[i] = next;
    }
  };
}

/** Monte Carlo on shared paths, which jump exactly from one expiry to the next and so have no bias of a time step. */
export function simulateOptions(
  coefficients: GaussianCoefficients,
  state: Vector,
  options: readonly (RateOption | SwaptionContract)[],
  { paths = 10_000, seed = 1, level, signal }: MonteCarloOptions = {},
): MonteCarloEstimate[] {
  requireCount("paths", paths, 2);
  signal?.throwIfAborted();
  const { normal } = createRandom(seed);
  const draws = options.map(() => new Float64Array(paths));
  const claims = options.flatMap((option, k) =>
    asBondOptions(option).map(({ payments, ...terms }) => ({
      ...terms,
      bonds: payments.map(({ time, amount }) => ({ amount, price: bondPricer(coefficients, time) })),
      payoffs: draws[k],
    })),
  );
  const expiries = [...new Set(claims.map(({ expiry }) => expiry))].sort((a, b) => a - b);
  const dates = expiries.map((expiry, k) => ({
    advance: stepper(coefficients, expiry - (expiries[k - 1] ?? 0), normal),
    expiring: claims.filter((claim) => claim.expiry === expiry),
  }));
  const origin = Float64Array.from([...state, 0]);
  const path = origin.slice();
  const follow = (p: number): void => {
    for (let i = 0; i < path.length; i++) path[i] = origin[i];
    for (let d = 0; d < dates.length; d++) {
      const { advance, expiring } = dates[d];
      advance(path);
      const discount = Math.exp(-path[path.length - 1]);
      for (let c = 0; c < expiring.length; c++) {
        const { sign, strike, bonds, payoffs } = expiring[c];
        let value = -strike;
        for (let b = 0; b < bonds.length; b++) value += bonds[b].amount * bonds[b].price(path);
        if (!(sign * value <= 0)) payoffs[p] += discount * sign * value;
      }
    }
  };
  for (let p = 0; p < paths; p++) follow(p);
  return draws.map((payoffs) => monteCarloEstimate(payoffs, level));
}
