import { describe, expect, test } from "vitest";
import * as lab from "../../lib/index.js";
import { tabulate } from "../../lib/numerics/matrix.js";
import { expectClose } from "../support/check.js";

/** Independent normal rows, for which everything is known in closed form. */
const normal: lab.DensityModel = {
  name: "normal",
  parameters: [{ name: "mu" }, { name: "sigma", lower: 0 }],
  guess: (_, { random }) => ({ mu: random.normal(), sigma: 1 }),
  logDensities: ({ mu, sigma }, data) => data.values.map((x) => lab.normalLogPdf((x - mu) / sigma) - Math.log(sigma)),
  predict: ({ mu, sigma }, data) => ({
    fitted: data.values.map(() => mu),
    standardised: data.values.map((x) => (x - mu) / sigma),
  }),
  simulator:
    ({ mu, sigma }, { steps }) =>
    (random) =>
      steps.map(() => mu + sigma * random.normal()),
};

const panel = (values: number[]) => lab.createPanel({ columns: [1], values: Float64Array.from(values), dt: 1 });
const random = lab.createRandom(1);
const skewed = tabulate(400, () => Math.exp(0.5 * random.normal()));
const [n, centre] = [skewed.length, lab.mean(skewed)];
const moment = (order: number) => lab.mean(skewed.map((x) => (x - centre) ** order));
const sigma = Math.sqrt(moment(2));

describe("on a model with closed forms", async () => {
  const result = await lab.fit(normal, panel(skewed));

  test("estimates, likelihood and criteria", () => {
    const best = -0.5 * n * (Math.log(2 * Math.PI * moment(2)) + 1);
    expectClose([result.parameters.mu, result.parameters.sigma], [centre, sigma], 1e-4);
    expectClose([result.logLikelihood, result.aic, result.bic], [best, 4 - 2 * best, 2 * Math.log(n) - 2 * best], 1e-8);
    expect([result.converged, result.warnings]).toEqual([true, []]);
  });

  test("the three kinds of standard error", () => {
    const [skewness, kurtosis] = [moment(3) / sigma ** 3, moment(4) / sigma ** 4];
    const errors = (method: lab.CovarianceMethod) =>
      Object.values(lab.standardErrors(result, method)).map((error) => (error! * Math.sqrt(n)) / sigma);
    expectClose(errors("hessian"), [1, Math.SQRT1_2], 1e-3);
    expectClose(errors("sandwich"), [1, Math.sqrt(kurtosis - 1) / 2], 1e-3);
    const determinant = kurtosis - 1 - skewness ** 2;
    expectClose(errors("outerProduct"), [Math.sqrt((kurtosis - 1) / determinant), Math.sqrt(1 / determinant)], 1e-3);
  });

  test("a fixed parameter, and the test of it", async () => {
    const restricted = await lab.fit(normal, result.data, { fixed: { mu: 1 } });
    expect([restricted.parameters.mu, restricted.standardErrors.mu, restricted.degreesOfFreedom]).toEqual([1, null, 1]);
    const statistic = n * Math.log(1 + (centre - 1) ** 2 / moment(2));
    const found = lab.likelihoodRatioTest(restricted, result);
    expectClose([found.statistic, found.pValue], [statistic, 2 * lab.normalCdf(-Math.sqrt(statistic))], 1e-5);
    expect(() => lab.likelihoodRatioTest(result, restricted)).toThrow("restricted one");
    expect(() => lab.likelihoodRatioTest({ ...restricted, data: panel([1, 2]) }, result)).toThrow("same data");
  });

  test("a slice is the parabola, and leaves out what is outside the domain", () => {
    const { values, logLikelihoods } = lab.likelihoodSlice(result, "mu", { from: 0, to: 2, points: 5 });
    expectClose(
      logLikelihoods,
      values.map((mu) => result.logLikelihood - (n * (mu - centre) ** 2) / (2 * moment(2))),
      1e-3,
    );
    expect(lab.likelihoodSlice(result, "sigma", { from: -1, to: 1, points: 5 }).values).toEqual([0.5, 1]);
  });

  test("diagnostics find the skew, and no autocorrelation", () => {
    const [found] = lab.diagnose(result);
    expectClose([found.skewness, found.rmse], [moment(3) / sigma ** 3, sigma], 1e-4);
    expect(found.jarqueBera.pValue).toBeLessThan(1e-6);
    expect(found.ljungBox.pValue).toBeGreaterThan(1e-3);
    expect(lab.diagnose({ ...result, data: panel(skewed.toSorted()) })[0].ljungBox.pValue).toBeLessThan(1e-6);
  });

  test("a constraint binds and is named", async () => {
    const constraints = [{ name: "mu ≤ sigma", margin: (values: lab.ParameterValues) => values.sigma - values.mu }];
    const found = await lab.fit({ ...normal, constraints }, result.data);
    const root = (-centre + Math.sqrt(centre ** 2 + 4 * (moment(2) + centre ** 2))) / 2;
    expectClose([found.parameters.mu, found.parameters.sigma], [root, root], 1e-4);
    expect([found.converged, found.binding]).toEqual([true, ["mu ≤ sigma"]]);
  });

  test("a search that is cut short says so", async () => {
    const found = await lab.fit(normal, result.data, { start: { mu: 30, sigma: 0.1 }, maxIterations: 2 });
    expect(found.converged).toBe(false);
    expect(found.warnings[0]).toContain("did not converge");
  });

  test("a smoothing that misleads does not lose a good start", async () => {
    const twoPeaks: lab.DensityModel = {
      ...normal,
      smoothing: [{ shift: 1 }],
      logDensities: ({ mu, sigma, shift }, data) =>
        normal.logDensities({ mu: shift ? mu + 7 : Math.min(Math.abs(mu), Math.abs(mu + 6) + 1.5), sigma }, data),
    };
    const found = await lab.fit(twoPeaks, result.data, { start: result.parameters });
    expect(found.logLikelihood).toBeCloseTo(result.logLikelihood, 5);
  });

  test.each([0, 50])(
    "a maximum that leads on neither likelihood is finished, where smoothing adds %d to the best",
    async (added) => {
      // Three hills. When smoothed, the last is the highest, and at their smoothed tops the first is.
      const hills = [
        { smoothed: added, exact: 0, offset: 0 },
        { smoothed: 80, exact: 40, offset: 1 },
        { smoothed: 100, exact: -40_000, offset: 0 },
      ];
      const model: lab.DensityModel = {
        name: "hills",
        parameters: [{ name: "x" }],
        smoothing: [{ soft: 1 }],
        guess: (_, { index }) => ({ x: 10 * (index % 3) + 0.1 * index }),
        logDensities({ x, soft }, data) {
          const k = Math.min(2, Math.max(0, Math.round(x / 10)));
          const { smoothed, exact, offset } = hills[k];
          const [top, at] = soft ? [smoothed, 10 * k] : [exact, 10 * k + offset];
          return data.values.map((y) => top / n - 0.3 * ((x - at + y - centre) ** 2 - sigma ** 2));
        },
      };
      const found = await lab.fit(model, result.data, { starts: 6 });
      expectClose([found.logLikelihood, found.parameters.x], [40, 11], 1e-5);
    },
  );

  test("an optimiser that claims success too early is not believed", async () => {
    const optimiser: lab.Optimiser = (objective, start) => ({
      x: [...start],
      value: objective(start),
      converged: true,
      iterations: 1,
    });
    expect((await lab.fit(normal, result.data, { optimiser })).converged).toBe(false);
  });

  test("mistakes in the request are named", async () => {
    await expect(lab.fit(normal, result.data, { fixed: { nu: 1 } })).rejects.toThrow('no parameter "nu"');
    await expect(lab.fit(normal, result.data, { start: { sigma: -1 } })).rejects.toThrow("sigma must be above 0");
    await expect(lab.fit(normal, panel(skewed.map(() => 1)))).rejects.toThrow("never change");
    await expect(lab.fit(normal, result.data, { starts: 0 })).rejects.toThrow("starts");
  });
});

