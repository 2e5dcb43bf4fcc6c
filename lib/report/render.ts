import type { Figure, FigureGrid, Labels } from "../charts/figure.js";
import { formatCell, numericColumns, type Table } from "../charts/table.js";
import type { Content, Notice } from "./content.js";
import { escapeHtml, jsonScript } from "./escape.js";
import type { LiveFigure } from "./live.js";
import { renderMarkdown } from "./markdown.js";
import { STATUSES, type ScoreEntry, type Status } from "./scorecard.js";

function framed({ title, caption }: Labels, body: string, style = ""): string {
  const above = title ? `<div class="figure-title">${escapeHtml(title)}</div>` : "";
  const below = caption ? `<figcaption>${escapeHtml(caption)}</figcaption>` : "";
  return `<figure${style && ` class="${style}"`}>${above}${body}${below}</figure>`;
}

function renderFigure(figure: Figure | FigureGrid): string {
  if (figure.kind === "grid") {
    const count = figure.figures.length;
    const across = count === 1 ? 1 : count % 3 === 0 || count > 4 ? 3 : 2;
    return framed(figure, `<div class="grid across-${across}">${figure.figures.map(renderFigure).join("")}</div>`);
  }
  const { data, layout } = figure;
  return framed(figure, `<div class="plot${layout.scene ? " solid" : ""}">${jsonScript({ data, layout })}</div>`);
}

function renderLive({ still, ...live }: LiveFigure): string {
  const sliders = Object.entries(live.sliders).map(
    ([name, { label, min, max, step, value }]) =>
      `<label><span>${escapeHtml(label)}</span><input type="range" name="${escapeHtml(name)}" min="${min}" max="${max}" step="${step}" ` +
      `value="${value}" autocomplete="off" disabled><output>${value}</output></label>`,
  );
  const { source, using } = live;
  const controls = `<div class="sliders">${sliders.join("")}</div><div class="live-error" role="alert"></div>`;
  return framed(live, `${jsonScript({ source, using })}${controls}${renderFigure(still)}`, "live");
}

function scrollingTable(head: string, rows: readonly string[], style = ""): string {
  const body = rows.map((row) => `<tr>${row}</tr>`).join("\n");
  return `<div class="scroll" tabindex="0"><table${style && ` class="${style}"`}><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>`;
}

function renderTable(content: Table): string {
  const numeric = numericColumns(content);
  const line = (tag: string, cells: readonly string[]): string =>
    cells.map((cell, j) => `<${tag}${numeric[j] ? ' class="number"' : ""}>${escapeHtml(cell)}</${tag}>`).join("");
  return framed(
    content,
    scrollingTable(
      line("th", content.columns),
      content.rows.map((row) => line("td", row)),
      content.columns.length >= 8 ? "dense" : "",
    ),
  );
}

export function statusBadge(status: Status, count?: number): string {
  return `<span class="status ${escapeHtml(status)}">${count === undefined ? "" : `${count} `}${escapeHtml(status)}</span>`;
}

const MEANINGS: Readonly<Record<Status, string>> = {
  reproduced: "within the stated tolerance",
  close: "within a wider stated one",
  differs: "outside both",
  "paper-error": "an independent check shows that the paper is wrong",
  "not-checked": "this run could not test it",
};

export function statusLegend(): string {
  return `<p class="legend">${STATUSES.map((status) => `<b>${status}</b>: ${MEANINGS[status]}`).join("; ")}.</p>`;
}

/** A scorecard without its legend. A reason that a run of entries shares is given once. */
export function renderScores(entries: readonly ScoreEntry[]): string {
  const rows = entries.map(({ item, published, ours, status, tolerance, reason }, i) => {
    const small = (text?: string): string => (text ? `<small>${escapeHtml(text)}</small>` : "");
    return (
      `<td>${escapeHtml(item)}</td><td data-label="Published">${escapeHtml(formatCell(published))}</td>` +
      `<td data-label="Ours">${escapeHtml(formatCell(ours))}${small(tolerance === "none" ? undefined : `Tolerance: ${tolerance}`)}</td>` +
      `<td>${statusBadge(status)}${small(reason && reason === entries[i - 1]?.reason ? "For the same reason." : reason)}</td>`
    );
  });
  return framed(
    {},
    scrollingTable("<th>Item</th><th>Published</th><th>Ours, in this run</th><th>Status</th>", rows, "scores"),
    "scorecard",
  );
}

function renderNotice({ tone, title, lines }: Notice): string {
  const body = lines.map((line) => `<p>${escapeHtml(line).replace(/`(\w+)`/g, "<code>$1</code>")}</p>`).join("");
  return `<aside class="notice ${escapeHtml(tone)}"><strong>${escapeHtml(title)}</strong>${body}</aside>`;
}

/** One piece of content as HTML. Its figures are drawn by the page's script. */
export function renderContent(content: Content): string {
  switch (content.kind) {
    case "figure":
    case "grid":
      return renderFigure(content);
    case "live":
      return renderLive(content);
    case "table":
      return renderTable(content);
    case "prose":
      return `<div class="prose">${renderMarkdown(content.markdown)}</div>`;
    case "notice":
      return renderNotice(content);
    case "scores":
      return renderScores(content.entries) + statusLegend();
  }
}
