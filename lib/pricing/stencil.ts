import { InputError } from "../errors.js";

/** A pair of diffusions under the pricing measure, with coefficients that do not depend on time. */
export interface TwoFactorDiffusion {
  driftX(x: number, y: number): number;
  driftY(x: number, y: number): number;
  volatilityX(x: number, y: number): number;
  volatilityY(x: number, y: number): number;
  /** Of the two Brownian motions. */
  readonly correlation: number;
  discountRate(x: number, y: number): number;
}

/** An edge of the grid. */
export type GridEdge = "lowerX" | "upperX" | "lowerY" | "upperY";

/** The pricing operator on a grid whose nodes are numbered with `x` running fastest. */
export interface Stencil {
  readonly nx: number;
  readonly size: number;
  /**
   * Six numbers a node: the weights of its differences from the neighbours before and after it in `x`, the same in
   * `y`, the weight of the cross difference of its four corners, and its discount rate.
   */
  readonly weights: Float64Array;
}

/** For each node: the weights of its two neighbours in the first derivative and in half the second, and 1 / span. */
function differenceWeights(nodes: ArrayLike<number>): Float64Array {
  const last = nodes.length - 1;
  const weights = new Float64Array(5 * nodes.length);
  weights[1] = 1 / (nodes[1] - nodes[0]);
  weights[5 * last] = -1 / (nodes[last] - nodes[last - 1]);
  for (let i = 1; i < last; i++) {
    const [before, after] = [nodes[i] - nodes[i - 1], nodes[i + 1] - nodes[i]];
    const span = before + after;
    const [left, right] = [1 / (before * span), 1 / (after * span)];
    weights.set([-after * left, before * right, left, right, 1 / span], 5 * i);
  }
  return weights;
}

/**
 * Central differences inside the grid. On an edge the equation itself holds, with a one-sided first derivative and
 * no second or mixed derivative across the edge. That is exact where the diffusion vanishes, and takes the price as
 * linear where the grid merely stops. On a `fixed` edge nothing moves.
 */
export function discretise(
  diffusion: TwoFactorDiffusion,
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  fixed: readonly GridEdge[],
): Stencil {
  const [nx, ny] = [x.length, y.length];
  const [dx, dy] = [differenceWeights(x), differenceWeights(y)];
  const weights = new Float64Array(6 * nx * ny);
  const inset = (edge: GridEdge): number => Number(fixed.includes(edge));
  const [firstX, endX, endY] = [inset("lowerX"), nx - inset("upperX"), ny - inset("upperY")];
  for (let j = inset("lowerY"); j < endY; j++) {
    for (let i = firstX; i < endX; i++) {
      const driftX = diffusion.driftX(x[i], y[j]);
      const driftY = diffusion.driftY(x[i], y[j]);
      const volatilityX = diffusion.volatilityX(x[i], y[j]);
      const volatilityY = diffusion.volatilityY(x[i], y[j]);
      const rate = diffusion.discountRate(x[i], y[j]);
      if (!Number.isFinite(driftX + driftY + volatilityX + volatilityY + rate)) {
        throw new InputError(`A drift, a volatility or the discount rate is not a number at (${x[i]}, ${y[j]}).`);
      }
      const k = 6 * (j * nx + i);
      for (let side = 0; side < 2; side++) {
        weights[k + side] = driftX * dx[5 * i + side] + volatilityX * volatilityX * dx[5 * i + 2 + side];
        weights[k + 2 + side] = driftY * dy[5 * j + side] + volatilityY * volatilityY * dy[5 * j + 2 + side];
      }
      weights[k + 4] = diffusion.correlation * volatilityX * volatilityY * dx[5 * i + 4] * dy[5 * j + 4];
      weights[k + 5] = rate;
    }
  }
  return { nx, size: nx * ny, weights };
}
