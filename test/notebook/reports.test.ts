// Runs every notebook as a trial, on stand-ins, and opens the reports in a browser.
// With $TERMLAB_REPORTS it looks at the reports in that folder instead.
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { readNotebooks } from "../../lib/notebook/notebook-file.js";
import { agree } from "../../lib/notebook/record-keeping.js";
import { packagePath } from "../../lib/package-path.js";
import { STATUSES } from "../../lib/report/scorecard.js";
import { CHROMIUM, figureFaults, launchBrowser, openReport, runCell } from "../support/browser.js";
import { scratchFolder, startCommand } from "./harness.js";

const given = process.env.TERMLAB_REPORTS;
const site = given ? resolve(given) : scratchFolder();
const notebooks = readNotebooks([packagePath("notebooks")]);
const PAPERS = ["Bu", "Cullinan", "Medvedev", "Ramnarayan", "Tokwe"];
/** The first authors of the papers that the studies check. */
const STUDIED = ["Adrian", "Joslin", "Wu"];

beforeAll(async () => {
  if (given) return;
  const { code, printed } = await startCommand(packagePath(), ["run", "--quick", "--stand-ins", "--out", site]).ended;
  expect(code, printed).toBe(0);
});

test("notebooks are kept without outputs", () => {
  const cells = notebooks.flatMap(({ path }) => JSON.parse(readFileSync(path, "utf8")).cells);
  expect(cells.filter((cell) => cell.outputs?.length > 0 || cell.execution_count)).toEqual([]);
});

test("the scorecard covers the five papers and the studies, with a reason for all that is not reproduced", () => {
  const entries: any[] = JSON.parse(readFileSync(join(site, "scorecard.json"), "utf8"));
  expect([...new Set(entries.map(({ paper }) => paper))].sort()).toEqual([...PAPERS, ...STUDIED].sort());
  expect(new Set(entries.map(({ paper, item }) => `${paper} ${item}`)).size).toBe(entries.length);
  for (const entry of entries) {
    expect(Object.keys(entry)).toEqual(expect.arrayContaining(["paper", "item", "published", "ours", "status"]));
    expect(STATUSES).toContain(entry.status);
    expect(Boolean(entry.reason), entry.item).toBe(entry.status !== "reproduced");
  }
});

test.each(PAPERS)("%s has a live figure", (paper) => {
  const pages = notebooks
    .filter(({ name }) => name.startsWith(paper.toLowerCase()))
    .map(({ name }) => readFileSync(join(site, `${name}.html`), "utf8"));
  expect(pages.some((html) => html.includes('<figure class="live"'))).toBe(true);
});

const withChecks = notebooks.filter(({ cells }) => cells.some(({ tags }) => tags.includes("check")));

