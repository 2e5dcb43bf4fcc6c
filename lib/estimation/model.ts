import { maturitiesOf, type Column, type Panel, type RateKind } from "../data/panel.js";
import { InputError } from "../errors.js";
import type { Belief, InitialState, StateSpace } from "../filters/state-space.js";
import type { Matrix, Vector } from "../numerics/matrix.js";
import type { Random } from "../numerics/random.js";
import { checkValues, type Parameter, type ParameterValues } from "./parameters.js";

/** Which start of a fit a guess is for. */
export interface Attempt {
  /** From 0. Attempt 0 should be the most sensible guess, and later ones should explore. */
  readonly index: number;
  readonly random: Random;
  /** Values that will override the guess. */
  readonly fixed: ParameterValues;
}

/** A condition on several parameters that the search keeps. */
export interface Constraint {
  readonly name: string;
  /** Smooth, cheap, and zero or more where the condition holds. */
  margin(values: ParameterValues): number;
}

/** Limits that a quantity may reach but should not pass. */
export interface Bounds {
  readonly lower?: number;
  readonly upper?: number;
}

/** Where a model is meant to stay. */
export interface ModelRange {
  /** Of every quote, without its noise. */
  readonly quotes?: Bounds;
  /** Of factors, by name. */
  readonly states?: Readonly<Record<string, Bounds>>;
}

/** Prepares a function from the state to a rate, as a decimal, at each of these maturities in years. */
export type Curve = (maturities: Vector) => (state: Vector) => Vector;

/** The rates that a state implies. A model gives those that it has. */
export interface TermStructure {
  shortRate?(state: Vector): number;
  /** What the short rate would be without its lower bound. */
  shadowRate?(state: Vector): number;
  /** Continuously compounded zero-coupon yields. */
  readonly yields?: Curve;
  /** Instantaneous forward rates. By default from the slope of `yields`. */
  readonly forwards?: Curve;
  /**
   * The real-world expectation of the average short rate up to each maturity. For a model with hidden factors it
   * follows by default from `shortRate` and the transition.
   */
  readonly expectations?: Curve;
}

/** Parameters by name, or as a block lists them. Those of a matrix go row by row: all, the lower triangle, or the diagonal. */
export type ParameterNames = readonly (string | Parameter)[];

/**
 * The parameters that move the first `n` factors in the real world, and leave the risk-neutral dynamics alone. Give `K` for the drift
 * `K (mean - X)`, `slope` for the drift `intercept + slope X`, or `matrix` for the step `X' = intercept + matrix X`.
 */
export interface Dynamics {
  readonly K?: ParameterNames;
  readonly slope?: ParameterNames;
  readonly matrix?: ParameterNames;
  /** The years that one step of `matrix` takes. By default the data's step. */
  readonly period?: number;
  /** The long-run mean, or else the intercept. Without either, the matrix must be diagonal. */
  readonly mean?: ParameterNames;
  readonly intercept?: ParameterNames;
  /** Where they do enter prices: the values with which `changed` prices as `original` does. */
  keepPricing?(changed: ParameterValues, original: ParameterValues): ParameterValues;
  /** For a model without hidden factors: `X` at each row, where that is not its `factors` or the quotes. */
  factors?(values: ParameterValues, data: Panel): Panel;
}

/** A way to estimate a model that is not a search, such as regressions. */
export interface Estimator {
  /** The method in a few words, as in "Estimated by three linear regressions". */
  readonly method: string;
  estimate(data: Panel): ParameterValues;
  /** Of the estimates, in the order of the parameters. Without it a fit has no standard errors. */
  covariance?(values: ParameterValues, data: Panel): Matrix;
  /**
   * For a model whose simulated quotes lack errors that the estimator rests on: a simulated path of the factors, and the
   * `dynamics` estimated on it. A bootstrap then draws only those, and holds the other parameters.
   */
  resample?(
    values: ParameterValues,
    data: Panel,
    random: Random,
  ): { readonly parameters: ParameterValues; readonly factors: Panel };
}

/** A volatility of rates along a path of the factors, as decimals per root year. */
export interface VolatilityParts {
  readonly whole: Vector;
  /** What it would be if only the factors of the curve moved. */
  readonly spanned: Vector;
  /** Says whose volatility it is, and how it was split. */
  readonly caption: string;
}

/** What a model of option volatilities adds to its report. */
export interface VolatilityDescription {
  /** Prepares, for a state, the filter's quote less the exact one in each column: NaN where nothing is approximated. */
  approximationError(values: ParameterValues, columns: readonly Column[]): (state: Vector) => Vector;
  /** On how many dates a fit checks that. */
  readonly checkedDates: number;
  readonly split?: (values: ParameterValues, factors: Panel) => VolatilityParts;
  /** The same model without its unspanned factors, which a report fits for comparison. */
  readonly withoutUnspanned?: () => Model;
}

