import { InputError, requireNonNegative, requireVector } from "../../errors.js";
import {
  numberedParameters,
  readNumbered,
  writeNumbered,
  type Parameter,
  type ParameterValues,
} from "../../estimation/parameters.js";
import { tabulate, type Matrix, type Vector } from "../../numerics/matrix.js";

/**
 * The factors follow `dZ = K (θ - Z) dt + diag(σ Z^α) dW` under the pricing measure, and the state price density is
 * `e^(-βt) (1 + ΣZ)`: equations (2.4) and (3.1) of Ramnarayan (2019).
 */
export interface LinearRationalCoefficients {
  readonly K: Matrix;
  readonly theta: Vector;
  readonly sigma: Vector;
  /** By default ½ for each factor: the square-root model. */
  readonly alpha?: Vector;
  /** The extended price of risk is `δ Z^(1-α)`. By default 0. */
  readonly delta?: Vector;
  /** By default the least value that keeps the short rate from being negative. */
  readonly beta?: number;
}

export type Coefficients = Required<LinearRationalCoefficients>;

/** The terms whose maximum is the non-negativity bound (2.8): `1ᵀKθ`, then minus each column sum of `K`. */
export function boundTerms({ K, theta }: Pick<Coefficients, "K" | "theta">): number[] {
  const terms = [0];
  for (let j = 0; j < theta.length; j++) {
    let column = 0;
    for (let i = 0; i < theta.length; i++) column += K[i][j];
    terms[0] += column * theta[j];
    terms.push(-column);
  }
  return terms;
}

export function withDefaults(given: LinearRationalCoefficients): Coefficients {
  const { K, theta, sigma, alpha = theta.map(() => 0.5), delta = theta.map(() => 0) } = given;
  return { K, theta, sigma, alpha, delta, beta: given.beta ?? Math.max(...boundTerms(given)) };
}

export function checkCoefficients(given: LinearRationalCoefficients): void {
  const n = given.theta.length;
  if (n === 0 || given.K.length !== n)
    throw new InputError(`K must have one row for each of the ${n} entries of theta.`);
  given.K.forEach((row, i) => requireVector(`row ${i + 1} of K`, row, n));
  const { theta, sigma, alpha, delta, beta } = withDefaults(given);
  for (const [name, vector] of Object.entries({ theta, sigma, alpha, delta })) requireVector(name, vector, n);
  requireVector("beta", [beta], 1);
  sigma.forEach((value, i) => requireNonNegative(`sigma${i + 1}`, value));
  alpha.forEach((value, i) => {
    if (!(value > 0 && value < 1))
      throw new InputError(`alpha${i + 1} must be above 0 and below 1, but it is ${value}.`);
  });
}

/** Built once, since a search reads them at every trial. */
const entryNames: string[][] = [];

/** From ten factors on, an underscore keeps the two indices apart. */
export function entryName(row: number, column: number): string {
  return ((entryNames[row] ??= [])[column] ??= `K${row + 1}${row >= 9 ? "_" : ""}${column + 1}`);
}

/** The parameters that are estimated, with `K` lower bidiagonal as in section 3.1. */
export function parameterList(factors: number, cev: boolean, thetaLimit: number): Parameter[] {
  return [
    ...numberedParameters("alpha", cev ? factors : 0, { lower: 0, upper: 1, description: "CEV exponent" }),
    ...numberedParameters("sigma", factors, { lower: 0, scale: 0.1, description: "volatility" }),
    ...numberedParameters("theta", factors, {
      lower: -thetaLimit,
      upper: thetaLimit,
      closed: true,
      scale: 0.3,
      description: "long-run mean under the pricing measure",
    }),
    ...tabulate(factors, (i) => ({ name: entryName(i, i), lower: 0, scale: 0.1, description: "mean reversion" })),
    ...tabulate(factors - 1, (i) => ({
      name: entryName(i + 1, i),
      scale: 0.1,
      description: "cross-factor mean reversion",
    })),
    ...numberedParameters("delta", factors, { scale: 1, description: "price of risk" }),
    { name: "noise", lower: 0, scale: 1e-4, description: "standard deviation of measurement errors" },
  ];
}

export function readReversion(values: ParameterValues, factors: number): number[][] {
  const K: number[][] = [];
  for (let i = 0; i < factors; i++) {
    K.push([]);
    for (let j = 0; j < factors; j++) K[i].push(j === i || j === i - 1 ? values[entryName(i, j)] : 0);
  }
  return K;
}

export function fromValues(values: ParameterValues, factors: number): Coefficients {
  const read = (stem: string): number[] => readNumbered(values, stem, factors);
  return withDefaults({
    K: readReversion(values, factors),
    theta: read("theta"),
    sigma: read("sigma"),
    alpha: "alpha1" in values ? read("alpha") : undefined,
    delta: read("delta"),
    beta: values.beta,
  });
}

export function toValues({ K, theta, sigma, alpha, delta }: Coefficients, cev: boolean): Record<string, number> {
  const values = {
    ...writeNumbered("alpha", cev ? alpha : []),
    ...writeNumbered("sigma", sigma),
    ...writeNumbered("theta", theta),
  };
  K.forEach((row, i) => (values[entryName(i, i)] = row[i]));
  K.slice(1).forEach((row, i) => (values[entryName(i + 1, i)] = row[i]));
  return { ...values, ...writeNumbered("delta", delta) };
}
