import { escapeHtml } from "../report/escape.js";
import { renderScores, statusBadge, statusLegend } from "../report/render.js";
import { STATUSES, type ScoreEntry } from "../report/scorecard.js";
import type { NotebookSettings } from "./notebook-file.js";

/** What the index knows of a report. */
export interface Listing extends Pick<NotebookSettings, "section" | "order" | "summary"> {
  readonly name: string;
  readonly title: string;
  readonly outcome: "ran" | "failed" | "skipped";
  /** What a reader must know before opening it, such as that its data is simulated. */
  readonly remarks: readonly string[];
  readonly scores: readonly ScoreEntry[];
}

const SECTIONS = [
  {
    key: "walkthrough",
    heading: "Walkthroughs",
    blurb: "New here? Take these in order. Each takes a class hour, and assumes some probability but no filtering.",
  },
  {
    key: "reproduction",
    heading: "Reproductions",
    blurb: "Each report redoes the tables and figures of a paper, then asks what the paper left open.",
  },
  { key: "guide", heading: "Guides", blurb: "For putting the models to work." },
  { key: undefined, heading: "Notebooks", blurb: "" },
] as const;

export function inReadingOrder<T extends Pick<Listing, "section" | "order" | "name">>(listings: readonly T[]): T[] {
  return listings.toSorted((a, b) => (a.order ?? 0) - (b.order ?? 0) || a.name.localeCompare(b.name));
}

export function reportLink(name: string): string {
  return `${encodeURIComponent(name)}.html`;
}

function card({ name, title, summary, outcome, remarks }: Listing): string {
  const notes = remarks.map((remark) => `<p><em>${escapeHtml(remark)}</em></p>`).join("");
  const body = `<strong>${escapeHtml(title)}</strong>${summary ? `<p>${escapeHtml(summary)}</p>` : ""}${notes}`;
  return outcome === "skipped"
    ? `<div class="card">${body}</div>`
    : `<a class="card" href="${escapeHtml(reportLink(name))}">${body}</a>`;
}

function scorecardSection(listings: readonly Listing[]): string {
  const scores = listings.flatMap((listing) => listing.scores);
  if (scores.length === 0) return "";
  const papers = [...new Set(scores.map(({ paper }) => paper))].map((paper) => {
    const entries = scores.filter((entry) => entry.paper === paper);
    const tally = STATUSES.flatMap((status) => {
      const count = entries.filter((entry) => entry.status === status).length;
      return count > 0 ? statusBadge(status, count) : [];
    });
    const sources = listings
      .filter((listing) => listing.scores.some((entry) => entry.paper === paper))
      .map(({ name, title }) => `<a href="${escapeHtml(reportLink(name))}">${escapeHtml(title)}</a>`);
    return `<details class="paper"><summary><strong>${escapeHtml(paper)}</strong> ${tally.join(" ")}</summary><p>Computed in: ${sources.join(" · ")}</p>${renderScores(entries)}</details>`;
  });
  return `<h2 id="scorecard">Scorecard</h2>
<p>Each table, figure and conclusion of the papers, against what these reports computed. Open a paper for the details,
or take them all as <a href="scorecard.json">JSON</a>.</p>${papers.join("\n")}${statusLegend()}`;
}

/** The links at the top of each page of a site with these reports. */
export function siteNavigation(listings: readonly Pick<Listing, "section">[]): string {
  const present = SECTIONS.filter(({ key }) => key && listings.some(({ section }) => section === key)).map(
    ({ heading }) => heading as string,
  );
  const headings = present.includes("Reproductions") ? [...present, "Scorecard"] : present;
  const links = headings.map((heading) => `<a href="index.html#${heading.toLowerCase()}">${heading}</a>`);
  return ['<a href="index.html"><strong>termlab</strong></a>', ...links].join("");
}

export function renderIndex(listings: readonly Listing[]): string {
  const ordered = inReadingOrder(listings);
  const sections = SECTIONS.flatMap(({ key, heading, blurb }) => {
    const cards = ordered
      .filter(({ section }) => SECTIONS.find((known) => known.key === section)?.key === key)
      .map(card);
    return cards.length > 0
      ? `<h2 id="${heading.toLowerCase()}">${heading}</h2><p>${blurb}</p><div class="cards${key === "walkthrough" ? " numbered" : ""}">${cards.join("\n")}</div>`
      : [];
  });
  return `<h1>Interest-rate models, worked through</h1>
<p class="lead">termlab is a TypeScript library of term-structure models, filters and estimation. Each page here is a
notebook that ran on it. The pages work offline, and a figure with sliders runs the library in your browser.</p>
${sections.join("\n")}${scorecardSection(ordered)}`;
}