test.each(withChecks)("each check of $name gives its starter a hint, and accepts its solution", ({ name, cells }) => {
  const html = readFileSync(join(site, `${name}.html`), "utf8");
  const verdicts = [...html.matchAll(/<strong>([^<]*): (correct|not right yet)<\/strong>(?:<p>(Hint):)?/g)];
  const titles = cells.flatMap(({ tags, source }) =>
    tags.includes("check") ? /exercise\("(.*?)"/.exec(source)![1] : [],
  );
  expect(verdicts.map(([, title, verdict, hint]) => [title, hint ?? verdict])).toEqual(
    titles.flatMap((title) => [
      [title, "Hint"],
      [title, "correct"],
    ]),
  );
});

/** Takes each slider to its ends by keyboard. The figure must follow, with no error. */
async function trySliders(page: Page) {
  await page.evaluate(() =>
    document.querySelectorAll("details.solution").forEach((details: any) => (details.open = true)),
  );
  for (const live of await page.$$("figure.live")) {
    const drawn = () => live.$$eval(".plot", (plots) => JSON.stringify(plots.map((plot: any) => plot.data)));
    for (const slider of await live.$$("input")) {
      const seen = new Set([await drawn()]);
      for (const key of ["Home", "End"]) {
        const before = await slider.inputValue();
        await live.evaluate((element) => element.removeAttribute("data-milliseconds"));
        await slider.press(key);
        if (before !== (await slider.inputValue()))
          await page.waitForFunction((element) => element.hasAttribute("data-milliseconds"), live);
        expect(await live.$eval(".live-error", (element) => element.textContent)).toBe("");
        seen.add(await drawn());
      }
      expect(seen.size).toBeGreaterThan(1);
    }
  }
}

describe.skipIf(!CHROMIUM)("in a browser", () => {
  let browser: Browser;
  beforeAll(async () => void (browser = await launchBrowser()));
  afterAll(() => browser.close());

  // The run at full size opens every report. To keep `npm test` short, a trial opens the first of each author or kind.
  const family = ({ name }: { name: string }) => name.split("-")[0];
  const opened = notebooks.filter((notebook, i) => given || i === 0 || family(notebook) !== family(notebooks[i - 1]));
  test.each(["index", ...opened.map(({ name }) => name)])("%s works offline", async (name) => {
    const { page, faults } = await openReport(browser, join(site, `${name}.html`));
    expect(await figureFaults(page)).toEqual([]);
    if (name !== "index") expect(await page.locator(".plot").count()).toBeGreaterThan(0);
    expect(await page.locator("main").innerText()).not.toMatch(/\[object |\bundefined\b(?![^\n]*[;{(])/);
    const links = await page.$$eval("a[href]", (anchors) => anchors.map((anchor: any) => anchor.href as string));
    expect(links.filter((link) => link.startsWith("file:") && !existsSync(fileURLToPath(link)))).toEqual([]);
    await trySliders(page);
    expect(faults).toEqual([]);
  });

  // This runs each walkthrough a second time, so it is left to the run at full size.
  const walkthroughs = notebooks.filter(({ section }) => section === "walkthrough").map(({ name }) => name);
  test.runIf(given).each(walkthroughs)("each cell of %s runs in the page, to the kernel's results", async (name) => {
    const { page, faults } = await openReport(browser, join(site, `${name}.html`));
    for (const cell of await page.locator(".cell").all()) {
      const results = () =>
        cell.locator(".outputs").evaluate((outputs) => {
          const copy = outputs.cloneNode(true) as Element;
          const figures = [...copy.querySelectorAll(".plot > script")].map(
            (data) => JSON.parse(data.textContent!).data,
          );
          copy
            .querySelectorAll(".plot, script, .tools, .notice.stand-in, .notice.quick, p:has(progress)")
            .forEach((part) => part.remove());
          for (const note of copy.querySelectorAll(".notice.note"))
            if (note.textContent!.startsWith("Real data from another source")) note.remove();
          // Where a search ends along a flat direction depends on the rounding of each JavaScript engine.
          for (const row of copy.querySelectorAll("tr")) if (row.textContent!.includes("not identified")) row.remove();
          // So does the count of starts that reach each maximum, though not the estimates at the highest.
          for (const line of copy.querySelectorAll(".notice.warning p"))
            if (/^The \d+ starts ended at/.test(line.textContent!)) line.remove();
          copy.querySelectorAll(".notice.warning:not(:has(p))").forEach((empty) => empty.remove());
          const series = figures.map(
            (traces) => traces.flatMap((trace: any) => (trace.z ?? trace.y).flat()) as (number | null)[],
          );
          return { text: copy.textContent!.trim(), series };
        });
      const kernel = await results();
      let status = await runCell(cell);
      if (status.includes("Press Run again")) status = await runCell(cell);
      await page.waitForSelector(".cell[aria-busy=true]", { state: "detached" });
      expect(status, await cell.textContent()).toMatch(/^Ran in/);
      const browser = await results();
      if (!agree(browser.text, kernel.text)) expect(browser.text).toBe(kernel.text);
      expect(browser.series.map(({ length }) => length)).toEqual(kernel.series.map(({ length }) => length));
      // A fit ends within its tolerance of the maximum, so a figure is compared to a tenth of a pixel, not to the bit.
      kernel.series.forEach((values, k) => {
        const largest = (some: number[]) => some.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
        const gaps = values.map((value, i) => (value === browser.series[k][i] ? 0 : value! - browser.series[k][i]!));
        expect(largest(gaps), kernel.text).toBeLessThanOrEqual(
          1e-4 * largest(values.map((value) => Number(value) || 0)),
        );
      });
    }
    expect(faults).toEqual([]);
  });
});
