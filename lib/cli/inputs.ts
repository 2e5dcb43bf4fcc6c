import { basename } from "node:path";
import { KIND_NAMES, rowLabel, type Panel, type RateKind } from "../data/panel.js";
import type { Model } from "../estimation/model.js";
import { recipeOf } from "../estimation/recipe.js";
import { catalogue, locateMarketData } from "../files/catalogue.js";
import type { RatesReading } from "../files/options.js";
import { sameFile, say } from "./outputs.js";
import { readWithOptions, type ReadFlags } from "./read-options.js";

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

/** Whether the lines of `sourceLines` tell of a file with this one's name. */
export function namesSource(lines: readonly string[], file: string): boolean {
  return lines.some((line) => line.startsWith(`${basename(file)}: `));
}

/** What to do about rates that may not be of the kind that the model explains. The fit itself warns of a mismatch. */
function kindAdvice({ columns }: Panel, quotes: RateKind): string[] {
  const kinds = columns.map(({ kind }) => kind);
  if (kinds.includes(undefined))
    return [
      `The kind of rate is not stated, and the model takes them as ${KIND_NAMES[quotes]}. If they are not, see --kind and --convert.`,
    ];
  const convertible = kinds.every((kind) => kind !== "forward" && (kind === "zero") !== (quotes === "zero"));
  return convertible
    ? [`The model explains ${KIND_NAMES[quotes]}: --convert ${quotes} turns these rates into them.`]
    : [];
}

/** What the catalogue says of a file that is one of its data sets, such as that its rates are derived. */
function caveats(file: string): string[] {
  return catalogue().flatMap(({ id, caveat }) => {
    const path = basename(file) === `${id}.csv` && locateMarketData(id);
    return caveat && path && sameFile(path, file) ? caveat : [];
  });
}

function spacingAdvice(panel: Panel, first: Panel = panel): string[] {
  if (panel.frequency === first.frequency) return [];
  return [
    `The first file is ${first.frequency ?? "undated"} and this one is not. Only shared dates count: see --resample.`,
  ];
}

/** The value that all of a list have, if they agree. */
function agreed<T>(values: readonly T[]): T | undefined {
  return new Set(values).size === 1 ? values[0] : undefined;
}

/**
 * Reads each file for these models, and says what it found. They must all see the same numbers, so a kind of rate or a
 * number of coupons is taken from them only where they agree. Given as many columns as files, it takes one from each.
 */
export async function readInputs(
  files: readonly string[],
  flags: ReadFlags,
  models: readonly Model[],
): Promise<Input[]> {
  const quotes = agreed(models.map((model) => model.quotes));
  const payments = agreed(models.map((model) => recipeOf(model)?.options.payments));
  const coupons = flags.coupons ?? (flags.convert && typeof payments === "number" ? String(payments) : undefined);
  const inputs: Input[] = [];
  for (const [k, file] of files.entries()) {
    const columns = flags.columns?.length === files.length ? [flags.columns[k]] : flags.columns;
    const { panel, unit, notes } = await readWithOptions(file, { ...flags, columns, coupons }, quotes);
    const advice = [quotes ? kindAdvice(panel, quotes) : [], spacingAdvice(panel, inputs[0]?.panel), caveats(file)];
    inputs.push({ file, panel, unit, notes: [...notes, ...advice.flat()] });
  }
  sourceLines(inputs).forEach(say);
  return inputs;
}
