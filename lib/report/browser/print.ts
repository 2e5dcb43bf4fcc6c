// Plotly does not redraw for paper. Left alone, a figure loses its right side and a surface comes out blank.

/** Plotly's public way to take a picture is asynchronous, and printing does not wait. */
interface SurfacePlot extends HTMLElement {
  readonly _fullLayout?: { scene?: { _scene?: { glplot?: { canvas: HTMLCanvasElement; redraw(): void } } } };
}

/** WebGL keeps a picture only until it is on the screen, so it is drawn afresh and copied at once. */
function addStill(plot: SurfacePlot): void {
  const surface = plot._fullLayout?.scene?._scene?.glplot;
  if (!surface) return;
  const { width, height } = surface.canvas;
  const still = Object.assign(document.createElement("canvas"), { className: "still", width, height });
  surface.redraw();
  still.getContext("2d")?.drawImage(surface.canvas, 0, 0);
  plot.append(still);
}

/** Lets the print style scale each figure, as it stands on the screen, to the paper. */
export function preparePrint(): void {
  finishPrint();
  for (const svg of document.querySelectorAll(".plot .main-svg")) {
    const [width, height] = [svg.getAttribute("width"), svg.getAttribute("height")];
    svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
    svg.closest<HTMLElement>(".plot")?.style.setProperty("--shape", `${width} / ${height}`);
  }
  document.querySelectorAll<HTMLElement>(".plot.solid").forEach(addStill);
}

export function finishPrint(): void {
  document.querySelectorAll(".plot .main-svg").forEach((svg) => svg.removeAttribute("viewBox"));
  document.querySelectorAll(".plot > .still").forEach((still) => still.remove());
}
