import fc from "fast-check";
import { expect, test } from "vitest";
import { addTo, read, write } from "../../lib/numerics/compiler/formula.js";
import { Heap } from "../../lib/numerics/compiler/heap.js";
import { reverseStep } from "../../lib/numerics/compiler/reverse-mode.js";
import { expectClose } from "../support/check.js";

const heap = new Heap();
heap.claim(4096);
/** The addresses of the record, the inputs and the result, and the distance to their derivatives. */
const [RECORD, INPUTS, RESULT, SHADOW] = [0, 64, 512, 1024];

/** Runs a step of the fields `in` and `out` once, with a list of inputs in each lane. */
function run(key, step, lanes) {
  heap.addresses.set([INPUTS, RESULT], RECORD / 4);
  lanes.forEach((inputs, lane) => inputs.forEach((input, i) => (heap.numbers[INPUTS / 8 + 2 * i + lane] = input)));
  heap.compile(key, ["in", "out"], step)(RECORD, 1, 0, SHADOW);
  return Array.from(heap.numbers.subarray(RESULT / 8, RESULT / 8 + 2));
}

const elementary = (name, x, other = 1) =>
  run(name, () => write("out", 0, [read("in", 0).apply(name)]), [[x], [other]]);

test("the compiled exponential and logarithm agree with the engine's to a few units in the last place", () => {
  const power = fc.double({ min: -680, max: 680, noNaN: true });
  fc.assert(
    fc.property(power, fc.double({ min: -1, max: 1, noNaN: true }), (large, small) => {
      expectClose(elementary("exp", large, small), [large, small].map(Math.exp), 1e-15);
      const positive = [Math.exp(large), 1 + small / 2];
      expectClose(elementary("log", ...positive), positive.map(Math.log), 1e-15);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("the logarithm is NaN where it has no value, and the exponential of a very negative number is next to nothing", () => {
  for (const x of [0, -2, NaN, Infinity, 1e-310]) expect(elementary("log", x)).toEqual([NaN, 0]);
  expectClose(elementary("exp", -1e9, -Infinity), [0, 0], 0, 1e-300);
  expect(elementary("exp", NaN)[0]).toBeNaN();
});

test("the reverse step gives the derivatives of every operation", () => {
  const step = () => {
    const [a, b, c] = [0, 1, 2].map((i) => read("in", i));
    const shared = a.times(b).minus(c.apply("exp"));
    return write("out", 0, [shared.select(shared.apply("sqrt"), shared.times(shared)).over(b).plus(a.apply("log"))]);
  };
  const plain = ([a, b, c]) => {
    const shared = a * b - Math.exp(c);
    return (shared > 0 ? Math.sqrt(shared) : shared ** 2) / b + Math.log(a);
  };
  const lanes = [
    [2, 3, 0.5],
    [4, 1.5, -1],
  ];
  expectClose(run("mixed", step, lanes), lanes.map(plain), 1e-15);
  heap.numbers.fill(0, SHADOW / 8).fill(1, (SHADOW + RESULT) / 8, (SHADOW + RESULT) / 8 + 2);
  run("mixed, reversed", () => reverseStep(step()), lanes);
  lanes.forEach((x, lane) => {
    const differences = x.map((entry, i) => (plain(x.with(i, entry + 1e-6)) - plain(x.with(i, entry - 1e-6))) / 2e-6);
    const found = x.map((_, i) => heap.numbers[(SHADOW + INPUTS) / 8 + 2 * i + lane]);
    expectClose(found, differences, 1e-8);
  });
});

test("a step runs over its records in either direction, and a datum serves both lanes", () => {
  heap.numbers.fill(0).set([1, 10, 100], INPUTS / 8);
  heap.addresses.set([0, 1, 2].flatMap((k) => [INPUTS + 8 * k, RESULT]));
  const add = heap.compile("total", ["in", "out"], () => [addTo("out", 0, read("in", 0, "datum"))]);
  add(0, 3, 8, 0);
  add(16, 2, -8, 0);
  expect(Array.from(heap.numbers.subarray(RESULT / 8, RESULT / 8 + 2))).toEqual([221, 221]);
});
