import { maturitiesOf, rowValues, type Panel } from "../../data/panel.js";
import { InputError } from "../../errors.js";
import type { Attempt } from "../../estimation/model.js";
import type { ParameterValues } from "../../estimation/parameters.js";
import { addScaled, apply, dot, gram, multiply, pseudoInverse, tabulate, transpose } from "../../numerics/matrix.js";
import type { Vector } from "../../numerics/matrix.js";
import { mean, present, sum } from "../../numerics/statistics.js";
import { yieldMap } from "./model.js";
import { squareRootBonds, type SquareRoot } from "./square-root.js";

const SAMPLED_ROWS = 40;
const CANDIDATES = 12;
const ROUNDS = 4;
const LEAST_INFLOW = 1e-5;

/** Rows that have quotes in the same columns, and so share one regression. */
interface Block {
  readonly maturities: Vector;
  readonly rows: { readonly index: number; readonly yields: Vector }[];
}

/** Pairs of neighbouring rows, spread over the data. Pair `k` is the rows `2k` and `2k + 1` of the blocks. */
interface Sample {
  readonly blocks: readonly Block[];
  /** The time within each pair. */
  readonly years: Vector;
}

function drawSample(data: Panel, factors: number): Sample {
  const usable = [...data.steps.keys()].filter((t) => present(rowValues(data, t)).length >= factors);
  if (usable.length < 2)
    throw new InputError(`Too few rows: at least two need a quote for each of ${factors} factors.`);
  const count = Math.min(SAMPLED_ROWS, usable.length - 1);
  const pairs = tabulate(count, (k) => {
    const position = Math.round((k * (usable.length - 2)) / Math.max(1, count - 1));
    return usable.slice(position, position + 2);
  });
  const blocks = new Map<string, Block>();
  pairs.flat().forEach((t, index) => {
    const row = rowValues(data, t);
    const maturities = maturitiesOf(data.columns).filter((_, j) => !Number.isNaN(row[j]));
    const block = blocks.get(maturities.join()) ?? { maturities, rows: [] };
    block.rows.push({ index, yields: present(row) });
    blocks.set(maturities.join(), block);
  });
  return { blocks: [...blocks.values()], years: pairs.map(([t, next]) => sum(data.steps.subarray(t + 1, next + 1))) };
}

/** The factors that fit each sampled row best, and the errors that they leave. */
function regress({ blocks }: Sample, factors: readonly SquareRoot[]): { paths: number[][]; errors: number[] } {
  const [states, errors]: number[][][] = [[], []];
  for (const { maturities, rows } of blocks) {
    const { intercept, matrix } = yieldMap(squareRootBonds(factors, maturities), maturities);
    const loadings = transpose(matrix);
    const estimator = multiply(pseudoInverse(gram(loadings)), loadings);
    for (const { index, yields } of rows) {
      const excess = addScaled(yields, -1, intercept);
      states[index] = apply(estimator, excess);
      errors[index] = addScaled(excess, -1, apply(matrix, states[index]));
    }
  }
  return { paths: transpose(states), errors: errors.flat() };
}

/** The errors are linear in the first factor's inflow, so two regressions find the best one. */
function withBestInflow(sample: Sample, factors: readonly SquareRoot[]): SquareRoot[] {
  const at = (inflow: number): SquareRoot[] => factors.with(0, { ...factors[0], inflow });
  const base = regress(sample, at(0)).errors;
  const change = addScaled(regress(sample, at(1)).errors, -1, base);
  return at(Math.max(LEAST_INFLOW, -dot(base, change) / (dot(change, change) + 1e-9)));
}

/**
 * Completes pricing reversions into a model. The curves say little about how the level is shared among the factors,
 * so each but the first is lifted until its lowest value is `clearance` times its range.
 */
function complete(sample: Sample, reversions: Vector, clearance: Vector): ParameterValues {
  let factors = reversions.map((reversion) => ({ reversion, inflow: 0.01 * Math.abs(reversion), variance: 0.0025 }));
  const levelOf = (path: Vector): number => Math.max(1e-3, mean(path));
  for (let round = 0; round < ROUNDS; round++) {
    factors = withBestInflow(sample, factors);
    factors = regress(sample, factors).paths.map((path, i) => {
      const { reversion, inflow } = factors[i];
      const [low, high] = [Math.min(...path), Math.max(...path)];
      const lift = i === 0 ? 0 : clearance[i] * (high - low) - low;
      const shocks = mean(sample.years.map((years, k) => (path[2 * k + 1] - path[2 * k]) ** 2 / years));
      return {
        reversion,
        inflow: Math.max(LEAST_INFLOW, inflow + reversion * lift),
        variance: Math.min(0.25, Math.max(1e-5, shocks / levelOf(path.map((level) => level + lift)))),
      };
    });
  }
  factors = withBestInflow(sample, factors);
  const { paths, errors } = regress(sample, factors);
  const values: Record<string, number> = { noise: Math.max(1e-4, Math.sqrt(dot(errors, errors) / errors.length)) };
  factors.forEach(({ reversion, inflow, variance }, i) => {
    const [theta, sigma] = [levelOf(paths[i]), Math.sqrt(variance)];
    values[`kappa${i + 1}`] = inflow / theta;
    values[`theta${i + 1}`] = theta;
    values[`sigma${i + 1}`] = sigma;
    values[`lambda${i + 1}`] = (reversion - inflow / theta) / sigma;
  });
  return values;
}

/** Candidate starts that each price the sampled curves as well as their reversions allow. The slowest factor is first. */
export function guessCir(data: Panel, { random }: Attempt, factors: number): ParameterValues[] {
  const sample = drawSample(data, factors);
  return tabulate(CANDIDATES, () => {
    const faster = tabulate(factors - 1, () => 0.03 * 100 ** random.uniform()).sort((a, b) => a - b);
    const clearance = tabulate(factors, () => 0.3 * random.normal());
    return complete(sample, [0.07 * random.normal(), ...faster], clearance);
  });
}
