import { InputError } from "../errors.js";
import { apply, flatten } from "../numerics/matrix.js";
import type { RunningBelief } from "./running-belief.js";
import { UnscentedTransform, type SigmaPointOptions } from "./sigma-points.js";
import { asFunction, type AffineMap, type StateFunction, type Transition } from "./state-space.js";

/** Moves a belief one step on. False if it has stopped being finite. */
export type Predict = (belief: RunningBelief) => boolean;

function linearMove(map: AffineMap, n: number): Predict {
  const F = flatten(map.matrix);
  const moveMean = asFunction(map);
  const next = new Float64Array(n);
  return (belief) => {
    const { mean, covariance, cross, diffuse } = belief;
    if (diffuse.length > 0) belief.diffuse = diffuse.map((direction) => apply(map.matrix, direction));
    moveMean(mean, next);
    for (let i = 0; i < n; i++) {
      mean[i] = next[i];
      for (let j = 0; j < n; j++) {
        let total = 0;
        for (let k = 0; k < n; k++) total += covariance[i * n + k] * F[j * n + k];
        cross[i * n + j] = total;
      }
    }
    for (let i = 0; i < n; i++) {
      for (let j = 0; j <= i; j++) {
        let total = 0;
        for (let k = 0; k < n; k++) total += F[i * n + k] * cross[k * n + j];
        covariance[i * n + j] = covariance[j * n + i] = total;
      }
    }
    return true;
  };
}

function unscentedMove(map: StateFunction, n: number, options?: SigmaPointOptions): Predict {
  const transform = new UnscentedTransform(n, n, options);
  return (belief) => {
    if (belief.diffuse.length > 0) throw new InputError("A diffuse start needs a transition with an affine mean.");
    if (!belief.factorise()) return false;
    transform.push(map, belief);
    belief.mean.set(transform.mean);
    belief.covariance.set(transform.covariance);
    belief.cross.set(transform.cross);
    return true;
  };
}

/** The prediction step: exact where the mean is affine, and by sigma points otherwise. */
export function predictor({ mean, covariance }: Transition, n: number, options?: SigmaPointOptions): Predict {
  const move = typeof mean === "function" ? unscentedMove(mean, n, options) : linearMove(mean, n);
  const shock = typeof covariance === "function" ? new Float64Array(n * n) : flatten(covariance);
  return (belief) => {
    if (typeof covariance === "function") covariance(belief.mean, shock);
    if (!move(belief)) return false;
    for (let i = 0; i < n * n; i++) belief.covariance[i] += shock[i];
    return true;
  };
}
