import { InvalidArgumentError, Option, type Command } from "commander";
import type { RateKind } from "../data/panel.js";
import { RESAMPLE_PERIODS, type ResamplePeriod } from "../data/resample.js";
import { RATE_UNITS } from "../data/units.js";
import type { RatesReading, ReadOptions } from "../files/options.js";

/** What `addReadOptions` leaves among a command's options. */
export interface ReadFlags extends ReadOptions {
  readonly resample?: ResamplePeriod;
  readonly average?: boolean;
}

/** A step in years, as a fraction like 1/252 or a decimal. */
export function parseStep(text: string): number {
  const [numerator, denominator = 1, ...rest] = text.split("/").map(Number);
  const step = numerator / denominator;
  if (rest.length === 0 && Number.isFinite(step) && step > 0) return step;
  throw new InvalidArgumentError("Give a positive number of years, like 1/252 or 0.25.");
}

function list(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...text.split(",").map((item) => item.trim())];
}

/** Adds the flags that say how to read a file of rates. */
export function addReadOptions(command: Command): Command {
  const options = [
    new Option("--columns <a,b>", "the columns to keep, by name or maturity").argParser(list),
    new Option("--from <date>", "the first date to keep, as YYYY-MM-DD"),
    new Option("--to <date>", "the last date to keep, as YYYY-MM-DD"),
    new Option("--dt <years>", "equal steps per row, like 1/252 (default: from the dates)").argParser(parseStep),
    new Option("--resample <period>", "keep the last quote of each period").choices(RESAMPLE_PERIODS),
    new Option("--average", "with --resample, average each period instead"),
    new Option("--unit <unit>", "how the file writes rates").choices(RATE_UNITS),
    new Option("--kind <kind>", "what the rates are").choices(["zero", "par", "swap"]),
    new Option("--date-order <order>", "how to read 01/02/03").choices(["dmy", "mdy", "ymd"]),
    new Option("--sheet <name>", "the sheet of a workbook, by name or position from 1"),
    new Option("--duplicates <rule>", "which of two values for a date to keep").choices(["first", "last", "average"]),
    new Option("--maturities <a,b>", "the maturity of each column kept, like 3M,10Y").argParser(list),
    new Option("--maturity-unit <unit>", "what bare numbers in the header count").choices(["years", "months"]),
    new Option("--decimal <mark>", "the decimal mark").choices(["point", "comma"]),
    new Option("--missing <a,b>", "more spellings of a missing value").argParser(list),
    new Option("--encoding <name>", "the text encoding, like shift_jis"),
  ];
  for (const option of options) command.addOption(option.helpGroup("Reading the file:"));
  return command;
}

/** Reads a file as the flags say. `quotes` is the kind of rate that the model explains, if it is known. */
export async function readWithOptions(path: string, flags: ReadFlags, quotes?: RateKind): Promise<RatesReading> {
  const { inspectRates } = await import("../files/read.js");
  void quotes;
  return inspectRates(path, flags);
}
