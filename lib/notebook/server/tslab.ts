// Loads tslab's converter, which turns a cell into JavaScript, and the TypeScript that it runs on.
import Module, { createRequire } from "node:module";
import { dirname } from "node:path";
import { setFlagsFromString } from "node:v8";
import type * as TypeScript from "@tslab/typescript-for-tslab";
import type * as TslabConverter from "tslab/dist/converter.js";
import type * as TslabMetadata from "tslab/dist/metadata.js";
import { requireCached } from "../../code-cache.js";

const ours = createRequire(import.meta.url);
const TYPESCRIPT = "@tslab/typescript-for-tslab";

export const slashes = (path: string): string => path.replaceAll("\\", "/").replace(/\/$/, "");

/** The folder of Node's types. */
export const nodeTypes = (): string => slashes(dirname(ours.resolve("@types/node/package.json")));

/** A cell as JavaScript, with the modules of the user's own that it imports. */
export type Compiled = TslabConverter.ConvertResult;
export type Converter = TslabConverter.Converter;

export interface Tslab {
  readonly typescript: typeof TypeScript;
  readonly createConverter: typeof TslabConverter.createConverter;
  readonly getCodeMetadata: typeof TslabMetadata.getCodeMetadata;
  /** Keeps the compiler's bytecode for the next start. Call it once a cell has been compiled. */
  readonly saveBytecode: () => void;
}

/**
 * tslab writes `exports.` before each name that an earlier cell declared. That includes the `y` of `{ y: values }` in a
 * pattern, which is a property and no variable.
 */
function spareBindingKeys({ factory, isBindingElement, isIdentifier }: typeof TypeScript): void {
  const access = factory.createPropertyAccessExpression.bind(factory);
  factory.createPropertyAccessExpression = (object, name) => {
    const owner = typeof name === "string" ? undefined : (name.parent as TypeScript.Node | undefined);
    const isKey = owner && isBindingElement(owner) && owner.propertyName === name;
    return isKey && isIdentifier(object) && object.text === "exports" ? (name as never) : access(object, name);
  };
}

/** A run from top to bottom shows no documentation, and the compiler is slow to parse it. */
export function withoutComments(path: string, text: string | undefined): string | undefined {
  return path.endsWith(".d.ts") ? text?.replace(/^[ \t]*\/\*\*[^]*?\*\//gm, "") : text;
}

/** The compiler's work is too short to repay V8's optimiser, even over many notebooks. */
export function unoptimised<T>(work: () => T): T {
  setFlagsFromString("--no-opt");
  try {
    return work();
  } finally {
    setFlagsFromString("--opt");
  }
}

/** The converter calls one function of semver, whose index would load 45 files. */
function requireConverter(tslabs: NodeJS.Require): typeof TslabConverter {
  const semver = tslabs.resolve("semver");
  const loaded = tslabs.cache[semver];
  const exports = { major: tslabs("semver/functions/major.js") as unknown };
  tslabs.cache[semver] ??= Object.assign(new Module(semver), { exports, loaded: true });
  try {
    return tslabs("./converter.js") as typeof TslabConverter;
  } finally {
    if (!loaded) Reflect.deleteProperty(tslabs.cache, semver);
  }
}

export function loadTslab(): Tslab {
  const tslabs = createRequire(ours.resolve("tslab/dist/converter.js"));
  const { version } = tslabs(`${TYPESCRIPT}/package.json`) as { version: string };
  const loaded = requireCached(tslabs.resolve(TYPESCRIPT), `typescript-${version}`);
  const typescript = loaded.exports as typeof TypeScript;
  spareBindingKeys(typescript);
  return {
    typescript,
    createConverter: requireConverter(tslabs).createConverter,
    getCodeMetadata: (tslabs("./metadata.js") as typeof TslabMetadata).getCodeMetadata,
    saveBytecode: loaded.save,
  };
}
