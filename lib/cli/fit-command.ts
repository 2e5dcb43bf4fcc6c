import { Option, type Command } from "commander";
import { InputError } from "../errors.js";
import { biasCorrect, requireDynamics } from "../estimation/bootstrap/bias-correction.js";
import type { Bootstrap } from "../estimation/bootstrap/bootstrap.js";
import { parameterIntervals } from "../estimation/bootstrap/intervals.js";
import type { FitOptions } from "../estimation/fit.js";
import type { ParameterValues } from "../estimation/parameters.js";
import type { ModelOptions } from "../estimation/recipe.js";
import type { Fit } from "../estimation/result.js";
import { withoutUnspanned } from "../estimation/volatility.js";
import type { ModelEntry } from "../models/entry.js";
import { warmThreads } from "../parallel/pool.js";
import { addExamples, addGroup, assignments, flagOption, flagWord } from "./arguments.js";
import { bootstrapOption, bootstrapSummary, runBootstrap, type BootstrapFlags } from "./bootstrapping.js";
import {
  draftModel,
  fitEntry,
  modelOptions,
  OFFERED,
  preparationNotes,
  seriesFiles,
  searchOptions,
  searchSettings,
  type SearchFlags,
} from "./fitting.js";
import { readInputs, sourceLines, type Input } from "./inputs.js";
import { checkOutputs, deliver, say } from "./outputs.js";
import { addReadOptions, type ReadFlags } from "./read-options.js";
import { fitSummary, fitText, warningLines } from "./summary.js";

interface FitFlags extends ReadFlags, SearchFlags, BootstrapFlags {
  readonly biasCorrect?: boolean;
  readonly fix?: ParameterValues;
  readonly initial?: ParameterValues;
  readonly json?: boolean;
  readonly out?: string;
  readonly report?: string;
}

/** Up to this many columns, a quick model is fitted sooner than another thread has compiled its code. */
const QUICK_COLUMNS = 20;

/** The fit as the flags want it, with its bootstrap if they ask for one. One bootstrap serves both flags. */
async function withUncertainty(plain: Fit, flags: FitFlags): Promise<{ fit: Fit; bootstrap?: Bootstrap }> {
  if (!flags.biasCorrect && !flags.bootstrap) return { fit: plain };
  if (flags.biasCorrect) requireDynamics(plain.model, plain);
  const made = await runBootstrap(plain, flags);
  const fit = flags.biasCorrect ? await biasCorrect(plain, made) : plain;
  if (!flags.biasCorrect) warningLines(made.warnings).forEach(say);
  return { fit, bootstrap: flags.bootstrap ? { ...made, parameters: fit.parameters } : undefined };
}

/** The fit without unspanned factors that a report compares with, by the same settings. False if there is none. */
async function fitToCompare(
  entry: ModelEntry,
  options: ModelOptions,
  inputs: readonly Input[],
  fit: Fit,
  settings: FitOptions,
): Promise<Fit | false> {
  const simpler = withoutUnspanned(fit);
  if (!simpler) return false;
  say("The report compares this fit with one without unspanned factors, so that model is fitted too.");
  const [label, { fixed }] = [`${entry.name} --unspanned 0`, simpler];
  try {
    return await fitEntry(label, entry, { ...options, unspanned: 0 }, inputs, { ...settings, fixed, start: undefined });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    say(`That fit failed, so the report leaves the comparison out. ${error.message}`);
    return false;
  }
}

async function fitFiles(entry: ModelEntry, files: readonly string[], flags: FitFlags): Promise<void> {
  const { out, report } = flags;
  const options = modelOptions(entry.flags, flags);
  checkOutputs(
    [
      ["--out", out, "json"],
      ["--report", report, "html"],
    ],
    [...files, ...seriesFiles(entry, options).map(([, file]) => file)],
  );
  const draft = draftModel(entry, options);
  if (flags.biasCorrect) requireDynamics(draft);
  const quick = entry.quick && flags.starts === undefined && flags.workers === undefined;
  // Where several starts are coming, the threads can load while the file is read.
  if (!quick && !draft.estimator && flags.workers !== 1 && (flags.starts ?? (flags.initial ? 1 : draft.starts)) !== 1)
    warmThreads(flags.workers);
  const inputs = await readInputs(files, flags, [draft], (entry.files ?? 1) === 1);
  const workers = quick && inputs[0].panel.columns.length <= QUICK_COLUMNS ? 1 : flags.workers;
  const settings = { ...searchSettings({ ...flags, workers }), fixed: flags.fix, start: flags.initial };
  const { fit, bootstrap } = await withUncertainty(await fitEntry(entry.name, entry, options, inputs, settings), flags);
  const limits = bootstrap && parameterIntervals(bootstrap);
  const summary = (): Record<string, unknown> => ({
    ...fitSummary(entry.name, fit, inputs),
    ...(bootstrap && { bootstrap: { ...bootstrapSummary(bootstrap), ...limits } }),
  });
  const saved = out || report ? await import("../saved/index.js") : undefined;
  const source = [...sourceLines(inputs), ...preparationNotes(fit, inputs)];
  await deliver([
    () => out && saved?.saveFit(fit, out, { source }).then(() => say(`Saved the fit in ${out}`)),
    () => console.log(flags.json ? JSON.stringify(summary(), null, 2) : fitText(fit, limits)),
    async () => {
      if (!report) return;
      const simpler = await fitToCompare(entry, options, inputs, fit, settings);
      await saved?.writeFitReport(fit, report, { source, bootstrap, withoutUnspanned: simpler });
      say(`Wrote the report to ${report}`);
    },
  ]);
}

