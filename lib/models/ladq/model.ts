import { requireChoice } from "../../data/choices.js";
import type { Column, Panel } from "../../data/panel.js";
import { requireCount, requirePositive } from "../../errors.js";
import type { StateSpaceModel } from "../../estimation/model.js";
import type { ParameterValues } from "../../estimation/parameters.js";
import { withRecipe } from "../../estimation/recipe.js";
import type { Belief } from "../../filters/state-space.js";
import { diagonal } from "../../numerics/matrix.js";
import { DEFAULT_TENOR } from "../../pricing/instruments.js";
import { checkQuotes, ladqWarnings } from "./checks.js";
import {
  checkDynamics,
  checkState,
  INSIDE,
  REAL_WORLD,
  RISK_NEUTRAL,
  underMeasure,
  type LadqState,
} from "./coefficients.js";
import { kindOfRates, readColumns, type QuoteLayout } from "./columns.js";
import { ladqSampler, ladqTransition } from "./dynamics.js";
import { LADQ_EQUATIONS } from "./equations.js";
import { guessLadq } from "./guess.js";
import { rateReader } from "./implied-rates.js";
import { atTheMoneyErrors, capSurfaces, ladqMeasurement, type CapSurface } from "./measurement.js";
import { BOND_NOISE, CAP_NOISE, constraintsOn, DYNAMICS } from "./parameters.js";
import { ladqPricer, type LadqPricer } from "./pricer.js";
import { recentResults } from "./recent.js";
import { checkGrid, type LadqGrid } from "./surfaces.js";
import { ladqTermStructure } from "./term-structure.js";
import { shortRateParts } from "./volatility-split.js";

export interface LadqOptions {
  /** The period of the quoted caps, in years. By default 0.25. */
  readonly tenor?: number;
  /** The grid of the caps' surfaces. By default 101 × 31 nodes and 40 steps, as a fit solves hundreds of times. */
  readonly grid?: LadqGrid;
  /** The mean with which the filter starts. By default the `r` of the first bonds, and `thetaP`. */
  readonly initial?: LadqState;
  /**
   * Takes all rates as zero-coupon yields, or as par swap rates. By default they are what their columns say. If those
   * do not say, they are swap rates beside at-the-money caps, and yields otherwise.
   */
  readonly rates?: "zero" | "swap";
  /** Fixed payments a year of the quoted swaps. By default 1. */
  readonly payments?: number;
  /**
   * At-the-money caps are solved on a grid that moves with their forward rates. `"fixed"` is far less accurate at low
   * rates and volatilities, and is there for the saved fits that used it.
   */
  readonly frame?: "moving" | "fixed";
}

export interface LadqModel extends StateSpaceModel {
  /** Prices at these parameters, on the pricer's own finer grid. */
  at(parameters: ParameterValues): LadqPricer;
}

const FILTER_GRID: LadqGrid = { rPoints: 101, uPoints: 31, steps: 40 };
/** Enough that the steps along each axis of a Hessian outlast those along its pairs. */
const REMEMBERED_SOLVES = 64;
/** The standard deviation of a starting short rate that the user chose. */
const GUESSED_RATE_ERROR = 0.01;

/** `u` has its stationary variance. `r` has the error of the first bonds, and a year's variance while they are awaited. */
function initialDistribution(values: ParameterValues, data: Panel, layout: QuoteLayout, initial?: LadqState): Belief {
  const { rBar, sigma, kappaP, thetaP, delta1, bondNoise } = values;
  const varianceOfU = (thetaP * sigma * sigma) / (2 * kappaP);
  if (initial) {
    checkState(rBar, initial);
    return { mean: [initial.r, initial.u], covariance: diagonal([GUESSED_RATE_ERROR ** 2, varianceOfU]) };
  }
  const read = rateReader(underMeasure(values, RISK_NEUTRAL), layout, data);
  const first = data.steps.findIndex((_, row) => read(row).count > 0);
  const { r, precision } = read(first);
  const wait = (delta1 * (rBar - delta1) * thetaP) ** 2 * Math.min(1, first * data.dt);
  const mean = [Math.min(Math.max(r, INSIDE * rBar), (1 - INSIDE) * rBar), thetaP];
  return { mean, covariance: diagonal([bondNoise ** 2 / precision + wait, varianceOfU]) };
}

/**
 * The LADQ(1,1) model of Backwell (2017), as filtered by Cullinan (2018): bonds reveal the short rate, and only caps
 * reveal the factor that scales its volatility. Each column says what it holds: see `ladqColumns`.
 *
 * @example await fit(ladq(), createPanel({ columns: ladqColumns({ bonds: [1, 2, 5], caps }), values, dt: 1 / 52 }))
 */
