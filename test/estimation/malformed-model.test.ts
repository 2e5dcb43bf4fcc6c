import { expect, test } from "vitest";
import * as lab from "../../lib/index.js";
import { tabulate } from "../../lib/numerics/matrix.js";

const data = lab.createPanel({ columns: [1], dt: 1, values: tabulate(30, (t) => [Math.sin(t)]) });
const parameters = { q: 1 };
const unit = [
  [1, 0],
  [0, 1],
];
const PARTS = {
  c: [0, 0],
  A: [
    [0.5, 0],
    [0, 0.3],
  ],
  Q: unit,
  d: [0],
  H: [[1, 1]],
  R: [0.1],
  m: [0, 0],
  P: unit,
};

function modelWith(changes = {}) {
  const { c, A, Q, d, H, R, m, P } = { ...PARTS, ...changes };
  return {
    name: "own",
    states: ["x", "y"],
    parameters: [{ name: "q", lower: 0 }],
    guess: () => parameters,
    system: () => ({
      transition: () => ({ mean: { intercept: c, matrix: A }, covariance: Q }),
      measurement: { intercept: d, matrix: H },
      noiseVariances: R,
    }),
    initialState: () => ({ mean: m, covariance: P }),
  };
}

const DAMAGE = {
  missing: () => undefined,
  null: () => null,
  "a number": () => 1,
  empty: () => [],
  short: (part) => part.slice(1),
  long: (part) => [...part, part[0]],
};

test("the model that is damaged below has a likelihood", () => {
  expect(lab.logLikelihood({ model: modelWith(), parameters, data })).toBeLessThan(0);
});

test.each(Object.keys(DAMAGE))("any matrix or vector of a system that is %s is an input error", async (kind) => {
  for (const [name, part] of Object.entries(PARTS)) {
    const model = modelWith({ [name]: DAMAGE[kind](part) });
    await expect(lab.fit(model, data), name).rejects.toThrow(lab.InputError);
    for (const use of [lab.logLikelihood, lab.filter])
      expect(() => use({ model, parameters, data }), name).toThrow(lab.InputError);
  }
});

test.each([
  [
    { system: () => {} },
    "The system must be an object { transition, measurement, noiseVariances }, but it is undefined.",
  ],
  [{ system: () => ({ ...modelWith().system(), transition: { mean: PARTS.A } }) }, "function of the time step"],
  [modelWith({ Q: undefined }), "transition(dt) must be an object { mean, covariance }, but it has no covariance"],
  [modelWith({ A: [0.5, 0.3] }), "The transition matrix must have 2 rows of 2 entries"],
  [{ initialState: undefined }, "The model own has no initialState."],
  [{ states: undefined }, "names no states"],
  [{ guess: undefined }, "has no guess, so start must give a value for every parameter"],
])("the fit names the part that is wrong: case %#", async (changes, message) => {
  await expect(lab.fit({ ...modelWith(), ...changes }, data)).rejects.toThrow(message);
});

test("a model's function, or nothing, in place of a model is explained", async () => {
  await expect(lab.fit(lab.afns, data)).rejects.toThrow("Call the function to make a model");
  await expect(lab.fit(undefined, data)).rejects.toThrow("A model is needed");
});
