import { describe, expect, test } from "vitest";
import { columnValues, createPanel } from "../../../lib/data/panel.js";
import { fitNelsonSiegel, nelsonSiegelLoadings, principalComponents } from "../../../lib/models/gaussian/index.js";
import { dot, gram, identity, tabulate } from "../../../lib/numerics/matrix.js";
import { correlation, standardDeviation } from "../../../lib/numerics/statistics.js";
import { expectClose } from "../../support/check.js";

const maturities = [0.25, 1, 2, 5, 10, 30];
const factors = tabulate(40, (t) => [0.05 + 0.02 * Math.sin(t), 0.01 * Math.cos(2.3 * t), 0.01 * Math.sin(0.7 * t)]);
const textbook = (lambda, years) => {
  const slope = (1 - Math.exp(-lambda * years)) / (lambda * years);
  return [1, slope, slope - Math.exp(-lambda * years)];
};
const curves = () =>
  createPanel({
    columns: maturities,
    dt: 1,
    values: factors.map((row) => maturities.map((m) => dot(row, textbook(0.7, m)))),
  });

describe("Nelson-Siegel", () => {
  test("the loadings are the textbook's, and keep their digits near 0", () => {
    for (const years of maturities) expectClose(nelsonSiegelLoadings(0.6, years), textbook(0.6, years), 1e-13);
    expectClose(nelsonSiegelLoadings(1e-12, 2), [1, 1 - 1e-12, 1e-12], 1e-11);
    expect(nelsonSiegelLoadings(0.6, 0).map(Math.abs)).toEqual([1, 1, 0]);
  });

  test("exact curves give back their decay and factors, and fill their blanks", () => {
    const data = curves();
    data.values[6 * 3 + 4] = NaN;
    const found = fitNelsonSiegel(data);
    expectClose(found.lambda, 0.7, 1e-6);
    expectClose(found.factors.values, factors, 0, 1e-7);
    expectClose(found.fitted.values, curves().values, 1e-6);
    expect(fitNelsonSiegel(data, { lambda: 0.2 }).rmse).toBeGreaterThan(1e4 * found.rmse);
  });

  test("a row with too few quotes has no factors, and a panel with too few is refused", () => {
    const data = curves();
    data.values.fill(NaN, 0, 4);
    expect(columnValues(fitNelsonSiegel(data, { lambda: 0.7 }).factors, "level").map(Number.isNaN)).toEqual(
      factors.map((_, t) => t === 0),
    );
    expect(() => fitNelsonSiegel(createPanel({ columns: [1, 2], values: [[1, 2]], dt: 1 }))).toThrow(/3 maturities/);
    expect(() => fitNelsonSiegel(createPanel({ columns: [1, 2, 3], values: [[1, 2, 4]], dt: 1 }))).toThrow(
      /Give lambda/,
    );
    expect(() => fitNelsonSiegel(data, { lambda: 0 })).toThrow(/lambda must be positive/);
  });
});

describe("principal components", () => {
  test("three factors give three orthonormal, uncorrelated components that rebuild the panel", () => {
    const data = curves();
    const { loadings, variances, explained, means, scores } = principalComponents(data);
    expectClose(gram(loadings), identity(3), 0, 1e-12);
    expectClose(explained[0] + explained[1] + explained[2], 1, 1e-12);
    expectClose(
      [0, 1, 2].map((k) => standardDeviation(columnValues(scores, k)) ** 2),
      variances,
      1e-9,
    );
    expectClose(correlation(columnValues(scores, 0), columnValues(scores, 1)), 0, 0, 1e-10);
    const first = means.map(
      (centre, a) =>
        centre +
        dot(
          loadings.map((row) => row[a]),
          scores.values,
        ),
    );
    expectClose(first, data.values.slice(0, 6), 1e-12);
    expect([Math.min(...loadings[0]) > 0, loadings[1][5] > loadings[1][0], loadings[2][2] > 0]).toEqual([
      true,
      true,
      true,
    ]);
  });

  test("rows with a blank are left out, and counted", () => {
    const data = curves();
    data.values[6 * 10] = NaN;
    expect([principalComponents(data).rows, principalComponents(data, { changes: true }).rows]).toEqual([39, 37]);
    expect(() => principalComponents(data, { count: 7 })).toThrow(/no more than 6/);
    expect(() => principalComponents({ ...data, values: data.values.map(() => 0.03) })).toThrow(/does not vary/);
    expect(() => principalComponents({ ...data, values: data.values.map(() => NaN) })).toThrow(/without a blank/);
  });
});
