import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createPanel, select } from "../../../lib/data/panel.js";
import { filter, fit, logLikelihood, residuals, simulate, standardErrors } from "../../../lib/estimation/index.js";
import { recipeOf } from "../../../lib/estimation/recipe.js";
import { readRates } from "../../../lib/files/read.js";
import { confinement } from "../../../lib/models/affine/confinement.js";
import { affineModel, bdfs, chen, cir } from "../../../lib/models/affine/index.js";
import { buildModel } from "../../../lib/models/registry.js";
import { addScaled, apply, dot, identity, transpose } from "../../../lib/numerics/matrix.js";
import { mean, rootMeanSquare } from "../../../lib/numerics/statistics.js";
import { publishedEstimates } from "../../../lib/papers/medvedev/published.js";
import { expectClose, reference } from "../../support/check.js";
import { marketTest } from "../../support/market.js";
import { between } from "./examples.js";

const TRUTH = {
  ...{ kappa1: 0.15, theta1: 0.04, sigma1: 0.05, kappaQ1: 0.05 },
  ...{ kappa2: 0.9, theta2: 0.02, sigma2: 0.1, kappaQ2: 0.7 },
  noise: 5e-4,
};
const DESIGN = { columns: [0.25, 1, 2, 5, 10], rows: 360, dt: 1 / 12 };

describe("the quasi-likelihood", () => {
  test("of one CIR factor and one yield is the scalar recursion", () => {
    const [k, theta, s, noise, dt] = [0.5, 0.02, 0.3, 0.002, 0.25];
    const parameters = { kappa1: k, theta1: theta, sigma1: s, kappaQ1: 0.3, noise };
    const quotes = [0.02, 0.011, -0.004, 0.001, 0.015];
    const { A, B } = cir().at(parameters).loadings([1]);
    const [b, decay] = [B[0][0], Math.exp(-k * dt)];
    let [x, P, expected] = [theta, (theta * s * s) / (2 * k), 0];
    for (const quote of quotes) {
      P = decay ** 2 * P + ((s * s) / k) * (1 - decay) * (x * decay + (theta * (1 - decay)) / 2);
      x = theta + decay * (x - theta);
      const [surprise, S] = [quote + A[0] - b * x, b * b * P + noise ** 2];
      expected -= 0.5 * (Math.log(2 * Math.PI * S) + surprise ** 2 / S);
      [x, P] = [Math.max(0, x + (P * b * surprise) / S), P - (P * b) ** 2 / S];
    }
    const data = createPanel({ columns: [1], values: quotes.map((quote) => [quote]), dt });
    expectClose(logLikelihood({ model: cir(), parameters, data }), expected, 1e-10);
    expect(cir().warnings!(parameters, data).join()).toMatch(/1 of the yields are negative.*Feller condition/);
  });

  test("from closed forms is that from the general solver, with factors at zero too", () => {
    const model = cir({ factors: 2 });
    const parameters = { ...TRUTH, sigma1: 0.2, sigma2: 0.4 };
    const general = affineModel({
      name: "general",
      states: model.states,
      parameters: (model.parameters as any[]).slice(0, -1),
      guess: () => ({}),
      coefficients: (values) => model.at(values).coefficients,
    });
    const { data } = simulate(model, parameters, DESIGN);
    expectClose(logLikelihood({ model, parameters, data }), logLikelihood({ model: general, parameters, data }), 1e-8);
    const lowest = filter({ model, parameters, data }).steps.map(({ filtered }) => Math.min(...filtered.mean));
    expect(Math.min(...lowest)).toBe(0);
  });

  test("of a user's Gaussian model is the exact likelihood of the reference", () => {
    const { vasicek, vasicekYields, vasicekLogLikelihood } = reference("gaussian");
    const diagonal = (entries: number[]) => identity(3).map((row, i) => row.map((one) => one * entries[i]));
    const model = affineModel({
      name: "mine",
      states: ["a", "b", "c"],
      parameters: [],
      guess: () => ({}),
      coefficients: () => ({
        K: diagonal(vasicek.kappa),
        theta: vasicek.theta,
        sigma: diagonal(vasicek.sigma),
        delta: [1, 1, 1],
        phi: [1, 1, 1],
      }),
    });
    const data = createPanel({ columns: vasicek.maturities, values: vasicekYields, dt: vasicek.dt });
    expectClose(logLikelihood({ model, parameters: { noise: vasicek.noise }, data }), vasicekLogLikelihood, 1e-9);
  });
});

test("a warning says when the factors had to be put back by more than the noise", () => {
  const parameters = { kappa1: 0.5, theta1: 0.02, sigma1: 0.3, kappaQ1: 0.3, noise: 1e-3 };
  const warnings = (quote: number) =>
    cir().warnings!(parameters, createPanel({ columns: [10], values: [[0.03], [quote]], dt: 1 })).join();
  expect(warnings(0.001)).toMatch(/dip below zero/);
  expect(warnings(0.025)).not.toMatch(/dip below zero/);
});

