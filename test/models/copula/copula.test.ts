import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { correlation, createRandom, gaussianCopula, normalCdf, normalPdf, sjcCopula } from "../../../lib/browser.js";
import { expectClose, reference } from "../../support/check.js";
import { expectUniform, integrate } from "../reducible/support.js";

const share = fc.integer({ min: 1, max: 999 }).map((k) => k / 1000);

test("SJC agrees with 200-digit derivatives of its distribution function", () => {
  for (const { u, v, cdf, logPdf, ...tails } of reference("reducible").sjc)
    expectClose([sjcCopula(tails).cdf(u, v), sjcCopula(tails).logPdf(u, v)], [cdf, logPdf], 1e-9);
});

describe.each([
  ["SJC", sjcCopula({ upper: 0.6, lower: 0.2 })],
  ["weak SJC", sjcCopula({ upper: 1e-6, lower: 0.01 })],
  ["strong SJC", sjcCopula({ upper: 0.5, lower: 0.9 })],
  ["Gaussian", gaussianCopula(-0.6)],
])("%s", (_, copula) => {
  const joint = (x: number, y: number) => Math.exp(copula.logPdfAtScores(x, y)) * normalPdf(x) * normalPdf(y);

  test("each margin is uniform, far into the tails", () => {
    for (const x of [-7, 0.3, 7])
      expectClose(
        integrate((y) => joint(x, y), -12, 12, 1500),
        normalPdf(x),
        1e-8,
      );
  });

  test("the distribution function and the correlation are integrals of the density", () => {
    const below = integrate((x) => integrate((y) => joint(x, y), -6, 0.5, 60), -6, -0.3, 8);
    expectClose(copula.cdf(normalCdf(-0.3), normalCdf(0.5)), below, 1e-5);
    const product = integrate((x) => integrate((y) => x * y * joint(x, y), -6, 6, 100), -6, 6, 4);
    expectClose(copula.correlation(), product, 0, 2e-4);
  });

  test("draws follow it", () => {
    const [random, n] = [createRandom(1), 10_000];
    const draws = Array.from({ length: n }, () => copula.sampleScores(random));
    const [x, y] = [0, 1].map((k) => draws.map((pair) => pair[k]));
    for (const scores of [x, y]) expectUniform(scores.map(normalCdf));
    expectClose(correlation(x, y), copula.correlation(), 0, 0.035);
    for (const [a, b] of [
      [-1.5, -1],
      [0, 0.5],
      [1.5, 1.5],
    ]) {
      const p = copula.cdf(normalCdf(a), normalCdf(b));
      expectClose(draws.filter(([s, t]) => s < a && t < b).length / n, p, 0, 3.5 * Math.sqrt((p * (1 - p)) / n));
    }
  });
});

test("the parameters are the limits that define tail dependence", () => {
  const copula = sjcCopula({ upper: 0.7, lower: 0.45 });
  const q = 1 - 1e-7;
  expectClose([(1 - 2 * q + copula.cdf(q, q)) / (1 - q), copula.cdf(1e-200, 1e-200) / 1e-200], [0.7, 0.45], 1e-4);
  expect(gaussianCopula(0.7).cdf(1e-50, 1e-50) / 1e-50).toBeLessThan(1e-8);
});

test("a small probability keeps its digits", () => {
  const copula = sjcCopula({ upper: 0.1, lower: 0.02 });
  const conditional = integrate((y) => Math.exp(copula.logPdfAtScores(-8, y)) * normalPdf(y), -12, 0);
  const slope =
    (copula.cdf(1.001 * normalCdf(-8), 0.5) - copula.cdf(0.999 * normalCdf(-8), 0.5)) / (0.002 * normalCdf(-8));
  expectClose(slope, conditional, 1e-7);
  expectClose(gaussianCopula(0).cdf(1e-12, 1e-9), 1e-21, 1e-9);
});

test("mirroring swaps the tails, and the density is finite at any scores", () => {
  const score = fc.integer({ min: -600, max: 600 }).map((k) => k / 10);
  fc.assert(
    fc.property(share, share, score, score, (upper, lower, x, y) => {
      const mirrored = sjcCopula({ upper: lower, lower: upper }).logPdfAtScores(-y, -x);
      expect(Number.isFinite(mirrored)).toBe(true);
      expectClose(sjcCopula({ upper, lower }).logPdfAtScores(x, y), mirrored, 1e-10, 1e-9);
    }),
    { numRuns: 300 },
  );
});

test("SJC lies between independence and perfect dependence, and its draws are finite", () => {
  fc.assert(
    fc.property(share, share, share, share, (upper, lower, u, v) => {
      const copula = sjcCopula({ upper, lower });
      expect(copula.cdf(u, v)).toBeGreaterThan(u * v);
      expect(copula.cdf(u, v)).toBeLessThan(Math.min(u, v) + 1e-14);
      expect(copula.sampleScores(createRandom(Math.round(1000 * u))).every((score) => Math.abs(score) < 7)).toBe(true);
    }),
    { numRuns: 300 },
  );
});

test("edges and bad arguments", () => {
  const copula = sjcCopula({ upper: 0.3, lower: 0.3 });
  expect([copula.cdf(0, 0.4), copula.cdf(1, 0.4)]).toEqual([0, 0.4]);
  expect(() => copula.pdf(0, 0.4)).toThrow(/strictly between/);
  expect(() => copula.cdf(NaN, 0.4)).toThrow(/from 0 to 1/);
  expect(() => sjcCopula({ upper: 1, lower: 0.3 })).toThrow(/upper tail/);
  expect(() => gaussianCopula(1)).toThrow(/correlation/);
});