/** Lines to try with one model, which between them show its first setting and each kind of output. */
function examplesFor({ name, files = 1, flags }: ModelEntry): string[] {
  const paths = files === 1 ? "rates.csv" : Array.from({ length: files }, (_, k) => `rates${k + 1}.csv`).join(" ");
  const settings = flags.slice(0, 1).map((flag) => {
    const value = flag.type === "switch" ? "" : ` ${flag.type === "integer" ? 2 : flag.type.at(-1)}`;
    return ` --${flagWord(flag)}${value}`;
  });
  return [
    `fit ${name} ${paths} --out fit.json --report fit.html`,
    `fit ${name} ${paths}${settings.join("")} --from 2000-01-01 --to 2007-12-31 --json`,
  ];
}

/** For each setting of any model, the models that have it. */
function settingOwners(): Map<string, string[]> {
  const owners = new Map<string, string[]>();
  for (const { name, flags } of OFFERED)
    for (const word of flags.map(flagWord)) owners.set(word, [...(owners.get(word) ?? []), name]);
  return owners;
}

/** Answers a setting that belongs to other models by naming them, where it would otherwise be an unknown option. */
function refuseOtherSettings(command: Command, name: string): void {
  for (const [word, owners] of settingOwners()) {
    if (owners.includes(name)) continue;
    command.addOption(new Option(`--${word} [value]`).hideHelp()).on(`option:${word}`, () => {
      throw new InputError(`The model ${name} has no --${word}. These have: ${owners.join(", ")}.`);
    });
  }
}

function addModel(fit: Command, entry: ModelEntry): void {
  const { name, summary = "", files = 1 } = entry;
  const command = fit.command(name).description(summary).configureHelp({ showGlobalOptions: true });
  const what = "rates as text or a workbook, or the id of a data set";
  if (files === 1) command.argument("<file...>", `${what}; several are joined on date`);
  else for (let k = 1; k <= files; k++) command.argument(`<file${k}>`, what);
  addGroup(command, "The model:", entry.flags.map(flagOption));
  addExamples(command, examplesFor(entry));
  command.action(() => fitFiles(entry, command.args, command.optsWithGlobals()));
}

/** Adds `termlab fit`, with a subcommand for each model in the registry. */
export function addFitCommand(program: Command): void {
  const fit = program
    .command("fit")
    .usage("<model> <file...> [options]")
    .description("fit a model to a file of rates")
    .helpCommand(false)
    .commandsGroup("Models (termlab fit <model> --help lists the settings of each):");
  addGroup(fit, "The result:", [
    new Option("--json", "print JSON, and nothing else, on stdout"),
    new Option("--out <fit.json>", "save the fit, for export, simulate and forecast"),
    new Option("--report <fit.html>", "write a report, as one file that works offline"),
  ]);
  addGroup(fit, "Bias and uncertainty:", [
    new Option("--bias-correct", "correct the real-world mean reversion for its small-sample bias"),
    bootstrapOption("give intervals, and bands in the report, by n refits to simulated samples"),
  ]);
  addGroup(fit, "The search:", [
    new Option("--fix <name=value>", "hold a parameter at a value (may be repeated)").argParser(assignments),
    new Option("--initial <name=value>", "start a parameter at a value (may be repeated)").argParser(assignments),
    ...searchOptions(),
  ]);
  addReadOptions(fit);
  for (const entry of OFFERED) addModel(fit, entry);
  fit.hook("preSubcommand", (_, command) => refuseOtherSettings(command, command.name()));
  addExamples(fit, [
    ...examplesFor(OFFERED[0]),
    `fit ${OFFERED[0].name} rates.xlsx --columns 2Y,5Y,10Y --dt 1/252 --fix noise=0.0005 --seed 7`,
  ]);
  fit.on("command:*", ([name]: string[]) => {
    const names = OFFERED.map((entry) => entry.name).join(", ");
    throw new InputError(`There is no model "${name}". Write termlab fit <model> <file>, with one of: ${names}.`);
  });
}
