import { maturitiesOf, rowValues, type Panel } from "../../data/panel.js";
import { InputError } from "../../errors.js";
import type { Attempt } from "../../estimation/model.js";
import type { ParameterValues } from "../../estimation/parameters.js";
import { apply, solve, tabulate, type Matrix, type Vector } from "../../numerics/matrix.js";
import { minimise, type Minimum } from "../../numerics/minimise.js";
import { rememberLast } from "../../numerics/remember.js";
import { mean, present, quantile, sum } from "../../numerics/statistics.js";
import { entryName, toValues, withDefaults } from "./coefficients.js";
import { impliedState, swapLegs, swapMeasurement, type Pricing, type SwapLegs } from "./swaps.js";

const SAMPLED_ROWS = 40;
const CANDIDATES = 300;
const KEPT = 30;
const SAFE_WEIGHT = 0.4;

/** Rows spread over the sample, each with the next usable row, from which to measure volatility. */
interface Sample {
  readonly maturities: Vector;
  readonly payments: number;
  readonly admissible: boolean;
  readonly pairs: readonly { readonly today: Vector; readonly next: Vector; readonly years: number }[];
}

function drawSample(data: Panel, factors: number, payments: number, admissible: boolean): Sample {
  const usable = [...data.steps.keys()].filter((t) => present(rowValues(data, t)).length >= factors);
  if (usable.length < 2)
    throw new InputError(`Too few rows: at least two need a quote for each of ${factors} factors.`);
  const count = Math.min(SAMPLED_ROWS, usable.length - 1);
  const pairs = tabulate(count, (k) => {
    const position = Math.round((k * (usable.length - 2)) / Math.max(1, count - 1));
    const [t, after] = [usable[position], usable[position + 1]];
    return {
      today: rowValues(data, t),
      next: rowValues(data, after),
      years: sum(data.steps.subarray(t + 1, after + 1)),
    };
  });
  return { maturities: maturitiesOf(data.columns), payments, admissible, pairs };
}

function bidiagonal(reversions: Vector, pulls: Vector): Matrix {
  return reversions.map((reversion, i) =>
    reversions.map((_, j) => (j === i ? reversion : j === i - 1 ? -pulls[j] : 0)),
  );
}

/**
 * What is left when each sampled row chooses its own factors: the root mean square error, and by how much the weights
 * of the longest bonds, `(1 + Σθ) / (1 + ΣZ)`, fall short of a safe size. As a weight nears zero the factors explode.
 * In an admissible model, negative factors count as a shortfall too.
 */
function misfit(
  pricing: Pricing,
  { pairs, maturities, payments, admissible }: Sample,
): { error: number; shortfall: number } {
  const legs = swapLegs(pricing, maturities, payments);
  const [measure, out, point] = [swapMeasurement(legs), new Float64Array(legs.count), new Float64Array(legs.factors)];
  const level = 1 + sum(pricing.theta);
  let [total, spare, shortfall] = [0, 0, 0];
  for (const { today } of pairs) {
    const state = impliedState(legs, today, 2);
    if (!state) return { error: Infinity, shortfall };
    for (let i = 0; i < legs.factors; i++) {
      point[i] = state[i];
      if (admissible && state[i] < 0) shortfall += 30 * state[i] ** 2;
    }
    measure(point, out);
    spare -= legs.factors;
    for (let a = 0; a < legs.count; a++) {
      if (Number.isNaN(today[a])) continue;
      total += (today[a] - out[a]) ** 2;
      spare++;
    }
    shortfall += Math.max(0, SAFE_WEIGHT - level / (1 + sum(state))) ** 2;
  }
  return { error: Math.sqrt(total / Math.max(1, spare)) + 1e-6, shortfall };
}

/** The admissible model with all terms of the bound tied, and all the drift at zero given to the first factor. */
function roomiestAdmissible(beta: number, reversions: Vector): Pricing {
  const K = bidiagonal(
    reversions,
    reversions.map((reversion) => reversion + beta),
  );
  const drift = reversions.map((_, i) => (i === 0 ? beta : 0));
  return { K, theta: solve(K, drift) ?? drift, beta };
}

/** The search from the prior is the same for every start of a fit. */
const fromPrior = rememberLast<Minimum>();

/**
 * A bond price is `e^(-βτ)` times a free mixture of 1 and each `e^(-Kᵢᵢτ)`, so the shapes of the curves determine
 * `β` and the diagonal of `K`, and nothing else. A weak prior keeps them sensible where the curves say little.
 */
