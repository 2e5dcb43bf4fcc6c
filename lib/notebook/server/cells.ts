// Runs cells, and keeps their variables from one to the next.
import { runInThisContext } from "node:vm";
import { abortAllTasks } from "../../estimation/tasks.js";
import type { CellError, Precompiled } from "../protocol.js";
import { AWAITS, Awaits, guardAwaits } from "./awaits.js";
import type { Compiler } from "./compiler.js";
import { compileError, Interrupted, thrownError } from "./errors.js";
import { createModules, type Modules } from "./modules.js";

/** Compiled code keeps the variables of all cells in `exports`. */
type Cell = (exports: Record<string, unknown>, require: unknown, awaits: Awaits) => Promise<void>;

type Ready = Precompiled & { readonly declOutput?: string };

/** An import is kept as its value, and not as a getter that a later cell could not assign to. */
function importsAsValues(code: string): string {
  return code
    .replace(/^Object\.defineProperty\(exports, "__esModule".*/m, "")
    .replace(
      /^Object\.defineProperty\(exports, (".*"), \{ enumerable: true, get: function \(\) \{ return (.*); \} \}\);$/gm,
      "exports[$1] = $2;",
    );
}

export class Cells {
  private readonly variables: Record<string, unknown> = {};
  private readonly awaits = new Awaits();
  private readonly modules: Modules;
  /** The types of the variables, as TypeScript. */
  private declarations = "";
  /** The cells that came compiled, whose types are not yet among the declarations. */
  private readonly undeclared: string[] = [];
  /** Ends the cell that is running. */
  private conclude?: (error?: CellError) => void;

  /** `compiler` is called only for a cell that does not come compiled. */
  constructor(
    private readonly compiler: () => Compiler,
    shield: Int32Array,
  ) {
    this.modules = createModules({ [AWAITS]: this.awaits }, shield);
    Object.assign(globalThis, { __tslab__: { exports: this.variables, require: this.modules.require } });
  }

  inspect(code: string, position: number): ReturnType<Compiler["inspect"]> {
    return this.compiler().inspect(this.declarations, code, position);
  }

  complete(code: string, position: number): ReturnType<Compiler["complete"]> {
    return this.compiler().complete(this.declarations, code, position);
  }

  /** Calls `onEnd` once. It is no promise, because a cell that is cut short takes pending promise callbacks with it. */
  execute(code: string, name: string, onEnd: (error?: CellError) => void, precompiled?: Precompiled): void {
    const compiled: Ready | CellError = precompiled ?? this.compile(code);
    if ("ename" in compiled) return onEnd(compiled);
    const cell = this.prepare(compiled.output, name);
    const before = { ...this.variables };
    const conclude = (error?: CellError): void => {
      if (this.conclude !== conclude) return;
      this.conclude = undefined;
      // A cell clears the names that it declares as it begins, and one that fails may not have set them again.
      if (error) for (const [key, value] of Object.entries(before)) this.variables[key] ??= value;
      else if (precompiled) this.undeclared.push(code);
      else this.declarations = compiled.declOutput ?? "";
      onEnd(error);
    };
    const run = async (): Promise<void> => {
      await this.awaits.one(new Promise(setImmediate));
      await cell(this.variables, this.modules.require, this.awaits);
      const last = this.variables[compiled.lastExpressionVar ?? ""];
      if (compiled.lastExpressionVar) this.variables[compiled.lastExpressionVar] = undefined;
      if (last !== undefined && last !== null) console.log(last);
    };
    this.conclude = conclude;
    this.awaits.resume();
    // The pause lets Node report a rejected promise that the cell left behind.
    run().then(
      () => setTimeout(conclude),
      (thrown: unknown) => conclude(thrownError(thrown)),
    );
  }

  /** Stops the running cell, and every fit or study. Calls `onQuiet` when their `catch` and `finally` blocks have run. */
  interrupt(onQuiet: () => void): void {
    const [reason, { conclude }] = [new Interrupted(), this];
    abortAllTasks(reason);
    this.awaits.interrupt(reason);
    setImmediate(() => {
      conclude?.(thrownError(reason));
      onQuiet();
    });
  }

  private compile(code: string): Ready | CellError {
    const compiler = this.compiler();
    for (const earlier of this.undeclared.splice(0))
      this.declarations = compiler.compile(this.declarations, earlier).declOutput ?? this.declarations;
    const compiled = compiler.compile(this.declarations, code);
    if (compiled.diagnostics.length > 0) return compileError(compiled);
    const guard = (text = ""): string => guardAwaits(compiler.typescript, text);
    for (const { path, data } of compiled.sideOutputs ?? []) this.modules.define(path, guard(data));
    return { ...compiled, output: guard(compiled.output) };
  }

  private prepare(output: string, filename: string): Cell {
    // tslab loses a variable of an earlier cell when it is written as a shorthand property, as in `{ data }`.
    for (const name of Object.keys(this.variables)) {
      if (!(name in globalThis))
        Object.defineProperty(globalThis, name, { get: () => this.variables[name], configurable: true });
    }
    const source = `(async function (exports, require, ${AWAITS}) { ${importsAsValues(output)}\n})`;
    return runInThisContext(source, { filename }) as Cell;
  }
}
