// The jobs on which termlab meets its first release.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import * as termlab from "termlab";
import { locateMarketData } from "../lib/files/catalogue.js";
import { chosenRows, printTable, verdict } from "./table.js";
import { duration, time, type Timed } from "./timing.js";

const RELEASE = "630ee7d";
/** A process is timed this often, in turns with the other side. */
const REPEATS = 5;
/** A log-likelihood may be this much lower than the release's. */
const AGREEMENT = 0.02;

/** One of the two builds. */
interface Side {
  readonly root: string;
  readonly released: boolean;
  readonly scratch: string;
}

interface Row {
  readonly id: string;
  readonly job: string;
  /** How many times as fast as the release termlab should be. */
  readonly target: number;
  readonly dataSet?: string;
  readonly repeats?: number;
  /** The answer is a log-likelihood, where there is one. */
  measure(side: Side, file: string): Timed<number | undefined> | Promise<Timed<number | undefined>>;
}

/** Builds the release in a folder, on this checkout's dependencies. False without its commit. */
function buildRelease(root: string): boolean {
  if (existsSync(join(root, "dist/.built"))) return true;
  const archive = spawnSync("git", ["archive", RELEASE], { maxBuffer: 1 << 28 });
  if (archive.status !== 0) return false;
  console.error(`Building ${RELEASE}…`);
  mkdirSync(root, { recursive: true });
  execFileSync("tar", ["-x", "-C", root], { input: archive.stdout });
  if (!existsSync(join(root, "node_modules")))
    symlinkSync(resolve("node_modules"), join(root, "node_modules"), "junction");
  execFileSync(process.execPath, ["scripts/build.js"], { cwd: root, stdio: "inherit" });
  return true;
}

/** Runs the command as a process. The release finds the market data where this checkout does. */
function command({ root }: Side, words: readonly string[]): Timed<string> {
  const data = locateMarketData("ust-liu-wu-monthly");
  const env = { ...process.env, ...(data && { TERMLAB_DATA: resolve(data, "..") }) };
  const began = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, [join(root, "bin/termlab.js"), ...words], {
    encoding: "utf8",
    env,
  });
  if (status !== 0) throw new Error(`termlab ${words.join(" ")} failed in ${root}:\n${stderr}`);
  return { seconds: (performance.now() - began) / 1000, answer: stdout };
}

const withoutAnswer = ({ seconds }: Timed<unknown>): Timed<undefined> => ({ seconds, answer: undefined });

function fitRow(id: string, target: number, model: string, dataSet: string, flags: readonly string[]): Row {
  return {
    id,
    job: `termlab fit ${model} ${dataSet}.csv ${flags.join(" ")}`,
    target,
    dataSet,
    measure(side, file) {
      const { seconds, answer } = command(side, ["fit", model, file, ...flags, "--json"]);
      return { seconds, answer: (JSON.parse(answer) as { logLikelihood: number }).logLikelihood };
    },
  };
}

/** As in a backtest: the near start is the estimate from a year earlier. */
async function refitOrFit({ root, released }: Side, file: string): Promise<Timed<number>> {
  const lab = released ? ((await import(pathToFileURL(join(root, "dist/index.js")).href)) as typeof termlab) : termlab;
  const yields = await lab.readRates(file);
  if (released) return time(async () => (await lab.fit(lab.afns(), yields)).logLikelihood);
  const earlier = await lab.fit(lab.afns(), lab.select(yields, { to: "2001-12-31" }));
  return time(() => lab.refit(earlier, yields).logLikelihood);
}

function oneCell(side: Side): Timed<undefined> {
  const path = join(side.scratch, "one-cell.ipynb");
  const source = ['import { mean } from "termlab";\n', "console.log(mean([1, 2, 3]));"];
  const cells = [{ cell_type: "code", execution_count: null, metadata: {}, outputs: [], source }];
  const kernelspec = { display_name: "TypeScript", language: "typescript", name: "tslab" };
  writeFileSync(path, JSON.stringify({ cells, metadata: { kernelspec }, nbformat: 4, nbformat_minor: 4 }));
  return withoutAnswer(command(side, ["run", path, "--out", join(side.scratch, "site")]));
}

