import { constraintSize, linearise } from "../../numerics/feasible-set.js";
import { addScaled, tabulate, zeros, type Vector } from "../../numerics/matrix.js";
import { addMultiple, innerProduct } from "../../numerics/projections.js";
import { evaluate, type Evaluation } from "../../numerics/slope.js";
import type { Coordinate, Piece } from "../search/search-space.js";

/** How each row's share of the objective responds to each coordinate, at an estimate. */
export interface Scores {
  /** Each row's term at the estimate. */
  readonly terms: Float64Array;
  /** The positions of the coordinates that are not at a bound. All else here refers to these. */
  readonly interior: number[];
  /** The unit of each coordinate: a step small enough to be linear and large enough to rise above rounding. */
  readonly steps: number[];
  /** For each coordinate, the change in each row's term over one step. */
  readonly changes: Float64Array[];
  /** Their totals. */
  readonly gradient: number[];
  /** The size of the numerical error in one list of `changes`. */
  readonly error: number;
  /** The constraints that bind, with their change over one step of each coordinate. */
  readonly binding: { readonly index: number; readonly normal: number[] }[];
}

/** The step, in standard errors of the coordinate with all others held. */
const STEP = 0.05;
/** The first, short step that measures that error, as a share of the coordinate's size. */
const PILOT = 1e-6;

function atBound(piece: Piece, centre: Evaluation, coordinate: Coordinate, i: number): boolean {
  const z = centre.x[i];
  const costsNothing = (moved: number): boolean =>
    Math.abs(piece.objective(centre.x.with(i, moved)) - centre.value) < 1e-3;
  const bound = z - coordinate.lower < coordinate.upper - z ? coordinate.lower : coordinate.upper;
  // Under constraints a search can stop just short of a bound, which leaves no room for differences.
  if (Math.abs(z - bound) <= 1e-7 || (Math.abs(z - bound) <= 1e-4 && costsNothing(bound))) return true;
  // A logarithm never reaches its bound: it is there when it is tiny and nothing is lost by going further.
  if (!coordinate.logarithmic || Math.exp(z) > 1e-2 * (coordinate.parameter.scale ?? 1e-2)) return false;
  return costsNothing(z - 5);
}

/** The sum of lists that have an entry for each row, with these weights. */
export function weightedRows(lists: readonly Float64Array[], weights: Vector): Float64Array {
  const total = new Float64Array(lists[0].length);
  lists.forEach((list, k) => weights[k] !== 0 && addMultiple(total, weights[k], list));
  return total;
}

/** The length of a list that has an entry for each row. */
export function rowNorm(list: Float64Array): number {
  return Math.sqrt(innerProduct(list, list));
}

export function rowDistance(a: Float64Array, b: Float64Array): number {
  let squares = 0;
  for (let t = 0; t < a.length; t++) squares += (a[t] - b[t]) ** 2;
  return Math.sqrt(squares);
}

export function rowTotal(list: Float64Array): number {
  let total = 0;
  for (let t = 0; t < list.length; t++) total += list[t];
  return total;
}

/** The five-point difference of each row's term, from its values at 2 and 1 steps below and 1 and 2 above. */
function fivePoint(here: Float64Array, [a, b, c, d]: readonly Float64Array[]): { change: Float64Array; error: number } {
  const change = new Float64Array(here.length);
  let squares = 0;
  for (let t = 0; t < here.length; t++) {
    change[t] = (a[t] - d[t] + 8 * (c[t] - b[t])) / 12;
    squares += (6 * here[t] + a[t] + d[t] - 4 * (b[t] + c[t])) ** 2;
  }
  // The fourth difference of a smooth function is its rounding error, times √70.
  return { change, error: Math.sqrt(squares / 70) };
}

function longestAlong(piece: Piece, z: Vector, i: number, share: number): number {
  return Math.min(share * piece.sizes(z)[i], 0.4 * (z[i] - piece.lower[i]), 0.4 * (piece.upper[i] - z[i]));
}

/** Differences of the terms along each of these coordinates. One is left out if the likelihood ends too close by. */
function differentiate(
  piece: Piece,
  z: Vector,
  here: Float64Array,
  indices: Vector,
): { i: number; step: number; change: Float64Array; error: number }[] {
  const terms = tabulate(4, () => new Float64Array(here.length));
  const pilots = indices.map((i) => longestAlong(piece, z, i, PILOT));
  const responses = tabulate(Math.ceil(indices.length / terms.length), (batch) => {
    const first = batch * terms.length;
    const points = indices.slice(first, first + terms.length).map((i, k) => z.with(i, z[i] + pilots[first + k]));
    return piece.evaluateEach(points, terms, z).map((value, k) => (value < Infinity ? rowDistance(here, terms[k]) : 0));
  }).flat();
  return indices.flatMap((i, k) => {
    const least = 1e-12 * piece.sizes(z)[i];
    for (
      let step = Math.min(longestAlong(piece, z, i, 1e-3), (STEP * pilots[k]) / responses[k]);
      step > least;
      step /= 10
    ) {
      const points = [-2, -1, 1, 2].map((multiple) => z.with(i, z[i] + multiple * step));
      if (piece.evaluateEach(points, terms, z).every(Number.isFinite)) return { i, step, ...fivePoint(here, terms) };
      if (step < pilots[k]) break;
    }
    return [];
  });
}

/** A constraint binds when its margin is within `slack` of its size. */
export function measureScores(
  piece: Piece,
  coordinates: readonly Coordinate[],
  z: Vector,
  rows: number,
  slack = 1e-8,
): Scores {
  const centre = evaluate(piece.objective, z, rows);
  const inside = [...coordinates.keys()].filter((i) => !atBound(piece, centre, coordinates[i], i));
  const terms = centre.terms ?? new Float64Array(0);
  const axes = differentiate(piece, z, terms, inside);
  const sizes = piece.sizes(z);
  const binding = (z.length > 0 ? linearise(piece, z) : []).flatMap((row, index) =>
    row.value <= slack * constraintSize(row, sizes)
      ? [{ index, normal: axes.map(({ i, step }) => row.normal[i] * step) }]
      : [],
  );
  return {
    terms,
    interior: axes.map(({ i }) => i),
    steps: axes.map(({ step }) => step),
    changes: axes.map(({ change }) => change),
    gradient: axes.map(({ change }) => rowTotal(change)),
    error: Math.max(0, ...axes.map(({ error }) => error)),
    binding,
  };
}

/** The sum of `vectors`, each of the given length, with these weights. */
export function combine(vectors: readonly Vector[], weights: Vector, length: number): number[] {
  return vectors.reduce<number[]>((total, vector, k) => addScaled(total, weights[k], vector), zeros(length));
}

/** A direction measured in steps of the interior coordinates, as a change of all `count` coordinates. */
export function toCoordinates({ interior, steps }: Scores, direction: Vector, count: number): number[] {
  return tabulate(count, (i) => {
    const k = interior.indexOf(i);
    return k < 0 ? 0 : direction[k] * steps[k];
  });
}
