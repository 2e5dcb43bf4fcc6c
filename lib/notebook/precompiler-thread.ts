// The thread that compiles the cells of a run. It sees no file of the user's, so one compiler serves every notebook.
import { readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { parentPort, workerData } from "node:worker_threads";
import { packagePath } from "../package-path.js";
import { typesFor, type TypeBundle } from "./cell-types.js";
import type { Precompiled } from "./protocol.js";
import { guardAwaits } from "./server/awaits.js";
import { loadTslab, nodeTypes, unoptimised, withoutComments, type Converter } from "./server/tslab.js";

const { typescript, createConverter, getCodeMetadata, saveBytecode } = loadTslab();

/** An empty folder, in which the cells seem to lie. */
const FOLDER = "/termlab-cells";

/** Most cells need no more of Node's types than this, and reading them all takes longer than the rest of a start. */
const BARE_TYPES = `declare var console: Record<"log" | "error" | "warn", (...data: any[]) => void>;
  interface AbortSignal { readonly needsNodeTypes: never }`;

/** Shows the compiler `types` as its standard library, and no other files but Node's types. */
function confineFiles(types: string): void {
  const { sys } = typescript;
  const { fileExists, directoryExists, readFile } = sys;
  const isNodes = (path: string): boolean => /\/(@types\/node|undici-types)\//.test(path);
  sys.getCurrentDirectory = () => FOLDER;
  sys.getDirectories = () => [];
  sys.directoryExists = (path) => path === FOLDER || directoryExists(path);
  sys.fileExists = (path) => path === `${FOLDER}/bare.d.ts` || (isNodes(path) && fileExists(path));
  sys.readFile = (path) => {
    if (path === `${FOLDER}/bare.d.ts`) return BARE_TYPES;
    if (path.endsWith("/lib.es2022.d.ts")) return types;
    return /\/lib\.[^/]+\.d\.ts$/.test(path) ? "" : withoutComments(path, readFile(path));
  };
  sys.watchFile = sys.watchDirectory = () => ({ close: () => undefined });
}

/** Whether a cell needs nothing but termlab and Node, and is no module or script for a browser. */
function isOrdinary(code: string): boolean {
  const { module, mode } = getCodeMetadata(code);
  const { importedFiles, referencedFiles, typeReferenceDirectives, libReferenceDirectives } = typescript.preProcessFile(
    code,
    true,
    true,
  );
  return (
    !module &&
    mode !== "browser" &&
    referencedFiles.length + typeReferenceDirectives.length + libReferenceDirectives.length === 0 &&
    importedFiles.every(({ fileName }) => /^termlab(\/|$)/.test(fileName) || isBuiltin(fileName))
  );
}

const converters: { bare?: Converter; node?: Converter } = {};

/** The cells up to the first that has an error or is not ordinary. */
function* compileCells(cells: readonly string[]): Generator<Precompiled> {
  let [earlier, bare] = ["", true];
  for (const code of cells) {
    if (!isOrdinary(code)) return;
    let compiled = bare && (converters.bare ??= createConverter()).convert(`import "./bare";\n${earlier}`, code);
    // With the bare types a cell can only have more errors, so one that has any is compiled again with Node's.
    if (!compiled || compiled.diagnostics.length > 0) {
      bare = false;
      compiled = (converters.node ??= createConverter()).convert(`import "${nodeTypes()}/";\n${earlier}`, code);
    }
    if (compiled.diagnostics.length > 0) return;
    earlier = compiled.declOutput ?? "";
    yield { output: guardAwaits(typescript, compiled.output ?? ""), lastExpressionVar: compiled.lastExpressionVar };
  }
}

const bundle = JSON.parse(readFileSync(packagePath("dist/notebook/cell-types.json"), "utf8")) as TypeBundle;
confineFiles(typesFor(workerData as string, bundle));
// Each list of cells gets as many answers, with null for a cell that is left to the kernel. Null ends the thread.
parentPort?.on("message", (cells: readonly string[] | null) => {
  if (!cells) {
    saveBytecode();
    return parentPort?.close();
  }
  const compiled = compileCells(cells);
  unoptimised(() => cells.forEach(() => parentPort?.postMessage(compiled.next().value ?? null)));
});
