import { requireChoice } from "../data/choices.js";
import { InputError, requirePositive } from "../errors.js";
import { millsRatio } from "../numerics/mills-ratio.js";
import { normalPdf } from "../numerics/normal.js";
import { asStrip, isBondOption, type CapContract, type CapletContract } from "./instruments.js";
import { forwardSwap, isSwaption, swaptionAsBondOption, type SwaptionContract } from "./swaption.js";

/** Black's volatility is that of the logarithm of a forward rate, and Bachelier's that of the rate itself. */
export type VolatilityConvention = "black" | "bachelier";

/** Today's price of a zero-coupon bond, by its maturity in years. */
export type DiscountCurve = (maturity: number) => number;

interface Period {
  readonly rootExpiry: number;
  /** The accrual times the discount factor of the payment. */
  readonly weight: number;
  readonly forward: number;
  /** The distance between forward and strike: of their logarithms for Black, of the rates for Bachelier. */
  readonly distance: number;
}

/** A contract that markets quote by a volatility. */
export type QuotedContract = CapContract | CapletContract | SwaptionContract;

/** An option on one forward rate. `room` bounds its time value under any distribution of that rate. */
type RateBet = Pick<Period, "weight" | "forward"> & { readonly expiry: number; readonly room: number };

/** The caplets of a cap, or the one option on a swap rate, whose weight is the annuity. `sign` is -1 for calls on the rate. */
function ratesOf(contract: QuotedContract, discount: DiscountCurve): { sign: number; rates: RateBet[] } {
  if (isSwaption(contract)) {
    const { sign, expiry } = swaptionAsBondOption(contract);
    const { rate, annuity } = forwardSwap(contract, discount);
    const room = annuity * Math.min(rate, contract.strike) + discount(expiry + contract.tenor);
    return { sign, rates: [{ expiry, weight: annuity, forward: rate, room }] };
  }
  const { sign, expiries, tenor } = asStrip(contract);
  if (isBondOption(contract))
    throw new InputError("Only caps, floors, caplets, floorlets and swaptions are quoted by volatility.");
  const rates = expiries.map((expiry) => {
    const [start, end] = [discount(expiry), discount(expiry + tenor)];
    requirePositive("A discount factor", Math.min(start, end));
    const [weight, forward] = [tenor * end, (start / end - 1) / tenor];
    return { expiry, weight, forward, room: weight * Math.min(forward, contract.strike) + end };
  });
  return { sign, rates };
}

/** A last step of this relative size leaves an error of its fourth power, which is near rounding. */
const LAST_STEP = 4e-4;

/**
 * A cap, floor or swaption on one discount curve, priced with one volatility for all its periods. It works with the
 * time value, which cap and floor share, and which keeps its digits far from the money.
 */
export class FlatVolatility {
  /** The price at no volatility. */
  readonly intrinsic: number = 0;
  /** The no-arbitrage bound of the time value. Black's rates stay above 0, and any others above -1 / tenor. */
  readonly largestTimeValue: number = 0;
  /** The price of receiving a rate of 1 in every period. */
  readonly annuity: number = 0;
  /** The strike at which cap and floor are worth the same. */
  readonly swapRate: number = 0;
  /** The time value and its first three derivatives, at the volatility last given to `evaluate`. */
  timeValue: number = NaN;
  vega: number = NaN;
  private volga: number = NaN;
  private ultima: number = NaN;
  private readonly periods: Period[] = [];
  private readonly strike: number;
  private readonly black: boolean;

  constructor(contract: QuotedContract, discount: DiscountCurve, convention: VolatilityConvention | "normal") {
    const { sign, rates } = ratesOf(contract, discount);
    if (convention !== "normal") requireChoice("The convention", convention, ["black", "bachelier"]);
    const strike = (this.strike = contract.strike);
    const black = (this.black = convention === "black");
    for (const { expiry, weight, forward, room } of rates) {
      if (black && !(forward > 0 && strike > 0)) {
        throw new InputError(
          `Black's formula needs a positive strike and forward rates, but they are ${strike} and ${forward}. Use Bachelier's.`,
        );
      }
      const distance = Math.abs(black ? Math.log(forward / strike) : forward - strike);
      this.periods.push({ rootExpiry: Math.sqrt(expiry), weight, forward, distance });
      this.intrinsic += weight * Math.max(sign * (strike - forward), 0);
      this.largestTimeValue += black ? weight * Math.min(forward, strike) : room;
      this.annuity += weight;
      this.swapRate += weight * forward;
    }
    this.swapRate /= this.annuity;
  }

  /** `volatility` must be positive. */
  evaluate(volatility: number): this {
    let value = 0;
    let vega = 0;
    let volga = 0;
    let ultima = 0;
    for (let k = 0; k < this.periods.length; k++) {
      const { rootExpiry, weight, forward, distance } = this.periods[k];
      const spread = volatility * rootExpiry;
      const z = -distance / spread;
      if (this.black) {
        const low = weight * Math.min(forward, this.strike);
        const d1 = z + spread / 2;
        // Both terms of Black's formula are this density times a Mills ratio.
        const density = low * normalPdf(d1);
        const slope = rootExpiry * density;
        const second = millsRatio(spread - d1);
        value += d1 > 0 ? low - density * (millsRatio(d1) + second) : density * (millsRatio(-d1) - second);
        vega += slope;
        const product = z * z - (spread * spread) / 4;
        volga += slope * product;
        ultima += slope * (product * product - 3 * z * z - (spread * spread) / 4);
      } else {
        const density = weight * normalPdf(z);
        value += density * (spread - distance * millsRatio(-z));
        vega += rootExpiry * density;
        volga += rootExpiry * density * z * z;
        ultima += rootExpiry * density * z * z * (z * z - 3);
      }
    }
    this.timeValue = value;
    this.vega = vega;
    this.volga = volga / volatility;
    this.ultima = ultima / (volatility * volatility);
    return this;
  }

  /**
   * The volatility of a time value strictly between 0 and the largest. Halley's method runs on the logarithm of the
   * time value, which bends far less than the value does, and falls back on bisection when it leaves its bracket. The
   * last step is Householder's, of one order more.
   */
  invert(timeValue: number, guess: number = this.black ? 0.3 : 0.01): number {
    let [low, high, volatility] = [0, Infinity, guess];
    for (let iteration = 0; iteration < 200 && high - low > 1e-15 * volatility; iteration++) {
      this.evaluate(volatility);
      if (this.timeValue > timeValue) high = volatility;
      else low = volatility;
      const slope = this.vega / this.timeValue;
      const newton = Math.log(timeValue / this.timeValue) / slope;
      // The second and third derivatives of the logarithm, over its first.
      const second = this.volga / this.vega - slope;
      if (Math.abs(newton) < LAST_STEP * volatility && Math.abs(newton * second) < 10 * LAST_STEP) {
        const third = this.ultima / this.vega - slope * (3 * second + slope);
        return volatility + (newton * (1 + 0.5 * newton * second)) / (1 + newton * (second + (newton * third) / 6));
      }
      const next = volatility + newton / Math.max(0.5, 1 + 0.5 * newton * second);
      volatility =
        next > low && next < Math.min(high, 8 * volatility) ? next : Math.min(4 * volatility, (low + high) / 2);
    }
    return volatility;
  }
}
