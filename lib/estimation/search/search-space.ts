import type { Panel } from "../../data/panel.js";
import type { Accuracy } from "../../filters/packed/packed-filter.js";
import type { FeasibleSet } from "../../numerics/feasible-set.js";
import type { Vector } from "../../numerics/matrix.js";
import { parametersOf, type Model } from "../model.js";
import type { Parameter, ParameterValues } from "../parameters.js";
import { recipeOf } from "../recipe.js";
import { criterion, type Criterion } from "./exact-score.js";
import { PackedLikelihood } from "./packed-likelihood.js";

/** How the search sees one free parameter. */
export interface Coordinate {
  readonly parameter: Parameter;
  /**
   * Whether the coordinate is the logarithm of the distance to an open bound. Otherwise it is `asinh(value / scale)`,
   * which is linear near zero and logarithmic far from it. Either way a change of 1 is a large one.
   */
  readonly logarithmic: boolean;
  readonly lower: number;
  readonly upper: number;
  toValue(z: number): number;
  fromValue(value: number): number;
  /** The derivative of `toValue`. */
  slope(z: number): number;
}

/** The share of an open interval that the search leaves unvisited at each end. */
const MARGIN = 1e-6;

function coordinate(parameter: Parameter): Coordinate {
  const { lower = -Infinity, upper = Infinity, closed } = parameter;
  if (!closed && Number.isFinite(lower) !== Number.isFinite(upper)) {
    const [bound, sign] = Number.isFinite(lower) ? [lower, 1] : [upper, -1];
    return {
      parameter,
      logarithmic: true,
      lower: Math.log(Math.max(1e-30, 1e-12 * Math.abs(bound))),
      upper: Math.log(1e30),
      toValue: (z) => bound + sign * Math.exp(z),
      fromValue: (value) => Math.log(Math.max(0, sign * (value - bound))),
      slope: (z) => sign * Math.exp(z),
    };
  }
  const width = upper - lower;
  const margin = closed || width === Infinity ? 0 : MARGIN * width;
  const scale = parameter.scale ?? Math.min(1, width / 2);
  const fromValue = (value: number): number => Math.asinh(value / scale);
  const [first, last] = [fromValue(lower + margin), fromValue(upper - margin)];
  return {
    parameter,
    logarithmic: false,
    lower: first,
    upper: last,
    toValue: (z) =>
      z <= first ? lower + margin : z >= last ? upper - margin : Math.min(upper, Math.max(lower, scale * Math.sinh(z))),
    fromValue,
    slope: (z) => scale * Math.cosh(z),
  };
}

/** One smooth piece of the problem: the negative log-likelihood, and where it applies. */
export interface Piece extends FeasibleSet, Criterion {
  /** What it means for each constraint to bind. */
  readonly constraintNames: readonly string[];
}

/** The free parameters of a model as a vector of coordinates. */
export interface SearchSpace {
  readonly coordinates: readonly Coordinate[];
  readonly likelihood: PackedLikelihood;
  toValues(z: Vector): ParameterValues;
  fromValues(values: ParameterValues): number[];
  /** The smooth pieces that meet at `z`, in the model's order. A smooth model has only piece 0. */
  piecesAt(z: Vector): number[];
  piece(index: number): Piece;
}

export function searchSpace(model: Model, data: Panel, fixed: ParameterValues, accuracy?: Accuracy): SearchSpace {
  const parameters = parametersOf(model, data.columns);
  const coordinates = parameters.filter(({ name }) => !Object.hasOwn(fixed, name)).map(coordinate);
  const { maximum, constraints = [] } = model;
  const latest = { ...Object.fromEntries(parameters.map(({ name }) => [name, NaN])), ...fixed };
  // Differences move few coordinates at a time, so only those are converted again.
  const converted = new Float64Array(coordinates.length).fill(NaN);
  const toValues = (z: Vector): Record<string, number> => {
    for (let k = 0; k < coordinates.length; k++)
      if (z[k] !== converted[k]) latest[coordinates[k].parameter.name] = coordinates[k].toValue((converted[k] = z[k]));
    return { ...latest };
  };
  const onPiece = (values: Record<string, number>, index: number): ParameterValues => {
    if (maximum) values[maximum.name] = maximum.terms(values)[index];
    return values;
  };
  const likelihood = new PackedLikelihood(model, data, accuracy);
  const box = { lower: coordinates.map((c) => c.lower), upper: coordinates.map((c) => c.upper) };
  const pieces: Piece[] = [];
  const createPiece = (index: number): Piece => ({
    ...box,
    sizes: (z) => z.map(() => 1),
    constraintNames: constraints.map(({ name }) => name),
    constraints(z) {
      if (!maximum && constraints.length === 0) return [];
      const values = toValues(z);
      const margins: number[] = [];
      for (const constraint of constraints) margins.push(constraint.margin(values));
      const terms = maximum?.terms(values) ?? [];
      for (let k = 0; k < terms.length; k++) if (k !== index) margins.push(terms[index] - terms[k]);
      return margins;
    },
    ...criterion(likelihood, (z) => onPiece(toValues(z), index), box, recipeOf(model) !== undefined),
  });
  return {
    coordinates,
    likelihood,
    toValues,
    fromValues: (values) =>
      coordinates.map((c) => Math.min(c.upper, Math.max(c.lower, c.fromValue(values[c.parameter.name])))),
    piecesAt(z) {
      const terms = maximum?.terms(toValues(z)) ?? [0];
      const tie = Math.max(...terms) - 1e-8 * Math.max(...terms.map(Math.abs));
      const tied = [...terms.keys()].filter((k) => terms[k] >= tie);
      if (!maximum || tied.length === 1) return tied;
      // A term that is short by rounding can never lead if no free parameter moves it against the largest.
      const top = terms.indexOf(Math.max(...terms));
      const moved = maximum.terms(toValues(z.map((entry, i) => entry + 1e-3 * Math.cos(i))));
      return tied.filter((k) => terms[k] === terms[top] || moved[top] - moved[k] !== terms[top] - terms[k]);
    },
    piece: (index) => (pieces[index] ??= createPiece(index)),
  };
}
