import type { Abortable } from "../../abort.js";
import { select, type Panel } from "../../data/panel.js";
import { requireCount } from "../../errors.js";
import { filteredFactors, type Factors } from "../../estimation/prediction/factors.js";
import { filterInputs } from "../../estimation/likelihood.js";
import type { Specification } from "../../estimation/model.js";
import type { ParameterValues } from "../../estimation/parameters.js";
import { simulator } from "../../estimation/prediction/simulate.js";
import { unscentedLikelihood } from "../../filters/unscented.js";
import { ladq, ladqColumns, type CapQuote, type LadqModel } from "../../models/ladq/index.js";
import { tabulate } from "../../numerics/matrix.js";
import { createRandom } from "../../numerics/random.js";
import { correlation, quantile, rootMeanSquare } from "../../numerics/statistics.js";
import { restateAsVolatilities } from "./conversion.js";
import { filterDesign, realWorld, riskNeutral, today } from "./design.js";

/** What the filter of section 4.4 gets to see. */
export interface TrackingSetup {
  /** With "none" it sees the bond alone, and with "restated" the noisy prices converted to Black volatilities. */
  readonly capQuote: CapQuote | "none" | "restated";
  /** Standard deviations, each in the unit of its quote. */
  readonly bondNoise: number;
  readonly capNoise: number;
  /** By default the filter of the paper, with its wrong start. */
  readonly model?: LadqModel;
  /** Departures from `riskNeutral` and `realWorld`. */
  readonly parameters?: ParameterValues;
}

/** The errors of the filtered states after the burn-in. */
export interface TrackingErrors {
  readonly rRmse: number;
  readonly uRmse: number;
  readonly rCorrelation: number;
  readonly uCorrelation: number;
}

/** One simulated sample and its filtering. It can be passed to `filter` or `logLikelihood`. */
export interface Tracking extends Specification, TrackingErrors {
  readonly truth: Panel;
  readonly filtered: Factors;
}

/** The days that the filter is given to forget its start. */
export const BURN_IN: number = 20;

/** One model for all runs, so that they share its surfaces. */
const paperFilter = ladq({ initial: filterDesign.initial });

/** A sample as the filter sees it, and the states behind it. */
type Sample = Specification & { readonly truth: Panel };

/** Prepares the simulation of a setup, for any seed. */
function sampler(setup: TrackingSetup): (seed: number) => Sample {
  const { capQuote, bondNoise, capNoise, model = paperFilter } = setup;
  const { days, bondMaturity, cap } = filterDesign;
  const simulated = capQuote === "none" || capQuote === "restated" ? "price" : capQuote;
  const columns = ladqColumns({ bonds: [bondMaturity], caps: [cap], capQuote: simulated });
  const ofBonds = { ...riskNeutral, ...realWorld, ...setup.parameters, bondNoise };
  const parameters = { ...ofBonds, capNoise };
  const draw = simulator(model, parameters, { columns, rows: days, dt: 1 / 252, state: [today.r, today.u] });
  return (seed) => {
    const { data, factors: truth } = draw(createRandom(seed));
    if (capQuote === "none")
      return { model, parameters: ofBonds, data: select(data, { columns: [columns[0].name] }), truth };
    return {
      ...(capQuote === "restated" ? restateAsVolatilities({ model, parameters, data }) : { model, parameters, data }),
      truth,
    };
  };
}

/** `filtered` has a row of `r` and `u` for each day, as the values of `truth` do. */
function errorsOf(filtered: ArrayLike<number>, truth: Panel): TrackingErrors {
  const [r, u] = [0, 1].map((state) => {
    const [found, real] = [filtered, truth.values].map((rows) =>
      tabulate(truth.steps.length - BURN_IN, (t) => rows[2 * (BURN_IN + t) + state]),
    );
    return { rmse: rootMeanSquare(found.map((value, t) => value - real[t])), correlation: correlation(found, real) };
  });
  return { rRmse: r.rmse, uRmse: u.rmse, rCorrelation: r.correlation, uCorrelation: u.correlation };
}

/**
 * Simulates the 301 days of section 4.4 and filters them. A seed gives the same states and standardised noise
 * whatever is quoted, so setups are compared like for like.
 *
 * @example track({ capQuote: "black", bondNoise: 5e-4, capNoise: 5e-4 }).uCorrelation
 */
export function track(setup: TrackingSetup, seed: number = 1): Tracking {
  const sample = sampler(setup)(seed);
  const filtered = filteredFactors(sample);
  return { ...sample, filtered, ...errorsOf(filtered.mean.values, sample.truth) };
}

/**
 * The means of `filteredFactors`, several times sooner. The likelihood's kernel keeps no states, but it hands each day's
 * to `confine`, where they are noted. If the kernel gives up, the general filter starts again, so the last pass counts.
 */
function filteredMeans({ parameters, data }: Specification): number[] {
  const { system, start } = filterInputs(paperFilter, parameters, data);
  const means: number[] = [];
  const confine = (state: Float64Array): void => {
    system.confine?.(state);
    means.push(state[0], state[1]);
  };
  const found = unscentedLikelihood({ ...system, confine }, start, data);
  return Number.isFinite(found) ? means.slice(-2 * data.steps.length) : [];
}

/** The median errors over many samples, and the range of the correlation of `u`. */
export interface TrackingStudy extends TrackingErrors {
  readonly lowestUCorrelation: number;
  readonly highestUCorrelation: number;
}

/**
 * Runs `track` on the seeds from 1 to `seeds`.
 *
 * @example trackingStudy({ capQuote: "price", bondNoise: 5e-4, capNoise: 5e-4 }, 100).uRmse
 */
export function trackingStudy(setup: TrackingSetup, seeds: number, { signal }: Abortable = {}): TrackingStudy {
  signal?.throwIfAborted();
  requireCount("seeds", seeds);
  const draw = sampler(setup);
  const runs = tabulate(seeds, (k) => {
    const sample = draw(k + 1);
    // The first sample takes the general filter, which checks the setup.
    const quick = k > 0 && !setup.model ? filteredMeans(sample) : [];
    return errorsOf(quick.length > 0 ? quick : filteredFactors(sample).mean.values, sample.truth);
  });
  const over = (name: keyof TrackingErrors, probability = 0.5): number =>
    quantile(
      runs.map((run) => run[name]),
      probability,
    );
  return {
    rRmse: over("rRmse"),
    uRmse: over("uRmse"),
    rCorrelation: over("rCorrelation"),
    uCorrelation: over("uCorrelation"),
    lowestUCorrelation: over("uCorrelation", 0),
    highestUCorrelation: over("uCorrelation", 1),
  };
}
