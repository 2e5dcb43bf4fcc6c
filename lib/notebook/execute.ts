import { createRequire } from "node:module";
import { dirname, resolve } from "node:path";
import { stripVTControlCharacters } from "node:util";
import type { Progress } from "../estimation/tasks.js";
import { CONTENT_MIME, type Content } from "../report/content.js";
import { PROGRESS_MIME } from "./outputs.js";
import { KernelError, startKernel, type Kernel } from "./kernel.js";
import { codeCells, type Notebook } from "./notebook-file.js";
import type { Message } from "./protocol.js";
import type { Shared } from "./schedule.js";

/** Text that a cell printed, or something that it displayed, in each form that was sent. */
export type Output =
  { readonly stream: string; text: string } | { data: Readonly<Record<string, unknown>>; readonly id?: string };

export interface Execution {
  /** By cell. */
  readonly outputs: readonly (readonly Output[])[];
  /** How long each code cell ran. */
  readonly seconds?: readonly number[];
  /** The cell that failed, from 0. Later cells did not run. */
  readonly failure?: { readonly cell: number; readonly error: string };
}

export interface ExecuteOptions extends Shared {
  /** For each cell, in seconds. */
  readonly timeout: number;
  readonly environment: Readonly<Record<string, string>>;
  readonly onProgress: (message: string) => void;
}

/** How the kernel reports an error outside the cell's own flow, while it calls the cell a success. */
const STRAY_ERROR = /^(UncaughtException|UnhandledPromiseRejection):/m;

/** The optional packages that a notebook needs and cannot import. */
export function missingPackages({ path, requires = [] }: Notebook): string[] {
  return requires.filter((name) => {
    try {
      return !createRequire(resolve(path)).resolve(name);
    } catch {
      return true;
    }
  });
}

/** What these outputs showed through `show`. */
export function contentsOf(outputs: readonly Output[]): Content[] {
  return outputs.flatMap((output) => ("data" in output && (output.data[CONTENT_MIME] as Content | undefined)) || []);
}

function errorText(outputs: readonly Output[]): string {
  return outputs.map((output) => ("stream" in output && output.stream === "stderr" ? output.text : "")).join("");
}

/** Adds a message to the outputs of the last cell, or applies it to the display that it updates. */
function collect(outputs: Output[][], { type, content }: Message): void {
  const current = outputs[outputs.length - 1];
  if (type === "stream") {
    const [last, text] = [current.at(-1), stripVTControlCharacters(String(content.text))];
    if (last && "stream" in last && last.stream === content.name) last.text += text;
    else current.push({ stream: String(content.name), text });
  } else if (content.data) {
    const { data, transient } = content as { data: Record<string, unknown>; transient?: { display_id?: string } };
    const id = transient?.display_id;
    if (type !== "update_display_data") current.push({ data, id });
    else for (const output of outputs.flat()) if ("data" in output && output.id === id) output.data = data;
  }
}

/** Runs the code cells in order on a fresh kernel, up to the first that fails. */
export async function executeNotebook(
  { path, cells }: Notebook,
  { timeout, environment, precompiler, coreFree, onProgress }: ExecuteOptions,
): Promise<Execution> {
  const outputs: Output[][] = [[]];
  const seconds: number[] = [];
  const position = (): string => `cell ${outputs.length} of ${cells.length}`;
  const fail = (error: string): Execution => ({ outputs, seconds, failure: { cell: outputs.length - 1, error } });
  const code = codeCells({ cells });
  const precompiled = precompiler.compile(code.map(({ source }) => source));
  let kernel: Kernel | undefined;
  try {
    kernel = await startKernel(dirname(path), environment, (message) => {
      const bar = (message.content.data as Record<string, Progress | undefined> | undefined)?.[PROGRESS_MIME];
      if (bar) onProgress(`${position()}, ${bar.message}`);
      else collect(outputs, message);
    });
    void coreFree.then(kernel.allowThreads);
    for (const [index, cell] of cells.entries()) {
      outputs[index] ??= [];
      if (!code.includes(cell)) continue;
      onProgress(position());
      const compiled = await precompiled.shift();
      const began = performance.now();
      const error = await kernel.execute(cell.source, timeout, compiled);
      seconds[index] = (performance.now() - began) / 1000;
      if (error) {
        outputs[index].push({ stream: "stderr", text: error.traceback.join("\n") });
        return fail(`${error.ename}: ${error.evalue}`);
      }
      const printed = errorText(outputs[index]);
      // Stack frames point into generated code, so they would only hide the message.
      if (STRAY_ERROR.test(printed)) return fail(printed.replace(/^\s+at .*\n?/gm, "").trim());
    }
    return { outputs, seconds };
  } catch (error) {
    if (error instanceof KernelError) return fail(error.message);
    throw error;
  } finally {
    kernel?.stop();
  }
}
