import { availableParallelism } from "node:os";
import { setImmediate } from "node:timers/promises";
import { expect, test } from "vitest";
import { runEach } from "../../lib/notebook/schedule.js";

const cores = availableParallelism();
const notebooks = (count: number): any[] =>
  Array.from({ length: count }, (_, seconds) => ({ name: `n${seconds}`, seconds, cells: [] }));

test("walkthroughs run first, and then the longest", async () => {
  const order: string[] = [];
  const all = [...notebooks(3), { name: "w", section: "walkthrough", cells: [] }];
  await runEach(all, 1, async ({ name }) => void order.push(name));
  expect(order).toEqual(["w", "n2", "n1", "n0"]);
});

test.skipIf(cores === 1)("a core comes free only when fewer notebooks run than there are cores", async () => {
  const endedWhenFree = async (count: number, jobs: number) => {
    let [ended, answer] = [0, Promise.resolve(NaN)];
    await runEach(notebooks(count), jobs, async ({ seconds }, { coreFree }) => {
      if (seconds === count - 1) answer = coreFree.then(() => ended);
      await setImmediate();
      ended++;
    });
    return answer;
  };
  expect(await endedWhenFree(cores + 3, cores)).toBe(4);
  expect(await endedWhenFree(cores + 3, cores - 1)).toBe(0);
  expect(await endedWhenFree(1, cores)).toBe(0);
});
