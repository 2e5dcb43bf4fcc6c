// The score of any model that has a packed filter, a user's own included. One backward pass gives the derivative by each
// number of the system, and only the system is differenced, at a cost that does not grow with the rows.
import type { FeasibleSet } from "../../numerics/feasible-set.js";
import { tabulate, type Matrix, type Vector } from "../../numerics/matrix.js";
import { addMultiple } from "../../numerics/projections.js";
import { scratchCopy } from "../../numerics/scratch.js";
import { outerProduct, type Gradient, type Objective } from "../../numerics/slope.js";
import { SparseJacobian, type SparseColumn } from "../../numerics/sparse-jacobian.js";
import type { ParameterValues } from "../parameters.js";
import type { PackedLikelihood } from "./packed-likelihood.js";

/** The negative log-likelihood as a function of the search's coordinates. */
export interface Criterion {
  readonly objective: Objective;
  /**
   * The same at several points, with a list for the terms of each. A packed filter takes them two at a time. For first
   * differences, give their `centre`.
   */
  evaluateEach(points: readonly Vector[], terms?: readonly Float64Array[], centre?: Vector): number[];
  /** Exact, where the model has a packed filter. */
  readonly gradient: Gradient;
  /** At each point, the precise gradient of the sum of the rows' terms times their `weights`. Undefined if one has none. */
  weightedGradients(points: readonly Vector[], weights: Float64Array): number[][] | undefined;
  /** The outer product of the rows' scores by differences over these steps, where the gradient was last taken. */
  scoreProducts(steps: Vector): Matrix | undefined;
}

/** A point with its packed system. */
interface Visit {
  readonly z: Vector;
  readonly system: Float64Array;
}

/** The same with the derivatives of the system by each coordinate. */
interface Linearised extends Visit {
  readonly columns: readonly SparseColumn[];
}

/** The gradient of the negative log-likelihood, from the derivatives of the log-likelihood `bySystem`. */
function chainRule({ columns }: Linearised, bySystem?: Float64Array): number[] | undefined {
  if (!bySystem) return undefined;
  const gradient = columns.map(({ results, slopes }) => {
    let total = 0;
    for (let k = 0; k < results.length; k++) total -= slopes[k] * bySystem[results[k]];
    return total;
  });
  return gradient.every(Number.isFinite) ? gradient : undefined;
}

function moveAlong(system: Float64Array, { results, slopes }: SparseColumn, step: number): Float64Array {
  const moved = scratchCopy(system);
  for (let k = 0; k < results.length; k++) moved[results[k]] += step * slopes[k];
  return moved;
}

function negate(terms: Float64Array): void {
  for (let t = 0; t < terms.length; t++) terms[t] = -terms[t];
}

function scoreProductsAt(
  likelihood: PackedLikelihood,
  { system, columns }: Linearised,
  steps: Vector,
  terms: readonly Float64Array[],
): Matrix | undefined {
  const systems = [...columns.map((column, i) => moveAlong(system, column, steps[i])), system];
  if (!likelihood.ofPacked(systems, terms, system).every(Number.isFinite)) return undefined;
  const [changes, centre] = [terms.slice(0, -1), terms[columns.length]];
  for (const change of changes) addMultiple(change, -1, centre);
  return outerProduct(changes, steps);
}

export function criterion(
  likelihood: PackedLikelihood,
  toValues: (z: Vector) => ParameterValues,
  box: Pick<FeasibleSet, "lower" | "upper">,
  sparse: boolean,
): Criterion {
  const jacobian = new SparseJacobian((z) => likelihood.pack(toValues(z)), box, sparse);
  // A gradient is mostly wanted where the objective was just found, and then the forward pass is not repeated.
  let latest: Visit | undefined;
  let last: { readonly at: Linearised; readonly precise: boolean; readonly gradient?: number[] } | undefined;
  let terms: Float64Array[] | undefined;
  const packAt = (z: Vector, values?: ParameterValues): Float64Array | undefined => {
    if (latest?.z.every((entry, i) => entry === z[i])) return latest.system;
    const system = likelihood.pack(values ?? toValues(z));
    latest = system && { z: z.slice(), system };
    return system;
  };
  const linearise = (z: Vector, precise: boolean): Linearised | undefined => {
    const system = packAt(z);
    const columns = system && jacobian.at(z, system, precise);
    return columns && { z, system, columns };
  };
  return {
    objective(z, terms) {
      const values = toValues(z);
      const [value] = likelihood.atEach([values], [terms], [packAt(z, values)]);
      if (terms) negate(terms);
      return -value;
    },
    evaluateEach(points, terms, centre) {
      const values = likelihood.atEach(points.map(toValues), terms, undefined, centre && packAt(centre));
      points.forEach((_, k) => terms && negate(terms[k]));
      return values.map((value) => -value);
    },
    gradient(z, wanted) {
      // Half the digits are more than exploring needs.
      const precise = wanted && likelihood.accuracy !== "explore";
      const known = last && last.at.system === packAt(z) && last.precise === precise;
      if (!known) {
        const at = linearise(z, precise);
        last = at && { at, precise, gradient: chainRule(at, likelihood.slopes([at.system])[0]) };
      }
      return last?.gradient?.slice();
    },
    weightedGradients(points, weights) {
      const gradients: number[][] = [];
      for (let k = 0; k < points.length; k += 2) {
        const pair = points.slice(k, k + 2).map((z) => linearise(z, true));
        if (!pair.every((at) => at !== undefined)) return undefined;
        const slopes = likelihood.slopes(
          pair.map(({ system }) => system),
          weights,
        );
        const found = pair.map((at, lane) => chainRule(at, slopes[lane]));
        if (!found.every((gradient) => gradient !== undefined)) return undefined;
        gradients.push(...found);
      }
      return gradients;
    },
    scoreProducts(steps) {
      if (!last) return undefined;
      terms ??= tabulate(steps.length + 1, () => new Float64Array(likelihood.rows));
      return scoreProductsAt(likelihood, last.at, steps, terms);
    },
  };
}
