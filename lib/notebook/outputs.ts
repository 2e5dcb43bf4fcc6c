// What a kernel sends to its client.
import { randomUUID } from "node:crypto";
import { createRequire } from "node:module";
import { tableText } from "../charts/table.js";
import type { Progress } from "../estimation/tasks.js";
import { packagePath } from "../package-path.js";
import { CONTENT_MIME, type Content } from "../report/content.js";
import { escapeHtml } from "../report/escape.js";
import type * as Forms from "./jupyter-forms.js";
import { throttled } from "./throttle.js";

/** The type under which a kernel sends a `Progress`. A report leaves it out. */
export const PROGRESS_MIME = "application/vnd.termlab.progress+json";

/** tslab's public `display` sends only one form of an output, so this is the level below it. */
export interface Display {
  lastWriteDisplayData(message: { data: object; metadata: object; transient: object }, update: boolean): void;
  /** Set by termlab's launcher when the client is the runner, which needs only the plain data of what is shown. */
  readonly forReport?: boolean;
}

const load = createRequire(import.meta.url);

/** termlab's own kernel offers its display directly, since tslab's module loads the whole compiler. */
function findKernel(): Display | undefined {
  if ("__termlab__" in globalThis) return (globalThis as { __termlab__?: Display }).__termlab__;
  return "__tslab__" in globalThis ? (load("tslab/dist/jupyter.js") as Display) : undefined;
}

/** Sends one output in several forms. Outside a kernel, it prints the plain one. */
function send(data: Readonly<Record<string, unknown>>, id?: string, update = false): void {
  const kernel = findKernel();
  if (kernel) kernel.lastWriteDisplayData({ data, metadata: {}, transient: id ? { display_id: id } : {} }, update);
  else console.log(data["text/plain"]);
}

function plainText(content: Content): string {
  if (content.kind === "table") return tableText(content);
  if (content.kind === "prose") return content.markdown;
  if (content.kind === "notice") return [content.title, ...content.lines].join("\n");
  if (content.kind === "scores") return content.entries.map(({ item, status }) => `${item}: ${status}`).join("\n");
  if (content.kind === "findings") return [content.claim, content.texts?.finding ?? []].flat().join("\n");
  return `[Figure] ${content.title ?? content.caption ?? ""}`;
}

/** Sends content in each form that a client may prefer. */
export function sendContent(content: Content): void {
  const plain = { [CONTENT_MIME]: content, "text/plain": plainText(content) };
  const kernel = findKernel();
  if (!kernel || kernel.forReport) return send(plain);
  // Only an editor needs Markdown and KaTeX in the kernel, and they are slow to load.
  const [first, ...rest] = (load(packagePath("dist/notebook/jupyter-forms.js")) as typeof Forms).editorOutputs(content);
  for (const output of [{ ...first, ...plain }, ...rest]) send(output);
}

/**
 * A progress bar, as a function to pass for `onProgress`.
 *
 * @example await fit(model, data, { onProgress: progress("Fitting") })
 */
export function progress(label: string): (state: Progress) => void {
  const id = randomUUID();
  return throttled(label, (state, again) => {
    const html = `<progress value="${state.done}" max="${state.total}"></progress> ${escapeHtml(state.message)}`;
    send({ [PROGRESS_MIME]: state, "text/html": html, "text/plain": state.message }, id, again);
  });
}
