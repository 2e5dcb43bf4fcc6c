import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { writeAtomically } from "../files/write.js";
import { writeAssets } from "../report/assets.js";
import { escapeHtml } from "../report/escape.js";
import { renderPage } from "../report/page.js";
import { executeNotebook, missingPackages, type Execution } from "./execute.js";
import { isBanner, renderNotebook, showsCode, shownContents } from "./export.js";
import type { Notebook } from "./notebook-file.js";
import { inReadingOrder, renderIndex, reportLink, siteNavigation, type Listing } from "./site.js";

export interface RunOptions {
  readonly out: string;
  /** For each cell, in seconds. */
  readonly timeout: number;
  /** How many notebooks run at once. */
  readonly jobs: number;
  readonly selfContained?: boolean;
  readonly quick?: boolean;
  readonly standIns?: boolean;
}

export interface RunListener {
  onProgress(notebook: Notebook, message: string): void;
  onEnd(notebook: Notebook, listing: Listing, seconds: number): void;
}

/** The listings of a site, kept so that running one notebook again leaves the others on the index. */
const MANIFEST = "index.json";

/** What a kernel needs to find the data that the command would find, from whichever folder it runs in. */
export function kernelEnvironment(): Record<string, string> {
  const data = process.env.TERMLAB_DATA;
  return { TERMLAB_PROJECT: resolve(process.env.TERMLAB_PROJECT ?? "."), ...(data && { TERMLAB_DATA: resolve(data) }) };
}

function earlierListings(out: string): Listing[] {
  try {
    const listings = JSON.parse(readFileSync(join(out, MANIFEST), "utf8")) as Listing[];
    return listings.filter(({ name, outcome }) => outcome === "skipped" || existsSync(join(out, `${name}.html`)));
  } catch {
    return [];
  }
}

function summarise(execution: Execution): Pick<Listing, "outcome" | "remarks" | "scores"> {
  const contents = shownContents(execution);
  const entries = contents.flatMap((content) => (content.kind === "scores" ? content.entries : []));
  const scores = [...new Map(entries.map((entry) => [`${entry.paper} ${entry.item}`, entry])).values()];
  const { failure } = execution;
  if (failure) return { outcome: "failed", remarks: [`Failed at cell ${failure.cell + 1}: ${failure.error}`], scores };
  return { outcome: "ran", remarks: [...new Set(contents.filter(isBanner).map(({ title }) => `${title}.`))], scores };
}

function reportPage(
  notebook: Notebook,
  execution: Execution,
  site: readonly (Notebook | Listing)[],
  selfContained: boolean,
): string {
  const open = showsCode(notebook);
  const button = `<button class="code-switch" aria-pressed="${open}">${open ? "Hide" : "Show"} code</button>`;
  const peers = inReadingOrder(site.filter(({ section }) => section && section === notebook.section));
  const next = selfContained ? undefined : peers[peers.indexOf(notebook) + 1];
  const onward = next
    ? `<nav class="onward">Next: <a href="${escapeHtml(reportLink(next.name))}">${escapeHtml(next.title)}</a></nav>`
    : "";
  const navigation = (selfContained ? "<strong>termlab</strong>" : siteNavigation(site)) + button;
  return renderPage({
    title: notebook.title,
    body: renderNotebook(notebook, execution) + onward,
    selfContained,
    navigation,
  });
}

/** Runs notebooks, and writes their reports, the index and the scorecard. One that fails does not stop the others. */
export async function runNotebooks(
  notebooks: readonly Notebook[],
  options: RunOptions,
  listener: RunListener,
): Promise<Listing[]> {
  const { out, timeout, jobs, selfContained = false } = options;
  const environment = {
    ...kernelEnvironment(),
    ...(options.quick && { TERMLAB_QUICK: "1" }),
    ...(options.standIns && { TERMLAB_STAND_INS: "1" }),
  };
  const kept = earlierListings(out).filter((listing) => notebooks.every(({ name }) => name !== listing.name));
  if (!selfContained) await writeAssets(join(out, "assets"));

  const runOne = async (notebook: Notebook): Promise<Pick<Listing, "outcome" | "remarks" | "scores">> => {
    const missing = missingPackages(notebook).join(" ");
    if (missing)
      return {
        outcome: "skipped",
        remarks: [`Skipped: it needs a package that is not installed (${missing}).`],
        scores: [],
      };
    const execution = await executeNotebook(notebook, {
      timeout,
      environment,
      onProgress: (message) => listener.onProgress(notebook, message),
    });
    await writeAtomically(
      join(out, `${notebook.name}.html`),
      reportPage(notebook, execution, [...kept, ...notebooks], selfContained),
    );
    return summarise(execution);
  };
  const queue = notebooks.toSorted((a, b) => (b.seconds ?? 0) - (a.seconds ?? 0));
  const listings: Listing[] = [];
  const lane = async (): Promise<void> => {
    for (let notebook = queue.shift(); notebook; notebook = queue.shift()) {
      const { name, title, section, order, summary } = notebook;
      const began = performance.now();
      const listing = { name, title, section, order, summary, ...(await runOne(notebook)) };
      listings.push(listing);
      listener.onEnd(notebook, listing, (performance.now() - began) / 1000);
    }
  };
  await Promise.all(Array.from({ length: Math.min(jobs, queue.length) }, lane));

  const site = inReadingOrder([...kept, ...listings]);
  await writeAtomically(join(out, MANIFEST), JSON.stringify(site));
  await writeAtomically(
    join(out, "scorecard.json"),
    `${JSON.stringify(
      site.flatMap(({ scores }) => scores),
      null,
      2,
    )}\n`,
  );
  await writeAtomically(
    join(out, "index.html"),
    renderPage({ title: "termlab", body: renderIndex(site), selfContained, navigation: siteNavigation(site) }),
  );
  return listings;
}