function fitShape(
  sample: Sample,
  factors: number,
  { index, random, fixed }: Attempt,
): { beta: number; reversions: number[]; noise: number } {
  const longest = sample.maturities.indexOf(Math.max(...sample.maturities));
  const longRates = present(sample.pairs.map(({ today }) => today[longest]));
  const level = Math.max(
    0.01,
    1.2 * quantile(longRates.length > 0 ? longRates : sample.pairs.flatMap(({ today }) => today), 0.5),
  );
  const prior = [level, ...tabulate(factors, (i) => 0.08 * 10 ** (i / Math.max(2, factors - 1)))].map(Math.log);
  const held = [undefined, ...tabulate(factors, (i): number | undefined => fixed[entryName(i, i)])];
  const read = (logs: Vector): number[] => logs.map((log, i) => held[i] ?? Math.exp(log));
  const misfitAt = (logs: Vector): ReturnType<typeof misfit> => {
    const [beta, ...reversions] = read(logs);
    const any = { beta, K: bidiagonal(reversions, reversions), theta: reversions.map(() => 0.3) };
    return misfit(sample.admissible ? roomiestAdmissible(beta, reversions) : any, sample);
  };
  const objective = (logs: Vector): number => {
    const { error, shortfall } = misfitAt(logs);
    return Math.log(error) + 3 * shortfall + 0.01 * sum(logs.map((log, i) => (log - prior[i]) ** 2));
  };
  const search = (start: Vector): Minimum =>
    minimise(objective, start, { tolerance: 1e-5, maxIterations: 30, sizes: (logs) => logs.map(() => 0.5) });
  const quotes = sample.pairs.flatMap(({ today }) => today.map((quote) => (Number.isNaN(quote) ? Infinity : quote)));
  const key = [sample.payments, Number(sample.admissible), sample.maturities.length, ...sample.maturities, ...quotes];
  const usual = fromPrior([factors, ...held.map((speed) => speed ?? Infinity), ...key], () => search(prior));
  const other = search(prior.map((log, i) => log + (i === 0 ? 0.5 : 0) + (index === 0 ? 0 : 0.5 * random.normal())));
  const { x } = other.value < usual.value ? other : usual;
  const [beta, ...reversions] = read(x);
  const pinned = sample.admissible || reversions.some((_, i) => entryName(i, i) in fixed);
  return {
    beta,
    reversions: pinned ? reversions : inOrder(reversions, Math.max(0, index - 1)),
    noise: misfitAt(x).error,
  };
}

/**
 * Every order of the speeds gives the same curves, but other dynamics and its own maximum. Order 0 is the rising one,
 * and the following numbers go through all the others.
 */
function inOrder(speeds: Vector, order: number): number[] {
  const left = speeds.toSorted((a, b) => a - b);
  let rest = order;
  return speeds.map(() => {
    const position = rest % left.length;
    rest = Math.floor(rest / left.length);
    return left.splice(position, 1)[0];
  });
}

/** Random values for the rest of `K` and for `θ`, such that the bound (2.8) is exactly `β`. */
function drawPricing(beta: number, reversions: Vector, { random, fixed }: Attempt, admissible: boolean): Pricing {
  const onIdentity = random.uniform() < 0.5;
  const pulls = reversions.map((reversion) => (reversion + beta) * (onIdentity ? 1 : random.uniform()));
  const K = bidiagonal(
    reversions,
    pulls.map((pull, j) => -(fixed[entryName(j + 1, j)] ?? -pull)),
  );
  if (admissible) {
    const shares = reversions.map(() => random.uniform() ** 3);
    const drift = shares.map((share) => (beta * share) / sum(shares));
    return { K, theta: solve(K, drift) ?? drift, beta };
  }
  const theta = reversions.map((_, i) => fixed[`theta${i + 1}`] ?? 0.4 * Math.exp(0.8 * random.normal()));
  const last = theta.findLastIndex((_, i) => !(`theta${i + 1}` in fixed));
  if (last >= 0) theta[last] += (beta - sum(apply(K, theta))) / sum(K.map((row) => row[last]));
  return { K, theta, beta };
}

/** The factors at each of these rows. Null unless all are determined. */
function impliedStates(legs: SwapLegs, rows: Matrix): number[][] | null {
  const states: number[][] = [];
  for (const row of rows) {
    const state = impliedState(legs, row, 1);
    if (!state) return null;
    states.push(state);
  }
  return states;
}

/** A pricing draw, with its factors at the sampled rows. The fewer of those are negative, the more plausible it is. */
interface Draw {
  readonly pricing: Pricing;
  readonly legs: SwapLegs;
  readonly states: Matrix;
  readonly negative: number;
}

function assess(pricing: Pricing, { maturities, payments, pairs }: Sample): Draw[] {
  const legs = swapLegs(pricing, maturities, payments);
  const states = impliedStates(
    legs,
    pairs.map(({ today }) => today),
  );
  let negative = 0;
  for (const state of states ?? []) for (const level of state) if (level <= 0) negative++;
  return states ? [{ pricing, legs, states, negative }] : [];
}

/** The square-root volatilities of a draw's factors, from their moves to the following rows. */
function volatilities({ legs, states }: Draw, { pairs }: Sample): number[] | undefined {
  const after = impliedStates(
    legs,
    pairs.map(({ next }) => next),
  );
  return after?.[0].map((_, i) => {
    const variance = mean(pairs.map(({ years }, k) => (after[k][i] - states[k][i]) ** 2 / years));
    return Math.max(1e-3, Math.sqrt(variance / mean(states.map((state) => Math.abs(state[i])))));
  });
}

/** Candidate starts that all price the sampled curves well, and that differ in how they split them into factors. */
export function guessLinearRational(
  data: Panel,
  attempt: Attempt,
  { factors, payments, cev, admissible }: { factors: number; payments: number; cev: boolean; admissible: boolean },
): ParameterValues[] {
  const sample = drawSample(data, factors, payments, admissible);
  const { beta, reversions, noise } = fitShape(sample, factors, attempt);
  const draws = tabulate(CANDIDATES, () => drawPricing(beta, reversions, attempt, admissible));
  return [...(admissible ? [roomiestAdmissible(beta, reversions)] : []), ...draws]
    .flatMap((pricing) => assess(pricing, sample))
    .sort((a, b) => a.negative - b.negative)
    .slice(0, KEPT)
    .flatMap((draw) => {
      const sigma = volatilities(draw, sample);
      return sigma ? { ...toValues(withDefaults({ ...draw.pricing, sigma }), cev), noise: Math.max(noise, 2e-5) } : [];
    });
}
