import { InputError, requireCount } from "../errors.js";
import { tabulate, zeros } from "../numerics/matrix.js";
import { linspace, present } from "../numerics/statistics.js";
import { chart, type Axes } from "./chart.js";
import type { Figure } from "./figure.js";

export interface HistogramOptions extends Omit<Axes, "yLabel"> {
  /** By default about the square root of the number of values, and at most 60. */
  readonly bins?: number;
  /** A density to draw over the bars. */
  readonly density?: { readonly name: string; at(x: number): number };
}

/**
 * The distribution of a sample, scaled to unit area. The bins span `xRange`, or else all the values.
 *
 * @example histogram(errors, { xLabel: "Standardised error", density: { name: "Normal", at: normalPdf } })
 */
export function histogram(values: ArrayLike<number>, { bins, density, ...axes }: HistogramOptions): Figure {
  const sample = present(values).sort((a, b) => a - b);
  if (sample.length === 0) throw new InputError("A histogram needs at least one value.");
  const count = bins ?? Math.min(60, Math.ceil(Math.sqrt(sample.length)) + 2);
  requireCount("bins", count);
  const [low, high] = axes.xRange ?? [sample[0], sample[sample.length - 1]];
  const width = (high - low || 1) / count;
  const heights = zeros(count);
  for (const value of sample) {
    if (value >= low && value <= high)
      heights[Math.min(count - 1, Math.floor((value - low) / width))] += 1 / (width * sample.length);
  }
  const fine = linspace(low, high, 150);
  const curve = density ? [{ name: density.name, x: fine, y: fine.map((x) => density.at(x)), colour: 1 }] : [];
  const bars = {
    name: "Sample",
    x: tabulate(count, (k) => low + (k + 0.5) * width),
    y: heights,
    style: "bars",
    colour: 5,
  } as const;
  const figure = chart({ ...axes, yLabel: "Density", series: [bars, ...curve] });
  return { ...figure, layout: { ...figure.layout, bargap: 0.04 } };
}
