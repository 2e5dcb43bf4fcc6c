import { expect, test } from "vitest";
import { createPanel } from "../../lib/data/panel.js";
import { fit } from "../../lib/estimation/fit.js";
import { infer } from "../../lib/estimation/inference/inference.js";
import { logLikelihood } from "../../lib/estimation/likelihood.js";
import { PackedLikelihood } from "../../lib/estimation/search/packed-likelihood.js";
import { searchSpace } from "../../lib/estimation/search/search-space.js";
import { lrsq } from "../../lib/models/linear-rational/model.js";
import { diagonal, tabulate } from "../../lib/numerics/matrix.js";
import { minimise } from "../../lib/numerics/minimise.js";
import { createRandom } from "../../lib/numerics/random.js";
import { expectClose } from "../support/check.js";

/** A random walk with shocks of 1%, of which each later quote repeats the share `echo`. */
function walk(echo: number) {
  const random = createRandom(1);
  let [level, shock] = [0, 0];
  const values = tabulate(200, () => [(level += echo * shock + (shock = 0.01 * random.normal()))]);
  return createPanel({ columns: [1], values, dt: 1 });
}

/** The one quote is the sum of the states, of which the first is a random walk and any other a constant. */
function localLevel(prior: number[], noise: object): any {
  const zero = prior.map(() => 0);
  return {
    name: "level",
    states: prior.map((_, i) => `x${i}`),
    parameters: [
      { name: "sigma", lower: 0 },
      { name: "noise", ...noise },
    ],
    guess: () => ({ sigma: 0.01, noise: 0.1 }),
    system: ({ sigma, noise }) => ({
      transition: () => ({
        mean: { intercept: zero, matrix: diagonal(prior.map(() => 1)) },
        covariance: diagonal(zero.with(0, sigma ** 2)),
      }),
      measurement: { intercept: [0], matrix: [prior.map(() => 1)] },
      noiseVariances: [1e-4 * noise],
    }),
    initialState: () => ({ mean: zero, covariance: diagonal(prior) }),
  };
}

function expectExactGradient(model, data, parameters, accuracy) {
  const space = searchSpace(model, data, {}, accuracy);
  const z = space.fromValues(parameters);
  const at = (i, step) => -logLikelihood({ model, data, parameters: space.toValues(z.with(i, z[i] + step)) });
  const differences = z.map((_, i) => (4 * at(i, 1e-3) - at(i, 2e-3) - 3 * at(i, 0)) / 2e-3);
  expectClose(space.piece(0).gradient(z, true)!, differences, 1e-3);
}

test("a search keeps a noise variance from going negative, although the likelihood would rise there", async () => {
  const result = await fit(localLevel([1], {}), walk(0.3), { starts: 1 });
  expect(result.parameters.noise).toBeGreaterThanOrEqual(0);
  expect(result.parameters.noise).toBeLessThan(1e-3);
});

test("the gradient is exact at zero noise after a known start", () => {
  const model = localLevel([0], { lower: 0, closed: true });
  expectExactGradient(model, walk(0), { sigma: 0.02, noise: 0 }, "exact");
});

test("an estimate that stops just short of a bound counts as on it, unless the likelihood tells them apart", () => {
  const atBound = (scale: number, noise: number) => {
    const model = localLevel([1], { lower: 0, closed: true, scale });
    return infer({ model, parameters: { sigma: 0.01, noise }, data: walk(0.3) }, {}, "smooth").atBound;
  };
  expect(atBound(1, 3e-7)).toEqual(["noise"]);
  expect(atBound(1e4, 0.1)).toEqual([]);
});

test("a large prior variance that the quotes never resolve does not pass for a steady state", () => {
  for (const accuracy of ["explore", "finish"])
    expectExactGradient(localLevel([1e3, 1e3], { lower: 0 }), walk(0), { sigma: 0.004, noise: 4 }, accuracy);
});

test("a panel too wide for the packed filter does not keep the model's other panels from it", () => {
  const model = lrsq({ factors: 2 });
  const values = { K11: 0.1, K21: -0.1, K22: 0.5, theta1: 0.3, theta2: 0.2, sigma1: 0.2, sigma2: 0.2 };
  const packs = (width: number) => {
    const columns = tabulate(width, (a) => (a + 1) / 4);
    const data = createPanel({ columns, values: [columns.map(() => 0.03)], dt: 0.02 });
    return new PackedLikelihood(model, data).pack({ ...values, delta1: 0, delta2: 0, noise: 1e-3 }) !== undefined;
  };
  expect([20, 160, 20].map(packs)).toEqual([true, false, true]);
});

test("minimise takes constraints that return their argument", () => {
  const found = minimise(([a, b]) => (a + 1) ** 2 + (b - 2) ** 2, [1, 1], { constraints: (x) => x });
  expect(found.converged).toBe(true);
  expectClose(found.x, [0, 2], 1e-6, 1e-6);
});