/** What every model says about itself. */
export interface ModelDescription {
  /** A short name, as on the command line. */
  readonly name: string;
  readonly title?: string;
  /** Conventions that a reader of the estimates must know, such as their units. */
  readonly notes?: readonly string[];
  /** The model's equations for its report, as Markdown with maths between dollar signs. */
  readonly equations?: string;
  /** The kind of rate that the model explains. A fit warns of columns of another kind. */
  readonly quotes?: RateKind;
  readonly parameters: readonly Parameter[] | ((columns: readonly Column[]) => readonly Parameter[]);
  /** A start found from the data. Of several candidates, the search starts from the most likely. */
  guess(data: Panel, attempt: Attempt): ParameterValues | readonly ParameterValues[];
  /** Takes the place of the search. */
  readonly estimator?: Estimator;
  /** Values that a fit holds fixed. Its own `fixed` may give others in their place. */
  readonly held?: ParameterValues;
  /**
   * The model and the panel that a fit to these data uses, and returns: month-ends, say, or forward rates made from
   * yields. The panel's `notes` say what was done. Preparing them again must change nothing.
   */
  prepare?(data: Panel): Pick<Specification, "model" | "data">;
  /** The kind of rate that `prepare` starts from, where that is not `quotes`. */
  readonly reads?: RateKind;
  /** What the likelihood is a density of, unless that is every quote given. Fits that differ in this are not ranked. */
  readonly likelihoodOf?: string;
  /** The fewest starts that a fit makes unless told otherwise, by default 4, or 8 with numbered factors. With 1 it makes no more. */
  readonly starts?: number;
  /** Declares that each guess is a random search of its own, so the fit starts from it without moving it. */
  readonly guessSearches?: boolean;
  /** Set where theory identifies every parameter. AIC, BIC and tests then count a numerically flat direction too. */
  readonly identified?: boolean;
  /** Values to hold fixed in preliminary searches, each of which starts the next. */
  readonly stages?: readonly ParameterValues[];
  /**
   * For a likelihood with cusps or jumps: extra values, not parameters, that make the model round them off, from
   * most to least. The search follows the optimum through these, and ends on the exact likelihood.
   */
  readonly smoothing?: readonly ParameterValues[];
  /** For a slow likelihood: the `tolerance` of a fit that gives none. */
  readonly tolerance?: number;
  /** For a slow likelihood: extra values under which the model is a quick approximation of it, good enough for the Hessian. */
  readonly quickCurvature?: ParameterValues;
  readonly constraints?: readonly Constraint[];
  /**
   * A quantity that is the largest of several smooth terms, which puts kinks in the likelihood. The search works on
   * one smooth piece at a time, and passes that piece's term among the values under this name. List the
   * terms that are linear in the parameters first: where terms tie it takes the first, and is far quicker on those.
   */
  readonly maximum?: { readonly name: string; terms(values: ParameterValues): number[] };
  /** Throws an `InputError` for values that are each in their domain but impossible together. */
  validate?(values: ParameterValues): void;
  /** Throws an `InputError` for data that the model cannot describe. */
  checkData?(data: Panel): void;
  /** Says why, if a maximum at these values is of no use however high it is. A fit reports one only for want of another. */
  degenerate?(values: ParameterValues, data: Panel): string | undefined;
  /** What a user should know about these estimates. */
  warnings?(values: ParameterValues, data: Panel): string[];
  /** Functions of the parameters that are worth reporting. */
  derived?(values: ParameterValues): Record<string, number>;
  /** A forecast or simulation warns of paths that leave this range. */
  range?(values: ParameterValues): ModelRange;
  /**
   * The rate per year at which a deviation grows: above zero for explosive dynamics, of which a forecast warns. By
   * default it is found from the transition, or by simulation.
   */
  growthRate?(values: ParameterValues): number;
  /**
   * What `splitYields` and `modelSeries` need. By default a model whose `quotes` are "zero" has the yields of its
   * measurement, and their limit as its short rate.
   */
  termStructure?(values: ParameterValues): TermStructure;
  /** What `biasCorrect` corrects. With it a fit warns of a short sample, and a bootstrap allows for the bias. */
  readonly dynamics?: Dynamics;
  /** The factors that are not rates, such as a variance. An export writes these as they are, and the rest in percent. */
  readonly nonRateStates?: readonly string[];
  readonly volatility?: VolatilityDescription;
}

/** Moves a simulated state on by `dt` years, in place. */
export type Sampler = (state: Float64Array, dt: number, random: Random) => void;

/** A model with hidden factors. It is filtered exactly when its quotes are affine, and by sigma points otherwise. */
export interface StateSpaceModel extends ModelDescription {
  /** The names of the factors. */
  readonly states: readonly string[];
  /** Asks for the extended Kalman filter. */
  readonly filter?: "extended";
  system(values: ParameterValues, columns: readonly Column[]): StateSpace;
  /** Where the filter starts. */
  initialState(values: ParameterValues, data: Panel, system: StateSpace): InitialState;
  /** Where a simulation starts unless told otherwise. */
  typicalState?(values: ParameterValues): readonly number[];
  /** How to simulate the state, where a draw from the filter's normal transition is not good enough. */
  sampler?(values: ParameterValues): Sampler;
}

