// The simulated inputs of the benchmarks.
import {
  linspace,
  logLikelihood,
  lrCev,
  lrsq,
  simulate,
  vasicek,
  type Model,
  type ParameterValues,
  type Specification,
} from "termlab";
import { TABLE_4_2, TABLE_B_1 } from "termlab/papers/ramnarayan";

function simulated(
  model: Model,
  parameters: ParameterValues,
  columns: number[],
  rows: number,
  dt: number,
): Specification {
  return { model, parameters, data: simulate(model, parameters, { columns, rows, dt }).data };
}

/** Tokwe's three-factor Vasicek model, or its first factors. */
export function vasicekCase(rows = 3000, maturities = [0.25, 0.5, 1, 5], factors = 3): Specification {
  const all = {
    kappa1: 0.6,
    kappa2: 0.3,
    kappa3: 0.7,
    theta1: 0.01,
    theta2: 0.02,
    theta3: 0.04,
    sigma1: 0.02,
    sigma2: 0.05,
    sigma3: 0.03,
  };
  const kept = Object.fromEntries(Object.entries(all).filter(([name]) => Number(name.at(-1)) <= factors));
  return simulated(vasicek({ factors, riskNeutral: true }), { ...kept, noise: 0.001 }, maturities, rows, 0.01);
}

/** Ramnarayan's three-factor CEV model, on swaps that pay once a year. */
export function swapCase(rows = 897, maturities = [2, 5, 7, 10, 15, 20]): Specification {
  return simulated(lrCev(), TABLE_B_1.truth, maturities, rows, 1 / 252);
}

/** Runs models of other sizes first, so that the engine cannot specialise on one alone. */
export function loadOtherSizes(): void {
  const oneFactor = { sigma1: 0.3, theta1: 0.5, K11: 0.2, delta1: 0, noise: 1e-4 };
  const others = [
    vasicekCase(500, [1, 5], 1),
    vasicekCase(500, linspace(1, 8, 8), 2),
    simulated(lrsq({ factors: 1 }), oneFactor, [2, 10], 500, 1 / 252),
    { ...swapCase(200, [1, 2, 5, 10]), model: lrsq(), parameters: TABLE_4_2.squareRoot.parameters },
  ];
  for (const other of others) for (let call = 0; call < 300; call++) logLikelihood(other);
}
