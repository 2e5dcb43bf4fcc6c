import { writeNumbered } from "../../../lib/estimation/parameters.js";
import { afns } from "../../../lib/models/gaussian/afns.js";
import { vasicek } from "../../../lib/models/gaussian/vasicek.js";
import { CDR_ESTIMATES } from "../../../lib/papers/tokwe/published.js";
import { reference } from "../../support/check.js";

export const expected = reference("gaussian");

/** The lists of a reference case as named parameters. */
export function named(lists, ...stems) {
  return Object.assign({}, ...stems.map((stem) => writeNumbered(stem, lists[stem])));
}

export const paper = { ...named(expected.vasicek, "kappa", "theta", "sigma"), noise: expected.vasicek.noise };

const shared = { sigma21: -0.004, sigma31: 0.01, sigma32: -0.008 };
const pulls = { kappa12: 0.1, kappa13: -0.05, kappa21: -0.2, kappa23: 0.1, kappa31: 0.3, kappa32: 0.02 };
const { kappa1, kappa2, kappa3, ...pricing } = CDR_ESTIMATES;

/** One model of each kind, with parameters. */
export const CASES = [
  { name: "Vasicek", model: vasicek({ riskNeutral: true }), parameters: paper },
  {
    name: "correlated Vasicek",
    model: vasicek({ correlated: true }),
    parameters: { ...paper, ...shared, kappa1: 0.02, lambda1: -0.3, lambda2: 0.1, lambda3: -0.2 },
  },
  { name: "AFNS", model: afns(), parameters: { ...pricing, kappa1, kappa2, kappa3, noise: 0.001 } },
  {
    name: "correlated AFNS",
    model: afns({ correlated: true }),
    parameters: { ...CDR_ESTIMATES, ...shared, ...pulls, noise: 0.001 },
  },
  {
    name: "AFNS without a price of risk",
    model: afns({ riskNeutral: true }),
    parameters: { ...pricing, noise: 0.001 },
  },
];
