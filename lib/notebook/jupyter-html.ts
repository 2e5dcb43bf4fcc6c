import { randomUUID } from "node:crypto";
import { assetsFor, readAsset } from "../report/assets.js";
import type { Content } from "../report/content.js";
import { renderContent } from "../report/render.js";

/** The name under which Jupyter knows the kernel, and serves the files in its folder. */
export const KERNEL_NAME = "termlab";

/**
 * Runs in Jupyter's page. It fetches each script once from the kernel's folder, so that figures need no network and
 * no extension, and hides RequireJS from it, which would otherwise keep Plotly from becoming a global.
 */
async function loadAndDraw(id: string, kernel: string, scripts: readonly string[]): Promise<void> {
  const page = window as unknown as {
    termlabScripts?: Record<string, Promise<void>>;
    termlabActivate(root: Element): Promise<void>;
  };
  const root = document.getElementById(id);
  const settings = JSON.parse(document.getElementById("jupyter-config-data")?.textContent ?? "{}") as {
    baseUrl?: string;
  };
  const base = settings.baseUrl ?? document.body.dataset.baseUrl ?? "/";
  const load = async (name: string): Promise<void> => {
    const response = await fetch(`${base}kernelspecs/${kernel}/${name}`);
    if (!response.ok) throw new Error(`${name} was not found`);
    new Function(
      "define",
      `${await response.text()}\n${name === "termlab.js" ? "window.termlab = termlab;" : ""}`,
    ).call(window);
  };
  try {
    await Promise.all(scripts.map((name) => ((page.termlabScripts ??= {})[name] ??= load(name))));
    if (root) await page.termlabActivate(root);
  } catch (error) {
    if (root)
      root.textContent = `This figure cannot be drawn (${(error as Error).message}). Open the notebook with "termlab lab".`;
  }
}

/** Content as one HTML output of a Jupyter cell. */
export function jupyterHtml(content: Content): string {
  const id = `termlab-${randomUUID()}`;
  const body = renderContent(content);
  const scripts = assetsFor(body).filter((name) => name.endsWith(".js"));
  const call =
    scripts.length > 1
      ? `<script>(${loadAndDraw.toString()})(...${JSON.stringify([id, KERNEL_NAME, scripts])})</script>`
      : "";
  return `<style>${readAsset("content.css")}</style><div class="termlab tex2jax_ignore mathjax_ignore" id="${id}">${body}</div>${call}`;
}
