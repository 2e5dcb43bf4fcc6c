// What the index knows of each report.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Figure, FigureGrid } from "../charts/figure.js";
import type { Content } from "../report/content.js";
import type { Findings } from "../report/findings.js";
import type { ScoreEntry } from "../report/scorecard.js";
import { thumbnail } from "../report/thumbnail.js";
import { bannerOf } from "./banner.js";
import { contentsOf, type Execution } from "./execute.js";
import type { Notebook, NotebookSettings } from "./notebook-file.js";

export interface Listing extends Pick<NotebookSettings, "section" | "order" | "summary"> {
  readonly name: string;
  readonly title: string;
  readonly outcome: "ran" | "failed" | "skipped";
  /** Whether it has yet to run. */
  readonly waiting?: boolean;
  /** What a reader must know before opening it, such as that its data is simulated. */
  readonly remarks: readonly string[];
  readonly scores: readonly ScoreEntry[];
  readonly findings?: Pick<Findings, "id" | "basis" | "texts">;
  /** SVG. */
  readonly picture?: string;
  readonly pictureIsSimulated?: boolean;
}

/** The listings of a site, kept so that running one notebook again leaves the others on the index. */
export const MANIFEST = "index.json";

export function readListings(site: string): Listing[] {
  try {
    const listings = JSON.parse(readFileSync(join(site, MANIFEST), "utf8")) as Listing[];
    return listings.filter(({ name, outcome }) => outcome === "skipped" || existsSync(join(site, `${name}.html`)));
  } catch {
    return [];
  }
}

/** The listing of a notebook that has no report. */
export function bareListing(notebook: Notebook, outcome: Listing["outcome"], remark: string): Listing {
  const { name, title, section, order, summary } = notebook;
  return { name, title, section, order, summary, outcome, remarks: [remark], scores: [] };
}

function figuresIn(content: Content): (Figure | FigureGrid)[] {
  if (content.kind === "live") return [content.still];
  if (content.kind === "findings") return content.figure ? [content.figure] : [];
  return content.kind === "figure" || content.kind === "grid" ? [content] : [];
}

export function listingOf(notebook: Notebook, { outputs, failure }: Execution): Listing {
  const contents = contentsOf(outputs.flat());
  const entries = contents.flatMap((content) => (content.kind === "scores" ? content.entries : []));
  const found = contents.findLast((content) => content.kind === "findings");
  const tagged = outputs.filter((_, i) => notebook.cells[i]?.tags.includes("key-figure")).flat();
  const [figure] = [...contentsOf(tagged), ...(found ? [found] : []), ...contents].flatMap(figuresIn);
  const banner = bannerOf(contents);
  return {
    ...bareListing(notebook, failure ? "failed" : "ran", ""),
    remarks: failure ? [`Failed at cell ${failure.cell + 1}: ${failure.error}`] : banner ? [`${banner.title}.`] : [],
    scores: [...new Map(entries.map((entry) => [`${entry.paper} ${entry.item}`, entry])).values()],
    findings: found && { id: found.id, basis: found.basis, texts: found.texts },
    picture: figure && thumbnail(figure),
    pictureIsSimulated: figure?.simulatedFrom !== undefined,
  };
}
