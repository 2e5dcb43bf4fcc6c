import { threadHeap } from "../../numerics/compiler/heap.js";
import { ratioOf } from "../affine-ratio.js";
import { powerVarianceOf, truncateAtZero } from "../power-variance.js";
import type { InitialState, Observations, StateSpace } from "../state-space.js";
import type { Accuracy, PackedFilter } from "./packed-filter.js";
import { PackedKalman } from "./packed-kalman.js";
import { PackedUnscented } from "./packed-unscented.js";

/** The packed filter for systems of this form and size. Null if there is none, here or on this platform. */
export function packedFilter(
  system: StateSpace,
  start: InitialState,
  data: Observations,
  accuracy: Accuracy,
): PackedFilter | null {
  const { measurement, noiseVariances, confine } = system;
  const [n, heap] = [start.mean.length, threadHeap()];
  const { mean, covariance } = system.transition(data.steps[0]);
  if (!heap || n === 0 || typeof mean === "function") return null;
  if (typeof measurement !== "function") {
    const linear = typeof covariance !== "function" && !confine;
    return linear && n <= PackedKalman.MOST_STATES ? new PackedKalman(heap, start, data, accuracy) : null;
  }
  const known = ratioOf(measurement) && typeof covariance === "function" && powerVarianceOf(covariance);
  const small = n * n * noiseVariances.length <= PackedUnscented.LARGEST;
  const truncated = confine === truncateAtZero;
  return known && small && (truncated || !confine) ? new PackedUnscented(heap, start, data, accuracy, truncated) : null;
}
