import fc from "fast-check";
import { expect, test } from "vitest";
import { affineRatio } from "../../lib/filters/affine-ratio.js";
import { kalmanFilter } from "../../lib/filters/kalman.js";
import { packedFilter } from "../../lib/filters/packed/index.js";
import { powerVariance, truncateAtZero } from "../../lib/filters/power-variance.js";
import { unscentedFilter } from "../../lib/filters/unscented.js";
import { threadHeap } from "../../lib/numerics/compiler/heap.js";
import { dot, gram, tabulate } from "../../lib/numerics/matrix.js";
import { createRandom } from "../../lib/numerics/random.js";
import { expectClose } from "../support/check.js";
import { jointGaussian, randomSystem } from "./linear-systems.js";

const shapes = (rows: number) =>
  fc.record({
    states: fc.integer({ min: 1, max: 4 }),
    width: fc.constantFrom(1, 2, 5, 11),
    rows: fc.integer({ min: 1, max: rows }),
    blanks: fc.constantFrom(0, 0.01, 0.4),
    uneven: fc.boolean(),
    diagonal: fc.boolean(),
  });
const starts = fc.constantFrom("before-first-row" as const, "first-row" as const);

function packed(filter, { system, start }) {
  const numbers = new Float64Array(filter.layout.size);
  expect(filter.pack(system, start, numbers)).toBe(true);
  return numbers;
}

function termsOf(filter, lane) {
  const terms = new Float64Array(filter.layout.rows);
  filter.readTerms(lane, terms, 0);
  return terms;
}

/** `a + h b`, through lists, objects and functions. */
function mix(a, b, h) {
  if (typeof a === "number") return a + h * b;
  if (typeof a === "function") return (dt) => mix(a(dt), b(dt), h);
  if (Array.isArray(a)) return a.map((entry, i) => mix(entry, b[i], h));
  return Object.fromEntries(Object.keys(a).map((key) => [key, mix(a[key], b[key], h)]));
}

/** Systems along a line through a random one. */
function linearLine(seed, shape, at) {
  const [here, towards] = [seed, seed + 1].map((own) => randomSystem(own, shape));
  here.data.values[0] = 1;
  const along = (h) => ({
    system: mix(here.system, towards.system, h),
    start: { ...mix(here.start, towards.start, h), at },
  });
  return { along, data: here.data };
}

/** Each lane's terms are those of the general filter, and the weighted slope along the line is that of its differences. */
function expectAgreement(general, { along, data }) {
  const [here, other, below, above] = [0, 0.05, -1e-6, 1e-6].map(along);
  const filter = packedFilter(here.system, here.start, data, "exact")!;
  const numbers = [here, other, below, above].map((point) => packed(filter, point));
  const expected = [here, other, below, above].map(({ system, start }) => general(system, start, data));
  filter.run(numbers[0], numbers[1]);
  for (const lane of [0, 1]) {
    expectClose(filter.logLikelihood(lane), expected[lane].logLikelihood, 1e-10, 1e-10);
    expectClose(termsOf(filter, lane), expected[lane].terms, 1e-9, 1e-9);
  }
  filter.slopes([numbers[1]]); // Nothing may be left over from an earlier pass.
  const weights = data.steps.map((_, t) => 1 + 0.5 * Math.cos(t));
  const change = numbers[3].map((entry, k) => entry - numbers[2][k]);
  const rise = expected[3].terms.map((term, t) => term - expected[2].terms[t]);
  expectClose(dot(filter.slopes([numbers[1], numbers[0]], weights)[1]!, change), dot(weights, rise), 1e-5, 1e-10);
  filter.run(numbers[2], numbers[3], numbers[0]);
  expectClose(
    filter.logLikelihood(1) - filter.logLikelihood(0),
    rise.reduce((a, b) => a + b),
    1e-5,
    1e-10,
  );
}

test("the backward pass gives the slope of the joint normal likelihood, with blanks and uneven steps", () => {
  fc.assert(
    fc.property(fc.nat(), shapes(6), starts, (seed, shape, at) => {
      const { along, data } = linearLine(seed, shape, at);
      const [here, below, above] = [0, -1e-6, 1e-6].map(along);
      const filter = packedFilter(here.system, here.start, data, "exact")!;
      const [low, high] = [below, above].map(({ system, start }) => jointGaussian(system, start, data).logLikelihood);
      const lower = packed(filter, below);
      const change = packed(filter, above).map((entry, k) => entry - lower[k]);
      expectClose(dot(filter.slopes([packed(filter, here)])[0]!, change), high - low, 1e-5, 1e-11);
    }),
    { seed: 1, numRuns: 30 },
  );
});

test("the packed Kalman filter agrees with the general one, where rows share their gains too", () => {
  fc.assert(
    fc.property(fc.nat(), shapes(150), starts, (seed, shape, at) =>
      expectAgreement(kalmanFilter, linearLine(seed, shape, at)),
    ),
    { seed: 2, numRuns: 30 },
  );
});

