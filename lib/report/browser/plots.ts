import type * as PlotlyModule from "plotly.js-dist";
import type { Figure } from "../../charts/figure.js";

declare const Plotly: typeof PlotlyModule;

const CONFIG = { responsive: true, displaylogo: false, showSendToCloud: false, typesetMath: false, scrollZoom: false };

/** Draws a figure, or redraws it and keeps the reader's zoom and camera. */
export async function drawPlot(element: HTMLElement, { data, layout }: Pick<Figure, "data" | "layout">): Promise<void> {
  // On a touch screen a drag over a figure should scroll the page.
  const touch = matchMedia("(pointer: coarse)").matches && !layout.scene ? { dragmode: false as const } : {};
  await Plotly.react(element, [...data], { ...layout, ...touch, uirevision: "kept" }, CONFIG);
  element.dataset.drawn = "true";
}

export function resizePlot(element: HTMLElement): void {
  if (element.dataset.drawn && element.offsetWidth > 0) void Plotly.Plots.resize(element);
}

/** The JSON in the script element directly under `element`. */
export function payloadOf(element: Element): unknown {
  return JSON.parse(element.querySelector(":scope > script")?.textContent ?? "null");
}
