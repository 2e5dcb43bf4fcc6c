import { expect, test } from "vitest";
import { SparseJacobian } from "../../lib/numerics/sparse-jacobian.js";
import { expectClose } from "../support/check.js";

const open = { lower: [-9, -9, -9], upper: [9, 9, 9] };

function columnsAt(jacobian, f, x, precise) {
  const value = f(x);
  return jacobian.at(x, value, precise)?.map(({ results, slopes }) => {
    const column = Array.from(value, () => 0);
    results.forEach((at, k) => (column[at] = slopes[k]));
    return column;
  });
}

test("arguments that share no result move together, and a zero at the first point hides nothing", () => {
  let calls = 0;
  const f = ([a, b, c]) => (calls++, Float64Array.of(a * b, Math.sin(a), Math.exp(c)));
  const jacobian = new SparseJacobian(f, open, true);
  columnsAt(jacobian, f, [0, 0, 0], false);
  calls = 0;
  const exact = [
    [2, Math.cos(1), 0],
    [1, 0, 0],
    [0, 0, Math.exp(3)],
  ];
  expectClose(columnsAt(jacobian, f, [1, 2, 3], false), exact, 1e-6);
  expect(calls).toBe(3);
  expectClose(columnsAt(jacobian, f, [1, 2, 3], true), exact, 1e-9);
});

test("a precise Jacobian notices that the pattern has changed", () => {
  const f = ([a, b, c]) => Float64Array.of(a, b, c + 5 * Math.max(0, a - 1));
  const jacobian = new SparseJacobian(f, open, true);
  columnsAt(jacobian, f, [0, 0, 0], true);
  const exact = [
    [1, 0, 5],
    [0, 1, 0],
    [0, 0, 1],
  ];
  expectClose(columnsAt(jacobian, f, [2, 0, 0], true), exact, 1e-9, 1e-9);
});

test.each([false, true])("differences stay in the box and in the function's domain (precise: %s)", (precise) => {
  const f = ([a, b, c]) => {
    expect(Math.max(Math.abs(a), Math.abs(b))).toBeLessThanOrEqual(9);
    return c > 1 ? undefined : Float64Array.of(a * a, b * b, c * c);
  };
  const exact = [
    [18, 0, 0],
    [0, -18, 0],
    [0, 0, 2],
  ];
  const jacobian = new SparseJacobian(f, open, true);
  columnsAt(jacobian, f, [0, 0, 0], precise);
  expectClose(columnsAt(jacobian, f, [9, -9, 1], precise), exact, 1e-6);
});
