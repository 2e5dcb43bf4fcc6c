import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { chart } from "../../lib/charts/chart.js";
import { surfaceChart } from "../../lib/charts/surface.js";
import { renderPage } from "../../lib/report/page.js";
import { renderContent } from "../../lib/report/render.js";
import { scratchFolder } from "../notebook/harness.js";
import { CHROMIUM, launchBrowser, openReport } from "../support/browser.js";

const axes = { x: [0, 1], xLabel: "x", yLabel: "y" };
const figures = [
  chart({ ...axes, series: [{ y: [0, 1] }] }),
  surfaceChart({
    ...axes,
    y: [0, 1],
    z: [
      [0, 1],
      [1, 0],
    ],
    zLabel: "z",
  }),
];

test.skipIf(!CHROMIUM)("on paper a chart fits the column, and a surface is not blank", async () => {
  const path = join(scratchFolder(), "page.html");
  writeFileSync(path, renderPage({ title: "Print", body: figures.map(renderContent).join(""), selfContained: true }));
  const browser = await launchBrowser();
  try {
    const { page, faults } = await openReport(browser, path);
    // Printing lays the page out anew and gives Plotly no turn to redraw, so all of this is one step.
    const printed = await page.evaluate(() => {
      dispatchEvent(new Event("beforeprint"));
      for (const rule of [...document.styleSheets].flatMap((sheet) => [...sheet.cssRules]))
        if (rule instanceof CSSMediaRule && rule.media.mediaText === "print") rule.media.mediaText = "all";
      document.body.style.width = "500px";
      const still = document.querySelector<HTMLCanvasElement>(".still")!;
      const pixels = still.getContext("2d")!.getImageData(0, 0, still.width, still.height).data;
      const lineEnd = document.querySelector(".trace path")!.getBoundingClientRect().right;
      dispatchEvent(new Event("afterprint"));
      return { lineEnd, shades: new Set(pixels).size, left: document.querySelectorAll(".still").length };
    });
    expect(printed.lineEnd).toBeGreaterThan(450);
    expect(printed.lineEnd).toBeLessThanOrEqual(500);
    expect(printed.shades).toBeGreaterThan(100);
    expect(printed.left).toBe(0);
    expect(faults).toEqual([]);
  } finally {
    await browser.close();
  }
});
