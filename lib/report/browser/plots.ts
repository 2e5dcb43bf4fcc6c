import type * as PlotlyModule from "plotly.js-dist";
import type { Figure } from "../../charts/figure.js";

declare const Plotly: typeof PlotlyModule;

const CONFIG = { responsive: true, displaylogo: false, showSendToCloud: false, typesetMath: false, scrollZoom: false };

/** The size of text for which figures are designed. */
const TEXT_PIXELS = 17;

/** Draws a figure, or redraws it and keeps the reader's zoom and camera. */
export async function drawPlot(element: HTMLElement, { data, layout }: Pick<Figure, "data" | "layout">): Promise<void> {
  // On a touch screen a drag over a figure should scroll the page.
  const touch = matchMedia("(pointer: coarse)").matches && !layout.scene ? { dragmode: false as const } : {};
  // Labels grow with the text around them, as they must on a projector.
  const growth = Math.max(1, parseFloat(getComputedStyle(element).fontSize) / TEXT_PIXELS);
  const font = { ...layout.font, size: Math.round((layout.font?.size ?? 12) * growth) };
  // A surface is sized by the height of its box, so in a narrow one its titles would fall outside.
  const { x = 1, y = 1, z = 1 } = layout.scene?.aspectratio ?? {};
  const aspectratio = { x: 0.8 * x, y: 0.8 * y, z: 0.8 * z };
  const narrow =
    layout.scene && element.offsetWidth < 1.2 * element.offsetHeight ? { scene: { ...layout.scene, aspectratio } } : {};
  await Plotly.react(element, [...data], { ...layout, ...touch, ...narrow, font, uirevision: "kept" }, CONFIG);
  element.dataset.drawn = "true";
}

export function resizePlot(element: HTMLElement): void {
  if (element.dataset.drawn && element.offsetWidth > 0) void Plotly.Plots.resize(element);
}

/** The JSON in the script element directly under `element`. */
export function payloadOf(element: Element): unknown {
  return JSON.parse(element.querySelector(":scope > script")?.textContent ?? "null");
}
