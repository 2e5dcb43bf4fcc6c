import fc from "fast-check";
import { expect, test } from "vitest";
import { solveOde, type OdeFunction } from "../../lib/numerics/ode.js";
import { expectClose } from "../support/check.js";

const oscillator: OdeFunction = (_, y, out) => out.set([y[1], -y[0]]);

test("gives the solution at times in any order, repeated or zero", () => {
  const times = [20, 0, 1e-20, 3, 3, 3 + 1e-15, 0.5];
  const { values, explosion } = solveOde(oscillator, [0, 1], times);
  expect(explosion).toBeNull();
  expectClose(
    values,
    times.map((t) => [Math.sin(t), Math.cos(t)]),
    1e-10,
  );
});

test("passes the time to the equation", () => {
  const { values } = solveOde((t, y, out) => out.set([y[0] * Math.cos(t)]), [1], [10]);
  expectClose(values, Math.exp(Math.sin(10)), 1e-10);
});

test("works as a method of fifth order: 100,000 times the accuracy costs 10 times the steps", () => {
  const [loose, tight] = [1e-7, 1e-12].map((tolerance) => {
    let calls = 0;
    const counted: OdeFunction = (t, y, out) => (calls++, oscillator(t, y, out));
    solveOde(counted, [0, 1], [50], { relativeTolerance: tolerance, absoluteTolerance: tolerance });
    return calls;
  });
  expectClose(tight / loose, 10, 0.1);
});

test("finds the pole of a tangent, and keeps the values before it", () => {
  fc.assert(
    fc.property(fc.double({ min: 0.01, max: 100, noNaN: true }), (rate) => {
      const times = [1 / rate, 2 / rate];
      const { values, explosion } = solveOde((_, y, out) => void (out[0] = rate * (1 + y[0] ** 2)), [0], times);
      expectClose(explosion, Math.PI / 2 / rate, 1e-10);
      expectClose(values[0], Math.tan(1), 1e-10);
      expect(values[1]).toBeNull();
    }),
  );
});

test("does not mistake fast growth for a pole", () => {
  expectClose(solveOde((_, y, out) => out.set(y), [1], [100]).values, Math.exp(100), 1e-9);
});

test("refuses what it cannot solve", () => {
  expect(() => solveOde((_, y, out) => void (out[0] = 1 - 1e9 * y[0]), [0], [1], { maxSteps: 1000 })).toThrow(
    /too stiff/,
  );
  expect(() => solveOde(oscillator, [0, 1], [-1])).toThrow(/time must be 0 or more/);
  expect(() => solveOde(oscillator, [0, NaN], [1])).toThrow(/starting value/);
  expect(() => solveOde((_, y, out) => out.fill(NaN), [0], [1])).toThrow(/derivative at the start/);
});
