// Bundles what runs termlab in a page: the workers, in which Node has stand-ins, and the scripts that drive them.
import { build } from "esbuild";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";

const STAND_INS = "lib/web/node/stand-ins.ts";

/** @type {Record<string, string>} What takes the place of a module in a worker. */
const REPLACED = {
  "node:fs": "lib/web/node/disk.ts",
  "node:fs/promises": "lib/web/node/disk-promises.ts",
  ...Object.fromEntries(["crypto", "module", "os", "util", "v8", "zlib"].map((name) => [`node:${name}`, STAND_INS])),
  ...Object.fromEntries(
    ["files/bytes", "files/write", "package-path", "parallel/pool"].map((name) => [
      resolve(`lib/${name}.js`),
      STAND_INS,
    ]),
  ),
  [resolve("lib/notebook/outputs.js")]: "lib/web/cells/outputs.ts",
  [resolve("lib/cli/status-board.js")]: "lib/web/workbench/worker/status-board.ts",
  ...Object.fromEntries(
    ["events", "child_process", "process"].map((name) => [
      `node:${name}`,
      "lib/web/workbench/worker/commander-needs.ts",
    ]),
  ),
};

/** @type {(inputs: string[]) => string} The licences of the packages among these files, as a comment. */
export function licences(inputs) {
  const folders = new Set(inputs.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  const texts = [...folders].flatMap((folder) =>
    readdirSync(folder)
      .filter((name) => /^licen[cs]e/i.test(name))
      .map((name) => `${folder.replace(/^.*node_modules\//, "")}\n${readFileSync(`${folder}/${name}`, "utf8")}`),
  );
  return `/*! ${texts.join("\n").replaceAll("*/", "* /")}*/\n`;
}

/** @type {(entry: string, name: string, options?: import("esbuild").BuildOptions) => Promise<void>} */
export async function bundleScript(entry, name, options = {}) {
  const { outputFiles, metafile } = await build({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    format: "iife",
    target: "es2022",
    logLevel: "error",
    legalComments: "none",
    ...options,
    write: false,
    metafile: true,
  });
  writeFileSync(`dist/assets/${name}.js`, outputFiles[0].text + licences(Object.keys(metafile.inputs)));
}

/** @type {(entry: string, name: string) => Promise<void>} Writes `dist/assets/<name>.js`, for `startWorker(name)`. */
export function bundleWorker(entry, name) {
  const files = readdirSync("data").flatMap((file) => (file.endsWith(".json") ? `data/${file}` : []));
  const papers = readdirSync("lib/papers").filter((folder) => existsSync(`lib/papers/${folder}/index.ts`));
  return bundleScript(entry, name, {
    banner: {
      js: `(self.termlabWorkers ??= {})["${name}"] = function () { const process = (self.process = { env: {} });`,
    },
    footer: { js: "};" },
    alias: { "node:path": "pathe" },
    define: {
      "import.meta.url": '"file:///termlab/"',
      PACKAGE_VERSION: JSON.stringify(JSON.parse(readFileSync("package.json", "utf8")).version),
      PACKAGE_FILES: JSON.stringify(
        Object.fromEntries(files.map((file) => [file, JSON.stringify(JSON.parse(readFileSync(file, "utf8")))])),
      ),
    },
    plugins: [
      {
        name: "stand-ins",
        setup(bundler) {
          bundler.onResolve(
            { filter: /^node:|(bytes|write|package-path|pool|outputs|status-board)\.js$/ },
            ({ path, resolveDir }) => {
              const replacement = REPLACED[path] ?? REPLACED[resolve(resolveDir, path)];
              return replacement ? { path: resolve(replacement) } : undefined;
            },
          );
          bundler.onLoad({ filter: /cells[\\/]papers\.ts$/ }, () => ({
            contents: `export const papers = { ${papers.map((folder) => `"${folder}": () => import("../../papers/${folder}/index.js")`).join()} };`,
          }));
        },
      },
    ],
  });
}

export async function bundleForPages() {
  await Promise.all([
    bundleWorker("lib/web/cells/worker.ts", "cell-worker"),
    bundleScript("lib/web/cells/editing.ts", "editor"),
  ]);
}

/** Writes the workbench as one file, once the assets that it shares with reports are built. */
export async function bundleWorkbench() {
  const folder = "lib/web/workbench";
  await Promise.all([
    bundleWorker(`${folder}/worker/index.ts`, "workbench-worker"),
    bundleScript(`${folder}/page/index.ts`, "workbench"),
    build({ entryPoints: [`${folder}/page/workbench.css`], outdir: "dist/assets", minify: true, logLevel: "error" }),
  ]);
  const { workbenchDocument } = await import(pathToFileURL("dist/web/workbench/document.js").href);
  writeFileSync("dist/assets/workbench.html", workbenchDocument());
  for (const name of ["workbench-worker.js", "workbench.js", "workbench.css"]) rmSync(`dist/assets/${name}`);
}
