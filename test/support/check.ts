import { readFileSync } from "node:fs";
import { expect } from "vitest";

/** Expected values from an independent Python implementation. */
export function reference(name: string): any {
  return JSON.parse(readFileSync(new URL(`../fixtures/${name}.json`, import.meta.url), "utf8"));
}

const numbers = (value: any): number[] => (typeof value === "number" ? [value] : Array.from(value).flatMap(numbers));

/** Compares numbers, lists or matrices entry by entry: each gap is at most `relative × |expected| + absolute`. */
export function expectClose(actual: any, expected: any, relative: number, absolute = 0) {
  const [found, wanted] = [numbers(actual), numbers(expected)];
  expect(found.length).toBe(wanted.length);
  expect(wanted.length).toBeGreaterThan(0);
  const bad = wanted.findIndex((value, i) => !(Math.abs(found[i] - value) <= relative * Math.abs(value) + absolute));
  expect(bad, `entry ${bad} is ${found[bad]}, expected ${wanted[bad]}`).toBe(-1);
}
