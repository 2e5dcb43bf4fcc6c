// Which notebook runs when, and what the notebooks that run together share.
import { availableParallelism } from "node:os";
import { codeCells, type Notebook } from "./notebook-file.js";
import { Precompiler } from "./precompiler.js";
import { inReadingOrder } from "./site.js";

export interface Shared {
  readonly precompiler: Precompiler;
  /** Resolves once a core has no notebook. */
  readonly coreFree: Promise<void>;
}

/** One compiler keeps ahead of about this many kernels. */
const JOBS_PER_COMPILER = 4;

/** Walkthroughs go first, so that a newcomer can start reading. Then the longest, so that no core is left idle at the end. */
function inRunningOrder(notebooks: readonly Notebook[]): Notebook[] {
  const isWalkthrough = ({ section }: Notebook): boolean => section === "walkthrough";
  return [
    ...inReadingOrder(notebooks.filter(isWalkthrough)),
    ...notebooks.filter((notebook) => !isWalkthrough(notebook)).sort((a, b) => (b.seconds ?? 0) - (a.seconds ?? 0)),
  ];
}

/** Calls `run` on each notebook, on `jobs` of them at once. It must hand its cells to the precompiler before it awaits. */
export async function runEach(
  notebooks: readonly Notebook[],
  jobs: number,
  run: (notebook: Notebook, shared: Shared) => Promise<void>,
): Promise<void> {
  const queue = inRunningOrder(notebooks);
  const lanes = Math.min(jobs, queue.length);
  const code = queue.flatMap(codeCells).map(({ source }) => source);
  const precompilers = Array.from(
    { length: Math.ceil(lanes / JOBS_PER_COMPILER) },
    () => new Precompiler(code.join("\n")),
  );
  const closePrecompilers = (): void => precompilers.forEach((precompiler) => precompiler.close());
  let announceFreeCore = (): void => undefined;
  const coreFree = new Promise<void>((resolve) => (announceFreeCore = resolve));
  let busy = lanes;
  if (busy < availableParallelism()) announceFreeCore();

  const lane = async (_: unknown, k: number): Promise<void> => {
    for (let notebook = queue.shift(); notebook; notebook = queue.shift()) {
      const running = run(notebook, { precompiler: precompilers[k % precompilers.length], coreFree });
      if (queue.length === 0) closePrecompilers();
      await running;
    }
    if (--busy < availableParallelism()) announceFreeCore();
  };
  try {
    await Promise.all(Array.from({ length: lanes }, lane));
  } finally {
    closePrecompilers();
  }
}
