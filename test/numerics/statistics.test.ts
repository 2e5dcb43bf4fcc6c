import { expect, test } from "vitest";
import {
  autocorrelation,
  correlation,
  linspace,
  mean,
  quantile,
  rootMeanSquare,
  standardDeviation,
} from "../../lib/numerics/index.js";
import { expectClose } from "../support/check.js";

test("summaries skip missing values", () => {
  const values = [2, NaN, 4, 4, 4, 5, 5, 7, 9];
  expectClose(
    [mean(values), standardDeviation(values), rootMeanSquare(values)],
    [5, Math.sqrt(32 / 7), Math.sqrt(29)],
    1e-14,
  );
  expect([0, 0.5, 1].map((p) => quantile(values, p))).toEqual([2, 4.5, 9]);
});

test("correlations match values worked by hand", () => {
  expectClose(correlation([1, 2, 3, NaN], [1, 3, 2, 50]), 0.5, 1e-14);
  expectClose(autocorrelation([1, 2, 3, 4, 5]), 0.4, 1e-14);
});

test("linspace ends exactly on both ends", () => {
  expect(linspace(0.1, 0.7, 7).filter((_, i) => i % 6 === 0)).toEqual([0.1, 0.7]);
});
