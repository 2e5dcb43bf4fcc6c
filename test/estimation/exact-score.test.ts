import { expect, test } from "vitest";
import { createPanel } from "../../lib/data/panel.js";
import { trialLikelihood } from "../../lib/estimation/likelihood.js";
import { simulate } from "../../lib/estimation/prediction/simulate.js";
import { searchSpace } from "../../lib/estimation/search/search-space.js";
import { cir } from "../../lib/models/affine/index.js";
import { afns } from "../../lib/models/gaussian/index.js";
import { lrCev, lrsq } from "../../lib/models/linear-rational/index.js";
import { gram, tabulate } from "../../lib/numerics/matrix.js";
import { TABLE_4_1 } from "../../lib/papers/ramnarayan/published.js";
import { CASES } from "../models/gaussian/cases.js";
import { expectClose } from "../support/check.js";

/** The differences are those of the likelihood that users get, which no packed filter computes. */
function expectGradient(model, parameters, data, fixed = {}, h = 1e-4) {
  const space = searchSpace(model, data, fixed);
  const z = space.fromValues(parameters);
  const { objective, gradient, scoreProducts } = space.piece(space.piecesAt(z)[0]);
  const termsAt = (i, step) => {
    const terms = new Float64Array(data.steps.length);
    trialLikelihood(model, space.toValues(z.with(i, z[i] + step)), data, terms);
    return terms;
  };
  const scores = z.map((_, i) => {
    const [a, b, c, d] = [-2, -1, 1, 2].map((multiple) => termsAt(i, multiple * h));
    return a.map((_, t) => (8 * (b[t] - c[t]) + d[t] - a[t]) / (12 * h));
  });
  const differences = scores.map((list) => list.reduce((a, b) => a + b));
  expectClose(objective(z), -trialLikelihood(model, space.toValues(z), data), 1e-11);
  expectClose(gradient(z, false), differences, 1e-3, 1e-3);
  expectClose(gradient(z, true), differences, 1e-5, 1e-5);
  const products = gram(scores);
  const inUnits = (S) =>
    S.map((row, i) => row.map((entry, j) => entry / Math.sqrt((products[i][i] + 1) * (products[j][j] + 1))));
  expectClose(inUnits(scoreProducts(z.map(() => 1e-8))), inUnits(products), 0, 1e-3);
}

function ragged(model, parameters) {
  const { data } = simulate(model, parameters, { columns: [0.25, 1, 2, 5, 10], rows: 60, dt: 1 / 12 });
  return {
    ...data,
    values: data.values.map((value, cell) => (cell % 37 === 9 || (cell >= 50 && cell < 55) ? NaN : value)),
    steps: data.steps.map((dt, t) => (t % 7 === 3 ? 3 * dt : dt)),
  };
}

test.each(CASES)("the score of $name is that of differences", ({ model, parameters }) => {
  expectGradient(model, parameters, ragged(model, parameters));
});

test("the score covers the entries of a full K while they are zero", () => {
  const { model, parameters } = CASES.find(({ name }) => name === "correlated AFNS")!;
  const separate = Object.fromEntries(
    Object.entries(parameters).map(([name, value]) => [name, /^kappa\d\d/.test(name) ? 0 : value]),
  );
  expectGradient(model, separate, ragged(model, separate));
});

test("the score stays accurate with a diffuse start, and as a noise goes to zero", () => {
  const model = afns({ noise: "per-maturity", filterStart: "diffuse" });
  const { noise, ...rest } = CASES.find(({ model }) => model.title === afns().title)!.parameters;
  const noises = Object.fromEntries(["3M", "1Y", "2Y", "5Y", "10Y"].map((name) => [`noise_${name}`, noise]));
  const parameters = { ...rest, ...noises, noise_2Y: 1e-10 };
  expectGradient(model, parameters, ragged(model, parameters));
});

test.each([{}, { softness: 50 }])(
  "the scores of the linear-rational models are those of differences, with %o",
  (smoothing) => {
    const { alpha1, alpha2, ...squareRoot } = { ...TABLE_4_1.truth, noise: 1e-3 };
    for (const [model, parameters] of [
      [lrsq({ factors: 2 }), squareRoot],
      [lrCev({ factors: 2, truncate: true }), { ...squareRoot, alpha1: 0.5, alpha2: 0.5 }],
      [lrCev({ factors: 2, startVariance: "fixed" }), { ...squareRoot, alpha1, alpha2 }],
    ])
      expectGradient(model, parameters, ragged(model, parameters), smoothing, 1e-6);
  },
);

test("a user's own linear model gets the score, and one with square-root factors does not", () => {
  const data = createPanel({ columns: [1], dt: 1, values: tabulate(40, (t) => [t === 5 ? NaN : Math.sin(t)]) });
  const own = {
    name: "own",
    states: ["x"],
    parameters: [{ name: "rho", lower: -1, upper: 1 }, { name: "q", lower: 0 }, { name: "mu" }],
    system: ({ rho, q, mu }) => ({
      transition: () => ({ mean: { intercept: [0], matrix: [[rho]] }, covariance: [[q]] }),
      measurement: { intercept: [mu], matrix: [[1]] },
      noiseVariances: [0.1],
    }),
    initialState: ({ rho, q }) => ({ mean: [0], covariance: [[q / (1 - rho * rho)]] }),
  };
  expectGradient(own, { rho: 0.3, q: 2, mu: 0.5 }, data);
  expect(searchSpace(cir(), data, {}).piece(0).gradient([0, -3, 1, 1, -5], true)).toBeUndefined();
});

test("a user's parameter that only counts in part of its range has its score there", () => {
  const data = createPanel({ columns: [1], dt: 1, values: tabulate(40, (t) => [1 + Math.sin(t)]) });
  const own = {
    name: "own",
    states: ["x"],
    parameters: [{ name: "rho" }, { name: "mu" }],
    system: ({ rho, mu }) => ({
      transition: () => ({ mean: { intercept: [0], matrix: [[rho]] }, covariance: [[1]] }),
      measurement: { intercept: [mu + Math.max(0, rho - 0.5)], matrix: [[1]] },
      noiseVariances: [0.1],
    }),
    initialState: () => ({ mean: [0], covariance: [[1]] }),
  };
  const space = searchSpace(own, data, {});
  const { gradient } = space.piece(0);
  gradient(space.fromValues({ rho: 0.1, mu: 0.2 }), false);
  const z = space.fromValues({ rho: 0.7, mu: 0.2 });
  const at = (i, step) => trialLikelihood(own, space.toValues(z.with(i, z[i] + step)), data);
  expectClose(
    gradient(z, false),
    z.map((_, i) => (at(i, -1e-5) - at(i, 1e-5)) / 2e-5),
    1e-4,
  );
});
