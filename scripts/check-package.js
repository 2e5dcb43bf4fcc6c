// Installs termlab in an empty folder as a user would, from `npm pack` and from a git URL, and puts it to work there.
// Usage: node scripts/check-package.js [--from pack|git] [--keep] [names of notebooks; by default all]
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { parseArgs } from "node:util";

const root = fileURLToPath(new URL("..", import.meta.url));
const { values: flags, positionals: notebooks } = parseArgs({
  options: { from: { type: "string" }, keep: { type: "boolean" } },
  allowPositionals: true,
});

/** A user has neither our market data, nor the settings that `npm run` and git's hooks hand down. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(TERMLAB_|GIT_(DIR|INDEX|WORK)|npm_config_local_prefix)/.test(name),
  ),
);

/** @type {(cwd: string, command: string, ...words: string[]) => string} Gives stdout, or throws with all the output. */
function run(cwd, command, ...words) {
  const shell = /^np[mx]$/.test(command) && process.platform === "win32";
  const { status, stdout, stderr, error } = spawnSync(command, words, {
    cwd,
    env,
    shell,
    encoding: "utf8",
    maxBuffer: 1e8,
  });
  assert.equal(status, 0, `${command} ${words.join(" ")} failed in ${cwd}\n${error ?? stdout + stderr}`);
  return stdout;
}

/** @type {Record<string, (folder: string) => string>} Each fills a folder, and gives what to pass to `npm install`. */
const SOURCES = {
  pack(folder) {
    run(root, "npm", "pack", "--pack-destination", folder);
    return join(folder, readdirSync(folder)[0]);
  },
  // A repository of its own, so that changes that are not yet committed are checked too.
  git(folder) {
    const files = run(root, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
    for (const file of files) if (file && existsSync(join(root, file))) cpSync(join(root, file), join(folder, file));
    run(folder, "git", "init");
    run(folder, "git", "add", ".");
    const settings = ["user.name=check", "user.email=check@example.invalid", "commit.gpgsign=false"];
    run(folder, "git", ...settings.flatMap((setting) => ["-c", setting]), "commit", "-m", "Snapshot");
    return `git+${pathToFileURL(folder)}`;
  },
};

/** @type {(folder: string, ...words: string[]) => string} The installed command, never one from the registry. */
const termlab = (folder, ...words) => run(folder, "npx", "--no", "--", "termlab", ...words);

/** @type {(folder: string, file: string) => string} */
const read = (folder, file) => readFileSync(join(folder, file), "utf8");

/** @type {(folder: string) => void} */
function checkProgram(folder) {
  cpSync(join(root, "test/package/program.ts"), join(folder, "program.mts"));
  const strictly = ["--strict", "--module", "nodenext", "--target", "es2022", "program.mts"];
  const ours = join(root, "node_modules/typescript/bin/tsc");
  run(folder, process.execPath, ours, ...strictly, "--noEmit");
  run(folder, process.execPath, ours, ...strictly, "--skipLibCheck");
  // tslab brings an older compiler, which is what `npx tsc` finds.
  run(folder, "npx", "--no", "--", "tsc", ...strictly, "--noEmit");
  assert.match(run(folder, process.execPath, "program.mjs"), /Log-likelihood/);
}

/** @type {(folder: string) => void} Fits the file that the program wrote. */
function checkFit(folder) {
  const outputs = ["--json", "--out", "fit.json", "--report", "fit.html"];
  const result = JSON.parse(termlab(folder, "fit", "lrsq", "simulated.csv", "--factors", "1", ...outputs));
  assert.equal(result.logLikelihood, JSON.parse(read(folder, "program.json")).logLikelihood);
  assert.match(read(folder, "fit.html"), /<div class="plot/);
  assert.match(termlab(folder, "forecast", "fit.json", "--horizon", "2"), /^date,column,mean,lower,upper\n2022-/);
}

/** @type {(folder: string) => void} */
function checkReports(folder) {
  const all = readdirSync(join(root, "notebooks")).flatMap((file) => /^(.+)\.ipynb$/.exec(file)?.[1] ?? []);
  termlab(folder, "new", "project");
  for (const name of all) assert.ok(existsSync(join(folder, `project/notebooks/${name}.ipynb`)), `${name} is missing`);
  termlab(folder, "run", "--quick", ...notebooks.map((name) => `project/notebooks/${name}.ipynb`));
  for (const name of notebooks.length > 0 ? notebooks : all) {
    const { requires } = JSON.parse(read(root, `notebooks/${name}.ipynb`)).metadata.termlab ?? {};
    // Optional packages are absent here, so a notebook that needs one must be skipped.
    assert.equal(existsSync(join(folder, `reports/${name}.html`)), !requires, `the report of ${name}`);
    if (!requires) assert.ok(read(folder, "reports/index.html").includes(`${name}.html`), `the link to ${name}`);
  }
  assert.ok(existsSync(join(folder, "reports/assets/plotly.js")), "Plotly is missing from the reports");
}

const scratch = mkdtempSync(join(tmpdir(), "termlab-package-"));
try {
  for (const name of flags.from ? [flags.from] : Object.keys(SOURCES)) {
    assert.ok(Object.hasOwn(SOURCES, name), "--from must be pack or git");
    const [source, folder] = ["source", "user"].map((role) => join(scratch, `${name}-${role}`));
    for (const path of [source, folder]) mkdirSync(path);
    writeFileSync(join(folder, "package.json"), "{}\n");
    const steps = {
      installs: () => run(folder, "npm", "install", "--no-audit", "--no-fund", SOURCES[name](source)),
      "is imported with its types": checkProgram,
      "fits a file": checkFit,
      "writes the reports": checkReports,
    };
    for (const [claim, step] of Object.entries(steps)) {
      const began = performance.now();
      step(folder);
      console.log(`From ${name}, termlab ${claim} (${((performance.now() - began) / 1000).toFixed(0)} s).`);
    }
  }
} finally {
  if (flags.keep) console.log(`Kept ${scratch}`);
  else rmSync(scratch, { recursive: true, force: true });
}
