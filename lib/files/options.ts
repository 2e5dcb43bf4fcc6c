import type { Panel, RateKind, Selection } from "../data/panel.js";
import type { RateUnit } from "../data/units.js";

/** What to keep of a file, and what to assume where it does not say. Each has a flag of the same name. */
export interface ReadOptions extends Selection {
  /** Equal steps of this many years from row to row, whatever the dates say. */
  readonly dt?: number;
  readonly unit?: RateUnit;
  /** The order of day, month and year in dates like 01/02/03. */
  readonly dateOrder?: "dmy" | "mdy" | "ymd";
  /** The sheet of a workbook, by name or by position from 1. */
  readonly sheet?: string | number;
  /** Which of two different values for one date to keep. */
  readonly duplicates?: "first" | "last" | "average";
  /** What the rates are. */
  readonly kind?: RateKind;
  /** The maturity of each column kept, in years or as text like "3M". */
  readonly maturities?: readonly (number | string)[];
  /** What bare numbers in the header count. */
  readonly maturityUnit?: "years" | "months";
  /** The decimal mark. */
  readonly decimal?: "point" | "comma";
  /** More spellings of a missing value. */
  readonly missing?: readonly string[];
  /** The text encoding, by its WHATWG name, such as "shift_jis". */
  readonly encoding?: string;
}

/** A file's rates, with what was inferred on the way. */
export interface RatesReading {
  readonly panel: Panel;
  /** The unit in which the file writes its rates. The panel always holds decimals. */
  readonly unit: RateUnit;
  /** One sentence for each thing that was inferred, converted or left out. */
  readonly notes: readonly string[];
}
