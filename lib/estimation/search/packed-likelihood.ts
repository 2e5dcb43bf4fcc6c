import type { Panel } from "../../data/panel.js";
import { InputError } from "../../errors.js";
import { filterOpening } from "../../filters/kalman.js";
import { packedFilter } from "../../filters/packed/index.js";
import type { Accuracy, PackedFilter } from "../../filters/packed/packed-filter.js";
import { scratch } from "../../numerics/scratch.js";
import { filterInputs, trialLikelihood } from "../likelihood.js";
import { isStateSpace, type Model, type StateSpaceModel } from "../model.js";
import type { ParameterValues } from "../parameters.js";

/** The number of columns at which a model had no packed filter. Finding that out takes a system, which some are slow to build. */
const unpackable = new WeakMap<Model, number>();

/**
 * A model's likelihood of one panel, through a packed filter where there is one. A packed system is the filter's, followed
 * by the log density of each row that a diffuse start uses up. The panel must not change while this is in use.
 */
export class PackedLikelihood {
  private filter?: PackedFilter;
  private loose = false;

  constructor(
    private readonly model: Model,
    private readonly data: Panel,
    readonly accuracy: Accuracy = "exact",
  ) {}

  get rows(): number {
    return this.data.steps.length;
  }

  /** Far from the maximum, a search can do with fewer digits. True if this changes the likelihood. */
  loosen(loose: boolean): boolean {
    this.loose = loose;
    return this.filter?.loosen(loose) ?? false;
  }

  /** Undefined where the model refuses the values, or the packed filter cannot take its system. */
  pack(values: ParameterValues): Float64Array | undefined {
    const { model } = this;
    if (!isStateSpace(model) || model.filter || unpackable.get(model) === this.data.columns.length) return undefined;
    try {
      return this.packSystem(model, values);
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  private packSystem(model: StateSpaceModel, values: ParameterValues): Float64Array | undefined {
    model.validate?.(values);
    const { system, start: first } = filterInputs(model, values, this.data);
    const opening = first.diffuse && filterOpening(system, first, this.data);
    const [start, rest] = opening ? [opening.start, opening.rest] : [first, this.data];
    if (start.diffuse || rest.steps.length === 0) return undefined;
    const filter = (this.filter ??= packedFilter(system, start, rest, this.accuracy) ?? undefined);
    filter?.loosen(this.loose);
    if (!filter) unpackable.set(model, this.data.columns.length);
    if (filter?.layout.rows !== rest.steps.length) return undefined;
    const packed = scratch(filter.layout.size + (opening ? opening.terms.length : 0));
    if (opening) packed.set(opening.terms, filter.layout.size);
    return filter.pack(system, start, packed) ? packed : undefined;
  }

  /** The log-likelihoods of packed systems, two at a time, with the rows' shares in `terms`. NaN where irregular. For first differences, give their `centre`. */
  ofPacked(
    systems: readonly (Float64Array | undefined)[],
    terms?: readonly (Float64Array | undefined)[],
    centre?: Float64Array,
  ): number[] {
    const { filter } = this;
    const found = systems.map(() => NaN);
    for (let k = 0; filter && k < systems.length; k += 2) {
      const first = systems[k] ?? systems[k + 1];
      if (!first || !filter.run(first, systems[k + 1] ?? first, centre)) continue;
      const { size } = filter.layout;
      for (let lane = 0; lane < 2; lane++) {
        const [system, out] = [systems[k + lane], terms?.[k + lane]];
        if (!system) continue;
        found[k + lane] = filter.logLikelihood(lane);
        for (let at = size; at < system.length; at++) {
          found[k + lane] += system[at];
          if (out) out[at - size] = system[at];
        }
        if (out) filter.readTerms(lane, out, system.length - size);
      }
    }
    return found;
  }

  /** As `trialLikelihood` at each point, to rounding. */
  atEach(
    points: readonly ParameterValues[],
    terms?: readonly (Float64Array | undefined)[],
    systems: readonly (Float64Array | undefined)[] = points.map((values) => this.pack(values)),
    centre?: Float64Array,
  ): number[] {
    return this.ofPacked(systems, terms, centre).map((value, k) =>
      Number.isFinite(value) ? value : trialLikelihood(this.model, points[k], this.data, terms?.[k]),
    );
  }

  at(values: ParameterValues, terms?: Float64Array): number {
    return this.atEach([values], [terms])[0];
  }

  /** The derivatives by each number of one or two packed systems, of the sum of the rows' terms times their `weights`. */
  slopes(systems: readonly Float64Array[], weights?: Float64Array): (Float64Array | undefined)[] {
    if (!this.filter) return systems.map(() => undefined);
    const { size } = this.filter.layout;
    const opening = systems[0].length - size;
    return this.filter.slopes(systems, weights?.subarray(opening)).map((slopes) => {
      if (!slopes || opening === 0) return slopes ?? undefined;
      const all = new Float64Array(size + opening).fill(1);
      all.set(slopes);
      if (weights) all.set(weights.subarray(0, opening), size);
      return all;
    });
  }
}