test("gains are shared from week to week, and after each holiday", () => {
  const line = linearLine(3, { states: 2, width: 3, rows: 1000 }, "before-first-row");
  line.data.steps.forEach((_, t) => (line.data.steps[t] = t % 5 === 0 ? 3 : 1));
  for (let t = 97; t < 1000; t += 100) line.data.values.fill(NaN, 3 * t, 3 * t + 2);
  expectAgreement(kalmanFilter, line);
  const here = line.along(0);
  const filter: any = packedFilter(here.system, here.start, line.data, "exact");
  filter.run(packed(filter, here));
  expect(filter.sets).toBeLessThan(100);
});

test("two filters take turns in the heap, also when a third has replaced its memory", () => {
  const [a, b] = [4, 5].map((seed) => {
    const { system, start, data } = randomSystem(seed, { rows: 10 * seed });
    const filter = packedFilter(system, start, data, "exact")!;
    const numbers = packed(filter, { system, start });
    return { filter, numbers, slopes: filter.slopes([numbers.slice()]) };
  });
  a.filter.run(a.numbers);
  b.filter.run(b.numbers);
  threadHeap()!.claim(threadHeap()!.numbers.byteLength + 1);
  for (const { filter, numbers, slopes } of [a, b]) expect(filter.slopes([numbers])).toEqual(slopes);
});

test("the packed Kalman filter leaves an indefinite covariance, and lost digits, to the general one", () => {
  const { system, start, data } = randomSystem(6, {});
  const filter = packedFilter(system, start, data, "exact")!;
  const indefinite = { ...start, covariance: start.covariance.map((row, i) => row.with(i, -1)) };
  expect(filter.pack(system, indefinite, new Float64Array(filter.layout.size))).toBe(false);
  const numbers = packed(filter, { system: { ...system, noiseVariances: [1e-16, 1e-16, 1e-16, 1e-16] }, start });
  expect(filter.slopes([numbers])).toEqual([null]);
});

/** Factors that often cross zero, under quotes that are far from linear in them. */
function ratioLine(seed, { states: n, width, rows, blanks, uneven, powered, soft, truncated }, at) {
  const [here, towards] = [seed, seed + 1].map((own) => {
    const random = createRandom(own);
    const draw = (length, centre, spread) => tabulate(length, () => centre + spread * random.uniform());
    return {
      above: draw(width * (n + 1), -1, 2),
      below: draw(width * (n + 1), 0, 0.2).map((entry, k) => entry + (k % (n + 1) === 0 ? 2 : 0)),
      noise: draw(width, 0.01, 0.02),
      matrix: tabulate(n, (i) => draw(n, 0, 0.05).with(i, 0.8)),
      intercept: draw(n, 0, 0.02),
      scales: draw(n, 0.02, 0.05),
      powers: draw(n, 0.6, 1),
      widths: draw(n, 0.02, 0.05),
      mean: draw(n, 0.2, 0.3),
      covariance: gram(tabulate(n, () => draw(n + 2, -0.2, 0.4))),
    };
  });
  const along = (h) => {
    const p = mix(here, towards, h);
    const transition = (dt) => ({
      mean: { intercept: p.intercept.map((entry) => entry * dt), matrix: p.matrix },
      covariance: powerVariance({
        scales: p.scales.map((scale) => scale * dt),
        powers: p.powers.map((power) => (powered ? power : 1)),
        widths: p.widths.map((width) => (soft ? width : 0)),
      }),
    });
    const measurement = affineRatio({ numerator: Float64Array.from(p.above), denominator: Float64Array.from(p.below) });
    return {
      system: { transition, measurement, noiseVariances: p.noise, confine: truncated ? truncateAtZero : undefined },
      start: { mean: p.mean, covariance: p.covariance, at },
    };
  };
  const { data } = randomSystem(seed, { width, rows, blanks, uneven });
  return { along, data: { ...data, values: data.values.map((value) => 0.1 * value) } };
}

test("the packed unscented filter and its backward pass agree with the general one, with blanks and uneven steps", () => {
  const forms = fc.record({
    states: fc.integer({ min: 1, max: 3 }),
    width: fc.constantFrom(2, 4),
    rows: fc.integer({ min: 1, max: 30 }),
    blanks: fc.constantFrom(0, 0.4),
    uneven: fc.boolean(),
    powered: fc.boolean(),
    soft: fc.boolean(),
    truncated: fc.boolean(),
  });
  fc.assert(
    fc.property(fc.nat(), forms, starts, (seed, form, at) =>
      expectAgreement(unscentedFilter, ratioLine(seed, form, at)),
    ),
    { seed: 3, numRuns: 30 },
  );
});