test("a recovery study has the textbook spread and coverage", async () => {
  const study = await lab.recoveryStudy(
    normal,
    { mu: 2, sigma: 3 },
    { columns: [1], rows: 100, dt: 1, replications: 200 },
  );
  const [mu] = study.parameters;
  expect(Math.abs(mu.bias)).toBeLessThan((4 * 0.3) / Math.sqrt(200));
  expectClose([mu.spread, mu.standardError], [0.3, 0.3], 0.2);
  expect(Math.abs(mu.coverage - 0.95)).toBeLessThan(4 * Math.sqrt((0.95 * 0.05) / 200));
});

test("the same seed gives the same result for any number of workers, with progress", async () => {
  const [model, truth] = [lab.lrsq({ factors: 1 }), { sigma1: 0.3, theta1: 0.5, K11: 0.2, delta1: 0, noise: 1e-4 }];
  const design = { columns: [2, 5, 10], rows: 100, dt: 1 / 252 };
  const { data } = lab.simulate(model, truth, design);
  const outcomes = [];
  for (const workers of [1, 2, 3]) {
    const done: number[] = [];
    const { searches, standardErrors } = await lab.fit(model, data, {
      starts: 3,
      seed: 5,
      workers,
      onProgress: (state) => done.push(state.done),
    });
    expect([done[0], done.at(-1)]).toEqual([0, 3]);
    outcomes.push([
      searches,
      standardErrors,
      await lab.recoveryStudy(model, truth, { ...design, replications: 2, fit: { starts: 1 }, workers }),
    ]);
  }
  expect(outcomes.slice(1)).toEqual([outcomes[0], outcomes[0]]);
});

test("a system that is malformed is refused before the search", async () => {
  const walk: lab.StateSpaceModel = {
    name: "walk",
    states: ["level"],
    parameters: [{ name: "noise", lower: 0 }],
    guess: () => ({ noise: 1 }),
    system: ({ noise }) => ({
      transition: () => ({ mean: { intercept: [0], matrix: [[1]] }, covariance: [[1]] }),
      measurement: (state) => [state[0]],
      noiseVariances: [noise ** 2],
    }),
    initialState: () => ({ mean: [0], covariance: [[1]] }),
  };
  await expect(lab.fit(walk, panel(skewed))).rejects.toThrow("measurement function must write");
  await expect(lab.fit({ ...walk, states: ["a", "b"] }, panel(skewed))).rejects.toThrow("names 2 states");
});
