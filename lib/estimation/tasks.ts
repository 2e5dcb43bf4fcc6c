import { pause, type Abortable, type Steps } from "../abort.js";
import { requireCount } from "../errors.js";
import type { Model } from "./model.js";
import { recipeOf, type Recipe } from "./recipe.js";

/** How far a long computation has come. */
export interface Progress {
  readonly done: number;
  readonly total: number;
  readonly message: string;
}

/** A pure function of a model and plain data, which a worker thread finds by the module that exports it. */
export interface Task<Input, Output> {
  /** The path of that module within `lib/`, without its extension. */
  readonly module: string;
  /** The name under which the module exports this task. */
  readonly name: string;
  run(model: Model, input: Input, report: (message: string) => void): Output;
  /** The same as `run`, with pauses. Without it, a task on the caller's thread hears of an abort only at its end. */
  steps?(model: Model, input: Input, report: (message: string) => void): Steps<Output>;
}

/** One run of a task, as it is sent to a thread. */
export interface Job {
  readonly module: string;
  readonly name: string;
  readonly recipe: Recipe;
  readonly input: unknown;
}

/** Threads to run jobs on. Node's entry point supplies them, and a browser has none. */
export interface Threads {
  /** How many are worth using now. It may grow while tasks run. */
  readonly count: number;
  /** An abort ends the job's thread. */
  run(job: Job, report: (message: string) => void, signal: AbortSignal): Promise<unknown>;
}

export interface ParallelOptions extends Abortable {
  /** The most threads to use. By default one for each core. The result does not depend on it. */
  readonly workers?: number;
  readonly onProgress?: (progress: Progress) => void;
}

let threads: Threads | undefined;

export function provideThreads(provided: Threads): void {
  threads = provided;
}

/** One for each call of `runTasks` that has not ended. */
const running = new Set<AbortController>();

/** Stops every fit and study in this program, as a kernel does on an interrupt. */
export function abortAllTasks(reason: unknown): void {
  for (const controller of running) controller.abort(reason);
  running.clear();
}

/**
 * Runs a task on each input and returns the outputs in order. Built-in models go to worker threads. A model that a
 * user wrote holds functions, which cannot be sent, so it runs on this thread with the same result, as does any task
 * that is marked `local`. A lone input stays here too, unless the threads are `warm` from like tasks. An abort, or the failure of one task, stops all the others.
 */
export async function runTasks<Input, Output>(
  task: Task<Input, Output>,
  model: Model,
  inputs: readonly Input[],
  options: ParallelOptions & { readonly noun: string; readonly local?: boolean; readonly warm?: boolean },
): Promise<Output[]> {
  const { workers, onProgress, noun, signal: given, local, warm } = options;
  if (workers !== undefined) requireCount("workers", workers);
  given?.throwIfAborted();
  const recipe = local ? undefined : recipeOf(model);
  let lanes = 1;
  const controller = new AbortController();
  const { signal } = controller;

  const runOne = async (input: Input, report: (message: string) => void): Promise<Output> => {
    // Only another thread can be stopped at any moment, so a signal makes one worthwhile even for a single lane.
    if (threads && recipe && (lanes > 1 || given || (warm && (workers ?? threads.count) > 1)))
      return (await threads.run({ module: task.module, name: task.name, recipe, input }, report, signal)) as Output;
    if (!task.steps || !given) return task.run(model, input, report);
    for (const steps = task.steps(model, input, report); ; await pause(signal)) {
      const step = steps.next();
      if (step.done) return step.value;
    }
  };
  const outputs: Output[] = [];
  let [next, done] = [0, 0];
  const tell = (message: string): void => {
    if (!signal.aborted) onProgress?.({ done, total: inputs.length, message });
    signal.throwIfAborted();
  };
  const runNext = async (): Promise<void> => {
    const index = next++;
    const report = (message: string): void => tell(`${noun} ${index + 1}: ${message}`);
    outputs[index] = await runOne(inputs[index], report);
    done++;
    report("done");
    if (given) await pause(signal);
  };
  const work = async (): Promise<void> => {
    while (next < inputs.length) await runNext();
  };

  const forward = (): void => controller.abort(given?.reason);
  given?.addEventListener("abort", forward);
  running.add(controller);
  try {
    tell("starting");
    while (next < inputs.length) {
      lanes = threads && recipe ? Math.min(workers ?? threads.count, inputs.length - next) : 1;
      await (lanes > 1 ? Promise.all(Array.from({ length: lanes }, work)) : runNext());
    }
    return outputs;
  } catch (error) {
    controller.abort(error);
    throw error;
  } finally {
    given?.removeEventListener("abort", forward);
    running.delete(controller);
  }
}
