import type { Figure } from "../charts/figure.js";
import { CONTENT_MIME, type Content } from "../report/content.js";
import { escapeHtml } from "../report/escape.js";
import { highlight, renderMarkdown } from "../report/markdown.js";
import { renderConclusion, renderContent, renderSummary } from "../report/render.js";
import { bannerOf, isBanner } from "./banner.js";
import { contentsOf, type Execution, type Output } from "./execute.js";
import type { Notebook, NotebookCell } from "./notebook-file.js";

/** Content where its cell stands. A banner and the summary of the findings go to the top of the page. */
function inPlace(content: Content): string {
  if (content.kind === "findings") return renderConclusion(content);
  return isBanner(content) ? "" : renderContent(content);
}

const image = (type: string, base64: string): string =>
  `<img alt="Output of the cell" src="data:${type};base64,${escapeHtml(base64)}">`;
const parsed = (value: unknown): unknown => (typeof value === "string" ? JSON.parse(value) : value);

/** How to show each form of an output, the richest first. */
const FORMS: Readonly<Record<string, (value: unknown) => string>> = {
  [CONTENT_MIME]: (value) => inPlace(value as Content),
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

/** A cell with its outputs. `shown` is whether the reader sees its code at first, unless its tags say otherwise. */
function renderCell(
  { type, source, tags }: NotebookCell,
  index: number,
  { outputs, seconds }: Execution,
  shown: boolean,
): string {
  if (type === "markdown") return renderMarkdown(source);
  if (type === "raw" || source.trim() === "") return "";
  const [lesson, check] = [tags.includes("lesson") || tags.includes("exercise"), tags.includes("check")];
  const folded = check || tags.includes("scorecard");
  const style = lesson ? " lesson" : folded ? " bookkeeping" : "";
  const code = `<details class="code${style}"${lesson || (shown && !folded) ? " open" : ""}><summary>Code</summary><pre><code>${highlight(source)}</code></pre></details>`;
  const attributes = `class="cell${check ? " check" : ""}" data-cell="${index}" data-seconds="${(seconds?.[index] ?? 0).toFixed(1)}"`;
  return `<div ${attributes}>${code}<div class="outputs">${(outputs[index] ?? []).map(renderOutput).join("")}</div></div>`;
}

/** A reproduction or a study is read for its results, and any other notebook for its code too. */
export function showsCode({ section }: Notebook): boolean {
  return section !== "reproduction" && section !== "study";
}

/** The body of a notebook's report. It opens with its banner and findings, and a run of solution cells folds into one box. */
export function renderNotebook(notebook: Notebook, execution: Execution): string {
  const { outputs, failure } = execution;
  const cells = notebook.cells.slice(0, failure && failure.cell + 1);
  const isSolution = (i: number): boolean => cells[i]?.tags.includes("solution");
  const body = cells.map((cell, i) => {
    const before = isSolution(i) && !isSolution(i - 1) ? '<details class="solution"><summary>Solution</summary>' : "";
    const after = isSolution(i) && !isSolution(i + 1) ? "</details>" : "";
    return before + renderCell(cell, i, execution, showsCode(notebook) || i === failure?.cell) + after;
  });
  const contents = contentsOf(outputs.flat());
  const found = contents.findLast((content) => content.kind === "findings");
  if (found) {
    // The summary follows the title and its introduction, even if the first cell goes on to a section.
    const [first] = cells[0].type === "markdown" ? body.splice(0, 1) : [""];
    const at = first.includes("<h2") ? first.indexOf("<h2") : first.length;
    body.unshift(first.slice(0, at) + renderSummary(found) + first.slice(at));
  }
  const stopped: Content | undefined = failure && {
    kind: "notice",
    tone: "warning",
    title: `This run stopped at cell ${failure.cell + 1}`,
    lines: [failure.error],
  };
  return (
    [stopped, bannerOf(contents)].map((notice) => (notice ? renderContent(notice) : "")).join("") + body.join("\n")
  );
}
