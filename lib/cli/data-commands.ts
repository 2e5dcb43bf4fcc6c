import type { Command } from "commander";
import { formatNumber, table, tableText } from "../charts/table.js";
import { summariseColumns } from "../data/summary.js";
import { UNIT_NAMES } from "../data/units.js";
import { writeRates } from "../files/write-rates.js";
import { addExamples } from "./arguments.js";
import { addCatalogueCommands } from "./catalogue-commands.js";
import { checkOutputs, say } from "./outputs.js";
import { addReadOptions, readWithOptions, type ReadFlags } from "./read-options.js";

async function inspect(path: string, flags: ReadFlags & { json?: boolean; out?: string }): Promise<void> {
  checkOutputs([["--out", flags.out, "csv"]], [path]);
  const { panel, unit, notes } = await readWithOptions(path, flags);
  const columns = summariseColumns(panel);
  const [from, to] = [panel.dates?.[0] ?? null, panel.dates?.at(-1) ?? null];
  if (flags.out) await writeRates(flags.out, panel);
  if (flags.json) {
    for (const note of notes) say(`note: ${note}`);
    console.log(JSON.stringify({ from, to, frequency: panel.frequency, unit, columns }, null, 2));
    return;
  }
  const span = from ? `, ${panel.frequency}, from ${from} to ${to}` : " without dates";
  const summary = table({
    title: `${panel.steps.length} rows${span}, in ${UNIT_NAMES[unit]}`,
    columns: ["Column", "Maturity (years)", "Kind", "Count", "Mean (%)"],
    rows: columns.map(({ name, maturity, count, mean }, j) => [
      name,
      maturity && Number(maturity.toPrecision(4)).toString(),
      panel.columns[j].kind ?? "not stated",
      String(count),
      formatNumber(100 * mean),
    ]),
  });
  console.log([tableText(summary), "", ...notes].join("\n"));
}

export function addDataCommands(program: Command): void {
  const command = program
    .command("inspect")
    .description("show what is read from a file of rates, and what is inferred")
    .argument("<file>", "CSV, TSV, text or xlsx")
    .option("--json", "print {from, to, frequency, unit, columns}, with the notes on stderr")
    .option("--out <file>", "also save what was read as plain CSV")
    .action(inspect);
  addExamples(addReadOptions(command), [
    "inspect yields.csv",
    'inspect curves.xlsx --sheet "spot curve" --columns 2Y,10Y --json',
    "inspect daily.csv --resample monthly --out monthly.csv",
  ]);
  addCatalogueCommands(program);
}
