// The pricing equation of a caplet in a frame that moves with its forward rate.
//
// With β = λ2 - λ1 and X = (r - λ1) / (λ2 - r), a bond is worth exp(-λ1 τ) (1 + X exp(-β τ)) / (1 + X). With the longest
// bond as numeraire a caplet is a call on X, nothing is discounted, and the forward X exp(-β τ) is a martingale. In that
// variable the kink of the payoff stays put, so the error of a grid shrinks with the volatility. On a grid in r the drift
// carries the kink across the nodes, and at a low rate or a low u that error swamps the time value.
import type { LadqParameters } from "./coefficients.js";
import { forwardSweeps } from "./forward-sweeps.js";

/**
 * The weight of the implicit terms at which a step wipes out the shortest waves, with a small error. With a drift in
 * both directions it lets ripples grow, so the weight passes to the second as the frame slows.
 */
const [DIFFUSION_THETA, DRIFT_THETA] = [1 - Math.SQRT1_2, 0.5];

/** The rate as `X`. */
export function odds({ lambda1, lambda2 }: LadqParameters, r: number): number {
  return (r - lambda1) / (lambda2 - r);
}

/** On the edges the equation itself holds, as in `discretise`. */
function discretiseU({ kappa, theta, sigma, rho }: LadqParameters, levels: readonly number[]): void {
  const { square, below, above, mixed } = forwardSweeps();
  const last = levels.length - 1;
  levels.forEach((u, j) => {
    const drift = kappa * (theta - u);
    square[j] = u * u;
    below[j] = above[j] = mixed[j] = 0;
    if (j === 0) above[j] = drift / (levels[1] - u);
    else if (j === last) below[j] = -drift / (u - levels[j - 1]);
    else {
      const [before, after] = [u - levels[j - 1], levels[j + 1] - u];
      below[j] = (sigma * sigma * u - drift * after) / (before * (before + after));
      above[j] = (sigma * sigma * u + drift * before) / (after * (before + after));
      mixed[j] = (rho * sigma * u * Math.sqrt(u)) / (before + after);
    }
  });
}

function factoriseU(ny: number, h: number): void {
  const { below, above, pivotU, eliminateU, substituteU } = forwardSweeps();
  for (let j = 0, upper = 0; j < ny; j++) {
    pivotU[j] = 1 / (1 + h * (below[j] + above[j] - below[j] * upper));
    eliminateU[j] = h * below[j] * pivotU[j];
    upper = substituteU[j] = h * above[j] * pivotU[j];
  }
}

/**
 * A position is `y = X · frameScale`. The forwards of all rates close in on one point as `tau` grows, and would fall
 * between two nodes. So the frame follows the forward at first, and comes to rest near the scale `rest`.
 */
export function frameScale({ lambda1, lambda2 }: LadqParameters, rest: number, tau: number): number {
  return Math.sqrt((Math.exp(2 * (lambda1 - lambda2) * tau) + rest * rest) / (1 + rest * rest));
}

/** The share of the drift that the frame does not follow. */
function driftLeft(parameters: LadqParameters, rest: number, tau: number): number {
  return (rest / frameScale(parameters, rest, tau)) ** 2 / (1 + rest * rest);
}

/**
 * The coefficients with `tau` years to expiry. The frame leaves some nodes outside the rates from 0 to `rBar`. They have
 * no effect on the rest, and below 0 they continue the prices smoothly.
 */
function discretiseY(parameters: LadqParameters, { positions, rest }: MovingGrid, tau: number): void {
  const { west, east, westDrift, eastDrift, across, tilt } = forwardSweeps();
  const { lambda1, lambda2, rBar } = parameters;
  const speed = lambda2 - lambda1;
  const scale = frameScale(parameters, rest, tau);
  const pull = speed * driftLeft(parameters, rest, tau);
  const lowest = -(lambda1 + lambda2) / (2 * lambda2);
  const last = positions.length - 1;
  for (const weights of [west, east, westDrift, eastDrift, across, tilt]) weights[0] = weights[last] = 0;
  eastDrift[0] = (-pull * positions[0]) / (positions[1] - positions[0]);
  westDrift[last] = (pull * positions[last]) / (positions[last] - positions[last - 1]);
  for (let i = 1; i < last; i++) {
    const x = Math.max(positions[i] / scale, lowest);
    const local = ((lambda1 + lambda2 * x) * Math.max(rBar - lambda1 - (lambda2 - rBar) * x, 0)) / speed;
    const volatility = local * scale;
    const before = positions[i] - positions[i - 1];
    const after = positions[i + 1] - positions[i];
    const drift = (-pull * positions[i]) / (before + after);
    across[i] = volatility / (before + after);
    west[i] = (volatility * across[i]) / before;
    east[i] = (volatility * across[i]) / after;
    westDrift[i] = (-drift * after) / before;
    eastDrift[i] = (drift * before) / after;
    tilt[i] = -local / (1 + x);
  }
}

function stage(nx: number, ny: number, h: number, carry: number, share: number, scale: number): void {
  const { applyAndEliminate, substituteAndAdd } = forwardSweeps();
  for (let i = 0; i < nx; i++) applyAndEliminate(i, ny, h, carry);
  for (let i = nx - 1; i >= 0; i--) substituteAndAdd(i, ny, share, scale);
}

/** Positions, levels of `u` and times to expiry, each rising. The times start at 0. */
export interface MovingGrid {
  readonly positions: readonly number[];
  readonly levels: readonly number[];
  readonly times: readonly number[];
  /** See `frameScale`. */
  readonly rest: number;
}

/** A Hundsdorfer-Verwer step, as in `AdiStepper`, with the coefficients of its middle. It readies `trial` for the next. */
function step(parameters: LadqParameters, grid: MovingGrid, n: number): void {
  const { factoriseY } = forwardSweeps();
  const { positions, levels, times } = grid;
  const [nx, ny, dt] = [positions.length, levels.length, times[n] - times[n - 1]];
  const left = driftLeft(parameters, grid.rest, times[n] - dt / 2);
  const h = dt * (DIFFUSION_THETA + left * (DRIFT_THETA - DIFFUSION_THETA));
  discretiseY(parameters, grid, times[n] - dt / 2);
  for (let i = 0; i < nx; i++) factoriseY(i, ny, h);
  factoriseU(ny, h);
  stage(nx, ny, h, 0, 0.25, 2 * dt);
  stage(nx, ny, h, -1, 1, n + 1 < times.length ? times[n + 1] - times[n] : 0);
}

/** For each level of `u`, the sum of a claim's prices at all times and positions, with `weights` that run fastest in position. */
export function weightedPrices(
  parameters: LadqParameters,
  grid: MovingGrid,
  payoff: readonly number[],
  weights: Float64Array,
): number[] {
  const { values, trial, change, substitute, neighbour, total, addRow } = forwardSweeps();
  const { positions, levels, times } = grid;
  const [nx, ny] = [positions.length, levels.length];
  discretiseU(parameters, levels);
  for (const cleared of [change, trial, substitute, neighbour, total]) cleared.fill(0, 0, (nx + 2) * ny + 1);
  for (let i = 0; i < nx; i++) {
    values.fill(payoff[i], (i + 1) * ny, (i + 2) * ny);
    trial.fill(times[1] * payoff[i], (i + 1) * ny, (i + 2) * ny);
  }
  for (let n = 0; n < times.length; n++) {
    if (n > 0) step(parameters, grid, n);
    for (let i = 0; i < nx; i++) if (weights[n * nx + i] !== 0) addRow(i, ny, weights[n * nx + i]);
  }
  return levels.map((_, j) => total[j]);
}
