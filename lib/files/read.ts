import { parse } from "csv-parse/sync";
import { readFile } from "node:fs/promises";
import { InputError } from "../errors.js";
import { createPanel, select, type Panel } from "../data/panel.js";
import type { RatesReading, ReadOptions } from "./options.js";

/** Reads a CSV file with ISO dates in its first column and rates in percent in the others. */
export async function readRates(path: string, options: ReadOptions = {}): Promise<Panel> {
  const [header, ...rows] = parse(await readFile(path), { bom: true, trim: true, skip_empty_lines: true });
  const columns = header.slice(1).map((name) => {
    const match = /^([\d.]+)([MY])$/.exec(name);
    return { name, maturity: match ? Number(match[1]) / (match[2] === "M" ? 12 : 1) : null };
  });
  const values = rows.map((row, t) =>
    row.slice(1).map((cell, j) => {
      if (Number.isNaN(Number(cell)))
        throw new InputError(`Row ${t + 2}, column ${columns[j].name}: "${cell}" is not a number.`);
      return cell === "" ? NaN : Number(cell) / 100;
    }),
  );
  return select(createPanel({ dates: rows.map((row) => row[0]), columns, values, dt: options.dt }), options);
}

export async function inspectRates(path: string, options: ReadOptions = {}): Promise<RatesReading> {
  return { panel: await readRates(path, options), unit: "percent", notes: ["Rates are read as percent."] };
}
