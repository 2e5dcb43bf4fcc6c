import fc from "fast-check";
import { affine, bdfs, chen, type AffineCoefficients } from "../../../lib/models/affine/index.js";
import { publishedEstimates } from "../../../lib/papers/medvedev/published.js";

export const published = { bdfs: bdfs().at(publishedEstimates.bdfs), chen: chen().at(publishedEstimates.chen) };

export const oneFactorCir = (kappa: number, theta: number, sigma: number, lambda = 0) =>
  affine({ K: [[kappa]], theta: [theta], sigma: [[sigma]], Gamma: [[1]], phi: [1], priceOfRisk: [lambda] });

/**
 * Everything at once: two volatility factors that pull on each other and fail the Feller condition, a third factor
 * that shares a shock with the first, four Brownian motions, and a price of risk.
 */
export const tangled: AffineCoefficients = {
  K: [
    [0.8, -0.3, 0],
    [-0.2, 0.5, 0],
    [0.4, -0.6, 1.2],
  ],
  theta: [0.03, 0.04, 0.01],
  sigma: [
    [0.3, 0, 0, 0],
    [0, 0.25, 0, 0],
    [-0.2, 0, 0.02, 0.1],
  ],
  delta: [0, 0, 1, 0],
  Gamma: [
    [1, 0, 0],
    [0, 1, 0],
    [5, 10, 0],
    [0, 2, 0],
  ],
  phi: [1, 0.5, 2],
  alpha: 0.005,
  priceOfRisk: [-0.5, 0.3, -0.2, 0.4],
};

export const between = (min: number, max: number) =>
  fc.integer({ min: 0, max: 10_000 }).map((k) => min + ((max - min) * k) / 10_000);

/** States of `tangled`. */
export const states = fc.tuple(between(0, 0.1), between(0, 0.1), between(-0.05, 0.05));
