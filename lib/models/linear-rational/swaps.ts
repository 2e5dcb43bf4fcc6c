import { rowValues, type Panel } from "../../data/panel.js";
import { InputError } from "../../errors.js";
import { affineRatio } from "../../filters/affine-ratio.js";
import type { Belief, StateFunction } from "../../filters/state-space.js";
import { cholesky, solveLower, solveUpper } from "../../numerics/cholesky.js";
import { expm } from "../../numerics/matrix-functions.js";
import { scaleMatrix, type Matrix, type Vector } from "../../numerics/matrix.js";
import { scratch } from "../../numerics/scratch.js";
import { present, sum } from "../../numerics/statistics.js";
import type { Coefficients } from "./coefficients.js";

export type Pricing = Pick<Coefficients, "K" | "theta" | "beta">;

/**
 * Each par swap rate is a ratio of two affine functions of the factors, because the state price density cancels
 * from (4.1). Row `a` of each array holds the constant, then the slope on each factor.
 */
export interface SwapLegs {
  readonly factors: number;
  readonly count: number;
  readonly floating: Float64Array;
  readonly annuity: Float64Array;
}

/** Spot-starting swaps. A maturity that is not a whole number of periods has a short first period. */
export function swapLegs({ K, theta, beta }: Pricing, maturities: Vector, payments: number): SwapLegs {
  const n = theta.length;
  const period = 1 / payments;
  const decay = (years: number): Matrix => expm(scaleMatrix(K, -years));
  const [onePeriod, shrinkOnePeriod] = [decay(period), Math.exp(-beta * period)];
  const level = 1 + sum(theta);
  const floating = scratch(maturities.length * (n + 1));
  const annuity = scratch(floating.length);
  let weights = new Float64Array(n); // 1ᵀ exp(-Kτ) e^(-βτ)
  let next = new Float64Array(n);
  let [paid, discount, opening] = [0, 1, NaN];
  for (let a = 0; a < maturities.length; a++) {
    const dates = Math.max(1, Math.ceil(maturities[a] * payments - 1e-9));
    const first = maturities[a] - (dates - 1) * period;
    const row = a * (n + 1);
    // A longer swap with the same first period carries on from the last one.
    if (first === opening && dates >= paid) {
      floating.copyWithin(row, row - n - 1, row);
      annuity.copyWithin(row, row - n - 1, row);
    } else {
      [paid, discount, opening] = [0, 1, first];
      weights.fill(1);
    }
    for (; paid < dates; paid++) {
      const accrual = paid === 0 ? first : period;
      const short = Math.abs(accrual - period) >= 1e-12;
      const shrink = short ? Math.exp(-beta * accrual) : shrinkOnePeriod;
      const move = short ? decay(accrual) : onePeriod;
      discount *= shrink;
      let constant = discount * level;
      for (let j = 0; j < n; j++) {
        let weight = 0;
        for (let i = 0; i < n; i++) weight += weights[i] * move[i][j];
        next[j] = weight *= shrink;
        constant -= weight * theta[j];
        annuity[row + 1 + j] += accrual * weight;
        floating[row + 1 + j] = 1 - weight;
      }
      annuity[row] += accrual * constant;
      floating[row] = 1 - constant;
      const spare = weights;
      weights = next;
      next = spare;
    }
  }
  return { factors: n, count: maturities.length, floating, annuity };
}

export function swapMeasurement({ floating, annuity }: SwapLegs): StateFunction {
  return affineRatio({ numerator: floating, denominator: annuity });
}

/** Finds the factors whose swap rates are nearest to a row of quotes, in least squares. It reuses its own memory. */
class RowFitter {
  readonly state: Float64Array;
  /** The Cholesky factor of `JᵀJ`, where `J` is the Jacobian of the rates. */
  readonly root: Float64Array;
  private readonly normal: Float64Array;
  private readonly step: Float64Array;
  private readonly slope: Float64Array;

  constructor(n: number) {
    [this.state, this.step, this.slope, this.root, this.normal] = [n, n, n, n * n, n * n].map(
      (length) => new Float64Array(length),
    );
  }

  /**
   * The first pass solves the equations multiplied through by the annuity, which are linear, and the rest are
   * Gauss-Newton steps. Their number is fixed, so that the result is a smooth function of the parameters. False when the
   * quotes do not determine the factors.
   */
  fit({ factors: n, count, floating, annuity }: SwapLegs, quotes: Vector, passes: number): boolean {
    const { state, root, normal, step, slope } = this;
    for (let i = 0; i < n; i++) state[i] = 0;
    for (let pass = 0; pass < passes; pass++) {
      for (let i = 0; i < n; i++) step[i] = 0;
      for (let k = 0; k < n * n; k++) normal[k] = 0;
      for (let a = 0, row = 0; a < count; a++, row += n + 1) {
        const quote = quotes[a];
        if (Number.isNaN(quote)) continue;
        let above = floating[row];
        let below = annuity[row];
        for (let i = 0; i < n; i++) {
          above += floating[row + 1 + i] * state[i];
          below += annuity[row + 1 + i] * state[i];
        }
        const scale = 1 / (pass === 0 ? below + annuity[row + n] : below);
        const rate = pass === 0 ? quote : above * scale;
        const error = (quote * below - above) * scale;
        for (let i = 0; i < n; i++) {
          const entry = (slope[i] = scale * (floating[row + 1 + i] - rate * annuity[row + 1 + i]));
          step[i] += entry * error;
          for (let j = 0; j <= i; j++) normal[i * n + j] += entry * slope[j];
        }
      }
      if (!cholesky(normal, n, root)) return false;
      solveLower(root, n, step);
      solveUpper(root, n, step);
      for (let i = 0; i < n; i++) if (!Number.isFinite((state[i] += step[i]))) return false;
    }
    return true;
  }
}

const fitters: RowFitter[] = [];
const fitterFor = ({ factors }: SwapLegs): RowFitter => (fitters[factors] ??= new RowFitter(factors));

/** The factors whose swap rates are nearest to `quotes`, in least squares. Null when the quotes do not determine them. */
export function impliedState(legs: SwapLegs, quotes: Vector, passes = 4): number[] | null {
  const fitter = fitterFor(legs);
  if (!fitter.fit(legs, quotes, passes)) return null;
  const state: number[] = [];
  for (let i = 0; i < legs.factors; i++) state.push(fitter.state[i]);
  return state;
}

/**
 * The implied state with its least-squares covariance, `noise² (JᵀJ)⁻¹`. That is the same uncertainty about the rates
 * however the factors are scaled or mixed.
 */
export function impliedDistribution(legs: SwapLegs, quotes: Vector, noise: number): Belief | null {
  const [mean, n, { root }] = [impliedState(legs, quotes), legs.factors, fitterFor(legs)];
  if (!mean) return null;
  const inverse = mean.map((_, i) => {
    const row = new Float64Array(n);
    row[i] = 1;
    solveLower(root, n, row);
    solveUpper(root, n, row);
    return row;
  });
  return { mean, covariance: inverse.map((row, i) => mean.map((_, j) => (noise ** 2 * (row[j] + inverse[j][i])) / 2)) };
}

/** The first row with a quote for each factor. */
export function firstFullRow(data: Panel, factors: number): Vector {
  for (let t = 0; t < data.steps.length; t++) {
    const row = rowValues(data, t);
    if (present(row).length >= factors) return row;
  }
  throw new InputError(`No row has quotes at ${factors} maturities, which ${factors} factors need.`);
}
