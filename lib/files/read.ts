import { basename } from "node:path";
import type { Panel, RateKind } from "../data/panel.js";
import { InputError } from "../errors.js";
import { checkReadOptions, type RatesReading, type ReadOptions } from "./options.js";
import { chooseSheet, readBytes, sheetsOf } from "./reading/sheets.js";
import { readTable } from "./reading/table.js";

/** Puts the name of a file or sheet before the message of a mistake found in it. */
export async function within<Result>(source: string, read: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${source}: ${error.message}`) : error;
  }
}

/** As `inspectRates`. Of a file that mixes kinds of rate it keeps the `preferred` one, unless the options choose. */
export async function readPreferring(path: string, options: ReadOptions, preferred?: RateKind): Promise<RatesReading> {
  if (typeof path !== "string" || path === "") throw new InputError("Give the path of a file of rates.");
  checkReadOptions(options);
  const context = { options, notes: [] };
  const { name, grid } = await within(path, async () =>
    chooseSheet(await sheetsOf(await readBytes(path), context), context),
  );
  return within(name ? `${path}, sheet "${name}"` : path, () =>
    readTable(grid, [name, basename(path)], context, preferred),
  );
}

/**
 * Reads a file of rates as `readRates` does, and also tells the unit that it is written in.
 *
 * @example const { panel, unit, notes } = await inspectRates("yields.xlsx", { sheet: "spot" });
 */
export async function inspectRates(path: string, options: ReadOptions = {}): Promise<RatesReading> {
  return readPreferring(path, options);
}

/**
 * Reads rates from CSV, TSV, text or xlsx, as decimals. What it infers is listed in the panel's `notes`. Where the
 * file is ambiguous it throws an error that names the option that settles it.
 *
 * @example const yields = await readRates("yields.csv", { columns: ["2Y", "10Y"], from: "2000-01-01" });
 */
export async function readRates(path: string, options: ReadOptions = {}): Promise<Panel> {
  const { panel, notes } = await inspectRates(path, options);
  return { ...panel, notes };
}
