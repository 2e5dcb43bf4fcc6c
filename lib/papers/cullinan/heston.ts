/** Heston's (1993) model of a share without dividends, and a European call on it. */
export interface HestonCall {
  readonly spot: number;
  readonly strike: number;
  readonly expiry: number;
  readonly rate: number;
  /** Today's variance, and its speed of reversion, level and volatility. */
  readonly variance: number;
  readonly kappa: number;
  readonly theta: number;
  readonly sigma: number;
  readonly rho: number;
}

type Complex = readonly [number, number];

const plus = ([a, b]: Complex, factor: number, [c, d]: Complex): Complex => [a + factor * c, b + factor * d];
const times = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];
const over = (z: Complex, [c, d]: Complex): Complex => times(z, [c / (c * c + d * d), -d / (c * c + d * d)]);
const exp = ([a, b]: Complex): Complex => [Math.exp(a) * Math.cos(b), Math.exp(a) * Math.sin(b)];
const log = ([a, b]: Complex): Complex => [Math.log(Math.hypot(a, b)), Math.atan2(b, a)];
const [ZERO, ONE]: Complex[] = [
  [0, 0],
  [1, 0],
];

/** The trapezoidal rule errs by about `exp(-π / STEP)` here, since the integrand's poles lie at `±i / 2`. */
const STEP = 0.1;

/**
 * The call by one Fourier integral of its characteristic function, along the line half way between the poles. It
 * shares nothing with the ADI solver, which makes it a check that the solver is general.
 *
 * @example hestonCall({ spot: 100, strike: 100, expiry: 1, rate: 0, variance: 0.04, kappa: 2, theta: 0.04, sigma: 0.3, rho: -0.7 })
 */
export function hestonCall({ spot, strike, expiry, rate, variance, kappa, theta, sigma, rho }: HestonCall): number {
  const moneyness = Math.log(spot / strike) + rate * expiry;
  let integral = 0;
  for (let w = STEP / 2, size = 1; size > 1e-14; w += STEP) {
    const xi: Complex = [kappa - (sigma * rho) / 2, -sigma * rho * w];
    const d = exp(plus(ZERO, 0.5, log(plus(times(xi, xi), sigma * sigma * (w * w + 0.25), ONE))));
    const [less, decay] = [plus(xi, -1, d), exp(plus(ZERO, -expiry, d))];
    const g = over(less, plus(xi, 1, d));
    const damped = plus(ONE, -1, times(g, decay));
    const ofLevel = plus(times(less, [expiry, 0]), -2, log(over(damped, plus(ONE, -1, g))));
    const ofVariance = times(less, over(plus(ONE, -1, decay), damped));
    const exponent = plus([0, w * moneyness], (kappa * theta) / sigma ** 2, ofLevel);
    const term = exp(plus(exponent, variance / sigma ** 2, ofVariance));
    integral += (STEP * term[0]) / (w * w + 0.25);
    size = Math.hypot(...term) / (w * w + 0.25);
  }
  return spot - (Math.sqrt(spot * strike * Math.exp(-rate * expiry)) * integral) / Math.PI;
}
