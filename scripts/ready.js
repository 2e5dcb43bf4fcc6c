// Installs the dependencies and builds the package, unless that is already done.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

/** @type {(path: string) => number} The latest change to a file, or within a folder. 0 if there is none. */
function changedAt(path) {
  const full = join(root, path);
  if (!existsSync(full)) return 0;
  const inside = statSync(full).isDirectory() ? readdirSync(full, { recursive: true, encoding: "utf8" }) : [];
  return Math.max(...["", ...inside].map((name) => statSync(join(full, name)).mtimeMs));
}

/** @type {(message: string, command: string, words: string[]) => void} */
function step(message, command, words) {
  console.error(message);
  const shell = command === "npm" && process.platform === "win32";
  const { status } = spawnSync(command, words, { cwd: root, stdio: ["ignore", 2, 2], shell });
  if (status !== 0) process.exit(status ?? 1);
}

const [major, minor] = process.versions.node.split(".").map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`termlab needs Node 20.19 or later, but this is ${process.versions.node}.`);
  process.exit(1);
}
if (changedAt("node_modules/.package-lock.json") < changedAt("package-lock.json")) {
  step("Installing the dependencies…", "npm", ["ci", "--include=dev", "--no-audit", "--no-fund"]);
}
if (
  changedAt("dist/.built") <
  Math.max(
    ...["lib", "scripts", "docs", "data/catalogue.json", "data/scorecard-record.json", "package.json"].map(changedAt),
  )
) {
  step("Building termlab…", process.execPath, ["scripts/build.js"]);
}
