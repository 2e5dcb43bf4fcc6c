import { rm } from "node:fs/promises";
import { join, resolve } from "node:path";
import { setImmediate } from "node:timers/promises";
import { writeAtomically } from "../files/write.js";
import { assetsFor, writeAssets, type Asset } from "../report/assets.js";
import { renderPage } from "../report/page.js";
import { WORKBENCH_FILE, writeWorkbench } from "../report/workbench-file.js";
import { executeNotebook, missingPackages } from "./execute.js";
import { bareListing, listingOf, MANIFEST, readListings, type Listing } from "./listing.js";
import { writeManual } from "./manual.js";
import { withoutSolutions, type Notebook } from "./notebook-file.js";
import { collectInputs } from "./replay.js";
import type * as ReportPage from "./report-page.js";
import { runEach, type Shared } from "./schedule.js";
import { inReadingOrder, renderIndex, siteNavigation } from "./site.js";

export interface RunOptions {
  readonly out: string;
  /** For each cell, in seconds. */
  readonly timeout: number;
  /** How many notebooks run at once. */
  readonly jobs: number;
  readonly selfContained?: boolean;
  readonly quick?: boolean;
  readonly standIns?: boolean;
  /** False leaves out the cells tagged `solution`. */
  readonly solutions?: boolean;
  /** False makes pages whose cells cannot run, and which hold no data beyond their figures and tables. */
  readonly editing?: boolean;
}

export interface RunListener {
  onProgress(notebook: Notebook, message: string): void;
  onEnd(notebook: Notebook, listing: Listing, seconds: number): void;
}

/** Markdown, KaTeX and the highlighter are slow to load. */
const typesetter = (): Promise<typeof ReportPage> => import("./report-page.js");

/** What a kernel needs to find the data that the command would find, from whichever folder it runs in. */
export function kernelEnvironment(): Record<string, string> {
  const data = process.env.TERMLAB_DATA;
  return { TERMLAB_PROJECT: resolve(process.env.TERMLAB_PROJECT ?? "."), ...(data && { TERMLAB_DATA: resolve(data) }) };
}

async function writeIndex(listings: readonly Listing[], { out, selfContained = false }: RunOptions): Promise<void> {
  const site = inReadingOrder(listings);
  const finished = site.filter(({ waiting }) => !waiting);
  const scores = site.flatMap((listing) => listing.scores);
  const index = renderPage({
    title: "termlab",
    body: renderIndex(site, !selfContained),
    selfContained,
    navigation: siteNavigation(site, "", !selfContained),
    contents: false,
    unfinished: finished.length < site.length,
  });
  await Promise.all([
    writeAtomically(join(out, MANIFEST), JSON.stringify(finished)),
    writeAtomically(join(out, "scorecard.json"), `${JSON.stringify(scores, null, 2)}\n`),
    writeAtomically(join(out, "index.html"), index),
  ]);
}

/**
 * Runs notebooks, and writes their reports, the manual and the workbench. The index and the scorecard are rewritten as each one ends.
 * One that fails does not stop the others.
 */
export async function runNotebooks(
  given: readonly Notebook[],
  options: RunOptions,
  listener: RunListener,
): Promise<Listing[]> {
  const { out, timeout, jobs, selfContained = false, solutions = true, editing = true } = options;
  const notebooks = solutions ? given : given.map(withoutSolutions);
  const environment = {
    ...kernelEnvironment(),
    ...(options.quick && { TERMLAB_QUICK: "1" }),
    ...(options.standIns && { TERMLAB_STAND_INS: "1" }),
  };
  const kept = readListings(out).filter((listing) => notebooks.every(({ name }) => name !== listing.name));
  const site = [...kept, ...notebooks];
  const assets = join(out, "assets");
  const listings = new Map<Notebook, Listing>(
    notebooks.map((notebook) => [notebook, { ...bareListing(notebook, "skipped", "Still to run."), waiting: true }]),
  );
  const updateIndex = (): Promise<void> => writeIndex([...kept, ...listings.values()], options);

  const written = new Map<Asset, Promise<void>>();
  const provide = async (names: readonly Asset[]): Promise<void> => {
    for (const name of names) if (!written.has(name)) written.set(name, writeAssets(assets, [name]));
    await Promise.all(names.flatMap((name) => written.get(name) ?? []));
  };

  const runOne = async (notebook: Notebook, shared: Shared): Promise<Listing> => {
    const missing = missingPackages(notebook).join(" ");
    if (missing)
      return bareListing(notebook, "skipped", `Skipped: it needs a package that is not installed (${missing}).`);
    const inputs = editing ? collectInputs(notebook, out, options.quick ?? false) : undefined;
    const execution = await executeNotebook(notebook, {
      timeout,
      environment: { ...environment, ...inputs?.environment },
      ...shared,
      onProgress: (message) => listener.onProgress(notebook, message),
    });
    const replay = inputs?.finish();
    const { reportPage } = await typesetter();
    const page = reportPage(notebook, execution, site, { selfContained, replay });
    if (!selfContained) await provide(assetsFor(page, editing));
    const data = join(assets, `${notebook.name}.data.js`);
    await (replay && !selfContained ? writeAtomically(data, replay.source) : rm(data, { force: true }));
    await writeAtomically(join(out, `${notebook.name}.html`), page);
    return listingOf(notebook, execution);
  };
  // A folder that cannot be written is found before any notebook runs.
  let indexed = updateIndex();
  await indexed;
  const running = runEach(notebooks, jobs, async (notebook, shared) => {
    const began = performance.now();
    const listing = await runOne(notebook, shared);
    listings.set(notebook, listing);
    await (indexed = indexed.then(updateIndex));
    listener.onEnd(notebook, listing, (performance.now() - began) / 1000);
  });
  const manual = async (): Promise<void> => {
    await provide([...assetsFor("", editing), ...(await writeManual(out, site))]);
    // A user's notebook of that name keeps its report.
    if (site.every(({ name }) => `${name.toLowerCase()}.html` !== WORKBENCH_FILE))
      await writeWorkbench(join(out, WORKBENCH_FILE), siteNavigation(site));
  };
  // The kernels start first, so that the rest is done while they load.
  await Promise.all([running, setImmediate().then(() => Promise.all([selfContained || manual(), typesetter()]))]);
  return [...listings.values()];
}
