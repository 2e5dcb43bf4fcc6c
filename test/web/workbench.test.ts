// The workbench in Chromium, from a file and offline. With $TERMLAB_REPORTS, also the slower cases, on that site's copy.
import { execFileSync } from "node:child_process";
import { readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { columnValues } from "../../lib/data/panel.js";
import { LIMITS } from "../../lib/files/reading/limits.js";
import { doubtIn, settle } from "../../lib/files/reading/messages.js";
import { fit, lrsq, saveFit, simulate, swaptionColumns } from "../../lib/index.js";
import { commandText, modelLabel } from "../../lib/web/workbench/command.js";
import { defaultModel } from "../../lib/web/workbench/worker/default-model.js";
import { scratchFolder, simulatedYields, termlab } from "../cli/harness.js";
import { workbook } from "../files/support.js";
import { CHROMIUM, figureFaults, launchBrowser, openReport } from "../support/browser.js";
import { marketTest } from "../support/market.js";

const site = process.env.TERMLAB_REPORTS;
const at = scratchFolder();

test("the reader's advice becomes a question with its choices", () => {
  const doubt = (option, values) => doubtIn(`In doubt. ${settle(option, values)}`);
  expect(doubt("dateOrder", ["dmy", "mdy"])).toEqual({
    statement: "In doubt.",
    flag: "--date-order",
    choices: ["dmy", "mdy"],
  });
  expect(doubt("sheet", ['"this or that"', '"<b>"'])?.choices).toEqual(["this or that", "<b>"]);
  expect(doubt("encoding", ["<name>"])?.choices).toEqual([]);
  expect(doubtIn("There is no such file.")).toBeUndefined();
});

test("a command is quoted so that a shell gives back its words", () => {
  const words = ["fit", "my rates.csv", "it's", "$HOME", "a;b", "*", "2Y,10Y"];
  const echoed = execFileSync("sh", ["-c", `termlab() { printf '%s\\n' "$@"; }; ${commandText(words)}`], {
    encoding: "utf8",
  });
  expect(echoed.trimEnd().split("\n")).toEqual(words);
  expect(modelLabel("afns", [["--correlated"], ["--noise", "shared"], ["--fix", "a=1, b=2"]])).toBe(
    "afns:correlated,noise=shared,a=1,b=2",
  );
});

test("the default model follows the data", () => {
  const modelFor = (kinds, value = 0.03) =>
    defaultModel({ columns: kinds.map((kind) => ({ kind })), values: [value] } as any);
  expect(
    [["zero", "zero"], [undefined, undefined], ["swap", "swap"], ["swap"]].map((kinds) => modelFor(kinds)),
  ).toEqual(["afns", "afns", "lrsq", "cir-cev"]);
  expect(modelFor([undefined], -0.001)).toBe("ou");
  const cap = { holds: { type: "volatility", instrument: "cap" } };
  expect(defaultModel({ columns: [{ kind: "swap" }, cap] } as any)).toBe("ladq");
});

describe.skipIf(!CHROMIUM)("in a browser", () => {
  let browser, page, faults;
  beforeAll(async () => {
    await termlab("workbench", "--out", at("workbench.html"));
    browser = await launchBrowser();
    ({ page, faults } = await openReport(browser, site ? join(resolve(site), "workbench.html") : at("workbench.html")));
    await page.setViewportSize({ width: 360, height: 700 });
    // Drawing the figures is the slowest part, so it is left to the longer run.
    if (!site) await page.evaluate(() => void Object.assign(window, { termlabActivate: () => undefined }));
  });
  afterAll(() => browser?.close());

  const choose = (name, content?) => {
    if (content !== undefined) writeFileSync(at(name), content);
    return page.setInputFiles("#wb-file", at(name));
  };
  const shows = (id, text) => page.locator(`#wb-${id}`, { hasText: text }).waitFor();
  const press = (name) => page.getByRole("button", { name, exact: true }).press("Enter");
  const fetched = async (name) => {
    const [download] = await Promise.all([page.waitForEvent("download"), press(name)]);
    await download.saveAs(at(download.suggestedFilename()));
    return at(download.suggestedFilename());
  };

  test("by keyboard on a phone: bad files, a question, a fit as on the command line, and its downloads", async () => {
    await choose("paper.pdf", "%PDF-1.7");
    await shows("read-message", "It is a PDF document");
    writeFileSync(at("huge.csv"), "");
    truncateSync(at("huge.csv"), LIMITS.fileBytes + 1);
    await choose("huge.csv");
    await shows("read-message", "larger than the limit of 128 MB");

    const [name, markup] = ["it's <i>mine.csv", "1Y <img src=x onerror=alert(1)>"];
    const yields = simulatedYields();
    const cells = (t) => [0, 1, 2].map((j) => (100 * columnValues(yields, j)[t]).toFixed(3)).join();
    const rows = yields.dates!.map((date, t) => `${date},${cells(t)}`);
    await choose(name, [`date,${markup},5Y,10Y`, ...rows, `${yields.dates![59]},${cells(0)}`].join("\n"));
    await shows("read-message", "has two values");
    await press("keep the first");
    await shows("columns", markup);
    expect(await page.inputValue("#wb-model")).toBe("afns");

    await page.selectOption("#wb-model", "vasicek");
    await page.getByText("The model's settings").press("Enter");
    await page.getByLabel("Factors", { exact: false }).first().fill("1");
    await press("Fit");
    await shows("fit-list", "1. vasicek:factors=1");
    const words = ["fit", "vasicek", name, "--duplicates", "first", "--factors", "1"];
    expect(await page.innerText("#wb-command")).toContain(commandText(words));
    const { stdout } = await termlab(...words.with(2, at(name)), "--json", "--workers", "1");
    const saved = await fetched("Download the fit");
    expect(JSON.parse(readFileSync(saved, "utf8")).logLikelihood).toBeCloseTo(JSON.parse(stdout).logLikelihood, 4);

    await page.selectOption("#wb-series", "short-rate");
    const numbers = (csv) =>
      csv
        .trim()
        .split("\n")
        .slice(1)
        .map((line) => Number(line.split(",")[1]));
    const expected = numbers((await termlab("export", saved, "short-rate")).stdout);
    expect(numbers(readFileSync(await fetched("Download"), "utf8"))).toEqual(
      expected.map((value) => expect.closeTo(value, 8)),
    );
    const report = readFileSync(await fetched("Download the report"), "utf8");
    expect(report).toContain('data-name="plotly-2d.js"');
    expect(report).not.toContain("<img src=x");

    await choose("vasicek-1.json");
    await shows("ranking", "2. vasicek from vasicek-1.json");
    expect(await page.locator("main img, main i").count()).toBe(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
    expect(faults).toEqual([]);
  });

  describe.runIf(site)("at length", () => {
    test("the site links to it, and it to the site", async () => {
      expect(readFileSync(join(site!, "index.html"), "utf8")).toContain('href="workbench.html"');
      expect(await page.locator('nav.top a[href="index.html"]').count()).toBe(1);
    });

    test("the browser refuses a request, even one that needs no network", async () => {
      expect(
        await page.evaluate(() =>
          fetch("data:,x").then(
            () => "made",
            () => "refused",
          ),
        ),
      ).toBe("refused");
      await expect.poll(() => faults.join()).toContain("Content Security Policy");
    });

    test("it asks for a sheet", async () => {
      const sheet = (level) => [
        ["date", "1Y", "5Y"],
        ...simulatedYields().dates!.map((date, t) => [date, level + t / 50, level + 1]),
      ];
      await choose("two.xlsx", workbook({ Sterling: sheet(3), Dollar: sheet(4) }));
      await press("Dollar");
      await shows("remarks", "two.xlsx: 60 rows of 2 columns");
    });

    test("Stop ends a fit, and the example then fits and is marked as simulated", async () => {
      await press("Try a simulated example");
      await shows("remarks", "termlab-simulated-yields.csv: 192 rows");
      await page.getByText("The search", { exact: true }).press("Enter");
      await page.fill('[name="--starts"]', "10000");
      await press("Fit");
      await shows("progress", "of 10000 done");
      await page.keyboard.press("Tab");
      await page.keyboard.press("Enter");
      await shows("fit-message", "Stopped.");
      await page.fill('[name="--starts"]', "1");
      await press("Fit");
      await shows("report", "These yields are simulated");
      await shows("ranking-notes", "the data differ");
    });

    marketTest(
      "the Fama-Bliss yields give the command line's log-likelihood",
      ["ust-fama-bliss-1987-2002"],
      async (path) => {
        await page.setInputFiles("#wb-file", path);
        await shows("remarks", "192 rows of 16 columns");
        await press("Fit");
        await shows("fit-list", "log-likelihood 15,162.21");
      },
    );

    test("the report of a fit with an unspanned factor announces the second fit that it needs", async () => {
      const model = lrsq({ factors: 1, unspanned: 1 });
      const fixed = { K11: 0.15, theta1: 0.4, sigma1: 0.08, delta1: 0, thetaU1: 0.2, sigmaU1: 0.25, deltaU1: 0 };
      const swaps = [1, 10].map((years) => ({ name: `${years}Y`, maturity: years, kind: "swap" as const }));
      const columns = [...swaps, ...swaptionColumns({ expiries: [1], tenors: [2, 10] })];
      const truth = { ...fixed, noise: 2e-4, swaptionNoise: 1e-4 };
      const { data } = simulate(model, truth, { columns, rows: 40, dt: 1 / 52 });
      await saveFit(await fit(model, data, { fixed }), at("unspanned.json"));
      await page.evaluate(() => {
        const line = document.querySelector("#wb-progress")!;
        const note = () => (document.body.dataset.said += line.textContent);
        new MutationObserver(note).observe(line, { childList: true });
      });
      await choose("unspanned.json");
      await shows("report", "Without unspanned factors it is");
      expect(await page.getAttribute("body", "data-said")).toContain("fitting the model without unspanned factors");
    });

    test("a downloaded report draws its figures on its own", async () => {
      const other = await launchBrowser();
      try {
        const report = await openReport(other, await fetched("Download the report"));
        expect(await report.page.locator(".plot").count()).toBeGreaterThan(3);
        expect([...(await figureFaults(report.page)), ...report.faults]).toEqual([]);
      } finally {
        await other.close();
      }
    });
  });
});
