// The script of every page, and of termlab's outputs in Jupyter.
import type { Figure } from "../../charts/figure.js";
import { drawPlot, payloadOf, resizePlot } from "./plots.js";
import { finishPrint, preparePrint } from "./print.js";
import { connectSliders } from "./sliders.js";

/** Draws the figures under `root` from the top down, and lets the browser respond between them. */
async function activate(root: HTMLElement): Promise<void> {
  const resizer = new ResizeObserver((changes) => changes.forEach(({ target }) => resizePlot(target as HTMLElement)));
  for (const plot of root.querySelectorAll<HTMLElement>(".plot")) {
    await drawPlot(plot, payloadOf(plot) as Figure);
    resizer.observe(plot);
    await new Promise((resume) => setTimeout(resume));
  }
  root.querySelectorAll<HTMLElement>("figure.live").forEach(connectSliders);
  root.dataset.ready = "true";
}

function connectCodeSwitch(button: HTMLElement): void {
  button.addEventListener("click", () => {
    const open = button.getAttribute("aria-pressed") !== "true";
    button.setAttribute("aria-pressed", String(open));
    button.textContent = open ? "Hide code" : "Show code";
    document.querySelectorAll<HTMLDetailsElement>("details.code").forEach((details) => (details.open = open));
  });
}

Object.assign(window, { termlabActivate: activate });
if (document.body.classList.contains("termlab")) {
  document.querySelectorAll<HTMLElement>("button.code-switch").forEach(connectCodeSwitch);
  addEventListener("beforeprint", preparePrint);
  addEventListener("afterprint", finishPrint);
  void activate(document.body);
}
