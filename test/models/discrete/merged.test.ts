import { expect, test } from "vitest";
import { infer } from "../../../lib/estimation/inference/inference.js";
import { prepared } from "../../../lib/estimation/model.js";
import { afns, createRandom, jsz, simulate } from "../../../lib/index.js";
import { CDR_ESTIMATES } from "../../../lib/papers/tokwe/published.js";

test("eigenvalues that a search leaves all but merged count as merged, and JSZ stays identified", () => {
  const design = { columns: [0.5, 1, 2, 5, 7, 10], rows: 60, dt: 1 / 12 };
  const { model, data } = prepared(jsz(), simulate(afns(), { ...CDR_ESTIMATES, noise: 5e-4 }, design).data);
  const guess = model.guess(data, { index: 0, fixed: {}, random: createRandom(1) });
  const parameters = { ...guess, lambdaQ1: -0.02, lambdaQ2: -0.02 - 3e-8, lambdaQ3: -0.02 - 1.5e-7 };
  const { binding, identification, standardErrors } = infer({ model, parameters, data }, {}, "smooth");
  expect(binding).toHaveLength(2);
  expect(identification.unidentified).toEqual([]);
  expect(standardErrors.lambdaQ1).toBeGreaterThan(0);
});
