import { InputError, requireCount, requirePositive } from "../errors.js";
import { linspace } from "../numerics/statistics.js";

export interface StretchedGridOptions {
  readonly from: number;
  readonly to: number;
  /** Both ends included. */
  readonly points: number;
  /** Where the points are closest together. */
  readonly centre: number;
  /** The spacing is nearly even within this distance of the centre, and grows in proportion to the distance beyond. */
  readonly width: number;
}

/**
 * Points that crowd around a centre, evenly spaced in `asinh((x - centre) / width)`. No point is snapped to the
 * centre, so the grid moves smoothly with its arguments, and so does whatever is computed on it.
 *
 * @example stretchedGrid({ from: 0, to: 800, points: 100, centre: 100, width: 20 })
 */
export function stretchedGrid({ from, to, points, centre, width }: StretchedGridOptions): number[] {
  requireCount("points", points, 3);
  requirePositive("width", width);
  if (!(Number.isFinite(from + to + centre) && from < to)) {
    throw new InputError(`A grid needs numbers from < to and a centre, but they are ${from}, ${to} and ${centre}.`);
  }
  const even = linspace(Math.asinh((from - centre) / width), Math.asinh((to - centre) / width), points);
  return even.map((z, i) => (i === 0 ? from : i === points - 1 ? to : centre + width * Math.sinh(z)));
}

/** Throws unless `values` are at least `fewest` finite numbers, each above the one before. */
export function requireRising(name: string, values: ArrayLike<number>, fewest: number): void {
  if (!(values?.length >= fewest)) {
    throw new InputError(`${name} must have at least ${fewest} entries, but it has ${values?.length ?? "none"}.`);
  }
  for (let i = 0; i < values.length; i++) {
    if (Number.isFinite(values[i]) && (i === 0 || values[i] > values[i - 1])) continue;
    throw new InputError(`${name} must be finite and rising, but entry ${i + 1} is ${values[i]}.`);
  }
}
