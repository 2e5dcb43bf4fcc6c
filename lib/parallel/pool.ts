import { availableParallelism } from "node:os";
import { Piscina } from "piscina";
import { InputError } from "../errors.js";
import type { Job, Threads } from "../estimation/tasks.js";
import { packagePath } from "../package-path.js";

/** A job with the number by which its progress messages find their way back. */
export interface NumberedJob extends Job {
  readonly id: number;
}

/** An error loses its class between threads, so a user's mistake comes back as data. */
export type JobOutcome = { readonly output: unknown } | { readonly mistake: string };

const listeners = new Map<number, (message: string) => void>();
let pool: Piscina<NumberedJob, JobOutcome> | undefined;
let jobs = 0;

function startPool(): Piscina<NumberedJob, JobOutcome> {
  const started = new Piscina<NumberedJob, JobOutcome>({
    filename: packagePath("dist/parallel/worker.js"),
    minThreads: 0,
    maxThreads: availableParallelism(),
    idleTimeout: Infinity,
    // A search makes much short-lived garbage, and collects it less often with more room.
    resourceLimits: { maxYoungGenerationSizeMb: 96 },
    // Flags such as --input-type or --eval describe the main program, and would break a worker.
    execArgv: [],
  });
  started.on("message", ({ id, message }: { id: number; message: string }) => listeners.get(id)?.(message));
  return started;
}

/** One thread for each core, started on first use. Idle threads do not keep the process alive. */
export const workerThreads: Threads = {
  count: availableParallelism(),
  async run(job, report) {
    const id = jobs++;
    listeners.set(id, report);
    try {
      const outcome = await (pool ??= startPool()).run({ ...job, id });
      if ("mistake" in outcome) throw new InputError(outcome.mistake);
      return outcome.output;
    } finally {
      listeners.delete(id);
    }
  },
};
