import type { Stencil } from "./stencil.js";

/**
 * Factorises `P = (I - hx Ax)(I - hy Ay)`, where `Ax` and `Ay` are the parts of the operator along each direction,
 * with half of the discounting each. Six numbers a node: the reciprocal pivot, the multiplier of the elimination and
 * that of the substitution, for `x` and then for `y`. The elimination runs up in `x` and down in `y`, so that the
 * last sweep in `x` and the first in `y` are one loop.
 */
function factorise({ nx, size, weights }: Stencil, hx: number, hy: number, factors: Float64Array): void {
  for (let k = 0; k < 6 * size; k += 6) {
    const before = hx * weights[k];
    const after = hx * weights[k + 1];
    const filled = k > 0 ? before * factors[k - 4] : 0;
    const scale = 1 / (1 + before + after + 0.5 * hx * weights[k + 5] - filled);
    factors[k] = scale;
    factors[k + 1] = before * scale;
    factors[k + 2] = after * scale;
  }
  for (let k = 6 * (size - 1); k >= 0; k -= 6) {
    const before = hy * weights[k + 2];
    const after = hy * weights[k + 3];
    const filled = k < 6 * (size - nx) ? after * factors[k + 6 * nx + 5] : 0;
    const scale = 1 / (1 + before + after + 0.5 * hy * weights[k + 5] - filled);
    factors[k + 3] = scale;
    factors[k + 4] = after * scale;
    factors[k + 5] = before * scale;
  }
}

// The three sweeps below are all of the solver's time. Each runs over the whole grid as one line, which works because
// weights across an edge are zero and the vectors have `nx + 1` zeros at both ends. `| 0` spares an overflow check.

/** Forms `scale · A · source + carry · change`, and eliminates along `x` into `change`. */
function applyAndEliminate(
  { nx, size, weights }: Stencil,
  factors: Float64Array,
  source: Float64Array,
  change: Float64Array,
  scale: number,
  carry: number,
): void {
  const end = (size + nx + 1) | 0;
  let left = 0;
  let here = source[nx + 1];
  let below = 0;
  let above = source[2 * nx + 1];
  let leftGap = source[2 * nx];
  let running = 0;
  for (let k = (nx + 1) | 0, w = 0; k < end; k = (k + 1) | 0, w = (w + 6) | 0) {
    const right = source[(k + 1) | 0];
    const rightBelow = source[(k + 1 - nx) | 0];
    const rightAbove = source[(k + 1 + nx) | 0];
    const applied =
      weights[w] * (left - here) +
      weights[(w + 1) | 0] * (right - here) +
      (weights[(w + 2) | 0] * (below - here) + weights[(w + 3) | 0] * (above - here)) +
      (weights[(w + 4) | 0] * (rightAbove - rightBelow - leftGap) - weights[(w + 5) | 0] * here);
    running = (scale * applied + carry * change[k]) * factors[w] + factors[(w + 1) | 0] * running;
    change[k] = running;
    leftGap = above - below;
    left = here;
    here = right;
    below = rightBelow;
    above = rightAbove;
  }
}

/** Substitutes along `x`, and eliminates along `y`. */
function turn({ nx, size }: Stencil, factors: Float64Array, change: Float64Array): void {
  let running = 0;
  for (let k = (size + nx) | 0, w = (6 * size - 4) | 0; k > nx; k = (k - 1) | 0, w = (w - 6) | 0) {
    running = change[k] + factors[w] * running;
    change[k] = running * factors[(w + 1) | 0] + factors[(w + 2) | 0] * change[(k + nx) | 0];
  }
}

/** Substitutes along `y`, and writes `base + share · change` to `target`. */
function substituteAndAdd(
  { nx, size }: Stencil,
  factors: Float64Array,
  change: Float64Array,
  base: Float64Array,
  share: number,
  target: Float64Array,
): void {
  const end = (size + nx + 1) | 0;
  for (let k = (nx + 1) | 0, w = 5; k < end; k = (k + 1) | 0, w = (w + 6) | 0) {
    const solved = change[k] + factors[w] * change[(k - nx) | 0];
    change[k] = solved;
    target[k] = base[k] + share * solved;
  }
}

/** Marches `dV/dτ = A V` on one grid. Both schemes are written for the change of `V`, so that they share their sweeps. */
export class AdiStepper {
  /** The prices at the nodes. Write the payoff here first. */
  readonly values: Float64Array;
  private readonly padded: Float64Array;
  private readonly trial: Float64Array;
  private readonly change: Float64Array;
  private readonly factors: Float64Array;

  constructor(private readonly stencil: Stencil) {
    const { nx, size } = stencil;
    [this.padded, this.trial, this.change] = [0, 1, 2].map(() => new Float64Array(size + 2 * (nx + 1)));
    this.values = this.padded.subarray(nx + 1, nx + 1 + size);
    this.factors = new Float64Array(6 * size);
  }

  /** `change ← P⁻¹ (scale · A · source + carry · change)`, and then `target ← V + share · change`. */
  private stage(
    factors: Float64Array,
    source: Float64Array,
    scale: number,
    carry: number,
    share: number,
    target: Float64Array,
  ): void {
    const { stencil, change, padded } = this;
    applyAndEliminate(stencil, factors, source, change, scale, carry);
    turn(stencil, factors, change);
    substituteAndAdd(stencil, factors, change, padded, share, target);
  }

  /** Hundsdorfer-Verwer steps: `D = P⁻¹ Δt A V`, and then `V ← V + P⁻¹ (2 Δt A (V + D / 4) - D)`. */
  hundsdorferVerwer(dt: number, count: number, theta: number): void {
    const { factors, padded, trial } = this;
    factorise(this.stencil, theta * dt, theta * dt, factors);
    for (let step = 0; step < count; step++) {
      this.stage(factors, padded, dt, 0, 0.25, trial);
      this.stage(factors, trial, 2 * dt, -1, 1, padded);
    }
  }

  /** Peaceman-Rachford steps: half a step implicit in `x`, then half in `y`. The mixed derivative is explicit in both. */
  peacemanRachford(dt: number, count: number): void {
    const { factors, padded } = this;
    const second = new Float64Array(factors.length);
    factorise(this.stencil, dt / 2, 0, factors);
    factorise(this.stencil, 0, dt / 2, second);
    for (let step = 0; step < count; step++) {
      this.stage(factors, padded, dt / 2, 0, 1, padded);
      this.stage(second, padded, dt / 2, 0, 1, padded);
    }
  }
}
