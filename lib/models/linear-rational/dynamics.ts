import type { Sampler } from "../../estimation/model.js";
import { powerVariance } from "../../filters/power-variance.js";
import type { Transition } from "../../filters/state-space.js";
import { addScaledMatrix, apply, diagonal, dot, eigenvalueRealParts, identity, solve } from "../../numerics/matrix.js";
import type { Matrix, Vector } from "../../numerics/matrix.js";
import type { Coefficients } from "./coefficients.js";

/** The real-world drift is `intercept - K Z`: equation (3.3). */
export interface RealWorldDynamics {
  /** `K̂ = K - diag(σ δ)`. */
  readonly K: Matrix;
  /** `K θ`, the same under both measures. */
  readonly intercept: Vector;
  /** `θ̂ = K̂⁻¹ K θ`. Null unless the dynamics are stationary, since otherwise there is no long-run mean. */
  readonly longRunMean: Vector | null;
  readonly stationary: boolean;
  /** Whether the drift points inward wherever a factor is zero, so that the factors cannot turn negative. */
  readonly admissible: boolean;
}

/** Stationarity is a strict inequality, so the constrained fit keeps each real-world reversion at least this. */
export const LEAST_REVERSION: number = 1e-3;

/** What a constrained search leaves of a constraint that binds. */
const ROUNDING = 1e-10;

export function realWorldReversion({ K, sigma, delta }: Coefficients): number[][] {
  return addScaledMatrix(K, -1, diagonal(sigma.map((volatility, i) => volatility * delta[i])));
}

export function realWorldDynamics(coefficients: Coefficients): RealWorldDynamics {
  const K = realWorldReversion(coefficients);
  const intercept = apply(coefficients.K, coefficients.theta);
  const stationary = eigenvalueRealParts(K).every((part) => part > 0);
  const admissible = K.every(
    (row, i) => intercept[i] >= -ROUNDING && row.every((entry, j) => j === i || entry <= ROUNDING),
  );
  return { K, intercept, longRunMean: stationary ? solve(K, intercept) : null, stationary, admissible };
}

/**
 * The Euler step of section 4.1.2, with its misprints corrected: `I - K̂ Δt`, and a variance proportional to `Δt`.
 * That variance has a cusp where a filtered factor crosses zero, and nearly a jump when `α` is small. `softness`
 * rounds it off, in units of the level at which one step's shock is as large as the factor itself.
 */
export function eulerTransition(coefficients: Coefficients, dt: number, softness = 0): Transition {
  const { K, theta, sigma } = coefficients;
  const n = theta.length;
  const scales = sigma.map((volatility) => volatility * volatility * dt);
  const powers = coefficients.alpha.map((alpha) => 2 * alpha);
  const widths = scales.map((scale, i) => softness * Math.min(scale ** (1 / (2 - powers[i])), Math.sqrt(scale)));
  return {
    mean: {
      intercept: apply(K, theta).map((drift) => drift * dt),
      matrix: addScaledMatrix(identity(n), -dt, realWorldReversion(coefficients)),
    },
    covariance: powerVariance({ scales, powers, widths }),
  };
}

/**
 * Euler steps of at most a trading day. A shock is cut off where it would take a factor below zero, as in section 4.2.
 * The drift is cut off only with `truncate`, so a factor that is not admissible does here what it does in the filter.
 */
export function truncatedEuler(coefficients: Coefficients, truncate: boolean): Sampler {
  const { sigma, alpha } = coefficients;
  const [K, intercept] = [realWorldReversion(coefficients), apply(coefficients.K, coefficients.theta)];
  const next = new Float64Array(sigma.length);
  return (state, dt, random) => {
    const parts = Math.ceil(252 * dt - 1e-9);
    const h = dt / parts;
    for (let part = 0; part < parts; part++) {
      for (let i = 0; i < next.length; i++) {
        const shock = sigma[i] * Math.max(state[i], 0) ** alpha[i] * Math.sqrt(h) * random.normal();
        const drifted = state[i] + (intercept[i] - dot(K[i], state)) * h;
        next[i] = Math.max(truncate ? 0 : Math.min(0, drifted), drifted + shock);
      }
      state.set(next);
    }
  };
}
