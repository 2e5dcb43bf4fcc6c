import { apply, dot, type Vector } from "../../numerics/matrix.js";
import { normalCdf } from "../../numerics/normal.js";
import { sum } from "../../numerics/statistics.js";
import { asStrip, type RateOption } from "../../pricing/instruments.js";
import { isSwaption, swaptionAsBondOption, type SwaptionContract } from "../../pricing/swaption.js";
import { bondPricer, type GaussianCoefficients } from "./coefficients.js";
import { exactTransition } from "./diffusion.js";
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
