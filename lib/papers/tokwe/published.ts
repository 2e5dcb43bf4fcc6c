import type { ParameterValues } from "../../estimation/parameters.js";

/** One column of Table 4.2 or 4.4. */
export interface PublishedRun {
  readonly name: string;
  readonly logLikelihood: number;
  readonly parameters: ParameterValues;
}

/** Section 4.1: thirty years in steps of 0.01, with four yields. */
export const DESIGN: { readonly columns: readonly number[]; readonly rows: number; readonly dt: number } = {
  columns: [0.25, 0.5, 1, 5],
  rows: 3000,
  dt: 0.01,
};

/** The one-factor Vasicek model. */
export const TABLE_4_1: Readonly<Record<"truth" | "mean" | "deviation", ParameterValues>> = {
  truth: { kappa1: 0.6, theta1: 0.1, sigma1: 0.02, noise: 0.0001 },
  mean: { kappa1: 0.6003, theta1: 0.1, sigma1: 0.0202, noise: 0.0001 },
  deviation: { kappa1: 0.0007, theta1: 0, sigma1: 0.0009, noise: 0 },
};

function runs(names: readonly string[], columns: readonly (readonly number[])[]): PublishedRun[] {
  return columns.map(([logLikelihood, ...values], k) => ({
    name: k === 0 ? "Truth" : `Run ${k}`,
    logLikelihood,
    parameters: Object.fromEntries(names.map((name, i) => [name, values[i]])),
  }));
}

/** The three-factor Vasicek model: the true parameters, then seven runs. Run 6's noise is as printed. */
export const TABLE_4_2: readonly PublishedRun[] = runs(
  ["kappa1", "kappa2", "kappa3", "theta1", "theta2", "theta3", "sigma1", "sigma2", "sigma3", "noise"],
  [
    [2386322, 0.6, 0.3, 0.7, 0.01, 0.02, 0.04, 0.02, 0.05, 0.03, 0.001],
    [2386322, 0.420892, 0.385128, 0.682629, 0.009316, 0.051577, 0.009174, 0.037241, 0.034889, 0.034432, 0.001],
    [2386318, 0.401544, 0.180147, 0.676115, 0.03112, 0.010588, 0.028338, 0.05049, 0.001444, 0.035194, 0.001],
    [2386316, 0.449136, 0.389024, 0.694639, 0.032404, 0.000281, 0.03738, 0.029934, 0.042366, 0.033131, 0.001],
    [2386321, 0.368763, 0.411483, 0.683725, 0.007067, 0.014269, 0.04873, 0.021116, 0.046497, 0.034379, 0.001],
    [2386216, 0.004846, 0.39115, 0.623222, 0.000192, 0.004163, 0.070893, 0.001014, 0.046837, 0.039969, 0.001],
    [2386322, 0.658336, 0.396464, 0.659439, 0.02137, 0.021827, 0.027284, 0.019496, 0.050411, 0.030524, 0.00993],
    [2386321, 0.67835, 0.406237, 0.348437, 0.022176, 0.024996, 0.022883, 0.034857, 0.049291, 0.012095, 0.001],
  ],
);

/** The mean and standard deviation of the short rate after 0.01 years, for each column of Table 4.2. */
export const TABLE_4_3: Readonly<Record<"mean" | "standardDeviation", readonly number[]>> = {
  mean: [0.07, 0.07007, 0.07005, 0.07007, 0.07007, 0.07525, 0.07048, 0.07006],
  standardDeviation: [0.00615, 0.00614, 0.00614, 0.00614, 0.00614, 0.00614, 0.00619, 0.00614],
};

/** AFNS with no price of risk: the true parameters, then seven runs. */
export const TABLE_4_4: readonly PublishedRun[] = runs(
  ["lambda", "theta1", "theta2", "theta3", "sigma1", "sigma2", "sigma3", "noise"],
  [
    [84796.58, 0.1, 0.17221, 0.18587, 0.06905, 0.04154, 0.03029, 0.0089, 0.0001],
    [84796.41, 0.09589, 0.16743, 0.18547, 0.10142, 0.04112, 0.03066, 0.0107, 0.0001],
    [84796.41, 0.09577, 0.17002, 0.18421, 0.07334, 0.04111, 0.03067, 0.01075, 0.0001],
    [84796.41, 0.09589, 0.1727, 0.18061, 0.08765, 0.04112, 0.03065, 0.0107, 0.0001],
    [84796.41, 0.09589, 0.17408, 0.17992, 0.041765, 0.04112, 0.03066, 0.0107, 0.0001],
    [84796.41, 0.09586, 0.1746, 0.18103, 0.05579, 0.04112, 0.03066, 0.01071, 0.0001],
    [84796.41, 0.09589, 0.17203, 0.18151, 0.06062, 0.04112, 0.03065, 0.0107, 0.0001],
    [84796.41, 0.09592, 0.16169, 0.19121, 0.06276, 0.04113, 0.03065, 0.01069, 0.0001],
  ],
);

/** The independent-factor AFNS estimates of Christensen, Diebold and Rudebusch (2011), on US yields of 1987 to 2002. */
export const CDR_ESTIMATES: ParameterValues = {
  lambda: 0.5975,
  kappa1: 0.0816,
  kappa2: 0.2114,
  kappa3: 1.233,
  theta1: 0.071,
  theta2: -0.0282,
  theta3: -0.0093,
  sigma1: 0.0051,
  sigma2: 0.011,
  sigma3: 0.0264,
};
