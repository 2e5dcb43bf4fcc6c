import { finish, type Steps } from "../../abort.js";
import { InputError, requireCount, requireLevel } from "../../errors.js";
import { tabulate } from "../../numerics/matrix.js";
import { normalQuantile } from "../../numerics/normal.js";
import { createRandom } from "../../numerics/random.js";
import { mean, quantile, standardDeviation } from "../../numerics/statistics.js";
import { fitSteps, type FitOptions } from "../fit.js";
import type { Fit } from "../result.js";
import type { Model } from "../model.js";
import type { ParameterValues } from "../parameters.js";
import { simulator, type SimulationDesign } from "../prediction/simulate.js";
import { runTasks, type ParallelOptions, type Task } from "../tasks.js";

export interface RecoveryOptions extends SimulationDesign, ParallelOptions {
  readonly replications: number;
  /** By default 1. */
  readonly seed?: number;
  /** Of the confidence intervals. By default 0.95. */
  readonly level?: number;
  /** How each sample is fitted. The fits are not told the truth. */
  readonly fit?: Pick<FitOptions, "fixed" | "starts" | "tolerance" | "maxIterations">;
}

/** The fit to one simulated sample. */
export type Replication = Pick<Fit, "parameters" | "standardErrors" | "logLikelihood" | "converged" | "free">;

/** How well one parameter was recovered. */
export interface RecoveredParameter {
  readonly name: string;
  readonly truth: number;
  readonly mean: number;
  readonly median: number;
  readonly bias: number;
  /** The standard deviation of the estimates. */
  readonly spread: number;
  /** The median of the standard errors that the fits reported, or null if none did. */
  readonly standardError: number | null;
  /** The share of all replications whose interval holds the truth. One without an interval counts as a miss. */
  readonly coverage: number;
}

export interface RecoveryStudy {
  readonly replications: readonly Replication[];
  readonly parameters: readonly RecoveredParameter[];
  readonly level: number;
}

interface ReplicationInput {
  readonly truth: ParameterValues;
  readonly design: SimulationDesign;
  readonly settings: RecoveryOptions["fit"];
  readonly seed: number;
  readonly index: number;
}

/** Samples draw from streams far from those of the starts. */
const SAMPLE_STREAMS = 1_000_000;

function* replicate(model: Model, { truth, design, settings, seed, index }: ReplicationInput): Steps<Replication> {
  const { data } = simulator(model, truth, design)(createRandom(seed, SAMPLE_STREAMS + index));
  try {
    const { result } = yield* fitSteps(model, data, { ...settings, seed });
    const { parameters, standardErrors, logLikelihood, converged, free } = result;
    return { parameters, standardErrors, logLikelihood, converged, free };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`Replication ${index + 1}: ${error.message}`) : error;
  }
}

export const replicationTask: Task<ReplicationInput, Replication> = {
  module: "estimation/inference/recovery",
  name: "replicationTask",
  steps: replicate,
  run: (model, input) => finish(replicate(model, input)),
};

/**
 * Simulates many samples from known parameters and fits each, to show bias, spread and how often the confidence
 * intervals cover the truth. No replication is dropped, converged or not.
 *
 * @example await recoveryStudy(model, truth, { columns: [2, 5, 10], rows: 500, dt: 1 / 252, replications: 50 })
 */
export async function recoveryStudy(
  model: Model,
  truth: ParameterValues,
  options: RecoveryOptions,
): Promise<RecoveryStudy> {
  const {
    replications: count,
    seed = 1,
    level = 0.95,
    fit: settings,
    workers,
    onProgress,
    signal,
    ...design
  } = options;
  requireCount("replications", count, 2);
  requireLevel(level);
  const inputs = tabulate(count, (index) => ({ truth, design, settings, seed, index }));
  const replications = await runTasks(replicationTask, model, inputs, { workers, onProgress, signal, noun: "sample" });
  const score = normalQuantile((1 + level) / 2);
  const parameters = replications[0].free.map((name) => {
    const estimates = replications.map((replication) => replication.parameters[name]);
    const errors = replications.map((replication) => replication.standardErrors[name] ?? NaN);
    return {
      name,
      truth: truth[name],
      mean: mean(estimates),
      median: quantile(estimates, 0.5),
      bias: mean(estimates) - truth[name],
      spread: standardDeviation(estimates),
      standardError: errors.every(Number.isNaN) ? null : quantile(errors, 0.5),
      coverage: mean(estimates.map((estimate, k) => Number(Math.abs(estimate - truth[name]) <= score * errors[k]))),
    };
  });
  return { replications, parameters, level };
}
