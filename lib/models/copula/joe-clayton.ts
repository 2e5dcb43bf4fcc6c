// The Joe-Clayton (BB7) copula. A probability is carried as both its tails in logarithms, since the transforms of
// real rates come closer to 0 and 1 than a double can tell.
import { logAddExp, logOneMinusExp, type LogTails } from "../../numerics/log-space.js";
import type { Random } from "../../numerics/random.js";

/** `k = 1 / log₂(2 - τU)` sets the upper tail, and `g = -1 / log₂ τL` the lower. */
export interface Shape {
  readonly k: number;
  readonly g: number;
}

/** From the logits of the two tail dependences, which stay accurate where the dependences round to 0 or 1. */
export function shapeOf(upperLogit: number, lowerLogit: number): Shape {
  return { k: Math.LN2 / Math.log1p(1 / (1 + Math.exp(upperLogit))), g: Math.LN2 / logAddExp(0, -lowerLogit) };
}

/** Below this logarithm a term's square is lost beside it, and first-order forms avoid its underflow. */
const TINY = -100;

/** `log A`, where `A = 1 - (1 - u)ᵏ`. */
function logPart({ lower, upper }: LogTails, k: number): number {
  return lower < TINY ? Math.log(k) + lower : logOneMinusExp(k * upper);
}

/** `log W`, where `W = (A⁻ᵍ + B⁻ᵍ - 1)^(-1/g)` is the Clayton copula of the two parts. */
function logClayton(logA: number, logB: number, g: number): number {
  const [least, most] = [Math.min(logA, logB), Math.max(logA, logB)];
  return least - Math.log1p(-Math.exp(g * (least - most)) * Math.expm1(g * most)) / g;
}

/** `log(1 - W)`. */
function logRest(u: LogTails, v: LogTails, k: number, logW: number): number {
  return k * Math.max(u.upper, v.upper) < TINY ? logAddExp(k * u.upper, k * v.upper) : logOneMinusExp(logW);
}

export function logDensity(u: LogTails, v: LogTails, { k, g }: Shape): number {
  const [logA, logB] = [logPart(u, k), logPart(v, k)];
  const logW = logClayton(logA, logB, g);
  const rest = logRest(u, v, k, logW);
  const gap = Math.exp(rest);
  const last = k === 1 ? Math.log1p(g) + rest : Math.log(k * (1 + g) * gap + (k - 1) * (1 - gap));
  return (1 + 2 * g) * logW - (1 + g) * (logA + logB) + (k - 1) * (u.upper + v.upper) + (1 / k - 2) * rest + last;
}

/** `C(u, v) = 1 - (1 - W)^(1/k)`. */
export function distribution(u: LogTails, v: LogTails, { k, g }: Shape): number {
  return -Math.expm1(logRest(u, v, k, logClayton(logPart(u, k), logPart(v, k), g)) / k);
}

/** The probability that both exceed `u` and `v`, arranged so that it keeps its digits when either is near 1. */
export function jointSurvival(u: LogTails, v: LogTails, { k, g }: Shape): number {
  const [high, low] = u.upper < v.upper ? [u, v] : [v, u];
  const [logA, logB] = [logPart(high, k), logPart(low, k)];
  // log(B - W), which is what the higher of the two adds to 1 - W.
  const logExtra =
    k * high.upper < TINY
      ? k * high.upper + (1 + g) * logB
      : logB + logOneMinusExp(Math.log1p(-Math.exp(g * (logB - logA)) * Math.expm1(g * logA)) / -g);
  return Math.exp(high.upper) - Math.exp(low.upper) * Math.expm1(logAddExp(0, logExtra - k * low.upper) / k);
}

/** The logarithm of a gamma variable, which underflows for a small shape and is its own mean for a vast one. */
function logGammaDraw(logShape: number, random: Random): number {
  if (logShape > 70) return logShape;
  const shape = Math.exp(logShape);
  return Math.log(random.gamma(shape + 1)) + Math.log(random.uniform()) / shape;
}

/** The logarithm of a Sibuya variable: a geometric one whose chance of success is Beta(1/k, 1 - 1/k). */
function logSibuyaDraw(k: number, random: Random): number {
  if (k === 1) return 0;
  const logOdds = logGammaDraw(-Math.log(k), random) - logGammaDraw(Math.log1p(-1 / k), random);
  const exponential = -Math.log(random.uniform());
  return logOdds < TINY ? Math.log(exponential) - logOdds : Math.log1p(Math.floor(exponential / logAddExp(0, logOdds)));
}

/** An exact draw by Marshall and Olkin's method: two exponentials share a frailty, a Sibuya sum of gamma variables. */
export function draw({ k, g }: Shape, random: Random): LogTails[] {
  const logFrailty = logGammaDraw(logSibuyaDraw(k, random) - Math.log(g), random);
  return [0, 1].map(() => {
    const logRatio = Math.log(-Math.log(random.uniform())) - logFrailty;
    const logA = -logAddExp(0, logRatio) / g;
    const upper = (logRatio < TINY ? logRatio - Math.log(g) : logOneMinusExp(logA)) / k;
    return { lower: logA < TINY ? logA - Math.log(k) : logOneMinusExp(upper), upper };
  });
}
