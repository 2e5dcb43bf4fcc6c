import { InputError } from "../errors.js";

/** A function's value and derivative at a point. */
export interface Tangent {
  readonly value: number;
  readonly slope: number;
}

/**
 * The zero of a rising function by Newton's method, kept safe by a bracket. `scale` is a distance over which the
 * slope changes little: steps start no longer than it, and the result is good to about 1e-12 of it.
 */
export function solveRising(f: (x: number) => Tangent, start: number, scale: number): number {
  let [x, low, high, reach, previous] = [start, -Infinity, Infinity, scale, Infinity];
  for (let iteration = 0; iteration < 300; iteration++) {
    const { value, slope } = f(x);
    if (value === 0) return x;
    if (Number.isNaN(value)) break;
    if (value < 0) low = x;
    else high = x;
    const step = -value / slope;
    if (Math.abs(step) < 1e-6 * scale && slope < Infinity) return x + step;
    const trusted = x + step > low && x + step < high && Math.abs(step) <= Math.min(reach, previous / 2);
    const bracketed = high - low < Infinity;
    const next = trusted ? x + step : bracketed ? (low + high) / 2 : x - Math.sign(value) * (reach *= 2);
    if (next === low || next === high) return next;
    [x, previous] = [next, Math.abs(next - x)];
  }
  throw new InputError("An equation has no solution: its function is not monotone, or never reaches the target.");
}
