import { InputError } from "../../errors.js";
import { integrateLine } from "../../numerics/integration.js";
import { normalCdf, normalScore } from "../../numerics/normal.js";
import type { Random } from "../../numerics/random.js";
import { requireScores, tailsOf, withEdges, type Copula } from "./copula.js";

/**
 * `P(X < x, Y < y)`. Its derivative in the correlation is the joint density, which is integrated up from -1 in
 * `t = atanh ρ`. All terms are then positive, so a small probability keeps its digits.
 */
function bivariateNormal(x: number, y: number, rho: number): number {
  const integrand = (s: number): number => {
    const t = Math.atanh(rho) - Math.exp(s);
    if (t < -300) return 0;
    const exponent = ((x + y) ** 2 * (1 + Math.exp(-2 * t)) + (x - y) ** 2 * (1 + Math.exp(2 * t))) / 8;
    return Math.exp(s - exponent) / (2 * Math.PI * Math.cosh(t));
  };
  return Math.max(0, normalCdf(Math.min(x, y)) - normalCdf(-Math.max(x, y))) + integrateLine(integrand, 0, 1);
}

/**
 * The copula of two normal variables with correlation `rho`. It has no tail dependence, which makes it the baseline.
 *
 * @example gaussianCopula(0.3).pdf(0.99, 0.99)
 */
export function gaussianCopula(rho: number): Copula {
  if (!(Math.abs(rho) < 1)) throw new InputError(`A correlation must lie strictly between -1 and 1, but it is ${rho}.`);
  const rest = (1 - rho) * (1 + rho);
  const logPdfAtScores = (x: number, y: number): number => {
    requireScores(x, y);
    return -0.5 * (Math.log(rest) + (y - rho * x) ** 2 / rest - y * y);
  };
  const score = (probability: number): number => normalScore(tailsOf(probability));
  const logPdf = (u: number, v: number): number => logPdfAtScores(score(u), score(v));
  const sampleScores = (random: Random): [number, number] => {
    const x = random.normal();
    return [x, rho * x + Math.sqrt(rest) * random.normal()];
  };
  return {
    tailDependence: { upper: 0, lower: 0 },
    cdf: withEdges((u, v) => bivariateNormal(score(u), score(v), rho)),
    pdf: (u, v) => Math.exp(logPdf(u, v)),
    logPdf,
    logPdfAtScores,
    sample: (random) => sampleScores(random).map(normalCdf) as [number, number],
    sampleScores,
    correlation: () => rho,
  };
}
