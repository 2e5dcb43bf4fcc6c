import { Command } from "commander";
import { InputError } from "../errors.js";
import { say } from "./outputs.js";
import { asTermlab } from "./program.js";

/** A mistake of the user's, or a refusal by the system, such as a missing permission. Anything else is a bug. */
function needsNoTrace(error: unknown): error is Error {
  return error instanceof InputError || (error instanceof Error && "syscall" in error);
}

export async function main(): Promise<void> {
  // A reader that stops early, as `head` does, must not stop the files from being written.
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code === "EPIPE") return;
      if (stream === process.stdout) say(`error: Cannot write the output: ${error.message}`);
      process.exitCode = 1;
    });
  }

  try {
    await asTermlab(new Command()).parseAsync();
  } catch (error) {
    if (!needsNoTrace(error)) throw error;
    say(`error: ${error.message}`);
    // Exiting at once would cut off a result that is still on its way down a pipe.
    process.stdout.write("", () => process.exit(1));
  }
}
