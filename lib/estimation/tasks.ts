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
  readonly count: number;
  run(job: Job, report: (message: string) => void): Promise<unknown>;
}

export interface ParallelOptions {
  /** The most threads to use. By default one for each core. The result does not depend on it. */
  readonly workers?: number;
  readonly onProgress?: (progress: Progress) => void;
}

let threads: Threads | undefined;

export function provideThreads(provided: Threads): void {
  threads = provided;
}

/**
 * Runs a task on each input and returns the outputs in order. Built-in models go to worker threads. A model that a
 * user wrote holds functions, which cannot be sent, so it runs on this thread with the same result.
 */
export async function runTasks<Input, Output>(
  task: Task<Input, Output>,
  model: Model,
  inputs: readonly Input[],
  { workers = threads?.count ?? 1, onProgress, noun }: ParallelOptions & { readonly noun: string },
): Promise<Output[]> {
  requireCount("workers", workers);
  const recipe = recipeOf(model);
  const lanes = threads && recipe ? Math.min(workers, inputs.length) : 1;
  const outputs: Output[] = [];
  let [next, done] = [0, 0];
  const tell = (message: string): void => onProgress?.({ done, total: inputs.length, message });
  const work = async (): Promise<void> => {
    while (next < inputs.length) {
      const index = next++;
      const report = (message: string): void => tell(`${noun} ${index + 1}: ${message}`);
      try {
        outputs[index] =
          threads && recipe && lanes > 1
            ? ((await threads.run(
                { module: task.module, name: task.name, recipe, input: inputs[index] },
                report,
              )) as Output)
            : await Promise.resolve(task.run(model, inputs[index], report));
      } catch (error) {
        next = inputs.length;
        throw error;
      }
      done++;
      report("done");
    }
  };
  tell("starting");
  await Promise.all(Array.from({ length: lanes }, work));
  return outputs;
}