/** The rows that a simulation is to fill. */
export interface SimulationRequest {
  readonly columns: readonly Column[];
  readonly steps: Float64Array;
  /** The rows that came before, when the simulation continues a sample. */
  readonly history?: Panel;
}

/** What a model expected of each cell, given the earlier rows. Both are laid out like `Panel.values`. */
export interface Predictions {
  /** A central forecast of the cell, in the panel's units. */
  readonly fitted: Float64Array;
  /** Standard normal and independent if the model is right. */
  readonly standardised: Float64Array;
}

/** The distribution of one future quote, in the panel's units. */
export interface QuoteDistribution {
  /** NaN if there is no finite mean. */
  readonly mean: number;
  quantile(probability: number): number;
  /** The probability of having left the model's range, which the mean and the quantiles leave out. */
  readonly outside?: number;
}

/** A model of the quotes themselves, with a density for each row given the rows before it. */
export interface DensityModel extends ModelDescription {
  /** One for each row, and 0 for a row that is missing or only conditioned on. */
  logDensities(values: ParameterValues, data: Panel): ArrayLike<number>;
  predict?(values: ParameterValues, data: Panel): Predictions;
  /** Prepares a function that draws one path, laid out like `Panel.values`. */
  simulator?(values: ParameterValues, request: SimulationRequest): (random: Random) => Float64Array;
  /** The closed form of a forecast, laid out like `Panel.values`. Undefined where it takes simulation. */
  distributions?(values: ParameterValues, request: SimulationRequest): readonly QuoteDistribution[] | undefined;
  /** Factors that are computed from the quotes, as the state of `termStructure`. By default that is each row itself. */
  factors?(values: ParameterValues, data: Panel): Panel;
  /** For a linear Gaussian model: its system, and the state at the last row. A forecast with `given` needs it. */
  linearSystem?(values: ParameterValues, history: Panel): { readonly system: StateSpace; readonly last: Belief };
}

/** A description of a model. It holds no filter and no optimiser: `fit` and `simulate` supply those. */
export type Model = StateSpaceModel | DensityModel;

/** A model at given parameters, with the data that it is applied to. A `Fit` is one. */
export interface Specification {
  readonly model: Model;
  readonly parameters: ParameterValues;
  readonly data: Panel;
}

export function isStateSpace(model: Model): model is StateSpaceModel {
  return "system" in model;
}

/** Throws unless this has the parts from which a likelihood is made. */
export function requireModel(model: Model): void {
  if (typeof model === "function") throw new InputError("Call the function to make a model, as in afns().");
  if (typeof model !== "object" || model === null) throw new InputError(`A model is needed, but ${model} is given.`);
  const needs = isStateSpace(model) ? ["parameters", "initialState"] : ["parameters", "logDensities"];
  const missing = needs.find((field) => Reflect.get(model, field) === undefined);
  if (missing)
    throw new InputError(
      `The model ${model.name} has no ${missing === "logDensities" ? "system and no " : ""}${missing}.`,
    );
}

/** The model and the panel that a fit to these data uses. */
export function prepared(model: Model, data: Panel): Pick<Specification, "model" | "data"> {
  requireModel(model);
  return model.prepare?.(data) ?? { model, data };
}

/**
 * A fitted model, at the same parameters, on other data, which are prepared as a fit would prepare them.
 *
 * @example modelSeries(withData(result, await readRates("latest.csv")), "term-premium")
 */
export function withData(
  { model, parameters }: Pick<Specification, "model" | "parameters">,
  data: Panel,
): Specification {
  return { ...prepared(model, data), parameters };
}

/** The parameters of a model for quotes in these columns. */
export function parametersOf(model: Model, columns: readonly Column[]): readonly Parameter[] {
  return typeof model.parameters === "function" ? model.parameters(columns) : model.parameters;
}

/** Throws unless `values` are complete and possible. */
export function checkParameters(model: Model, values: ParameterValues, columns: readonly Column[]): void {
  checkValues(parametersOf(model, columns), values);
  model.validate?.(values);
}

/** Throws unless the likelihoods of these models, by their labels, are densities of the same thing. */
export function requireComparable(models: readonly (readonly [string, Model])[]): void {
  const other = models.find(([, model]) => model.likelihoodOf !== models[0][1].likelihoodOf);
  if (!other) return;
  const [first, second] = [models[0], other].map(
    ([label, { likelihoodOf = "every quote" }]) => `that of ${label} is of ${likelihoodOf}`,
  );
  throw new InputError(`These likelihoods are not comparable: ${first}, and ${second}.`);
}

/** Throws unless the columns have a different maturity for each factor. */
export function requireMaturities(columns: readonly Column[], factors: number): void {
  const distinct = new Set(maturitiesOf(columns)).size;
  if (distinct >= factors) return;
  throw new InputError(
    `Fewer maturities than factors: ${factors} factors need quotes at ${factors} maturities, but there are ${distinct}.`,
  );
}
