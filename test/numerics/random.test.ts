import { expect, test } from "vitest";
import { tabulate } from "../../lib/numerics/matrix.js";
import { normalCdf } from "../../lib/numerics/normal.js";
import { createRandom } from "../../lib/numerics/random.js";
import { autocorrelation, correlation, mean } from "../../lib/numerics/statistics.js";

const COUNT = 20_000;
const draws = (draw: () => number) => tabulate(COUNT, draw);

/** The Kolmogorov-Smirnov test at the 0.1% level. */
function expectLaw(sample: number[], cdf: (x: number) => number) {
  const gaps = sample.toSorted((a, b) => a - b).map((x, i) => Math.abs(cdf(x) - (i + 0.5) / COUNT));
  expect(Math.max(...gaps) * Math.sqrt(COUNT)).toBeLessThan(1.95);
}

/** Mean and variance within four of their own standard errors. */
function expectMoments(sample: number[], centre: number, variance: number, excessKurtosis: number) {
  expect(Math.abs(mean(sample) - centre)).toBeLessThan(4 * Math.sqrt(variance / COUNT));
  const spread = mean(sample.map((x) => (x - centre) ** 2));
  expect(Math.abs(spread / variance - 1)).toBeLessThan(4 * Math.sqrt((2 + excessKurtosis) / COUNT));
}

test("a seed and a stream fix the sequence", () => {
  expect(tabulate(5, createRandom(7, 3).uniform)).toEqual(tabulate(5, createRandom(7, 3).uniform));
});

test("neighbouring seeds and streams are uncorrelated, swapped or 2³² apart", () => {
  const pairs = [
    [1, 0],
    [0, 1],
    [2, 0],
    [1, 1],
    [-1, 0],
    [1 + 2 ** 32, 0],
  ];
  const samples = pairs.map(([seed, stream]) => draws(createRandom(seed, stream).uniform));
  samples.forEach((a, i) => {
    for (const b of samples.slice(0, i)) expect(Math.abs(correlation(a, b))).toBeLessThan(4 / Math.sqrt(COUNT));
  });
});

test("the first draws of consecutive streams are uniform and independent", () => {
  const firsts = tabulate(COUNT, (stream) => createRandom(1, stream).uniform());
  expectLaw(firsts, (x) => x);
  expect(Math.abs(autocorrelation(firsts))).toBeLessThan(4 / Math.sqrt(COUNT));
});

test("uniform, normal and gamma draws follow their laws", () => {
  const random = createRandom(1);
  expectLaw(draws(random.uniform), (x) => x);
  expectLaw(draws(random.normal), normalCdf);
  expectLaw(
    draws(() => random.gamma(0.5)),
    (x) => 2 * normalCdf(Math.sqrt(2 * x)) - 1,
  );
  expectLaw(
    draws(() => random.gamma(1)),
    (x) => 1 - Math.exp(-x),
  );
  expectLaw(
    draws(() => random.gamma(2)),
    (x) => 1 - (1 + x) * Math.exp(-x),
  );
});

test.each([0.04, 0.9, 7.5, 1e6])("gamma draws of shape %f have its mean and variance", (shape) => {
  const random = createRandom(1);
  expectMoments(
    draws(() => random.gamma(shape)),
    shape,
    shape,
    6 / shape,
  );
});

test.each([0.05, 3, 16.5, 400, 1e9])("Poisson draws of mean %f are whole, with that mean and variance", (rate) => {
  const random = createRandom(1);
  const sample = draws(() => random.poisson(rate));
  expect(sample.every(Number.isInteger)).toBe(true);
  expectMoments(sample, rate, rate, 1 / rate);
});

test("a shape or a mean of zero draws zero", () => {
  expect([createRandom(1).gamma(0), createRandom(1).poisson(0)]).toEqual([0, 0]);
});

test("a seed must be a whole number", () => {
  expect(() => createRandom(0.5)).toThrow(/seed must be a whole number/);
});
