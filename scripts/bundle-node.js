// Bundles the package's entry points, the command line and the worker thread, from the modules in dist/. Node takes
// far longer to find and link hundreds of small modules than to read a few large ones.
import { build } from "esbuild";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { licences } from "./bundle-web.js";

/** The small packages that every fit loads. The library loads all others from node_modules, when they are needed. */
const IN_LIBRARY = /^(ml-matrix|d3-random)$/;

/** The packages that programs too load from node_modules: the native, the huge, and those that find files of their own. */
const OUTSIDE_PROGRAMS = /^(zeromq|piscina|undici|@e965\/xlsx)$/;

/** @type {(name: string) => string} The licence of a package, as a comment. */
export function licenceOf(name) {
  return `/*! ${name}\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8").replaceAll("*/", "* /")}*/`;
}

/** @type {() => string} A module that finds each task by the `module` that the task names. */
function taskModules() {
  const paths = readdirSync("dist", { recursive: true, encoding: "utf8" })
    .map((file) => file.replaceAll("\\", "/"))
    .flatMap((file) => /^(.+)\.js$/.exec(file)?.[1] ?? [])
    .filter((path) => readFileSync(`dist/${path}.js`, "utf8").includes(`"${path}"`));
  const imports = paths.map((path, i) => `import * as module${i} from "../${path}.js";`);
  const table = paths.map((path, i) => `"${path}": module${i}`);
  return `${imports.join("\n")}\nexport const loadModule = (path) => ({ ${table.join(", ")} })[path];`;
}

/**
 * Bundles a module as one CommonJS script in dist/, where packagePath counts on being.
 *
 * @type {(entry: string, plugins: import("esbuild").Plugin[]) => Promise<string>}
 */
async function commonJs(entry, plugins) {
  const { outputFiles, metafile } = await build({
    entryPoints: [`dist/${entry}.js`],
    bundle: true,
    format: "cjs",
    platform: "node",
    mainFields: ["module", "main"],
    // Cached bytecode cannot use `import()`.
    supported: { "dynamic-import": false },
    banner: { js: '"use strict"; const importMetaUrl = require("node:url").pathToFileURL(__filename).href;' },
    define: { "import.meta.url": "importMetaUrl" },
    minifyWhitespace: true,
    lineLimit: 160,
    legalComments: "none",
    logLevel: "error",
    write: false,
    metafile: true,
    plugins,
  });
  // In ASCII a script takes half the memory, and needs no decoding. esbuild leaves regular expressions as they are.
  return (outputFiles[0].text + licences(Object.keys(metafile.inputs))).replace(
    /[\u0080-\uffff]/g,
    (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** @type {import("esbuild").Plugin} */
const forPrograms = {
  name: "programs",
  setup(bundler) {
    // `require` would find another build of SheetJS than the library's `import` does.
    bundler.onResolve({ filter: OUTSIDE_PROGRAMS }, ({ path, namespace }) =>
      path === "@e965/xlsx" && namespace === "file" ? { path, namespace: "sheetjs" } : { external: true },
    );
    bundler.onLoad({ filter: /./, namespace: "sheetjs" }, () => ({
      contents: 'module.exports = require(require.resolve("@e965/xlsx").replace(/js$/, "mjs"));',
    }));
    // These are slow to load, and most commands need none of them.
    bundler.onResolve({ filter: /^(fflate|node:(child_process|crypto|net|readline|zlib))$/ }, ({ path, namespace }) =>
      namespace === "file" ? { path, namespace: "lazy" } : { external: true },
    );
    bundler.onLoad({ filter: /./, namespace: "lazy" }, async ({ path }) => {
      const getters = Object.keys(await import(path)).map(
        (name) => `get ${name}() { return require("${path}").${name}; }`,
      );
      return { contents: `module.exports = { ${getters.join()} };` };
    });
    // Markdown, KaTeX and the highlighter are as large as all the rest.
    bundler.onResolve({ filter: /\/markdown\.js$/ }, ({ kind }) =>
      kind === "entry-point" ? undefined : { path: "./bundled-markdown.cjs", external: true },
    );
    bundler.onLoad({ filter: /task-modules\.js$/ }, () => ({ contents: taskModules() }));
  },
};

/**
 * Writes a program as `dist/bundled-<name>.cjs`, a few lines that load its script through lib/code-cache.ts.
 * `start` gives those lines, from the code of the script's path and of its name in the cache.
 *
 * @type {(name: string, entry: string, start: (path: string, key: string) => string) => Promise<void>}
 */
async function bundleProgram(name, entry, start) {
  const script = await commonJs(entry, [forPrograms]);
  const key = `${name}-${createHash("sha256").update(script).digest("hex").slice(0, 16)}`;
  writeFileSync(`dist/bundled-${name}-script.cjs`, script);
  writeFileSync(
    `dist/bundled-${name}.cjs`,
    `const { requireCached } = require("./bundled-code-cache.cjs");
${start(`require.resolve("./bundled-${name}-script.cjs")`, JSON.stringify(key))}\n`,
  );
}

export async function bundleForNode() {
  writeFileSync("dist/bundled-code-cache.cjs", await commonJs("code-cache", []));
  writeFileSync("dist/bundled-precompiler.cjs", await commonJs("notebook/precompiler-thread", []));
  // A thread is ended without notice, so it saves its bytecode at once.
  await bundleProgram(
    "worker",
    "parallel/worker",
    (path, key) => `const worker = requireCached(${path}, ${key});
worker.save();
module.exports = worker.exports;`,
  );
  await bundleProgram(
    "markdown",
    "report/markdown",
    (path, key) => `const markdown = requireCached(${path}, ${key});
process.on("exit", markdown.save);
module.exports = markdown.exports;`,
  );
  // Each command keeps the bytecode of the functions that it ran.
  await bundleProgram(
    "cli",
    "cli/main",
    (path, key) => `const cli = requireCached(${path}, ${key} + (/^[a-z]{1,12}$/.exec(process.argv[2] ?? "") ?? ""));
process.on("exit", (code) => code === 0 && cli.save());
module.exports = cli.exports;`,
  );
  // The entry points are replaced, and share their chunks. The kernel must reach the same tasks and threads as a cell does, and
  // package-path is listed so that it is shared too, and lands in a chunk.
  const papers = readdirSync("dist/papers").map((name) => `papers/${name}/index`);
  const entries = [
    "index",
    "browser",
    "notebook/index",
    "estimation/tasks",
    "parallel/crowding",
    "package-path",
    ...papers,
  ];
  await build({
    bundle: true,
    format: "esm",
    platform: "node",
    // packagePath counts on its module lying directly in dist/.
    outdir: "dist",
    logLevel: "error",
    banner: { js: ["ml-matrix", "d3-random"].map(licenceOf).join("\n") },
    plugins: [
      {
        name: "library",
        setup(bundler) {
          bundler.onResolve({ filter: /^[^.]/ }, ({ path, kind }) =>
            kind === "entry-point" || IN_LIBRARY.test(path) ? undefined : { external: true },
          );
        },
      },
    ],
    entryPoints: entries.map((entry) => `dist/${entry}.js`).filter((path) => existsSync(path)),
    outbase: "dist",
    allowOverwrite: true,
    splitting: true,
    chunkNames: "bundled-[hash]",
  });
}
