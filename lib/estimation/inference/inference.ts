import {
  addScaled,
  apply,
  congruence,
  diagonal,
  dot,
  identity,
  multiply,
  symmetricEigen,
  transpose,
} from "../../numerics/matrix.js";
import type { Matrix, Vector } from "../../numerics/matrix.js";
import { evaluate } from "../../numerics/slope.js";
import { sum } from "../../numerics/statistics.js";
import { hessianAlong } from "./curvature.js";
import { deltaMethod, type Estimate } from "./delta-method.js";
import { splitDirections } from "./directions.js";
import { describeFlat, type Identification } from "./identification.js";
import type { Specification } from "../model.js";
import type { ParameterValues } from "../parameters.js";
import { bendBetween, lagrangian, longestStep, ridgeOf, straight, type Lagrangian } from "./ridge.js";
import { combine, measureScores, rowDistance, toCoordinates } from "./scores.js";
import { searchSpace } from "../search/search-space.js";

/** The inverse Hessian, the inverse outer product of the scores, or the robust ("sandwich") covariance. */
export type CovarianceMethod = "hessian" | "outerProduct" | "sandwich";

/** What the shape of the likelihood at an estimate says about its precision. */
export interface Inference {
  /** The estimated parameters, in the order of the covariance matrices. */
  readonly free: readonly string[];
  /** Those that ended on a bound of their domain. They are held there for the standard errors of the others. */
  readonly atBound: readonly string[];
  /** The model's constraints that hold with equality. Standard errors take them as known. */
  readonly binding: readonly string[];
  /**
   * Null where the Hessian is not definite. With flat directions these are generalised inverses, which are right for
   * the parameters and combinations that are determined.
   */
  readonly covariances: Readonly<Record<CovarianceMethod, Matrix | null>>;
  /** The Hessian's where there is one, else the outer product's. */
  readonly standardErrorMethod: CovarianceMethod;
  /** Null for a parameter that is fixed, at a bound or not identified. */
  readonly standardErrors: Readonly<Record<string, number | null>>;
  /**
   * The standard errors of the `derived` values, by the delta method. Null for one that is not identified, or depends
   * on no estimate. `fit` and `loadFit` always give them.
   */
  readonly derivedErrors?: Readonly<Record<string, number | null>>;
  readonly identification: Identification;
}

/** What else the look around the estimate found. */
interface Findings {
  /** The log-likelihood that a look around the estimate still found or expects. */
  readonly remainingGain: number;
  /** How many more terms of the model's maximum are level with the largest. */
  readonly ties: number;
}

/**
 * The standard errors of a fit by another method. The robust ("sandwich") ones stay valid when the likelihood is only a
 * quasi-likelihood.
 *
 * @example standardErrors(result, "sandwich").alpha1
 */
export function standardErrors(
  fit: Pick<Inference, "free" | "atBound" | "covariances"> & {
    readonly parameters: ParameterValues;
    readonly identification: Pick<Identification, "unidentified">;
  },
  method: CovarianceMethod,
): Record<string, number | null> {
  const covariance = fit.covariances[method];
  const without = [...fit.atBound, ...fit.identification.unidentified];
  return Object.fromEntries(
    Object.keys(fit.parameters).map((name) => {
      const i = fit.free.indexOf(name);
      return [name, covariance && i >= 0 && !without.includes(name) ? Math.sqrt(Math.max(0, covariance[i][i])) : null];
    }),
  );
}

/**
 * The standard errors of a fit's `derived` values by any method.
 *
 * @example derivedErrors(result, "sandwich").lambda1
 */
export function derivedErrors(
  fit: Estimate & Pick<Inference, "covariances" | "standardErrorMethod">,
  method: CovarianceMethod = fit.standardErrorMethod,
): Record<string, number | null> {
  return deltaMethod(fit, fit.covariances[method]);
}

/** The most that `f` falls along a direction of negative curvature, over a few lengths of step. */
function gainAlong(f: Lagrangian, direction: Vector): number {
  const longest = Math.min(1, longestStep(f, direction));
  const points = [0, 1, -1, 0.25, -0.25].map((share) => addScaled(f.z, share * longest, direction));
  const [centre, ...others] = f.piece.evaluateEach(points).map((value, k) => value - f.penalty(points[k]));
  return centre - Math.min(...others);
}

/**
 * Ordered parameters that enter symmetrically, such as eigenvalues, have no slope to push them together, so a search
 * stops just short of their constraint. In a model that theory identifies, that near a constraint binds, and is not flat.
 */
const MERGED = 1e-4;

/** What is known of the likelihood at an estimate. It is "doubtful" where a kink would explain why the search stopped. */
export type Smoothness = "smooth" | "doubtful" | "non-smooth";

