import type { Panel } from "../../data/panel.js";
import { InputError } from "../../errors.js";
import type { Attempt } from "../../estimation/model.js";
import { checkValues, type Parameter, type ParameterValues } from "../../estimation/parameters.js";
import { withRecipe } from "../../estimation/recipe.js";
import { minimise } from "../../numerics/minimise.js";
import type { BaseCoefficients, BaseProcess, ReducibleBase } from "./base-process.js";
import { cevReduction, reduceByCev, requireElasticity } from "./cev.js";
import { baseProcess, diffusionOf, type ReducibleDiffusion } from "./diffusion.js";
import { coefficientParameters, constantSchedule, rateModel, type OneRateModel, type Schedule } from "./rate-model.js";
import { regress, type Regression } from "./regression.js";
import { rateSeries, type RateSeries, type ReducedSeries } from "./series.js";
import { POSITIVE, type Interval, type Reduction } from "./transform.js";

/** A reducible model whose transform is the same at all dates. */
export interface ReducibleModel extends OneRateModel {
  /** The closed forms at these parameters. */
  at(parameters: ParameterValues): ReducibleDiffusion;
}

/** The six models of Table 1 of Bu, Giet, Hadri and Lubrano (2010). */
export type NestedCevName = "merton" | "ou" | "square-root" | "cir-vr" | "cev" | "ahn-gao";

interface Member {
  readonly title: string;
  readonly equation: string;
  readonly base: ReducibleBase;
  /** Absent where it is estimated. */
  readonly gamma?: number;
  /** For a model that restricts the drift: its own parameters, and the coefficients that they imply. */
  readonly restriction?: {
    readonly free: readonly (keyof BaseCoefficients)[];
    coefficients(values: ParameterValues): BaseCoefficients;
  };
}

export const MEMBERS: Readonly<Record<NestedCevName | "ou-cev" | "cir-cev", Member>> = {
  ou: { title: "Ornstein-Uhlenbeck (Vasicek) model", equation: "dr = (a1 r + a2) dt + b dW", base: "ou", gamma: 0 },
  "square-root": {
    title: "Square-root (CIR) model",
    equation: "dr = (a1 r + a2) dt + b √r dW",
    base: "cir",
    gamma: 0.5,
  },
  "ahn-gao": {
    title: "Ahn-Gao model",
    equation: "dr = ((b² - a2) r² - a1 r) dt + b r^1.5 dW",
    base: "cir",
    gamma: 1.5,
  },
  "ou-cev": {
    title: "OU-CEV model",
    equation: "dx = (a1 x + a2) dt + b dW for x = r^(1-gamma) / |1-gamma|",
    base: "ou",
  },
  "cir-cev": {
    title: "CIR-CEV model",
    equation: "dx = (a1 x + a2) dt + b √x dW for x = (r^(1-gamma) / (1-gamma))² / 4",
    base: "cir",
  },
  merton: {
    title: "Merton model",
    equation: "dr = a2 dt + b dW",
    base: "ou",
    gamma: 0,
    restriction: { free: ["a2", "b"], coefficients: ({ a2, b }) => ({ a1: 0, a2, b }) },
  },
  "cir-vr": {
    title: "CIR variable-rate model",
    equation: "dr = b r^1.5 dW",
    base: "cir",
    gamma: 1.5,
    restriction: { free: ["b"], coefficients: ({ b }) => ({ a1: 0, a2: b * b, b }) },
  },
  cev: {
    title: "Constant-elasticity model",
    equation: "dr = a1 r dt + b r^gamma dW",
    base: "cir",
    restriction: {
      free: ["a1", "b"],
      coefficients: ({ a1, b, gamma }) => ({
        a1: 2 * (1 - gamma) * a1,
        a2: (b * b * (2 * gamma - 1)) / (4 * (gamma - 1)),
        b,
      }),
    },
  },
};

const GAMMA_LIMIT = 10;
const GAMMA: Parameter = {
  name: "gamma",
  lower: -GAMMA_LIMIT,
  upper: GAMMA_LIMIT,
  closed: true,
  description: "elasticity: the rate's volatility is b r^gamma",
};

const ANY_RATE: Interval = [-Infinity, Infinity];
const IDENTITY: Reduction = {
  value: (rate) => rate,
  slope: () => 1,
  curvature: () => 0,
  inverse: (x) => x,
  domain: ANY_RATE,
  rising: true,
  range: ANY_RATE,
};

