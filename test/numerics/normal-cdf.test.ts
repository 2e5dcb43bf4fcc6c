import { expect, test } from "vitest";
import { normalCdf } from "../../lib/numerics/normal.js";
import { createRandom } from "../../lib/numerics/random.js";
import { erfc } from "../../lib/vendor/stdlib.js";

test("between its nodes and past the last, the distribution function is erfc's to rounding", () => {
  const random = createRandom(1);
  const midpoints = Array.from({ length: 1200 }, (_, k) => (k - 599.5) / 64);
  const points = [-8.5, 8.5, -30, ...midpoints, ...Array.from({ length: 2000 }, () => 20 * random.uniform() - 10)];
  // Rounding x / √2 moves the lower tail by x² units in its last place.
  const errors = points.map(
    (x) => Math.abs(normalCdf(x) / (0.5 * erfc(-x / Math.SQRT2)) - 1) / (1 + Math.min(x, 0) ** 2),
  );
  expect(Math.max(...errors)).toBeLessThan(4 * Number.EPSILON);
});

test("the distribution function at its centre, its ends and no number", () => {
  expect([0, -0, -Infinity, Infinity, NaN].map(normalCdf)).toEqual([0.5, 0.5, 0, 1, NaN]);
});
