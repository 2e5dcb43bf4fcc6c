// Compiles cells ahead of their kernels, on a thread. Starting a compiler costs more than all the cells of a notebook.
import { isBuiltin } from "node:module";
import { Worker } from "node:worker_threads";
import { packagePath } from "../package-path.js";
import type { Precompiled } from "./protocol.js";

/** How long one cell may hold up the others, in milliseconds. */
const PATIENCE = 30_000;

/** Tells, without a compiler, most cells that import another package or a module of the user's. */
function importsOthers(code: string): boolean {
  const imports = [...code.matchAll(/^(?:import |\} from )[^"'\n]*["']([^"'\n]+)/gm)];
  return imports.some(([, name]) => !/^termlab(\/|$)/.test(name) && !isBuiltin(name));
}

export class Precompiler {
  private thread?: Worker;
  private watchdog?: NodeJS.Timeout;
  /** The thread answers in the order in which it was asked. */
  private readonly waiting: ((answer?: Precompiled) => void)[] = [];

  /** `code` is that of all the cells to come. Only the types that it can reach are read. */
  constructor(
    private readonly code: string,
    private readonly patience: number = PATIENCE,
  ) {}

  /**
   * The code cells of one notebook, in order. Undefined leaves a cell, and all after it, to the kernel's own compiler,
   * which sees the user's files and words every error.
   */
  compile(cells: readonly string[]): Promise<Precompiled | undefined>[] {
    if (cells.length === 0 || cells.some(importsOthers)) return cells.map(() => Promise.resolve(undefined));
    (this.thread ??= this.start()).postMessage(cells);
    this.watchdog ??= setTimeout(() => this.giveUp(), this.patience);
    return cells.map(() => new Promise((resolve) => this.waiting.push(resolve)));
  }

  /** Lets the thread end once it has compiled what it was given. */
  close(): void {
    this.thread?.postMessage(null);
  }

  private start(): Worker {
    const thread = new Worker(packagePath("dist/bundled-precompiler.cjs"), { workerData: this.code, execArgv: [] });
    thread.on("message", (answer: Precompiled | null) => {
      this.waiting.shift()?.(answer ?? undefined);
      if (this.waiting.length > 0) this.watchdog?.refresh();
      else this.stopWatching();
    });
    return thread.on("error", () => thread === this.thread && this.giveUp());
  }

  private stopWatching(): void {
    clearTimeout(this.watchdog);
    this.watchdog = undefined;
  }

  /** A cell that hangs or crashes the compiler does so again in its own kernel, where it fails alone. */
  private giveUp(): void {
    this.stopWatching();
    void this.thread?.removeAllListeners("message").terminate();
    this.thread = undefined;
    for (const resolve of this.waiting.splice(0)) resolve();
  }
}
