import { InputError } from "../../errors.js";
import { legendreRule } from "../../numerics/integration.js";
import { logAddExp, swapTails, type LogTails } from "../../numerics/log-space.js";
import { normalCdf, normalLogTails, normalScore } from "../../numerics/normal.js";
import type { Random } from "../../numerics/random.js";
import { linspace } from "../../numerics/statistics.js";
import { requireScores, tailsOf, withEdges, type Copula, type TailDependence } from "./copula.js";
import { distribution, draw, jointSurvival, logDensity, shapeOf } from "./joe-clayton.js";

export function logistic(logit: number): number {
  return 1 / (1 + Math.exp(-logit));
}

export function logit(probability: number): number {
  return Math.log(probability) - Math.log1p(-probability);
}

/** The log density, from the logits of the tail dependences. Unchecked, for the inner loop of a likelihood. */
export function sjcLogDensity(u: LogTails, v: LogTails, upper: number, lower: number): number {
  const mirrored = logDensity(swapTails(u), swapTails(v), shapeOf(lower, upper));
  return logAddExp(logDensity(u, v, shapeOf(upper, lower)), mirrored) - Math.LN2;
}

interface HoeffdingPoint {
  readonly u: LogTails;
  readonly v: LogTails;
  readonly independent: number;
  readonly weight: number;
}

let hoeffdingGrid: readonly HoeffdingPoint[] | undefined;

/**
 * A covariance is the integral of `C(Φ(x), Φ(y)) - Φ(x) Φ(y)` over the plane. Strong dependence puts a crease along
 * the diagonal, so the grid runs along it and away from it, over one of the two equal halves.
 */
function hoeffdingPoints(): readonly HoeffdingPoint[] {
  const [spacing, reach] = [0.5, 8];
  return (hoeffdingGrid ??= legendreRule(20).flatMap(({ at, weight }) =>
    linspace(-6, 6, 1 + 12 / spacing).map((middle) => {
      const [x, y] = [middle - (reach * at) / 2, middle + (reach * at) / 2];
      const independent = normalCdf(x) * normalCdf(y);
      return { u: normalLogTails(x), v: normalLogTails(y), independent, weight: 2 * spacing * reach * weight };
    }),
  ));
}

/** The SJC copula from the logits of its tail dependences. */
export function sjcAtLogits(upper: number, lower: number): Copula {
  const [direct, mirrored] = [shapeOf(upper, lower), shapeOf(lower, upper)];
  const logPdf = (u: number, v: number): number => sjcLogDensity(tailsOf(u), tailsOf(v), upper, lower);
  const drawTails = (random: Random): LogTails[] =>
    random.uniform() < 0.5 ? draw(direct, random) : draw(mirrored, random).map(swapTails);
  return {
    tailDependence: { upper: logistic(upper), lower: logistic(lower) },
    cdf: withEdges((u, v) => {
      const [a, b] = [tailsOf(u), tailsOf(v)];
      return (distribution(a, b, direct) + jointSurvival(swapTails(a), swapTails(b), mirrored)) / 2;
    }),
    pdf: (u, v) => Math.exp(logPdf(u, v)),
    logPdf,
    logPdfAtScores(x, y) {
      requireScores(x, y);
      return sjcLogDensity(normalLogTails(x), normalLogTails(y), upper, lower);
    },
    sample: (random) => drawTails(random).map((tails) => Math.exp(tails.lower)) as [number, number],
    sampleScores: (random) => drawTails(random).map(normalScore) as [number, number],
    correlation() {
      let total = 0;
      // Mirroring both variables leaves their correlation as it is.
      for (const { u, v, independent, weight } of hoeffdingPoints())
        total += weight * ((distribution(u, v, direct) + distribution(u, v, mirrored)) / 2 - independent);
      return total;
    },
  };
}

/**
 * Patton's symmetrised Joe-Clayton copula: the equal mixture of a Joe-Clayton copula and a mirrored one. Its
 * parameters are its two tail dependences, and it is symmetric when they are equal.
 *
 * @example sjcCopula({ upper: 0.4, lower: 0.2 }).correlation()
 */
export function sjcCopula({ upper, lower }: TailDependence): Copula {
  for (const [name, value] of Object.entries({ upper, lower })) {
    if (!(value > 0 && value < 1))
      throw new InputError(`The ${name} tail dependence must lie strictly between 0 and 1, but it is ${value}.`);
  }
  return { ...sjcAtLogits(logit(upper), logit(lower)), tailDependence: { upper, lower } };
}
