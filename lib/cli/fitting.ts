// What `termlab fit` and `termlab compare` share.
import { Option } from "commander";
import { basename } from "node:path";
import { rowLabel, type Panel, type RateKind } from "../data/panel.js";
import type { Fit, FitOptions } from "../estimation/fit.js";
import type { ModelOptions } from "../estimation/recipe.js";
import type { RatesReading } from "../files/options.js";
import type { ModelEntry, ModelFlag } from "../models/entry.js";
import { MODELS } from "../models/registry.js";
import { wholeNumber } from "./arguments.js";
import { say } from "./outputs.js";
import { readWithOptions, type ReadFlags } from "./read-options.js";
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
  const count = (flags: string, description: string, least = 1): Option =>
    new Option(flags, description).argParser(wholeNumber(least));
  return [
    count("--seed <n>", "seeds the starts (default: 1)", 0),
    count("--starts <n>", "how many starts to make (default: the model's choice)"),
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

export interface Input extends RatesReading {
  readonly file: string;
}

function extent(panel: Panel): string {
  const [rows, width] = [panel.steps.length, panel.columns.length];
  const period = panel.dates ? `, ${rowLabel(panel, 0)} to ${rowLabel(panel, rows - 1)}` : "";
  return `${rows} row${rows > 1 ? "s" : ""} of ${width} column${width > 1 ? "s" : ""}${period}`;
}

/** What was read, a line at a time. It names a file without its folder, since reports and saved fits travel. */
export function sourceLines(inputs: readonly Input[]): string[] {
  return inputs.flatMap(({ file, panel, notes }) => [`${basename(file)}: ${extent(panel)}.`, ...notes]);
}

/** Reads each file, and says what it found. Given as many columns as files, it takes one from each. */
export async function readInputs(files: readonly string[], flags: ReadFlags, quotes?: RateKind): Promise<Input[]> {
  const inputs: Input[] = [];
  for (const [k, file] of files.entries()) {
    const columns = flags.columns?.length === files.length ? [flags.columns[k]] : flags.columns;
    inputs.push({ file, ...(await readWithOptions(file, { ...flags, columns }, quotes)) });
  }
  sourceLines(inputs).forEach(say);
  return inputs;
}

/** Fits a built-in model, with its progress on stderr under `label`. */
export async function fitEntry(
  label: string,
  entry: ModelEntry,
  options: ModelOptions,
  inputs: readonly Input[],
  settings: FitOptions,
): Promise<Fit> {
  // The package's entry point is what supplies the worker threads.
  const { fit } = await import("../index.js");
  const board = statusBoard();
  const watched: FitOptions = {
    ...settings,
    onProgress: ({ done, total, message }) => board.update(label, `${done} of ${total} done, ${message}`),
  };
  const panels = inputs.map(({ panel }) => panel);
  try {
    const prepared = await entry.prepare?.(panels, options, watched);
    return await fit(prepared?.model ?? entry.build(options), prepared?.data ?? panels[0], watched);
  } finally {
    board.finish(label);
  }
}
