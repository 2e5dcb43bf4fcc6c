import { panelToCsv, type CsvOptions } from "../data/csv.js";
import type { Panel } from "../data/panel.js";
import { writeAtomically } from "./write.js";

/**
 * Saves a panel as CSV that `readRates` reads back the same. A failure leaves the file that was there.
 *
 * @example await writeRates("weekly.csv", resample(daily, "weekly"));
 */
export async function writeRates(path: string, panel: Panel, options?: CsvOptions): Promise<void> {
  await writeAtomically(path, panelToCsv(panel, options));
}
