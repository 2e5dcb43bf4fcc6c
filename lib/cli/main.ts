import { Command } from "commander";
import { InputError } from "../errors.js";
import { packageVersion } from "../package-path.js";
import { addExamples } from "./arguments.js";
import { addCompareCommand } from "./compare-command.js";
import { addDataCommands } from "./data-commands.js";
import { addFitCommand } from "./fit-command.js";
import { OFFERED } from "./fitting.js";
import { addFutureCommands } from "./future-commands.js";
import { addNewCommand } from "./new-command.js";
import { addNotebookCommands } from "./notebook-commands.js";
import { say } from "./outputs.js";

/** A mistake of the user's, or a refusal by the system, such as a missing permission. Anything else is a bug. */
function needsNoTrace(error: unknown): error is Error {
  return error instanceof InputError || (error instanceof Error && "syscall" in error);
}

// A reader that stops early, as `head` does, must not stop the files from being written.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE") return;
    if (stream === process.stdout) say(`error: Cannot write the output: ${error.message}`);
    process.exitCode = 1;
  });
}

const program = new Command("termlab")
  .description("Interest-rate models, filters and estimation. Each command has a --help of its own.")
  .version(packageVersion());
addFitCommand(program);
addCompareCommand(program);
addFutureCommands(program);
addDataCommands(program);
addNewCommand(program);
addNotebookCommands(program);
addExamples(program, [
  "inspect rates.csv",
  `fit ${OFFERED[0].name} rates.csv --out fit.json --report fit.html`,
  "forecast fit.json --horizon 12",
  "new my-study",
  "run",
]);

try {
  await program.parseAsync();
} catch (error) {
  if (!needsNoTrace(error)) throw error;
  say(`error: ${error.message}`);
  // Exiting at once would cut off a result that is still on its way down a pipe.
  process.stdout.write("", () => process.exit(1));
}
