import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { logBesselI, logScaledBesselI } from "../../lib/numerics/bessel.js";
import { chiSquareSurvival, logGamma, logGammaRatio, logGammaTails } from "../../lib/numerics/gamma.js";
import { integrateLine, legendreRule } from "../../lib/numerics/integration.js";
import { logKummer } from "../../lib/numerics/kummer.js";
import { logAddExp } from "../../lib/numerics/log-space.js";
import { solveRising } from "../../lib/numerics/newton.js";
import { noncentralChiSquare } from "../../lib/numerics/noncentral-chi-square.js";
import { normalLogCdf, normalLogTails, normalQuantile, normalScore } from "../../lib/numerics/normal.js";
import { expectClose, reference } from "../support/check.js";

const expected = reference("special-functions");
const powerOfTen = (min: number, max: number) =>
  fc.integer({ min: 1000 * min, max: 1000 * max }).map((k) => 10 ** (k / 1000));
const between = (min: number, max: number) => fc.integer({ min: 1000 * min, max: 1000 * max }).map((k) => k / 1000);

describe("against 50-digit values", () => {
  test("Bessel I", () => {
    for (const { order, x, value } of expected.logBesselI) expectClose(logBesselI(order, x), value, 1e-12);
  });
  test("incomplete gamma", () => {
    for (const { a, x, value } of expected.regularizedGammaP)
      expectClose(Math.exp(logGammaTails(a, x).lower), value, 1e-12);
  });
  test("Kummer", () => {
    for (const { a, b, x, logValue } of expected.kummer1F1) expectClose(logKummer(a, b, x), logValue, 1e-12);
  });
  test("normal quantile", () => {
    for (const { p, value } of expected.normalQuantile) expectClose(normalQuantile(p), value, 1e-12);
  });
  test("noncentral chi-square", () => {
    for (const { x, df, noncentrality, logPdf, cdf } of expected.noncentralChiSquare) {
      const law = noncentralChiSquare(df, noncentrality);
      expectClose([law.logPdf(x), law.cdf(x)], [logPdf, cdf], 1e-11);
    }
  });
});

describe("Bessel I", () => {
  test("obeys its recurrence across both methods", () => {
    const holds = (order: number, x: number) =>
      expectClose(
        logAddExp(logScaledBesselI(order + 1, x), Math.log((2 * order) / x) + logScaledBesselI(order, x)),
        logScaledBesselI(order - 1, x),
        1e-13,
        1e-12,
      );
    fc.assert(fc.property(powerOfTen(-2, 5), powerOfTen(-4, 10), holds), { numRuns: 300 });
    for (let angle = 0.05; angle < 1.57; angle += 0.1) holds(30 * Math.sin(angle), 30 * Math.cos(angle));
  });
  test("is elementary at order one half", () => {
    for (const x of [0.1, 29, 31, 1e5, 1e12])
      expectClose(logScaledBesselI(0.5, x), Math.log(-Math.expm1(-2 * x) / Math.sqrt(2 * Math.PI * x)), 1e-13);
  });
  test("handles the ends of its domain", () => {
    expect([logBesselI(0, 0), logBesselI(2, 0), logBesselI(-1, 3)]).toEqual([0, -Infinity, logBesselI(1, 3)]);
    expect(() => logBesselI(-2, 1)).toThrow(/order/);
    expect(() => logBesselI(1, NaN)).toThrow(/argument/);
  });
});

describe("gamma and normal tails", () => {
  test("a shape of one half is a squared normal, however far out", () => {
    for (const z of [0.1, 1, 5, 29, 31, 200])
      expectClose(logGammaTails(0.5, (z * z) / 2).upper, Math.LN2 + normalLogCdf(-z), 1e-13);
    expectClose(chiSquareSurvival(7, 2), Math.exp(-3.5), 1e-14);
  });
  test("a tiny shape leaves the exponential integral in the upper tail", () => {
    expectClose(Math.exp(logGammaTails(1e-20, 0.5).upper), 0.5597735947761608e-20, 1e-13);
    expectClose(logGammaTails(1e-3 - 1e-15, 0.7).upper, logGammaTails(1e-3, 0.7).upper, 1e-11);
  });
  test("ratios of gamma functions keep their digits", () => {
    expectClose(logGammaRatio(1e12, 2), Math.log(1e12 * (1e12 + 1)), 1e-14);
    expectClose(logGammaRatio(3.5, -3), logGamma(0.5) - logGamma(3.5), 1e-14);
  });
  test("a score survives the trip through its tails", () => {
    for (const z of [-1e9, -1e5, -300, -38.5, -2, 1e-3, 9, 40, 1e4])
      expectClose(normalScore(normalLogTails(z)), z, 1e-12);
    expect([0, 0.5, 1].map(normalQuantile)).toEqual([-Infinity, 0, Infinity]);
    expect(() => normalQuantile(1.1)).toThrow(/probability/);
  });
});

