// Compiles lib/ to dist/, and bundles what users do not install.
import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { bundleForNode, licenceOf } from "./bundle-node.js";
import { bundleTypes } from "./bundle-types.js";
import { bundleForPages, bundleWorkbench } from "./bundle-web.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
rmSync("dist", { recursive: true, force: true });
// tslab's older TypeScript takes over node_modules/.bin/tsc, so the compiler is called by its path.
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.build.json"], { stdio: "inherit" });

// optimization-js lists hundreds of build tools as dependencies and needs none. @stdlib's two functions come in
// hundreds of files, which slow every start. So both ship inside termlab, with their licences.
const vendored = {
  "optimization-js": ["optimization-js"],
  stdlib: ["@stdlib/math-base-special-erfc", "@stdlib/math-base-special-gammaln"],
};
/** @type {import("esbuild").Plugin} @stdlib brings its own exponential and logarithm, at several times the engine's cost. */
const engineMaths = {
  name: "engine maths",
  setup(bundler) {
    const filter = /^@stdlib\/math-base-special-(exp|ln)$/;
    bundler.onResolve({ filter }, ({ path }) => ({ path: path.endsWith("ln") ? "log" : "exp", namespace: "maths" }));
    bundler.onLoad({ filter: /./, namespace: "maths" }, ({ path }) => ({ contents: `module.exports = Math.${path};` }));
  },
};
for (const [name, packages] of Object.entries(vendored)) {
  await build({
    entryPoints: [`lib/vendor/${name}.ts`],
    outfile: `dist/vendor/${name}.js`,
    bundle: true,
    format: "esm",
    banner: { js: packages.map(licenceOf).join("\n") },
    plugins: [engineMaths],
    logLevel: "error",
  });
}

await bundleForNode();
await bundleTypes();
const { typesetManual } = await import(pathToFileURL("dist/notebook/typeset-manual.js").href);
writeFileSync("dist/notebook/manual.json", JSON.stringify(typesetManual("docs")));

/** @type {import("esbuild").BuildOptions} */
const forPages = {
  bundle: true,
  minify: true,
  format: "iife",
  target: "es2022",
  outdir: "dist/assets",
  logLevel: "error",
};
await build({ ...forPages, entryPoints: { termlab: "lib/browser.ts" }, globalName: "termlab" });
await build({
  ...forPages,
  entryPoints: ["page.ts", "page.css", "content.css"].map((name) => `lib/report/browser/${name}`),
});
await bundleForPages();

// KaTeX's style sheet with its fonts inside, in the one format that all current browsers read.
const katex = "node_modules/katex";
const maths = readFileSync(`${katex}/dist/katex.min.css`, "utf8").replace(
  /src:url\((fonts\/[^)]+\.woff2)\)[^}]*/g,
  (_, font) => `src:url(data:font/woff2;base64,${readFileSync(`${katex}/dist/${font}`, "base64")}) format("woff2")`,
);
writeFileSync("dist/assets/maths.css", `/*! KaTeX\n${readFileSync(`${katex}/LICENSE`, "utf8")}*/\n${maths}`);
await bundleWorkbench();
writeFileSync("dist/.built", "");
