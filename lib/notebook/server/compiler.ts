// tslab's compiler, set up to find termlab and Node's types from any folder.
import type * as TypeScript from "@tslab/typescript-for-tslab";
import { packagePath } from "../../package-path.js";
import { loadTslab, nodeTypes, slashes, unoptimised, withoutComments, type Compiled, type Converter } from "./tslab.js";

const MODULE_NOT_FOUND = 2307;

export interface Compiler {
  readonly typescript: typeof TypeScript;
  /** `earlier` is the `declOutput` of the last cell that ran. */
  compile(earlier: string, code: string): Compiled;
  inspect(earlier: string, code: string, position: number): ReturnType<Converter["inspect"]>;
  complete(earlier: string, code: string, position: number): ReturnType<Converter["complete"]>;
}

/** Makes "termlab" mean this copy, and hides every other copy of Node's types, which may need a newer compiler. */
function redirectFiles(sys: TypeScript.System): void {
  const [pretended, real] = [`${slashes(process.cwd())}/node_modules/termlab/`, `${slashes(packagePath())}/`];
  const redirect = (path: string): string =>
    `${path}/`.startsWith(pretended) ? real + path.slice(pretended.length) : path;
  const { fileExists, directoryExists, readFile, realpath = String, getDirectories } = sys;
  const ourTypes = nodeTypes();
  const hidden = (path: string): boolean => /\/@types\/node(\/|$)/.test(path) && !path.startsWith(ourTypes);
  sys.fileExists = (path) => !hidden(path) && fileExists(redirect(path));
  sys.directoryExists = (path) => !hidden(path) && directoryExists(redirect(path));
  sys.readFile = (path) => readFile(redirect(path));
  sys.realpath = (path) => realpath(redirect(path));
  // The types of a package are read when a cell imports it, and not because they lie in a folder above.
  sys.getDirectories = (path) => (path.endsWith("/@types") ? [] : getDirectories(path));
}

/**
 * Watches the user's own modules alone. A change to a folder or a package sets off a second timer in the compiler,
 * of which tslab dies.
 */
function limitWatching(sys: TypeScript.System): void {
  const { watchFile } = sys;
  const unwatched = { close: () => undefined };
  sys.watchDirectory = () => unwatched;
  sys.watchFile = (path, ...rest) =>
    /\/node_modules\/|\/package\.json$/.test(path) || path.startsWith(`${slashes(packagePath("dist"))}/`)
      ? unwatched
      : (watchFile?.(path, ...rest) ?? unwatched);
}

function skipComments(sys: TypeScript.System): void {
  const { readFile } = sys;
  sys.readFile = (path) => withoutComments(path, readFile(path));
}

export function createCompiler(interactive: boolean): Compiler {
  const { typescript, createConverter, getCodeMetadata, saveBytecode } = loadTslab();
  redirectFiles(typescript.sys);
  limitWatching(typescript.sys);
  if (!interactive) skipComments(typescript.sys);
  let converter = unoptimised(() => createConverter());
  const modules = new Map<string, Parameters<Converter["addModule"]>>();
  let forBrowser: Converter | undefined;

  const globals = `import ${JSON.stringify(`${nodeTypes()}/`)};\n`;
  const withGlobals = (earlier: string): string => globals + earlier;
  const compile = (earlier: string, code: string): Compiled => {
    // A cell that starts with /** @module name */ defines a module, and one with /** @browser */ is only checked.
    const metadata = getCodeMetadata(code);
    if (metadata.mode === "browser") {
      forBrowser ??= createConverter({ isBrowser: true });
      const diagnostics = metadata.module ? forBrowser.addModule(metadata.module, code, metadata) : [];
      return { diagnostics, declOutput: earlier };
    }
    if (metadata.module) {
      modules.set(metadata.module, [metadata.module, code, metadata]);
      converter.convert(withGlobals(earlier), "");
      return { diagnostics: converter.addModule(metadata.module, code, metadata), declOutput: earlier };
    }
    return converter.convert(withGlobals(earlier), code);
  };
  /** The compiler remembers that a module was missing, though it may have been installed or written since. */
  const compileAfresh = (earlier: string, code: string): Compiled => {
    const compiled = compile(earlier, code);
    if (!interactive || compiled.diagnostics.every(({ code }) => code !== MODULE_NOT_FOUND)) return compiled;
    converter.close();
    converter = createConverter();
    for (const module of modules.values()) converter.addModule(...module);
    return compile(earlier, code);
  };
  if (interactive) unoptimised(() => compile("", 'import "termlab";'));
  return {
    typescript,
    compile(earlier, code) {
      const compiled = unoptimised(() => compileAfresh(earlier, code));
      saveBytecode();
      return compiled;
    },
    inspect: (earlier, code, position) => converter.inspect(withGlobals(earlier), code, position),
    complete: (earlier, code, position) => converter.complete(withGlobals(earlier), code, position),
  };
}
