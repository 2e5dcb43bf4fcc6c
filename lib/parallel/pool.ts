import { setMaxListeners } from "node:events";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import type { Piscina } from "piscina";
import { InputError } from "../errors.js";
import type { Job, Threads } from "../estimation/tasks.js";
import { packagePath } from "../package-path.js";
import { isCrowded } from "./crowding.js";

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
  // Loaded here, since many programs never need a thread.
  const { Piscina: Pool } = createRequire(import.meta.url)("piscina") as { Piscina: typeof Piscina };
  const started = new Pool<NumberedJob, JobOutcome>({
    filename: packagePath("dist/bundled-worker.cjs"),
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
  get count() {
    return isCrowded() ? 1 : availableParallelism();
  },
  async run(job, report, signal) {
    signal.throwIfAborted();
    const id = jobs++;
    const stopper = new AbortController();
    const forward = (): void => stopper.abort(signal.reason);
    // Any number of jobs may share a signal, and each removes its listener.
    setMaxListeners(0, signal);
    signal.addEventListener("abort", forward);
    listeners.set(id, (message) => {
      try {
        report(message);
      } catch (error) {
        stopper.abort(error);
      }
    });
    try {
      const outcome = await (pool ??= startPool()).run({ ...job, id }, { signal: stopper.signal });
      if ("mistake" in outcome) throw new InputError(outcome.mistake);
      return outcome.output;
    } catch (error) {
      throw stopper.signal.aborted ? stopper.signal.reason : error;
    } finally {
      listeners.delete(id);
      signal.removeEventListener("abort", forward);
    }
  },
};

/** Starts the threads now, so that they are ready by the time that a file has been read. */
export function warmThreads(count: number = workerThreads.count): void {
  for (let k = 0; k < Math.min(count, workerThreads.count); k++)
    (pool ??= startPool()).run({} as NumberedJob, { name: "wake" }).catch(() => undefined);
}