export function ladq(options: LadqOptions = {}): LadqModel {
  const { tenor = DEFAULT_TENOR, payments = 1, frame = "moving" } = options;
  const rates = options.rates ?? undefined; // A recipe spells the default as null.
  if (rates !== undefined) requireChoice("rates", rates, ["zero", "swap"]);
  requireCount("payments", payments);
  requireChoice("frame", frame, ["moving", "fixed"]);
  const layoutOf = (columns: readonly Column[]): QuoteLayout => readColumns(columns, { tenor, payments, rates });
  const initial = options.initial && { r: options.initial.r, u: options.initial.u };
  const grid = { ...FILTER_GRID, ...options.grid };
  requirePositive("The tenor", tenor);
  checkGrid(grid);
  const remembered = recentResults<CapSurface[]>(REMEMBERED_SOLVES);
  const model: LadqModel = {
    name: "ladq",
    title: "LADQ(1,1) model with unspanned stochastic volatility",
    // Each likelihood solves a PDE, and the guess inverts the prices.
    starts: 1,
    notes: [
      "Rates and volatilities are decimals, and each noise is in the unit of its quotes.",
      ...(rates === "swap"
        ? [`Rates are par swap rates, with ${payments} fixed payment${payments > 1 ? "s" : ""} a year.`]
        : []),
      ...(rates === "zero" ? ["Any rates are zero-coupon yields."] : []),
    ],
    equations: LADQ_EQUATIONS,
    quotes: rates,
    prepare: (data) => ({ model: rates ? model : ladq({ ...options, rates: kindOfRates(data.columns) }), data }),
    // The panels of swaps are those with at-the-money caps, which take many solves each. The coarsest grid would put
    // standard errors off by a third.
    smoothing: rates === "swap" ? [{ coarse: 2 }, { coarse: 1 }] : [{ coarse: 2 }],
    tolerance: rates === "swap" ? 1e-3 : 1e-4,
    quickCurvature: rates === "swap" ? { coarse: 1 } : {},
    states: ["r", "u"],
    parameters: (columns) => [...DYNAMICS, BOND_NOISE, ...(layoutOf(columns).caps.length > 0 ? [CAP_NOISE] : [])],
    constraints: [...constraintsOn(RISK_NEUTRAL), ...constraintsOn(REAL_WORLD)],
    validate(values) {
      for (const names of [RISK_NEUTRAL, REAL_WORLD]) checkDynamics(underMeasure(values, names), names);
    },
    checkData: (data) => checkQuotes(data, layoutOf(data.columns)),
    guess: (data, attempt) => guessLadq(data, layoutOf(data.columns), attempt),
    system(values, columns) {
      const [pricing, real] = [underMeasure(values, RISK_NEUTRAL), underMeasure(values, REAL_WORLD)];
      const layout = layoutOf(columns);
      const key = JSON.stringify([
        pricing,
        values.coarse,
        layout.capQuote,
        layout.caps.map(({ contract }) => contract),
      ]);
      const surfaces = remembered(key, () =>
        capSurfaces(pricing, layout, grid, { frame, coarseness: values.coarse ?? 0 }),
      );
      const isCap = (j: number): boolean => layout.caps.some(({ column }) => column === j);
      return {
        transition: (dt) => ladqTransition(real, dt),
        measurement: ladqMeasurement(pricing, layout, surfaces),
        noiseVariances: columns.map((_, j) => (isCap(j) ? values.capNoise : values.bondNoise) ** 2),
        confine(state) {
          state[0] = Math.min(Math.max(state[0], INSIDE * real.rBar), (1 - INSIDE) * real.rBar);
          state[1] = Math.max(state[1], INSIDE * real.theta);
        },
      };
    },
    initialState: (values, data) => initialDistribution(values, data, layoutOf(data.columns), initial),
    termStructure: (values) => ladqTermStructure(underMeasure(values, RISK_NEUTRAL)),
    nonRateStates: ["u"],
    typicalState: (values) => [values.delta1, values.thetaP],
    sampler: (values) => ladqSampler(underMeasure(values, REAL_WORLD)),
    warnings: (parameters, data) => ladqWarnings({ model, parameters, data }, layoutOf(data.columns), grid),
    volatility: {
      checkedDates: 5,
      approximationError: (values, columns) =>
        atTheMoneyErrors(values, model.system(values, columns), layoutOf(columns)),
      split: shortRateParts,
    },
    at: (values) => ladqPricer(values),
  };
  return withRecipe(model, "ladq", { tenor, grid, rates: rates ?? null, payments, frame, ...(initial && { initial }) });
}
