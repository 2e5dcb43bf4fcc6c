import fc from "fast-check";
import { expect, test } from "vitest";
import { affine, type AffineCoefficients } from "../../../lib/models/affine/index.js";
import { apply, multiply, type Matrix } from "../../../lib/numerics/matrix.js";
import { expm } from "../../../lib/numerics/matrix-functions.js";
import { between, oneFactorCir, published, tangled } from "./examples.js";

const check = (changes: Partial<AffineCoefficients>) => affine({ ...tangled, ...changes }).admissibility;
const changed = (A: Matrix, i: number, j: number, entry: number) => A.with(i, A[i].with(j, entry));

test("names the class of Dai and Singleton", () => {
  const gaussian = affine({ K: [[0]], theta: [0], sigma: [[0.01]], delta: [1], phi: [1] });
  const reports = [published.bdfs, published.chen, affine(tangled), gaussian].map((model) => model.admissibility);
  expect(reports.map((report) => report.daiSingletonClass)).toEqual(["A1(3)", "A2(3)", "A2(3)", "A0(1)"]);
  expect(reports.map((report) => report.admissible)).toEqual([true, true, true, true]);
  expect(reports.map((report) => report.stationary)).toEqual([true, true, true, false]);
});

test("a model that fails the Feller condition is admissible, and reaches zero", () => {
  expect(oneFactorCir(0.1, 0.1, 0.5).admissibility).toMatchObject({ admissible: true, reachZero: ["v1"] });
  expect(oneFactorCir(0.1, 0.1, 0.14).admissibility.reachZero).toEqual([]);
});

const BROKEN: [Partial<AffineCoefficients>, RegExp][] = [
  [{ theta: [0.01, 0.04, 0] }, /drift of v1 points outward/],
  [{ K: changed(tangled.K, 0, 1, 0.1) }, /drift of v1 falls as v2 rises/],
  [{ K: changed(tangled.K, 1, 2, 0.1) }, /drift of v2 depends on a factor that can take either sign/],
  [{ sigma: changed(tangled.sigma, 0, 1, 0.1) }, /Brownian motion 2 moves v1/],
  [{ sigma: changed(tangled.sigma, 1, 2, 0.1) }, /Brownian motion 3 moves v2/],
  [{ Gamma: changed(tangled.Gamma!, 2, 0, -5) }, /v3 can be negative though v1 ≥ 0, v2 ≥ 0/],
  [{ delta: [0, 0, -1, 0], Gamma: tangled.Gamma!.with(2, [0, 0, 0]) }, /v3 is the negative constant -1/],
];

test.each(BROKEN)("names the one condition that fails: %#", (changes, message) => {
  expect(check(changes)).toMatchObject({ admissible: false, failures: [expect.stringMatching(message)] });
  const model = affine({ ...tangled, ...changes });
  expect(() => model.stateMoments()).toThrow(message);
  expect(() => model.drawStates()).toThrow(message);
});

test("does not depend on the order of the Brownian motions", () => {
  const { sigma, delta, Gamma } = tangled;
  const reversed = {
    sigma: sigma.map((row) => row.toReversed()),
    delta: delta!.toReversed(),
    Gamma: Gamma!.toReversed(),
  };
  expect(check(reversed)).toMatchObject({ admissible: true, daiSingletonClass: "A2(3)" });
});

test("does not depend on the coordinates or the units of the factors", () => {
  const row = fc.array(between(-1, 1), { minLength: 3, maxLength: 3 });
  const variants = fc.constantFrom({}, ...BROKEN.map(([changes]) => changes));
  fc.assert(
    fc.property(fc.array(row, { minLength: 3, maxLength: 3 }), variants, (A, changes) => {
      const c = { ...tangled, ...changes };
      const [L, back] = [expm(A), expm(A.map((entries) => entries.map((entry) => -entry)))];
      const moved = {
        ...c,
        K: multiply(L, multiply(c.K, back)),
        theta: apply(L, c.theta),
        sigma: multiply(L, c.sigma),
        Gamma: multiply(c.Gamma!, back),
      };
      expect(check(moved).failures).toEqual(check(c).failures);
      expect(affine(c).rescaled([1e4, 1e-4, -1]).admissibility.failures).toEqual(check(c).failures);
    }),
  );
});