/** The best `γ` on each side of 1, since a search cannot cross the singularity between them. */
function profileSides(likelihoodAt: (gamma: number) => number): number[] {
  const sides = [
    { start: 0.6, lower: [-GAMMA_LIMIT], upper: [0.999] },
    { start: 1.4, lower: [1.001], upper: [GAMMA_LIMIT] },
  ];
  return sides.map(({ start, ...bounds }) =>
    Number.isFinite(likelihoodAt(start))
      ? minimise(([gamma]) => -likelihoodAt(gamma), [start], { ...bounds, tolerance: 1e-5 }).x[0]
      : start,
  );
}

export function cevFamilyModel(name: keyof typeof MEMBERS): ReducibleModel {
  const { title, equation, gamma, restriction } = MEMBERS[name];
  const base: BaseProcess = baseProcess(MEMBERS[name].base);
  const free = restriction?.free ?? (["a1", "a2", "b"] as const);
  const parameters = [...free.map((key) => coefficientParameters(base)[key]), ...(gamma === undefined ? [GAMMA] : [])];
  const coefficients = restriction?.coefficients ?? (({ a1, a2, b }: ParameterValues) => ({ a1, a2, b }));
  const reduction = (values: ParameterValues): Reduction =>
    gamma === 0 ? IDENTITY : cevReduction(base, gamma ?? values.gamma);
  const reduce = (values: ParameterValues, series: RateSeries): ReducedSeries =>
    gamma === 0
      ? { x: series.rates, logSlopes: new Float64Array(series.rates.length) }
      : reduceByCev(base, series, gamma ?? values.gamma);
  const validate = (values: ParameterValues): void => requireElasticity(gamma ?? values.gamma);
  const guess = (data: Panel, { index, random, fixed }: Attempt): ParameterValues[] => {
    const series = rateSeries(data);
    const held = restriction ? { a1: 0, a2: 0, b: fixed.b } : fixed;
    const at = (value: number): Regression => regress(base, series, reduce({ gamma: value }, series), held);
    const known: number | undefined = gamma ?? fixed.gamma;
    if (known !== undefined) requireElasticity(known);
    const explored = (): number[] =>
      index > 0 ? [1 + (index % 2 ? -1 : 1) * random.uniform()] : profileSides((value) => at(value).logLikelihood);
    return (known === undefined ? explored() : [known]).map((value) => {
      const found: ParameterValues = { ...at(value).coefficients, gamma: value };
      return Object.fromEntries(parameters.map((parameter) => [parameter.name, found[parameter.name]]));
    });
  };
  const schedule = (values: ParameterValues): Schedule => constantSchedule(reduction(values));
  const domain = gamma === 0 ? ANY_RATE : POSITIVE;
  const notes = [`The model is ${equation}.`];
  const shared = rateModel({
    name,
    title,
    notes,
    parameters,
    base,
    domain,
    coefficients,
    schedule,
    reduce,
    guess,
    validate,
  });
  const model: ReducibleModel = {
    ...shared,
    warnings: (values, data) => [
      ...(values.gamma < 0 ? ["gamma is negative: in these data volatility falls as the rate rises."] : []),
      ...(shared.warnings?.(values, data) ?? []),
    ],
    at(values) {
      checkValues(parameters, values);
      validate(values);
      return diffusionOf(base, coefficients(values), reduction(values));
    },
  };
  return withRecipe(model, name, {});
}

/**
 * The diffusion with volatility `b r^γ` that reduces to an Ornstein-Uhlenbeck process. One fit covers both sides of
 * `γ = 1`.
 *
 * @example ouCev().at((await fit(ouCev(), rates)).parameters).drift(5)
 */
export function ouCev(): ReducibleModel {
  return cevFamilyModel("ou-cev");
}

/**
 * The diffusion with volatility `b r^γ` that reduces to a CIR process. One fit covers both sides of `γ = 1`.
 *
 * @example await fit(cirCev(), rates, { fixed: { gamma: 1.25 } })
 */
export function cirCev(): ReducibleModel {
  return cevFamilyModel("cir-cev");
}

/**
 * One of the classic short-rate models that OU-CEV and CIR-CEV contain. Only `merton` and `ou` take negative rates.
 *
 * @example likelihoodRatioTest(await fit(nestedCev("ahn-gao"), rates), await fit(cirCev(), rates))
 */
export function nestedCev(name: NestedCevName): ReducibleModel {
  if (Object.hasOwn(MEMBERS, name)) return cevFamilyModel(name);
  throw new InputError(`There is no nested model "${name}". The models are: ${Object.keys(MEMBERS).join(", ")}.`);
}