describe("noncentral chi-square", () => {
  test("with one degree of freedom, both tails are those of a shifted normal", () => {
    fc.assert(
      fc.property(powerOfTen(-1, 4), between(-40, 40), (shift, z) => {
        fc.pre(shift + z > 0.01);
        const { lower, upper } = noncentralChiSquare(1, shift ** 2).logTails((shift + z) ** 2);
        const mirror = normalLogCdf(-2 * shift - z);
        if (z > 0) expectClose(upper, logAddExp(normalLogCdf(-z), mirror), 1e-10);
        else expectClose(lower, normalLogCdf(z) + Math.log1p(-Math.exp(mirror - normalLogCdf(z))), 1e-10);
      }),
      { numRuns: 300 },
    );
  });
  test("both tails equal the whole Poisson mixture", () => {
    fc.assert(
      fc.property(powerOfTen(-3, 4), powerOfTen(-2, 3), powerOfTen(-1, 0.5), (df, noncentrality, share) => {
        const [x, mu] = [share * (df + noncentrality), noncentrality / 2];
        const found = noncentralChiSquare(df, noncentrality).logTails(x);
        const side = found.lower < found.upper ? "lower" : "upper";
        let total = -Infinity;
        for (let j = 0; j < 4 * mu + 100; j++)
          total = logAddExp(total, j * Math.log(mu) - mu - logGamma(j + 1) + logGammaTails(df / 2 + j, x / 2)[side]);
        expectClose(found[side], total, 1e-11, 1e-11);
      }),
      { numRuns: 200 },
    );
  });
  test("quantiles invert the tails", () => {
    fc.assert(
      fc.property(powerOfTen(-0.5, 6), powerOfTen(-3, 9), between(-9, 9), (df, noncentrality, score) => {
        const law = noncentralChiSquare(df, noncentrality);
        expectClose(normalScore(law.logTails(law.atScore(score))), score, 0, 1e-8);
      }),
      { numRuns: 300 },
    );
  });
  test("whole moments are the known polynomials", () => {
    fc.assert(
      fc.property(powerOfTen(-2, 7), powerOfTen(-3, 8), (df, noncentrality) => {
        const [law, mean] = [noncentralChiSquare(df, noncentrality), df + noncentrality];
        const found = [1, 2].map((power) => Math.exp(law.logMoment(power)));
        expectClose(found, [mean, mean ** 2 + 2 * (df + 2 * noncentrality)], 1e-10);
      }),
    );
    expect(noncentralChiSquare(3, 1).logMoment(-1.5)).toBe(Infinity);
  });
  test("refuses what is not a distribution", () => {
    expect(() => noncentralChiSquare(0, 1)).toThrow(/degrees of freedom/);
    expect(() => noncentralChiSquare(1, -1)).toThrow(/noncentrality/);
    expect(() => noncentralChiSquare(1, 1).cdf(NaN)).toThrow(/not a number/);
  });
});

test("quadrature is exact for a polynomial, and finds a skewed integral from a poor centre", () => {
  expectClose(
    legendreRule(5).reduce((total, { at, weight }) => total + weight * at ** 9, 0),
    0.1,
    1e-14,
  );
  expectClose(
    integrateLine((y) => Math.exp(0.01 * y - Math.exp(y)), 3, 0.5),
    Math.exp(logGamma(0.01)),
    1e-12,
  );
});

test("the safeguarded Newton method solves what the plain one cannot, and says when there is no root", () => {
  const arctangent = (shift: number) => (x: number) => ({ value: Math.atan(x) + shift, slope: 1 / (1 + x * x) });
  expectClose(solveRising(arctangent(-1), 500, 1), Math.tan(1), 1e-11);
  expect(() => solveRising(arctangent(2), 0, 1)).toThrow(/no solution/);
});
