// A user may write a system with ml-matrix. The filters read lists of rows, into which it is converted here.
import { InputError } from "../errors.js";
import { plainMatrix, plainVector, type MatrixLike, type VectorLike } from "../numerics/matrix-like.js";
import type { AffineMap, InitialState, StateFunction, StateSpace, Transition } from "./state-space.js";

interface AffineMapLike {
  readonly intercept: VectorLike;
  readonly matrix: MatrixLike;
}

interface TransitionLike {
  readonly mean: AffineMapLike | StateFunction;
  readonly covariance: MatrixLike | StateFunction;
}

/** A `StateSpace` in which any vector or matrix may be a `Matrix` from ml-matrix. */
export interface StateSpaceLike extends Pick<StateSpace, "confine" | "tangent"> {
  transition(dt: number): TransitionLike;
  readonly measurement: AffineMapLike | StateFunction;
  readonly noiseVariances: VectorLike;
}

/** An `InitialState` in which any vector or matrix may be a `Matrix` from ml-matrix. */
export interface InitialStateLike extends Pick<InitialState, "at" | "known"> {
  readonly mean: VectorLike;
  readonly covariance: MatrixLike;
  readonly diffuse?: MatrixLike;
}

/** Plain JavaScript can leave out what the types ask for. An arrow function with braces easily returns nothing at all. */
function requireFields<T extends object>(name: string, given: T | undefined, fields: readonly (keyof T & string)[]): T {
  const missing = fields.find((field) => (given?.[field] ?? null) === null);
  if (given && !missing) return given;
  const found = given ? `it has no ${missing}` : `it is ${given}`;
  throw new InputError(`${name} must be an object { ${fields.join(", ")} }, but ${found}.`);
}

function plainMap(name: string, map: AffineMapLike | StateFunction): AffineMap | StateFunction {
  if (typeof map === "function") return map;
  const { intercept, matrix } = requireFields(name, map, ["intercept", "matrix"]);
  return { intercept: plainVector(intercept), matrix: plainMatrix(matrix) };
}

export function plainTransition(transition: TransitionLike): Transition {
  const { mean, covariance } = requireFields("The result of transition(dt)", transition, ["mean", "covariance"]);
  return {
    mean: plainMap("A linear transition mean", mean),
    covariance: typeof covariance === "function" ? covariance : plainMatrix(covariance),
  };
}

export function plainSystem(system: StateSpaceLike): StateSpace {
  requireFields("The system", system, ["transition", "measurement", "noiseVariances"]);
  if (typeof system.transition !== "function")
    throw new InputError("The transition must be a function of the time step: (dt) => ({ mean, covariance }).");
  return {
    ...system,
    transition: (dt) => plainTransition(system.transition(dt)),
    measurement: plainMap("A linear measurement", system.measurement),
    noiseVariances: plainVector(system.noiseVariances),
    confine: system.confine?.bind(system),
  };
}

export function plainStart(start: InitialStateLike): InitialState {
  const { mean, covariance, diffuse, at, known } = requireFields("The initial state", start, ["mean", "covariance"]);
  return {
    mean: plainVector(mean),
    covariance: plainMatrix(covariance),
    diffuse: diffuse && plainMatrix(diffuse),
    at,
    ...(known && { known }),
  };
}
