// What `termlab fit` and `termlab compare` share.
import { Option } from "commander";
import { fit, type FitOptions } from "../estimation/fit.js";
import type { Fit } from "../estimation/result.js";
import type { Model } from "../estimation/model.js";
import type { ModelOptions } from "../estimation/recipe.js";
import { provideThreads } from "../estimation/tasks.js";
import type { ModelEntry, ModelFlag } from "../models/entry.js";
import { MODELS } from "../models/registry.js";
import { workerThreads } from "../parallel/pool.js";
import { wholeNumber } from "./arguments.js";
import { sourceLines, type Input } from "./inputs.js";
import { withLightCompiling } from "./light-compiling.js";
import { say } from "./outputs.js";
import { readWithOptions } from "./read-options.js";
import { statusBoard } from "./status-board.js";

/** The models that the command line offers. */
export const OFFERED: readonly ModelEntry[] = MODELS.filter(({ summary }) => summary);

export interface SearchFlags {
  readonly seed?: number;
  readonly starts?: number;
  readonly workers?: number;
  readonly maxIterations?: number;
}

export function searchOptions(): Option[] {
  const count = (flags: string, description: string, least = 1, most?: number): Option =>
    new Option(flags, description).argParser(wholeNumber(least, most));
  return [
    count("--seed <n>", "seeds the starts (default: 1)", 0),
    count("--starts <n>", "how many starts to make (default: the model's choice)", 1, 10_000),
    count("--workers <n>", "the most threads to use (default: one for each core)"),
    count("--max-iterations <n>", "for each start (default: 1000)"),
  ];
}

export function searchSettings({ seed, starts, workers, maxIterations }: SearchFlags): FitOptions {
  return { seed, starts, workers, maxIterations };
}

/** Those of a command's options that are settings of this model. */
export function modelOptions(flags: readonly ModelFlag[], given: object): ModelOptions {
  return Object.fromEntries(Object.entries(given).filter(([key]) => flags.some(({ name }) => name === key)));
}

/** The model as far as it is known before the data. One that has to be prepared is taken with its defaults. */
export function draftModel(entry: ModelEntry, options: ModelOptions): Model {
  const unread = Object.fromEntries(seriesFiles(entry, options).map(([name]) => [name, undefined]));
  return entry.build(entry.prepare ? {} : { ...options, ...unread });
}

/** The settings that name a file, each with its path. */
export function seriesFiles({ flags }: ModelEntry, options: ModelOptions): [string, string][] {
  return flags.flatMap(({ name, type }) => (type === "file" && name in options ? [[name, String(options[name])]] : []));
}

/** The options, with the rates of each file in place of its path. */
export async function withSeries(entry: ModelEntry, options: ModelOptions): Promise<ModelOptions> {
  const read = { ...options };
  for (const [name, file] of seriesFiles(entry, options)) {
    const input = await readWithOptions(file, {});
    sourceLines([input]).forEach(say);
    read[name] = input.panel;
  }
  return read;
}

/** What a model did to the rates that were read, a sentence each. */
export function preparationNotes({ model, data }: Fit, inputs: readonly Input[]): string[] {
  if (!model.prepare) return [];
  return (data.notes ?? []).filter((note) => !inputs.some(({ panel }) => panel.notes?.includes(note)));
}

/** Fits a built-in model, with its progress on stderr under `label`. */
export async function fitEntry(
  label: string,
  entry: ModelEntry,
  options: ModelOptions,
  inputs: readonly Input[],
  settings: FitOptions,
): Promise<Fit> {
  provideThreads(workerThreads);
  const complete = await withSeries(entry, options);
  const board = statusBoard();
  const watched: FitOptions = {
    ...settings,
    onProgress: ({ done, total, message }) => board.update(label, `${done} of ${total} done, ${message}`),
  };
  const panels = inputs.map(({ panel }) => panel);
  let result: Fit;
  try {
    const prepared = await entry.prepare?.(panels, complete, watched);
    const search = (): Promise<Fit> =>
      fit(prepared?.model ?? entry.build(complete), prepared?.data ?? panels[0], watched);
    result = await withLightCompiling(search);
  } finally {
    board.finish(label);
  }
  preparationNotes(result, inputs).forEach(say);
  return result;
}
