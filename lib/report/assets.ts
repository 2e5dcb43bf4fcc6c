import { readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { join } from "node:path";
import { writeAtomically } from "../files/write.js";
import { packagePath } from "../package-path.js";
import { PLOTLY_BUNDLES, type PlotlyBundle } from "./bundles.js";

/** The scripts and style sheets that pages share. */
export const ASSETS = [
  "page.css",
  "content.css",
  "maths.css",
  ...PLOTLY_BUNDLES,
  "termlab.js",
  "editor.js",
  "cell-worker.js",
  "page.js",
] as const;
export type Asset = (typeof ASSETS)[number];

/** Those of the workbench alone. The build puts them into its one file. */
export const WORKBENCH_ASSETS = ["workbench.css", "workbench-worker.js", "workbench.js"] as const;
export type WorkbenchAsset = (typeof WORKBENCH_ASSETS)[number];

const PLOTLY_PACKAGES: Readonly<Record<PlotlyBundle, string>> = {
  "plotly-2d.js": "plotly.js-cartesian-dist-min",
  "plotly-3d.js": "plotly.js-gl3d-dist-min",
  "plotly.js": "plotly.js-dist",
};

function assetBytes(name: Asset | WorkbenchAsset): Buffer {
  if (!(name in PLOTLY_PACKAGES)) return readFileSync(packagePath("dist/assets", name));
  const source = readFileSync(createRequire(import.meta.url).resolve(PLOTLY_PACKAGES[name as PlotlyBundle]));
  // Each bundle calls itself Plotly, so each is also kept under its own name.
  const after = `\n}).call(window);\n(window.termlabPlotly ??= {})["${name}"] = window.Plotly;`;
  return Buffer.concat([Buffer.from("(function (define, module, exports) {"), source, Buffer.from(after)]);
}

export function readAsset(name: Asset | WorkbenchAsset): string {
  return new TextDecoder().decode(assetBytes(name));
}

/** The assets that this HTML needs, or may need if its cells are `editable`, in the order in which to load them. */
export function assetsFor(html: string, editable = false): Asset[] {
  const needs: Partial<Record<Asset, string>> = {
    ...Object.fromEntries(PLOTLY_BUNDLES.map((name) => [name, `data-script="${name}"`])),
    "maths.css": 'class="katex',
    "termlab.js": '<figure class="live"',
  };
  const forCells = (name: Asset): boolean => name === "editor.js" || name === "cell-worker.js";
  // An edited cell may show anything that termlab draws.
  return ASSETS.filter(
    (name) => (editable && name !== "plotly.js") || (!forCells(name) && html.includes(needs[name] ?? "")),
  );
}

/** Writes these assets, but for those that are there already. */
export async function writeAssets(folder: string, names: readonly Asset[] = ASSETS): Promise<void> {
  await Promise.all(
    names.map(async (name) => {
      const [path, content] = [join(folder, name), assetBytes(name)];
      if (!(await readFile(path).catch(() => undefined))?.equals(content)) await writeAtomically(path, content);
    }),
  );
}
