import type { Figure, FigureGrid } from "../charts/figure.js";
import type { Table } from "../charts/table.js";
import type { LiveFigure } from "./live.js";
import type { ScoreEntry } from "./scorecard.js";

/** Markdown with maths between dollar signs. HTML in it is shown as text. */
export interface Prose {
  readonly kind: "prose";
  readonly markdown: string;
}

/** A box of plain text that stands out. */
export interface Notice {
  readonly kind: "notice";
  /** A `stand-in` or a `quick` notice is repeated at the top of its report, and on the index. */
  readonly tone: "note" | "warning" | "stand-in" | "quick";
  readonly title: string;
  readonly lines: readonly string[];
}

export interface Scores {
  readonly kind: "scores";
  readonly entries: readonly ScoreEntry[];
}

/** All that a page can hold, as plain data. */
export type Content = Figure | FigureGrid | Table | LiveFigure | Prose | Notice | Scores;

/** The type under which a kernel sends a `Content`. */
export const CONTENT_MIME = "application/vnd.termlab+json";
