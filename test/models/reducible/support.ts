import { expect } from "vitest";
import { legendreRule } from "../../../lib/numerics/integration.js";

const RULE = legendreRule(12);

/** A plain composite rule, which shares nothing with the closed forms under test. */
export function integrate(f: (x: number) => number, from: number, to: number, panels = 200) {
  const width = (to - from) / panels;
  let total = 0;
  for (let k = 0; k < panels; k++) for (const { at, weight } of RULE) total += weight * f(from + (k + at) * width);
  return total * width;
}

/** The same over positive rates, in their logarithm. */
export const overRates = (f: (rate: number) => number, from = 1e-16, to = 1e16) =>
  integrate((y) => f(Math.exp(y)) * Math.exp(y), Math.log(from), Math.log(to), 1000);

/** Kolmogorov's test at the level of one in a thousand. */
export function expectUniform(probabilities: number[]) {
  const n = probabilities.length;
  const gaps = probabilities.toSorted((a, b) => a - b).map((p, i) => Math.max(p - i / n, (i + 1) / n - p));
  expect(Math.max(...gaps) * Math.sqrt(n)).toBeLessThan(1.95);
}
