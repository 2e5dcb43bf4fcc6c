import { addScaled, addScaledMatrix, apply, congruence, multiply, pseudoInverse } from "../numerics/matrix.js";
import type { Belief, FilterResult } from "./state-space.js";

/**
 * The state at each row given all the rows, by the Rauch-Tung-Striebel backward pass over either filter's result.
 *
 * @example smooth(kalmanFilter(system, start, panel))[0].mean
 */
export function smooth({ steps }: FilterResult): Belief[] {
  const smoothed = steps.map((step) => step.filtered);
  for (let t = steps.length - 2; t >= 0; t--) {
    const { predicted, crossCovariance } = steps[t + 1];
    const gain = multiply(crossCovariance, pseudoInverse(predicted.covariance));
    const meanRevision = addScaled(smoothed[t + 1].mean, -1, predicted.mean);
    const covarianceRevision = addScaledMatrix(smoothed[t + 1].covariance, -1, predicted.covariance);
    smoothed[t] = {
      mean: addScaled(smoothed[t].mean, 1, apply(gain, meanRevision)),
      covariance: addScaledMatrix(smoothed[t].covariance, 1, congruence(gain, covarianceRevision)),
    };
  }
  return smoothed;
}
