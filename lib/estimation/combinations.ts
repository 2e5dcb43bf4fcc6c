import { addScaled, dot, zeros, type Matrix, type Vector } from "../numerics/matrix.js";

/** A function of several parameters, in words and to first order. */
export interface Formula {
  readonly label: string;
  readonly value: number;
  readonly gradient: number[];
}

/** The reduced row echelon form of orthonormal rows: the basis of their span in which each row is simplest. */
export function echelon(rows: Matrix, negligible: number): number[][] {
  let reduced = rows.map((row) => [...row]);
  let rank = 0;
  for (let column = 0; rank < reduced.length && column < reduced[0].length; column++) {
    const sizes = reduced.map((row, k) => (k < rank ? 0 : Math.abs(row[column])));
    const best = sizes.indexOf(Math.max(...sizes));
    if (sizes[best] <= negligible) continue;
    const pivot = addScaled(zeros(reduced[best].length), 1 / reduced[best][column], reduced[best]);
    reduced[best] = reduced[rank];
    reduced = reduced.map((row, k) => (k === rank ? pivot : addScaled(row, -row[column], pivot)));
    rank++;
  }
  return reduced.slice(0, rank).map((row) => row.map((entry) => (Math.abs(entry) > negligible ? entry : 0)));
}

/** The weights scaled so that the first is 1. */
export function leadingOne(weights: Vector): number[] {
  const lead = weights.find((weight) => weight !== 0) ?? 1;
  return weights.map((weight) => weight / lead || 0);
}

/** The weights as multiples of a half, if they all are. */
export function asSimple(weights: Vector): number[] | null {
  const rounded = weights.map((weight) => Math.round(2 * weight) / 2 || 0);
  const near = weights.every((weight, i) => Math.abs(weight - rounded[i]) <= 2e-3 * Math.abs(rounded[i]));
  return near && rounded.every((weight) => Math.abs(weight) <= 6) ? rounded : null;
}

function spell(
  names: readonly string[],
  weights: Vector,
  signs: [string, string],
  term: (name: string, size: number) => string,
): string {
  return names
    .flatMap((name, i) => {
      const size = Number(Math.abs(weights[i]).toPrecision(3));
      return size === 0 ? [] : [signs[weights[i] > 0 ? 0 : 1], size === 1 ? name : term(name, size)];
    })
    .slice(1)
    .join(" ");
}

/**
 * Names the function that has this gradient: a plain sum where the weights are simple, else a product where the
 * elasticities are, else the linear combination that holds near the estimate.
 */
export function nameCombination(names: readonly string[], values: Vector, gradient: Vector): Formula {
  const linear = asSimple(leadingOne(gradient));
  const powers = linear ? null : asSimple(leadingOne(gradient.map((slope, i) => slope * values[i])));
  const product = powers?.reduce((total, power, i) => total * values[i] ** power, 1) ?? NaN;
  if (powers && Number.isFinite(product) && powers.every((power, i) => power !== 0 || gradient[i] === 0)) {
    return {
      label: spell(names, powers, ["*", "/"], (name, size) => `${name}^${size}`),
      value: product,
      gradient: powers.map((power, i) => (power === 0 ? 0 : (power * product) / values[i])),
    };
  }
  const weights = linear ?? leadingOne(gradient);
  return {
    label: spell(names, weights, ["+", "-"], (name, size) => `${size} ${name}`),
    value: dot(weights, values),
    gradient: weights,
  };
}
