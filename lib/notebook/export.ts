import type { Figure } from "../charts/figure.js";
import { CONTENT_MIME, type Content, type Notice } from "../report/content.js";
import { escapeHtml } from "../report/escape.js";
import { highlight, renderMarkdown } from "../report/markdown.js";
import { renderContent } from "../report/render.js";
import type { Execution, Output } from "./execute.js";
import type { Notebook, NotebookCell } from "./notebook-file.js";

/** What the cells showed through `show`. */
export function shownContents({ outputs }: Execution): Content[] {
  return outputs
    .flat()
    .flatMap((output) => ("data" in output && (output.data[CONTENT_MIME] as Content | undefined)) || []);
}

/** The notices that qualify a whole report. */
export function isBanner(content: Content): content is Notice {
  return content.kind === "notice" && (content.tone === "stand-in" || content.tone === "quick");
}

const image = (type: string, base64: string): string =>
  `<img alt="Output of the cell" src="data:${type};base64,${escapeHtml(base64)}">`;
const parsed = (value: unknown): unknown => (typeof value === "string" ? JSON.parse(value) : value);

/** How to show each form of an output, the richest first. */
const FORMS: Readonly<Record<string, (value: unknown) => string>> = {
  [CONTENT_MIME]: (value) => (isBanner(value as Content) ? "" : renderContent(value as Content)),
  "application/vnd.plotly.v1+json": (value) =>
    renderContent({ data: [], layout: {}, ...(parsed(value) as Partial<Figure>), kind: "figure" }),
  "text/html": (value) => `<div class="scroll">${String(value)}</div>`,
  "text/markdown": (value) => renderMarkdown(String(value)),
  "text/latex": (value) => renderMarkdown(String(value)),
  "image/svg+xml": (value) => image("image/svg+xml", Buffer.from(String(value)).toString("base64")),
  ...Object.fromEntries(
    ["image/png", "image/jpeg", "image/gif"].map((type) => [type, (value: unknown) => image(type, String(value))]),
  ),
  "text/plain": (value) => `<pre class="output">${escapeHtml(String(value))}</pre>`,
};

function renderOutput(output: Output): string {
  if ("stream" in output)
    return `<pre class="output ${escapeHtml(output.stream)}">${escapeHtml(output.text.trimEnd())}</pre>`;
  const form = Object.keys(FORMS).find((type) => type in output.data);
  return form
    ? FORMS[form](output.data[form])
    : FORMS["text/plain"](`[An output of type ${Object.keys(output.data).join(", ")}]`);
}

function renderCell({ type, source }: NotebookCell, outputs: readonly Output[], open: boolean): string {
  if (type === "markdown") return renderMarkdown(source);
  if (type === "raw" || source.trim() === "") return "";
  const code = `<details class="code"${open ? " open" : ""}><summary>Code</summary><pre><code>${highlight(source)}</code></pre></details>`;
  return code + outputs.map(renderOutput).join("\n");
}

/** Folded code that shows nothing joins the code after it, so that a reader meets one fold and not a row of them. */
function joinFolds(html: string): string {
  return html.replaceAll('</code></pre></details>\n<details class="code"><summary>Code</summary><pre><code>', "\n\n");
}

/** Puts links to the sections before the first of them. */
function withContents(html: string): string {
  const headings = [...html.matchAll(/<h2 id="([^"]*)">(.*?)<\/h2>/g)];
  if (headings.length < 4) return html;
  const links = headings.map(([, id, text]) => `<li><a href="#${id}">${text}</a></li>`).join("");
  return `${html.slice(0, headings[0].index)}<nav class="contents"><strong>Contents</strong><ul>${links}</ul></nav>${html.slice(headings[0].index)}`;
}

/** A reproduction is read for its results, and any other notebook for its code too. */
export function showsCode({ section }: Notebook): boolean {
  return section !== "reproduction";
}

/** The body of a notebook's report. Banners go to the top, and a run of solution cells folds into one box. */
export function renderNotebook(notebook: Notebook, execution: Execution): string {
  const { outputs, failure } = execution;
  const cells = notebook.cells.slice(0, failure && failure.cell + 1);
  const body = cells.map((cell, i) => {
    const before =
      cell.solution && !cells[i - 1]?.solution ? '<details class="solution"><summary>Solution</summary>' : "";
    const after = cell.solution && !cells[i + 1]?.solution ? "</details>" : "";
    return before + renderCell(cell, outputs[i] ?? [], showsCode(notebook) || i === failure?.cell) + after;
  });
  const banners = shownContents(execution).filter(isBanner);
  if (failure)
    banners.unshift({
      kind: "notice",
      tone: "warning",
      title: `This run stopped at cell ${failure.cell + 1}`,
      lines: [failure.error],
    });
  return [...new Set(banners.map(renderContent))].join("") + withContents(joinFolds(body.join("\n")));
}
