import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { writeAtomically } from "../files/write.js";
import { packagePath } from "../package-path.js";

/** The scripts and style sheets that pages share. */
export const ASSETS = ["page.css", "content.css", "maths.css", "plotly.js", "termlab.js", "page.js"] as const;
export type Asset = (typeof ASSETS)[number];

export function readAsset(name: Asset): string {
  return readFileSync(
    name === "plotly.js" ? createRequire(import.meta.url).resolve("plotly.js-dist") : packagePath("dist/assets", name),
    "utf8",
  );
}

/** The assets that this HTML needs, in the order in which to load them. */
export function assetsFor(html: string): Asset[] {
  const needs: Partial<Record<Asset, string>> = {
    "maths.css": 'class="katex',
    "plotly.js": '<div class="plot',
    "termlab.js": '<figure class="live"',
  };
  return ASSETS.filter((name) => html.includes(needs[name] ?? ""));
}

export async function writeAssets(folder: string): Promise<void> {
  await Promise.all(ASSETS.map((name) => writeAtomically(join(folder, name), readAsset(name))));
}
