import type { Vector } from "../../numerics/matrix.js";
import type { Random } from "../../numerics/random.js";
import type { Linear } from "./riccati.js";

/** The process `dv = (inflow - reversion · v) dt + √(variance · v) dW`. The reversion may have either sign. */
export interface SquareRoot {
  readonly inflow: number;
  readonly reversion: number;
  readonly variance: number;
}

/** `∫₀ᵗ e^(-rate · s) ds`, accurate at a rate of zero too. */
export function decayIntegral(rate: number, t: number): number {
  return rate * t === 0 ? t : -Math.expm1(-rate * t) / rate;
}

/** Beyond this many degrees of freedom, or this non-centrality, a draw is its mean to double precision. */
const CERTAIN = 1e32;

/**
 * Prepares an exact draw of the level `dt` years on, which is a multiple of a non-central chi-square. Unlike an Euler
 * step cut off at zero, it has no bias when the Feller condition fails.
 */
export function squareRootStep(process: SquareRoot, dt: number): (level: number, random: Random) => number {
  const { inflow, reversion, variance } = process;
  const [decay, span] = [Math.exp(-reversion * dt), decayIntegral(reversion, dt)];
  const [unit, degrees] = [(variance * span) / 4, (4 * inflow) / variance];
  return (level, random) => {
    const centrality = (level * decay) / unit;
    if (!(centrality + degrees < CERTAIN)) return level * decay + inflow * span;
    if (degrees > 1)
      return unit * ((random.normal() + Math.sqrt(centrality)) ** 2 + 2 * random.gamma((degrees - 1) / 2));
    return 2 * unit * random.gamma(degrees / 2 + random.poisson(centrality / 2));
  };
}

/**
 * The closed form of Cox, Ingersoll and Ross for `E exp(-∫v) = exp(-constant - slope · v)`, arranged so that it never
 * divides by the variance, and so stays accurate as that vanishes.
 */
function squareRootBond(process: SquareRoot, maturity: number): { constant: number; slope: number } {
  const { inflow, reversion, variance } = process;
  const root = (reversion < 0 ? -1 : 1) * Math.sqrt(reversion ** 2 + 2 * variance);
  const span = decayIntegral(root, maturity);
  const bend = (-variance * span) / (root + reversion);
  const logRatio = bend === 0 ? 1 : Math.log1p(bend) / bend;
  return { constant: (2 * inflow * (maturity - span * logRatio)) / (root + reversion), slope: span / (1 + bend) };
}

/** `-ln P` at each maturity, when the short rate is the sum of independent square-root factors. */
export function squareRootBonds(factors: readonly SquareRoot[], maturities: Vector): Linear[] {
  return maturities.map((maturity) => {
    const bonds = factors.map((factor) => squareRootBond(factor, maturity));
    return {
      constant: bonds.reduce((total, bond) => total + bond.constant, 0),
      slopes: bonds.map(({ slope }) => slope),
    };
  });
}
