import { maturitiesOf, type Column, type Panel } from "../../data/panel.js";
import { InputError, requireCount } from "../../errors.js";
import { readNumbered, type Parameter, type ParameterValues } from "../../estimation/parameters.js";
import { withRecipe } from "../../estimation/recipe.js";
import type { StateSpace, Transition } from "../../filters/state-space.js";
import { diagonal, identity, tabulate } from "../../numerics/matrix.js";
import { guessCir } from "./cir-guess.js";
import { affineModel, softPositive, yieldMap, type AffineModel } from "./model.js";
import { decayIntegral, squareRootBonds, type SquareRoot } from "./square-root.js";

export interface CirOptions {
  /** By default 1. */
  readonly factors?: number;
}

/** The drift and variance of each factor: in the real world, or for prices. */
function processes(values: ParameterValues, factors: number, measure: "real-world" | "pricing"): SquareRoot[] {
  return tabulate(factors, (i) => {
    const [kappa, theta, sigma, lambda] = ["kappa", "theta", "sigma", "lambda"].map((stem) => values[stem + (i + 1)]);
    const reversion = measure === "pricing" ? kappa + sigma * lambda : kappa;
    return { inflow: kappa * theta, reversion, variance: sigma * sigma };
  });
}

function transition(factors: readonly SquareRoot[], dt: number): Transition {
  const n = factors.length;
  const decays = factors.map(({ reversion }) => Math.exp(-reversion * dt));
  const spans = factors.map(({ reversion }) => decayIntegral(reversion, dt));
  const floors = factors.map(({ inflow, variance }, i) => 0.5 * inflow * variance * spans[i] ** 2);
  const slopes = factors.map(({ variance }, i) => variance * decays[i] * spans[i]);
  return {
    mean: { intercept: factors.map(({ inflow }, i) => inflow * spans[i]), matrix: diagonal(decays) },
    covariance(state, out) {
      for (let i = 0; i < n; i++) out[i * n + i] = floors[i] + slopes[i] * state[i];
    },
  };
}

/** The system of `affineModel`, from closed forms. */
function cirSystem(values: ParameterValues, columns: readonly Column[], factors: number): StateSpace {
  const maturities = maturitiesOf(columns);
  const real = processes(values, factors, "real-world");
  const widths = real.map(({ variance }) => ((values.softness ?? 0) * variance) / 12);
  return {
    transition: (dt) => transition(real, dt),
    measurement: yieldMap(squareRootBonds(processes(values, factors, "pricing"), maturities), maturities),
    noiseVariances: columns.map(() => values.noise ** 2),
    confine(state) {
      for (let i = 0; i < factors; i++) state[i] = softPositive(state[i], widths[i]);
    },
  };
}

function warningsAbout(values: ParameterValues, data: Panel, factors: number): string[] {
  const negative = data.values.filter((value) => value < 0).length;
  const touching = processes(values, factors, "real-world").flatMap(({ inflow, variance }, i) =>
    2 * inflow < variance ? `Z${i + 1}` : [],
  );
  return [
    negative > 0 && `${negative} of the yields are negative, which CIR yields never are. Try a Gaussian model.`,
    touching.length > 0 &&
      `The Feller condition 2 kappa theta ≥ sigma² fails for ${touching.join(", ")}. The model stays valid, ` +
        "but such a factor touches zero, where the quasi-likelihood is least accurate.",
  ].filter((warning) => warning !== false);
}

/**
 * The model of Cox, Ingersoll and Ross (1985). The short rate is a sum of independent factors
 * `dZ = κ(θ - Z) dt + σ √Z dW`, and prices use the reversion `κ + σλ`.
 *
 * @example await fit(cir({ factors: 2 }), yields)
 */
export function cir({ factors = 1 }: CirOptions = {}): AffineModel {
  requireCount("factors", factors);
  const parameters = tabulate(factors, (i): Parameter[] => [
    { name: `kappa${i + 1}`, lower: 0, description: "speed of mean reversion" },
    { name: `theta${i + 1}`, lower: 0, description: "long-run mean" },
    { name: `sigma${i + 1}`, lower: 0, description: "volatility, per root of the factor" },
    { name: `lambda${i + 1}`, description: "price of risk, per root of the factor" },
  ]).flat();
  const general = affineModel({
    name: "cir",
    title: `Cox-Ingersoll-Ross model, ${factors} factor${factors > 1 ? "s" : ""}`,
    notes: ["The short rate is the sum of the factors. Prices use the reversion kappaQ = kappa + sigma lambda."],
    states: tabulate(factors, (i) => `Z${i + 1}`),
    parameters,
    starts: 4,
    coefficients: (values) => ({
      K: diagonal(readNumbered(values, "kappa", factors)),
      theta: readNumbered(values, "theta", factors),
      sigma: diagonal(readNumbered(values, "sigma", factors)),
      Gamma: identity(factors),
      phi: tabulate(factors, () => 1),
      priceOfRisk: readNumbered(values, "lambda", factors),
    }),
    initialState(values) {
      const real = processes(values, factors, "real-world");
      return {
        mean: readNumbered(values, "theta", factors),
        covariance: diagonal(real.map(({ inflow, reversion, variance }) => (inflow * variance) / (2 * reversion ** 2))),
      };
    },
    guess: (data, attempt) => guessCir(data, attempt, factors),
    checkData(data) {
      const distinct = new Set(maturitiesOf(data.columns)).size;
      if (distinct >= factors) return;
      throw new InputError(
        `Fewer maturities than factors: ${factors} factors need ${factors} maturities, but there are ${distinct}.`,
      );
    },
    warnings: (values, data) => warningsAbout(values, data, factors),
    derived: (values) =>
      Object.fromEntries(
        processes(values, factors, "pricing").map(({ reversion }, i) => [`kappaQ${i + 1}`, reversion]),
      ),
  });
  const system: AffineModel["system"] = (values, columns) => cirSystem(values, columns, factors);
  return withRecipe({ ...general, system }, "cir", { factors });
}
