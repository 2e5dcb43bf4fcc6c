// What a Web Worker has in place of the other parts of Node that termlab uses, and of termlab's modules that touch a
// real disk or start threads. scripts/bundle-web.js points each of them here.
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { InputError } from "../../errors.js";
import { requireWithin } from "../../files/reading/limits.js";
import { existsSync, readFileSync, takeWritten, writeFileSync } from "./disk.js";

export { writeFile as writeAtomically } from "./disk-promises.js";

export function needsNode(what: string): InputError {
  return new InputError(
    `${what} needs Node, which a page does not have. Download the notebook, and run it with termlab.`,
  );
}

export function createHash(): { update(text: string): { digest(): string } } {
  return { update: (text) => ({ digest: () => bytesToHex(sha256(new TextEncoder().encode(text))) }) };
}

export const tmpdir = (): string => "/tmp";

export function createRequire(): (name: string) => never {
  return (name) => {
    throw needsNode(`The package ${name}`);
  };
}

/** For plain data. */
export function isDeepStrictEqual(a: unknown, b: unknown): boolean {
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return Object.is(a, b);
  const others = new Map(Object.entries(b));
  return (
    Object.keys(a).length === others.size &&
    Object.entries(a).every(([key, value]) => others.has(key) && isDeepStrictEqual(value, others.get(key)))
  );
}

export function gzipSync(): never {
  throw needsNode("Writing a report");
}

export function readBytes(path: string): Promise<Uint8Array> {
  if (!existsSync(path))
    throw new InputError(
      "This page has no such file. It holds only the rates that its report was made from, as they were read.",
    );
  const bytes = readFileSync(path) as Uint8Array;
  requireWithin("fileBytes", bytes.length);
  return Promise.resolve(bytes);
}

/** The files of the package that termlab reads, by their path within it. The bundler fills this in. */
declare const PACKAGE_FILES: Readonly<Record<string, string>>;
/** The version of termlab. */
declare const PACKAGE_VERSION: string;

export function packagePath(...parts: string[]): string {
  return ["/termlab", ...parts].join("/");
}

export const packageVersion = (): string => PACKAGE_VERSION;

for (const [name, text] of Object.entries(PACKAGE_FILES)) writeFileSync(packagePath(name), text);
takeWritten();

/** A worker fits on its own thread. */
export const workerThreads = undefined;
export function warmThreads(): void {}

/** A page cannot tune its engine. */
export function setFlagsFromString(): void {}
