import { createPanel, maturitiesOf, rowValues, select, type Column, type Panel } from "../../data/panel.js";
import { InputError } from "../../errors.js";
import { requireMaturities, type Attempt } from "../../estimation/model.js";
import { readNumbered, writeNumbered, type Parameter, type ParameterValues } from "../../estimation/parameters.js";
import {
  addScaled,
  apply,
  congruence,
  diagonal,
  dot,
  leastSquares,
  multiply,
  pseudoInverse,
  tabulate,
  transpose,
  type Matrix,
  type Vector,
} from "../../numerics/matrix.js";
import { rememberLast } from "../../numerics/remember.js";
import { mean } from "../../numerics/statistics.js";
import { yieldMap } from "./coefficients.js";
import { columnMoments, completeRows, rowChanges } from "./moments.js";
import type { Family } from "./family.js";

/** What a start is found from. */
interface Summary {
  readonly maturities: Vector;
  readonly means: Vector;
  readonly levels: Matrix;
  /** The covariance of changes from row to row. */
  readonly changes: Matrix;
  /** The standard deviation of such a change in a typical column. */
  readonly move: number;
  readonly dt: number;
}

/** Complete rows are used alone if this many follow another, so that all the moments describe the same period. */
const ENOUGH_ROWS = 24;

/** Drops the empty rows, and fills each other blank from its row's nearest maturities on either side. */
function withoutBlanks(data: Panel, maturities: Vector): Panel {
  const order = [...maturities.keys()].sort((a, b) => maturities[a] - maturities[b]);
  const values = tabulate(data.steps.length, (t) => rowValues(data, t)).flatMap((row) => {
    const seen = order.filter((a) => !Number.isNaN(row[a]));
    const fill = (maturity: number): number => {
      const below = seen.findLast((a) => maturities[a] <= maturity) ?? seen[0];
      const above = seen.find((a) => maturities[a] > maturity) ?? below;
      if (above === below) return row[below];
      const share = (maturity - maturities[below]) / (maturities[above] - maturities[below]);
      return row[below] + share * (row[above] - row[below]);
    };
    return seen.length === 0 ? [] : [row.map((quote, a) => (Number.isNaN(quote) ? fill(maturities[a]) : quote))];
  });
  return createPanel({ columns: data.columns, values, dt: (data.dt * data.steps.length) / values.length });
}

function summarise(data: Panel, factors: number): Summary {
  const maturities = maturitiesOf(data.columns);
  requireMaturities(data.columns, factors);
  const complete = completeRows(data);
  const adjacent = complete.filter((t, k) => complete[k - 1] === t - 1);
  const panel = adjacent.length >= ENOUGH_ROWS ? data : withoutBlanks(data, maturities);
  const rows = panel === data ? complete : completeRows(panel);
  const { means, covariance: levels } = columnMoments(panel, rows);
  const changes = columnMoments(rowChanges(panel), rows).covariance;
  const typical = (covariance: Matrix): number => Math.sqrt(mean(covariance.map((row, a) => row[a])));
  if (typical(levels) <= 1e-12 * Math.max(...means.map(Math.abs)))
    throw new InputError("The yields never change, so there is no volatility to estimate.");
  return { maturities, means, levels, changes, move: typical(changes) || 0.1 * typical(levels), dt: panel.dt };
}

/** Every start of a fit summarises the same panel. */
const lastSummary = rememberLast<Summary>();

/** All that a summary depends on. A blank is written as Infinity, since NaN does not equal itself. */
function summaryKey({ columns, values, dt }: Panel, factors: number): number[] {
  const key = [factors, dt, columns.length, ...maturitiesOf(columns)];
  for (let cell = 0; cell < values.length; cell++) key.push(Number.isNaN(values[cell]) ? Infinity : values[cell]);
  return key;
}

function clamp(value: number, lowest: number, highest: number): number {
  return value > lowest ? Math.min(value, highest) : lowest;
}

