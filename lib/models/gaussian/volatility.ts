import { numberedParameters, type Parameter, type ParameterValues } from "../../estimation/parameters.js";
import { gram, tabulate, type Matrix } from "../../numerics/matrix.js";

/** The name of an entry of a matrix: `sigma2` on the diagonal, and `sigma21` off it. */
export function entryName(stem: string, i: number, j: number, size: number): string {
  return i === j ? `${stem}${i + 1}` : `${stem}${i + 1}${size > 9 ? "_" : ""}${j + 1}`;
}

/** Reads a matrix from the parameters. Entries for which `present` is false are zero. */
export function matrixReader(
  stem: string,
  size: number,
  present: (i: number, j: number) => boolean,
): (values: ParameterValues) => number[][] {
  const names = tabulate(size, (i) => tabulate(size, (j) => present(i, j) && entryName(stem, i, j, size)));
  return (values) => names.map((row) => row.map((name) => (name ? values[name] : 0)));
}

/** The volatility matrix `Σ` of a model. */
export interface Volatility {
  readonly parameters: readonly Parameter[];
  read(values: ParameterValues): Matrix;
  /** The volatility of each factor and their correlations, where these are not parameters themselves. */
  derived(values: ParameterValues): Record<string, number>;
}

/** A diagonal `Σ`, or a lower triangular one. Unlike correlations, its entries need no joint constraint. */
export function volatility(factors: number, correlated: boolean): Volatility {
  const pairs = correlated ? tabulate(factors, (i) => tabulate(i, (j) => [i, j])).flat() : [];
  const read = matrixReader("sigma", factors, (i, j) => i === j || (correlated && j < i));
  const description = correlated ? "response of a factor to its own shock" : "volatility";
  return {
    parameters: [
      ...numberedParameters("sigma", factors, { lower: 0, scale: 0.001, description }),
      ...pairs.map(([i, j]) => ({
        name: entryName("sigma", i, j, factors),
        scale: 0.01,
        description: `response of factor ${i + 1} to shock ${j + 1}`,
      })),
    ],
    read,
    derived(values) {
      if (pairs.length === 0) return {};
      const covariance = gram(read(values));
      const sizes = covariance.map((row, i) => Math.sqrt(row[i]));
      return Object.fromEntries<number>([
        ...sizes.map((size, i) => [`volatility${i + 1}`, size] as const),
        ...pairs.map(([i, j]) => [entryName("rho", i, j, factors), covariance[i][j] / (sizes[i] * sizes[j])] as const),
      ]);
    },
  };
}
