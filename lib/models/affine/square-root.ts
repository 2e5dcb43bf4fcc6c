import type { AffineMap } from "../../filters/state-space.js";
import { decayIntegral } from "../../numerics/decay.js";
import { zeros, type Vector } from "../../numerics/matrix.js";
import type { Random } from "../../numerics/random.js";

/** The process `dv = (inflow - reversion · v) dt + √(variance · v) dW`. The reversion may have either sign. */
export interface SquareRoot {
  readonly inflow: number;
  readonly reversion: number;
  readonly variance: number;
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
 * The yields of Cox, Ingersoll and Ross, when the short rate is the sum of independent square-root factors. The closed
 * form is arranged so that it never divides by a variance, and so stays accurate as that vanishes.
 */
export function squareRootYields(factors: readonly SquareRoot[], maturities: Vector): AffineMap {
  const intercept = zeros(maturities.length);
  const matrix = maturities.map((): number[] => []);
  for (const { inflow, reversion, variance } of factors) {
    const root = (reversion < 0 ? -1 : 1) * Math.sqrt(reversion * reversion + 2 * variance);
    for (let k = 0; k < maturities.length; k++) {
      const span = decayIntegral(root, maturities[k]);
      const bend = (-variance * span) / (root + reversion);
      const logRatio = bend === 0 ? 1 : Math.log1p(bend) / bend;
      intercept[k] += (2 * inflow * (1 - (span * logRatio) / maturities[k])) / (root + reversion);
      matrix[k].push(span / (1 + bend) / maturities[k]);
    }
  }
  return { intercept, matrix };
}