/** Regresses the yields on the loadings `Z`, which splits their moments between the factors and the noise. */
function regress(Z: Matrix, weights: Vector, summary: Summary): Record<"noise" | "sigma" | "kappa", number[]> {
  const { levels, changes, move, dt } = summary;
  const weighted = transpose(Z.map((row, a) => row.map((entry) => entry * weights[a])));
  const solver = multiply(pseudoInverse(multiply(weighted, Z)), weighted);
  const shared = multiply(solver, levels);
  const [shocks, spreads] = [congruence(solver, changes), multiply(shared, transpose(solver))];
  const unexplained = transpose(shared).map((column, a) =>
    Math.max(0, levels[a][a] - 2 * dot(Z[a], column) + dot(Z[a], apply(spreads, Z[a]))),
  );
  const typical = Math.max(0.05 * move, Math.sqrt(mean(unexplained)));
  const yearly = move / Math.sqrt(dt);
  return {
    noise: unexplained.map((variance) => Math.max(0.2 * typical, Math.sqrt(variance))),
    sigma: shocks.map((row, i) => clamp(Math.sqrt(row[i] / dt), 0.1 * yearly, 4 * yearly)),
    kappa: shocks.map((row, i) => clamp(row[i] / (2 * dt * spreads[i][i]), 0.02, 3)),
  };
}

/** Sets the free parameters of the average curve by least squares, with a ridge for those that it cannot tell apart. */
function matchMeans(
  family: Family,
  values: ParameterValues,
  free: readonly Parameter[],
  summary: Summary,
): ParameterValues {
  if (free.length === 0) return values;
  const curve = (trial: ParameterValues): number[] => {
    const { intercept, matrix } = yieldMap(family.coefficients(trial), summary.maturities);
    return addScaled(intercept, 1, apply(matrix, readNumbered(trial, "theta", family.states.length)));
  };
  const base = curve(values);
  const responses = free.map(({ name, scale = 1 }) => addScaled(curve({ ...values, [name]: scale }), -1, base));
  const sizes = leastSquares(
    [...transpose(responses), ...diagonal(free.map(() => 0.02 * summary.move))],
    [...addScaled(summary.means, -1, base), ...free.map(() => 0)],
  );
  return { ...values, ...Object.fromEntries(free.map(({ name, scale = 1 }, k) => [name, scale * sizes[k]])) };
}

/**
 * One candidate for each shape of the loadings. With noise per maturity there is a maximum for each of several
 * choices of the maturities to fit best, so later attempts weight the maturities at random.
 */
export function guessGaussian(
  family: Family,
  data: Panel,
  attempt: Attempt,
  noiseName: (column: Column) => string,
): ParameterValues[] {
  const { index, random, fixed } = attempt;
  const width = data.columns.length;
  const quoted = data.columns.filter((_, a) => data.steps.some((_, t) => !Number.isNaN(data.values[t * width + a])));
  const panel = quoted.length < width ? select(data, { columns: quoted.map(({ name }) => name) }) : data;
  const summary = lastSummary(summaryKey(panel, family.states.length), () => summarise(panel, family.states.length));
  const blank = Object.fromEntries(family.parameters.map(({ name }) => [name, 0]));
  const free = family.guesswork.means.filter(({ name }) => !Object.hasOwn(fixed, name));
  const scatter = index > 0 && noiseName(data.columns[0]) !== "noise" ? 4 : 0;
  const boost = family.guesswork.boost?.(attempt);
  return family.guesswork.shapes(attempt).map((shape) => {
    const { matrix } = yieldMap(family.coefficients({ ...blank, ...shape, ...fixed }), summary.maturities);
    const weights = matrix.map(() => Math.exp(scatter * random.normal()));
    const { noise, sigma, kappa } = regress(matrix, weights, summary);
    const overall = Math.sqrt(dot(noise, noise) / noise.length);
    const errors = data.columns.map((column): [string, number] => {
      const [name, a] = [noiseName(column), panel.columns.indexOf(column)];
      return [name, name === "noise" || a < 0 ? overall : noise[a]];
    });
    const values = {
      ...blank,
      ...("kappa1" in blank && writeNumbered("kappa", kappa)),
      ...writeNumbered("sigma", boost?.map((factor, i) => factor * sigma[i]) ?? sigma),
      ...Object.fromEntries(errors),
      ...shape,
      ...fixed,
    };
    return matchMeans(family, values, free, summary);
  });
}
