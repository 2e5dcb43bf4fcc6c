import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { packagePath } from "../../lib/package-path.js";

/** A folder outside the project, removed after the tests of the calling file. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "termlab test "));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Writes a notebook. A source that starts with "# " is Markdown. */
export function writeNotebook(folder: string, name: string, sources: string[], termlab = {}): string {
  const cells = sources.map((source) => ({
    cell_type: source.startsWith("# ") ? "markdown" : "code",
    source,
    metadata: {},
  }));
  writeFileSync(
    join(folder, `${name}.ipynb`),
    JSON.stringify({ cells, metadata: { termlab }, nbformat: 4, nbformat_minor: 4 }),
  );
  return `${name}.ipynb`;
}

export function startCommand(cwd: string, words: string[], env = {}) {
  const child = spawn(process.execPath, [packagePath("bin/termlab.js"), ...words], {
    cwd,
    env: { ...process.env, ...env },
  });
  let printed = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (printed += chunk));
  return { child, ended: once(child, "close").then(([code]) => ({ code, printed })) };
}
