// What Jupyter is told of a cell that failed.
import { inspect, types } from "node:util";
import type { CellError } from "../protocol.js";
import type { Compiled } from "./tslab.js";

/** What an interrupt throws. */
export class Interrupted extends Error {
  override readonly name: string = "Interrupted";
  override readonly message: string = "The cell was stopped. The variables of earlier cells are kept.";
}

function cellError(ename: string, evalue: string, details: readonly string[] = []): CellError {
  return { ename, evalue, traceback: [...`${ename}: ${evalue}`.split("\n"), ...details] };
}

export function compileError({ diagnostics }: Compiled): CellError {
  const lines = diagnostics.map(
    ({ fileName, start, messageText }) =>
      `${fileName ? `${fileName} ` : ""}${start.line + 1}:${start.character + 1} - ${messageText}`,
  );
  return cellError("CompileError", lines.join("\n"));
}

/** A user's mistake needs no stack. Lines of a cell's generated code, and the kernel's own frames, would mislead. */
export function thrownError(thrown: unknown): CellError {
  if (!(thrown instanceof Error || types.isNativeError(thrown)))
    return cellError("Error", typeof thrown === "string" ? thrown : inspect(thrown));
  const { name, message, stack = "", cause } = thrown;
  if (thrown instanceof Interrupted || name === "InputError") return cellError(name, message);
  const frames = stack
    .split("\n")
    .filter((line) => /^\s+at /.test(line) && !/node:internal|notebook[\\/]server[\\/]/.test(line))
    .map((line) => line.replace(/(In\[\d+\]):\d+:\d+/, "$1"));
  return cellError(name, message, [...frames, ...(cause === undefined ? [] : [`Caused by ${inspect(cause)}`])]);
}
