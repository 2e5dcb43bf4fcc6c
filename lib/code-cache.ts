// Keeps V8's bytecode of large scripts between runs, which spares each start parsing megabytes of JavaScript.
import { isAscii } from "node:buffer";
import fs from "node:fs";
import Module, { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { cachedDataVersionTag } from "node:v8";
import { Script } from "node:vm";
import { threadId } from "node:worker_threads";
import envPaths from "env-paths";

/** Each version of termlab or of Node leaves files behind, so only the newest are kept. */
const MOST_FILES = 24;

/** A cache only saves time, so one that cannot be read or written is no error. */
function attempt<T>(work: () => T): T | undefined {
  try {
    return process.env.NODE_DISABLE_COMPILE_CACHE ? undefined : work();
  } catch {
    return undefined;
  }
}

/** A file as the function that Node makes of a CommonJS module. Joining and decoding strings of 8 MB is slow. */
function wrapped(filename: string): string {
  const [head, tail] = Module.wrap("\0\n").split("\0");
  const { size } = fs.statSync(filename);
  const bytes = Buffer.alloc(head.length + size + tail.length);
  const file = fs.openSync(filename, "r");
  fs.readSync(file, bytes, bytes.write(head), size, 0);
  fs.closeSync(file);
  bytes.write(tail, head.length + size);
  return bytes.toString(isAscii(bytes) ? "latin1" : "utf8");
}

function store(path: string, bytecode: Buffer): void {
  const [folder, draft] = [dirname(path), `${path}.${process.pid}-${threadId}`];
  fs.mkdirSync(folder, { recursive: true });
  try {
    fs.writeFileSync(draft, bytecode);
    fs.renameSync(draft, path);
  } finally {
    fs.rmSync(draft, { force: true });
  }
  const files = fs.readdirSync(folder).map((name) => join(folder, name));
  const newestFirst = files.map((file) => ({ file, at: fs.statSync(file).mtimeMs })).sort((a, b) => b.at - a.at);
  for (const { file } of newestFirst.slice(MOST_FILES)) fs.rmSync(file);
}

/**
 * Loads a CommonJS file as `require` would, so that a later `require` finds it. `name` must change with its content.
 * `save` writes the cache if there was none, and is best called once the code has run, since V8 compiles on demand.
 */
export function requireCached(
  filename: string,
  name: string,
): { readonly exports: unknown; readonly save: () => void } {
  // The tag stands for V8's version and flags, which may change before the save.
  const file = (): string => `${name}-${process.arch}-${cachedDataVersionTag()}.v8`;
  const path = (): string => join(envPaths("termlab", { suffix: "" }).cache, "bytecode", file());
  const cachedData = attempt(() => fs.readFileSync(path()));
  const script = new Script(wrapped(filename), { filename, cachedData });
  const [module, require] = [Object.assign(new Module(filename), { filename, loaded: true }), createRequire(filename)];
  const run = script.runInThisContext() as (...scope: unknown[]) => void;
  run(module.exports, require, module, filename, dirname(filename));
  require.cache[filename] = module;
  let saved = cachedData !== undefined && !script.cachedDataRejected;
  return {
    exports: module.exports,
    save() {
      if (!saved) attempt(() => store(path(), script.createCachedData()));
      saved = true;
    },
  };
}
