import { expect, it } from "vitest";
import { monteCarlo, monteCarloEstimate } from "../../lib/pricing/index.js";
import { expectClose } from "../support/check.js";

it("gives the textbook mean, error and bounds, even beside a large constant", () => {
  const { mean, standardError, upper } = monteCarloEstimate([1, 2, 3, 4].map((draw) => 1e8 + draw));
  const error = Math.sqrt(5 / 12);
  expectClose([mean - 1e8, standardError, upper - mean], [2.5, error, 1.959964 * error], 1e-6);
});

it("covers the truth as often as it says", () => {
  const runs = Array.from({ length: 1000 }, (_, seed) =>
    monteCarlo((random) => random.uniform(), { paths: 200, seed, level: 0.8 }),
  );
  const covered = runs.filter(({ lower, upper }) => lower < 0.5 && 0.5 < upper).length;
  expectClose(covered, 800, 0, 3 * Math.sqrt(1000 * 0.8 * 0.2));
});

it("refuses too few draws, a draw that is no number, and a level in percent", () => {
  expect(() => monteCarloEstimate([1])).toThrow(/at least 2/);
  expect(() => monteCarloEstimate([1, NaN])).toThrow(/draw 2 is NaN/);
  expect(() => monteCarlo(() => 1, { level: 95 })).toThrow(/level/);
});
