// The forecasts from a run of origins. Each is made from a copy of the rows up to its origin, and from nothing else.
import { finish, type Steps } from "../../abort.js";
import { inferSpacing } from "../../data/dates.js";
import { columnValues, rowLabel, rowValues, select, sliceRows, type Panel } from "../../data/panel.js";
import { InputError } from "../../errors.js";
import type { Matrix } from "../../numerics/matrix.js";
import { correctedParameters } from "../bootstrap/bias-correction.js";
import { bootstrapHere, type Bootstrap } from "../bootstrap/bootstrap.js";
import { fitSteps, type FitOptions } from "../fit.js";
import { prepared, type Model, type Specification } from "../model.js";
import type { ParameterValues } from "../parameters.js";
import { forecast } from "../prediction/forecast.js";
import { refit } from "../refit.js";
import type { Task } from "../tasks.js";

export interface Run {
  /** It ends at the last origin. */
  readonly data: Panel;
  /** Whether the steps were given, and not found from the dates. */
  readonly givenSteps: boolean;
  /** Rows, from 0. The first gets a fit from the model's own guesses. */
  readonly origins: readonly number[];
  readonly horizons: readonly number[];
  readonly window?: number;
  readonly refitEvery: number;
  readonly level: number;
  readonly biasCorrect: boolean;
  /** Whether the bands allow for the uncertainty of the parameters. */
  readonly mixed: boolean;
  readonly replications: number;
  readonly search: Pick<FitOptions, "fixed" | "seed" | "starts" | "maxIterations">;
}

/** Each matrix has a row for each horizon and a column for each of the data's. */
export interface OriginForecast extends Record<"mean" | "lower" | "upper", Matrix> {
  readonly converged: boolean;
  readonly failedRefits: number;
  readonly warnings: readonly string[];
}

export type OriginOutcome = OriginForecast | { readonly failure: string };

/** What was known at an origin: its rows, the columns quoted in them, and the spacing of their dates. */
export function knownAt(
  { data, givenSteps, window = Infinity }: Pick<Run, "data" | "givenSteps" | "window">,
  origin: number,
): Panel {
  const rows = sliceRows(data, Math.max(0, origin + 1 - window), origin + 1);
  const quoted = rows.columns.filter((_, j) => !columnValues(rows, j).every(Number.isNaN));
  const part = quoted.length < rows.columns.length ? select(rows, { columns: quoted.map(({ name }) => name) }) : rows;
  return part.dates && !givenSteps ? { ...part, ...inferSpacing(part.dates) } : part;
}

interface Estimate extends Specification {
  readonly fixed: ParameterValues;
  readonly converged: boolean;
}

/** A refit from the last estimate, or else a fit from the model's own guesses. */
function* estimate(model: Model, past: Panel, run: Run, last?: Estimate): Steps<Estimate> {
  const { maxIterations } = run.search;
  try {
    const near = last && refit({ ...last, model }, past, { tolerance: 1e-6, maxIterations });
    if (near?.converged && !near.degenerate) return near;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return (yield* fitSteps(model, past, run.search)).result;
}

/** An estimate as forecasts use it. */
interface Forecaster {
  readonly estimate: Estimate;
  readonly parameters: ParameterValues;
  readonly bootstrap?: Bootstrap;
  readonly columns: string;
}

function* forecastSteps(model: Model, run: Run, report: (message: string) => void): Steps<OriginOutcome[]> {
  const { origins, horizons, refitEvery, level, biasCorrect, mixed, replications, search } = run;
  const { seed = 1 } = search;
  const outcomes: OriginOutcome[] = [];
  let current: Forecaster | undefined;
  for (const origin of origins) {
    report(rowLabel(run.data, origin));
    yield;
    try {
      const past = knownAt(run, origin);
      const columns = JSON.stringify(past.columns);
      const last = current?.columns === columns ? current : undefined;
      if (!last || (origin - origins[0]) % refitEvery === 0) {
        const found = yield* estimate(model, past, run, last?.estimate);
        const bootstrap = biasCorrect || mixed ? bootstrapHere(found, replications, seed) : undefined;
        const { parameters } = biasCorrect && bootstrap ? correctedParameters(found, bootstrap) : found;
        current = { estimate: found, parameters, bootstrap, columns };
      }
      const { estimate: used, parameters, bootstrap } = current as Forecaster;
      const ahead = forecast(
        { ...prepared(used.model, past), parameters },
        { horizon: Math.max(...horizons), level, seed, bootstrap: mixed ? bootstrap : undefined },
      );
      const places = run.data.columns.map(({ name }) => ahead.mean.columns.findIndex((one) => one.name === name));
      const [mean, lower, upper] = [ahead.mean, ahead.lower, ahead.upper].map((panel) =>
        horizons.map((horizon) => rowValues(panel, horizon - 1)).map((row) => places.map((j) => row[j] ?? NaN)),
      );
      const failedRefits = current === last ? 0 : (bootstrap?.failures ?? 0);
      outcomes.push({ mean, lower, upper, converged: used.converged, failedRefits, warnings: ahead.warnings });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      outcomes.push({ failure: error.message });
    }
  }
  return outcomes;
}

export const originsTask: Task<Run, OriginOutcome[]> = {
  module: "estimation/backtest/origins",
  name: "originsTask",
  steps: forecastSteps,
  run: (model, input, report) => finish(forecastSteps(model, input, report)),
};
