import { Command } from "commander";
import { InputError } from "../errors.js";
import { packageVersion } from "../package-path.js";
import { addDataCommands } from "./data-commands.js";
import { addModelCommands } from "./model-commands.js";
import { addNotebookCommands } from "./notebook-commands.js";

const program = new Command("termlab")
  .description("Interest-rate models, filters and estimation.")
  .version(packageVersion());
addModelCommands(program);
addDataCommands(program);
addNotebookCommands(program);

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  console.error(`error: ${error.message}`);
  process.exit(1);
}
