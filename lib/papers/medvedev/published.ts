import type { ParameterValues } from "../../estimation/parameters.js";
import type { Matrix } from "../../numerics/matrix.js";

const NO_PRICE_OF_RISK = { lambda1: 0, lambda2: 0, lambda3: 0 };

/** The paper's parameter table, which it takes from Dai and Singleton (2000), for `bdfs()` and `chen()`. */
export const publishedEstimates: Readonly<Record<"bdfs" | "chen", ParameterValues>> = {
  bdfs: {
    kappa1: 2.05,
    kappa2: 0.0523,
    kappa3: 0.602,
    theta2: 0.14,
    theta3: 0.000156,
    zeta: 0.000113,
    sigma13: 3.533836,
    sigma33: 0.007197,
    ...NO_PRICE_OF_RISK,
  },
  chen: {
    kappa1: 2.19,
    kappa2: 0.0757,
    kappa3: 1.24,
    theta2: 0.0416,
    theta3: 0.000206,
    sigma22: 0.050299,
    sigma33: 0.019824,
    ...NO_PRICE_OF_RISK,
  },
};

/** The stationary covariances of the factors as the paper prints them, errors included. */
export const printedCovariances: Readonly<Record<"bdfs" | "chen", Matrix>> = {
  bdfs: [
    [0.001567, 0.001053, 1.88e-6],
    [0.001053, 0.002161, 0],
    [1.88e-6, 0, 6.71e-9],
  ],
  chen: [
    [0.000719, 0.000672, 0],
    [0.000672, 0.000695, 0],
    [0, 0, 3.26e-7],
  ],
};