test("confinement meets the conditions for the nearest yields among non-negative factors", () => {
  const matrix = [
    [1, 0.9, 0.1],
    [1, 0.6, 0.25],
    [1, 0.3, 0.2],
    [1, 0.1, 0.1],
  ];
  const walls = identity(3).map((weights) => ({ offset: 0, weights }));
  const confine = confinement(walls, { intercept: [0, 0, 0, 0], matrix });
  fc.assert(
    fc.property(fc.tuple(between(-1, 1), between(-1, 1), between(-1, 1)), (start) => {
      const state = Float64Array.from(start);
      confine(state);
      const gradient = apply(transpose(matrix), apply(matrix, addScaled([...state], -1, start)));
      expect(Math.min(...state)).toBeGreaterThanOrEqual(0);
      expect(Math.min(...gradient)).toBeGreaterThan(-1e-5);
      expectClose(dot(gradient, state), 0, 0, 1e-5);
    }),
    { numRuns: 300 },
  );
});

test("a blur rounds the corner at a wall into a softplus", () => {
  const confine = confinement([{ offset: 0, weights: [1] }], { intercept: [0], matrix: [[1]] }, 0.1);
  for (const level of [-0.5, -0.05, 0, 0.05, 5]) {
    const state = Float64Array.of(level);
    confine(state);
    expectClose(state, 0.1 * Math.log1p(Math.exp(level / 0.1)), 1e-4);
  }
});

describe("fit", () => {
  test("recovers two CIR factors from a simulated panel, within three standard errors", async () => {
    const model = cir({ factors: 2 });
    const result = await fit(model, simulate(model, TRUTH, DESIGN).data, { starts: 1 });
    expect(result.converged).toBe(true);
    const errors = standardErrors(result, "sandwich");
    for (const [name, truth] of Object.entries(TRUTH))
      expect(Math.abs(result.parameters[name] - truth), name).toBeLessThan(3 * errors[name]!);
    expect(errors.sigma1! / TRUTH.sigma1).toBeLessThan(0.1);
    expectClose(
      model.at(result.parameters).coefficients.priceOfRisk,
      [result.derived.lambda1, result.derived.lambda2],
      0,
    );
  });

  test("keeps the Feller condition and fixed values on request, with or without a price of risk", async () => {
    const truth = { kappa1: 0.3, theta1: 0.03, sigma1: 0.25, noise: 5e-4 };
    const { data } = simulate(cir({ riskNeutral: true }), truth, DESIGN);
    const { parameters, binding } = await fit(cir({ riskNeutral: true, feller: true }), data, {
      fixed: { kappa1: 0.3 },
      starts: 1,
    });
    expect(binding).toEqual(["the Feller condition of Z1"]);
    expectClose(0.6 * parameters.theta1, parameters.sigma1 ** 2, 1e-6);
  });

  test("takes Chen's model above the likelihood of the truth, from a start in the data", async () => {
    const parameters = { ...publishedEstimates.chen, lambda1: -20, noise: 3e-4 };
    const { data } = simulate(chen(), parameters, { ...DESIGN, rows: 120 });
    const result = await fit(chen(), data, { starts: 1, fixed: { lambda3: 0 } });
    expect(result.logLikelihood).toBeGreaterThan(logLikelihood({ model: chen(), parameters, data }));
    expectClose(result.parameters.kappa1, parameters.kappa1, 0.1);
  });

  test("takes a user's model, and refuses one that is not admissible", async () => {
    const shifted = (Gamma: number) =>
      affineModel({
        name: "shifted",
        states: ["r"],
        parameters: [
          { name: "floor", scale: 0.01 },
          { name: "mean", scale: 0.01 },
        ],
        guess: (data) => ({ floor: -0.05, mean: mean(data.values) }),
        coefficients: (p) => ({
          K: [[0.5]],
          theta: [p.mean],
          sigma: [[0.1]],
          delta: [-p.floor],
          Gamma: [[Gamma]],
          phi: [1],
        }),
      });
    const { data } = simulate(shifted(1), { floor: -0.01, mean: 0.02, noise: 2e-4 }, DESIGN);
    const result = await fit(shifted(1), data);
    expect(Math.abs(result.parameters.floor + 0.01)).toBeLessThan(3 * result.standardErrors.floor!);
    await expect(fit(shifted(-9), data)).rejects.toThrow(/not admissible. The drift of v1 points outward/);
  });

  test("refuses fewer maturities than factors", async () => {
    const { data } = simulate(cir({ factors: 2 }), TRUTH, { ...DESIGN, columns: [1] });
    await expect(fit(cir({ factors: 2 }), data)).rejects.toThrow(/Fewer maturities than factors/);
    expect(() => cir({ factors: 0 })).toThrow(/factors must be a whole number/);
  });

  marketTest("converges at the zero bound, and fits better with each factor", ["ust-liu-wu-monthly"], async (path) => {
    const columns = ["3M", "12M", "24M", "60M", "120M", "240M"];
    const data = select(await readRates(path), { columns, from: "2008-12-01", to: "2015-12-31" });
    const fits = await Promise.all([1, 2, 3].map((factors) => fit(cir({ factors }), data, { starts: 1 })));
    expect(fits.map(({ converged }) => converged)).toEqual([true, true, true]);
    const errors = fits.map((result) => rootMeanSquare(residuals(result).errors.values));
    expect(errors).toEqual(errors.toSorted((a, b) => b - a));
  });
});

test.each([cir({ factors: 2, feller: true }), cir({ riskNeutral: true }), bdfs(), chen()])(
  "$title rebuilds from its recipe",
  (model) => {
    const rebuilt = buildModel(JSON.parse(JSON.stringify(recipeOf(model))));
    expect(JSON.stringify(rebuilt)).toBe(JSON.stringify(model));
  },
);