/**
 * At a non-smooth estimate there is no Hessian, and the scores are those of the model's smoothest version. A doubtful one
 * that turns out to lie on a kink has an infinite `remainingGain`.
 */
export function infer(
  { model, parameters, data }: Specification,
  fixed: ParameterValues,
  smoothness: Smoothness,
): Inference & Findings {
  const nonSmooth = smoothness === "non-smooth";
  const space = searchSpace(model, data, { ...(nonSmooth ? model.smoothing?.[0] : {}), ...fixed });
  const z = space.fromValues(parameters);
  const piece = space.piece(space.piecesAt(z)[0]);
  const free = space.coordinates.map(({ parameter }) => parameter.name);
  const slopes = space.coordinates.map((coordinate, i) => coordinate.slope(z[i]));
  const scores = measureScores(piece, space.coordinates, z, data.steps.length, model.identified ? MERGED : undefined);
  const f = lagrangian(piece, z, scores);
  const split = splitDirections(scores, (direction) =>
    bendBetween(f, straight(f)(toCoordinates(scores, direction, z.length))),
  );
  const directions = split.determined.map((direction) => toCoordinates(scores, direction, z.length));

  const hessian = (): Matrix | undefined => {
    const { quickCurvature } = model;
    const quick =
      quickCurvature && searchSpace(model, data, { ...quickCurvature, ...fixed }).piece(space.piecesAt(z)[0]);
    const g = quick
      ? { ...f, piece: quick, terms: evaluate(quick.objective, z, data.steps.length).terms ?? f.terms }
      : f;
    return hessianAlong(g, ridgeOf(g, directions, split.unitScores), directions, {
      slow: Boolean(quick),
      refuseKink: smoothness === "doubtful",
    });
  };
  const found = nonSmooth ? undefined : hessian();
  const H = found ?? [];
  const { values, vectors } = symmetricEigen(H.flat().every(Number.isFinite) ? H : diagonal(H.map(() => 0)));
  const definite = found !== undefined && values.every((value) => value > 0);
  const gradient = apply(vectors, apply(split.determined, scores.gradient));
  const gains = values.map((value, k) =>
    value > 0
      ? Math.min(gradient[k] ** 2 / (2 * value), gradient[k] ** 2)
      : gainAlong(f, combine(directions, vectors[k], z.length)),
  );

  const toParameters = free.map((_, i) => directions.map((direction) => direction[i] * slopes[i]));
  const covariance = (power: number): Matrix | null =>
    definite
      ? congruence(multiply(toParameters, transpose(vectors)), diagonal(values.map((value) => value ** power)))
      : null;
  const outerProduct = congruence(toParameters, identity(directions.length));
  const covariances = { hessian: covariance(-1), outerProduct, sandwich: covariance(-2) };
  const standardErrorMethod = definite ? "hessian" : "outerProduct";

  const names = scores.interior.map((i) => free[i]);
  const { formulas, ...flat } = describeFlat(split, {
    names,
    values: names.map((name) => parameters[name]),
    units: scores.interior.map((i, k) => scores.steps[k] * slopes[i]),
    distance(moved) {
      const trial = { ...parameters, ...Object.fromEntries(names.map((name, k) => [name, moved[k]])) };
      const { value, terms } = evaluate(piece.objective, space.fromValues(trial), data.steps.length);
      return terms && value < Infinity ? rowDistance(scores.terms, terms) : Infinity;
    },
  });
  const chosen = covariances.hessian ?? outerProduct;
  const interiorCovariance = scores.interior.map((i) => scores.interior.map((j) => chosen[i][j]));
  const atBound = free.filter((name) => !names.includes(name));
  const errors = standardErrors({ parameters, free, atBound, covariances, identification: flat }, standardErrorMethod);
  const binding = scores.binding.flatMap(({ index }) => piece.constraintNames[index] ?? []);
  return {
    free,
    atBound,
    binding,
    covariances,
    standardErrorMethod,
    standardErrors: errors,
    derivedErrors: deltaMethod({ model, parameters, free, identification: flat }, chosen),
    identification: {
      ...flat,
      combinations: formulas.map(({ label, value, gradient: weights }) => ({
        label,
        value,
        standardError: Math.sqrt(Math.max(0, dot(weights, apply(interiorCovariance, weights)))),
      })),
      weak: space.coordinates
        .filter(
          ({ parameter: { name, scale = 0 } }, i) => (errors[name] ?? 0) > 0.5 * Math.max(Math.abs(slopes[i]), scale),
        )
        .map(({ parameter }) => parameter.name),
    },
    remainingGain: !found && !nonSmooth ? Infinity : sum(gains.map((gain) => Math.max(0, gain))),
    ties: scores.binding.length - binding.length,
  };
}
