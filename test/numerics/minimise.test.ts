import fc from "fast-check";
import { expect, test } from "vitest";
import { directSearch } from "../../lib/numerics/direct-search.js";
import { apply, dot, gram, solve, tabulate } from "../../lib/numerics/matrix.js";
import { minimise } from "../../lib/numerics/minimise.js";
import { createRandom } from "../../lib/numerics/random.js";
import { expectClose } from "../support/check.js";

const rosenbrock = ([x, y]: readonly number[]) => (x - 1) ** 2 + 100 * (y - x * x) ** 2;

test("finds the bottom of Rosenbrock's valley", () => {
  const found = minimise(rosenbrock, [-1.2, 1]);
  expect(found.converged).toBe(true);
  expectClose(found.x, [1, 1], 1e-4);
});

test("stops on a bound, and never evaluates beyond it", () => {
  const guarded = (x: readonly number[]) => (expect(x[0]).toBeLessThanOrEqual(0.5), rosenbrock(x));
  expectClose(minimise(guarded, [-1, 1], { upper: [0.5, Infinity] }).x, [0.5, 0.25], 1e-5);
});

test("follows a curved constraint, from a start that breaks it", () => {
  const found = minimise(([x, y]) => x + 2 * y, [3, 3], { constraints: ([x, y]) => [1 - x * x - y * y] });
  expect(found.converged).toBe(true);
  expectClose(found.x, [-1 / Math.sqrt(5), -2 / Math.sqrt(5)], 1e-4);
});

test("solves badly scaled quadratics as linear algebra does", () => {
  fc.assert(
    fc.property(fc.nat(), fc.integer({ min: 1, max: 6 }), (seed, n) => {
      const { normal } = createRandom(seed);
      const A = gram(tabulate(n, (i) => tabulate(n + 3, () => normal() * 3 ** i)));
      const b = tabulate(n, normal);
      const objective = (x: readonly number[]) => 0.5 * dot(x, apply(A, x)) - dot(b, x);
      expect(minimise(objective, tabulate(n, normal)).value - objective(solve(A, b)!)).toBeLessThan(1e-7);
    }),
  );
});

test("steps back from points that the objective rejects", () => {
  expectClose(minimise(([x]) => x - 0.01 * Math.log(x), [0.9]).x, [0.01], 1e-3);
});

test("does not call it convergence when iterations run out, or there is no minimum", () => {
  expect(minimise(rosenbrock, [-1.2, 1], { maxIterations: 3 }).converged).toBe(false);
  expect(minimise(([x]) => x, [0], { maxIterations: 30 }).converged).toBe(false);
});

test("names a start that cannot be used", () => {
  expect(() => minimise(() => NaN, [0])).toThrow("not finite at the start");
  expect(() => minimise(([x]) => x, [0], { constraints: ([x]) => [-1 - x * x] })).toThrow("meets the constraints");
});

test("the direct search reaches the tip of a cusp", () => {
  const cusp = ([x, y]: readonly number[]) => Math.abs(x - 1) + 3 * Math.abs(x + y) + (x > 2 ? 5 : 0);
  const set = { lower: [-9, -9], upper: [9, 9], constraints: () => [], sizes: () => [1, 1] };
  const options = { root: Float64Array.of(1, 0, 0, 1), random: createRandom(1), tolerance: 1e-9, maxRounds: 100 };
  expectClose(directSearch((points) => points.map(cusp), set, [0, 0], options).x, [1, -1], 1e-3);
});