/** Each side runs its own version of the notebooks that the release has. */
function releasedNotebooks(side: Side, release: string): Timed<undefined> {
  const names = readdirSync(join(release, "notebooks")).filter((name) => name.endsWith(".ipynb"));
  const paths = names.map((name) => join(side.root, "notebooks", name));
  return withoutAnswer(command(side, ["run", ...paths, "--out", join(side.scratch, "site")]));
}

function rows(release: string): Row[] {
  const [monthly, perMaturity] = ["ust-fama-bliss-1987-2002", ["--noise", "per-maturity"]];
  return [
    fitRow("afns-monthly", 3, "afns", monthly, perMaturity),
    fitRow("afns-daily", 4, "afns", "eur-aaa-zero-daily", perMaturity),
    fitRow("lrsq", 2, "lrsq", "gbp-swaps-daily", ["--dt", "1/252"]),
    {
      id: "refit",
      job: "refit of AFNS on 192 months, beside a fit",
      target: 10,
      dataSet: monthly,
      repeats: 1,
      measure: refitOrFit,
    },
    {
      id: "version",
      job: "termlab --version",
      target: 3,
      measure: (side) => withoutAnswer(command(side, ["--version"])),
    },
    { id: "one-cell", job: "termlab run, on a notebook of one cell", target: 2, measure: oneCell },
    {
      id: "notebooks",
      job: "The 14 released notebooks",
      target: 2,
      repeats: 1,
      measure: (side) => releasedNotebooks(side, release),
    },
  ];
}

async function compare(row: Row, sides: readonly Side[]): Promise<string[]> {
  const file = row.dataSet ? locateMarketData(row.dataSet) : "";
  if (typeof file !== "string") return [row.job, `skipped: ${row.dataSet} is absent`];
  console.error(`${row.job}…`);
  const best: Timed<number | undefined>[] = [];
  for (let repeat = 0; repeat < (row.repeats ?? REPEATS); repeat++) {
    for (const [k, side] of sides.entries()) {
      const timed = await row.measure(side, file);
      if (!best[k] || timed.seconds < best[k].seconds) best[k] = timed;
    }
  }
  const [ours, theirs] = best;
  const ratio = theirs.seconds / ours.seconds;
  const answers = best.flatMap(({ answer }) => answer?.toFixed(2) ?? []).join(" and ");
  // The filter of the linear-rational models starts otherwise than it did, so their likelihoods do not compare.
  const lower = row.id !== "lrsq" && (ours.answer ?? 0) < (theirs.answer ?? 0) - AGREEMENT;
  if (lower) process.exitCode = 1;
  const target = `${row.target}×, ${verdict(ratio >= row.target)}`;
  return [
    row.job,
    duration(ours.seconds),
    duration(theirs.seconds),
    `${ratio.toFixed(1)}×`,
    target,
    lower ? `LOWER: ${answers}` : answers,
  ];
}

/** `folder` keeps the built release between runs. */
export async function againstRelease(ids: readonly string[], folder?: string): Promise<void> {
  const scratch = mkdtempSync(join(tmpdir(), "termlab-bench-"));
  try {
    const release = resolve(folder ?? join(scratch, "release"));
    const chosen = chosenRows(rows(release), ids);
    if (!buildRelease(release))
      return console.log(`\nSKIPPED, this is no git checkout with commit ${RELEASE}: release`);
    const sides = [resolve("."), release].map((root) => ({ root, released: root === release, scratch }));
    const table: string[][] = [];
    for (const row of chosen) table.push(await compare(row, sides));
    printTable(["Job", "termlab", "The release", "Ratio", "Target", "Log-likelihoods"], table);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
