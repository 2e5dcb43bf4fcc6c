import { availableParallelism } from "node:os";
import { expect, onTestFinished, test, vi } from "vitest";
import { runTasks } from "../../lib/estimation/tasks.js";
import { vasicek } from "../../lib/index.js";
import { watchCrowding } from "../../lib/parallel/crowding.js";
import { workerThreads } from "../../lib/parallel/pool.js";

test.skipIf(availableParallelism() === 1)("a study moves to worker threads once a core comes free", async () => {
  const crowded = Int32Array.of(1);
  watchCrowding(crowded);
  const spy = vi.spyOn(workerThreads, "run").mockImplementation(async ({ input }) => `thread ${input}`);
  onTestFinished(() => {
    crowded[0] = 0;
    spy.mockRestore();
  });
  const run = (_: unknown, input: number) => {
    if (input === 1) crowded[0] = 0;
    return `here ${input}`;
  };
  const outputs = await runTasks({ module: "", name: "", run }, vasicek(), [0, 1, 2, 3], { noun: "sample" });
  expect(outputs).toEqual(["here 0", "here 1", "thread 2", "thread 3"]);
});
