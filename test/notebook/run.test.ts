import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { CHROMIUM, figureFaults, launchBrowser, openReport } from "../support/browser.js";
import { scratchFolder, startCommand, writeNotebook } from "./harness.js";

const folder = scratchFolder();
const read = (path: string) => readFileSync(join(folder, path), "utf8");
const HOSTILE = "<script>alert(1)</script><img src=x onerror=alert(1)><a href='//x.invalid'>a</a>";

describe("a run in which some notebooks fail", () => {
  let result: { code: number; printed: string };
  beforeAll(async () => {
    const notebooks = [
      writeNotebook(folder, "good", [
        `# Good ${HOSTILE}\n\n$x^2$`,
        `import { chart, table } from "termlab"; import { marketData, scorecard, show } from "termlab/notebook"; const x = [1, 2];`,
        "const pairs = [{ y: 20 }]; const more = (y: number) => y + 22;",
        `console.log("renamed " + pairs.map(({ y: value }) => more(value)));`,
        `for (let i = 1; i <= 1500; i++) console.log("line " + i);`,
        `const name = ${JSON.stringify(HOSTILE)};
         show(chart({ x, series: [{ name, y: x }, { name: "b", y: x }], xLabel: name, yLabel: "y", caption: name }), table({ columns: [name], rows: [[name]] }));`,
        `const card = scorecard("Author"); card.number({ item: "before", published: 1, ours: 1, tolerance: 0 });
         await marketData("gbp-swaps-daily"); card.number({ item: "after", published: 1, ours: 1, tolerance: 0 }); show(card);`,
      ]),
      writeNotebook(folder, "throws", [
        "# Title",
        "const word = 'planted'; 1 + 1",
        "throw new Error(word)",
        `console.log("never " + "reached")`,
      ]),
      writeNotebook(folder, "mistyped", [
        `import { lrsq } from "termlab"; const settings = { factors: "3" };`,
        "lrsq(settings);",
      ]),
      writeNotebook(folder, "own", [
        `import { writeFileSync } from "node:fs"; const half = 21; writeFileSync("twice.ts", "export const twice = (x: number) => 2 * x;");`,
        `const { twice } = await import("./twice"); (await import("tslab")).display.text("doubled " + twice(half));`,
      ]),
      writeNotebook(folder, "stray", [`void Promise.reject(new Error("forgotten"));`]),
      writeNotebook(folder, "dies", ["process.exit(3)"]),
      writeNotebook(folder, "optional", ["1"], { requires: ["a-package-that-is-absent"] }),
    ];
    result = await startCommand(folder, ["run", ...notebooks, "--self-contained", "--stand-ins"]).ended;
  });

  test("names each notebook, cell and error, and exits non-zero", () => {
    expect(result.code).toBe(1);
    expect(result.printed).toMatch(/throws\.ipynb: Failed at cell 3: Error: planted/);
    expect(result.printed).toMatch(
      /mistyped\.ipynb: Failed at cell 2: .*\n.*\n.*'string' is not assignable to type 'number'/,
    );
    expect(result.printed).toMatch(/stray\.ipynb: Failed at cell 1: .*forgotten/);
    expect(result.printed).toMatch(/dies\.ipynb: Failed at cell 1: The kernel ended with exit code 3/);
    expect(result.printed).toMatch(/optional: Skipped.*a-package-that-is-absent/);
    expect(read("reports/throws.html")).not.toContain("never reached");
  });

  test("a pattern may rename a property of an earlier cell's variable", () => {
    expect(read("reports/good.html")).toContain("renamed 42");
  });

  test("a later cell may import tslab, and a file that an earlier one wrote", () => {
    expect(read("reports/own.html")).toContain("doubled 42");
  });

  test("loses no output of a talkative cell", () => {
    expect(read("reports/good.html").match(/line \d+/g)).toHaveLength(1500);
  });

  test("puts a stand-in's banner first, and scores nothing after it", () => {
    expect(read("reports/good.html")).toMatch(/<main>\s*<aside class="notice stand-in">/);
    expect(JSON.parse(read("reports/scorecard.json")).map(({ status }: any) => status)).toEqual([
      "reproduced",
      "not-checked",
    ]);
  });

  test.skipIf(!CHROMIUM)("a self-contained report works alone, and text stays text", async () => {
    expect(existsSync(join(folder, "reports/assets"))).toBe(false);
    const browser = await launchBrowser();
    try {
      const { page, faults } = await openReport(browser, join(folder, "reports/good.html"));
      expect([...faults, ...(await figureFaults(page))]).toEqual([]);
      for (const selector of ["figcaption", "td", ".legendtext", ".xtitle"])
        expect(await page.locator(selector).first().textContent()).toBe(HOSTILE);
      expect(await page.locator("main img, main a, .katex").count()).toBe(1);
    } finally {
      await browser.close();
    }
  });
});

describe("a cell that hangs", () => {
  const hanging = (name: string) =>
    writeNotebook(folder, name, [
      `import { writeFileSync } from "fs"; writeFileSync("${name}.pid", String(process.pid)); for (;;) {}`,
    ]);
  const expectGone = (name: string) =>
    vi.waitFor(() => {
      const pid = Number(read(`${name}.pid`));
      // Where nothing reaps orphans, an ended process stays listed as a zombie.
      if (existsSync(`/proc/${pid}/stat`)) expect(readFileSync(`/proc/${pid}/stat`, "utf8")).toMatch(/\) Z /);
      else expect(() => process.kill(pid, 0)).toThrow();
    }, 30_000);

  test("times out", async () => {
    const { code, printed } = await startCommand(folder, [
      "run",
      writeNotebook(folder, "slow", ["for (;;) {}"]),
      "--timeout",
      "2",
      "--out",
      "slow",
    ]).ended;
    expect([code, printed]).toEqual([1, expect.stringContaining("slow.ipynb: Failed at cell 1: Timed out after 2 s")]);
  });

  test.each([
    ["SIGINT", 130],
    ["SIGKILL", null],
  ] as const)("leaves no kernel and no file after %s", async (signal, code) => {
    const temporary = join(folder, `temporary-${signal}`);
    mkdirSync(temporary);
    const { child, ended } = startCommand(folder, ["run", hanging(signal), "--out", signal], {
      TMPDIR: temporary,
      NODE_DISABLE_COMPILE_CACHE: "1",
    });
    await vi.waitFor(() => expect(read(`${signal}.pid`)).not.toBe(""), 120_000);
    child.kill(signal);
    expect((await ended).code).toBe(code);
    await expectGone(signal);
    expect(readdirSync(temporary)).toEqual([]);
  });
});

test("a file that is no notebook gets one clear message", async () => {
  writeFileSync(join(folder, "list.ipynb"), "[]");
  for (const [name, message] of [
    ["absent.ipynb", "There is no notebook"],
    ["list.ipynb", "no list of cells"],
  ]) {
    const { code, printed } = await startCommand(folder, ["run", name]).ended;
    expect([code, printed.trim().split("\n")]).toEqual([1, [expect.stringContaining(message)]]);
  }
});

describe("termlab lab", () => {
  const bin = join(folder, "bin");
  beforeAll(() => void mkdirSync(bin));

  test("says how to install Jupyter", async () => {
    expect(await startCommand(folder, ["lab"], { PATH: bin }).ended).toEqual({
      code: 1,
      printed: expect.stringContaining("apt install jupyter-notebook"),
    });
  });

  test.skipIf(process.platform === "win32")("registers the kernel, and starts the Jupyter that there is", async () => {
    writeFileSync(
      join(bin, "jupyter"),
      `#!/bin/sh\ncase "$1" in --data-dir) echo "${folder}";; lab) exit 1;; *) echo "started $*";; esac\n`,
    );
    chmodSync(join(bin, "jupyter"), 0o755);
    const { code, printed } = await startCommand(folder, ["lab", "--no-browser"], { PATH: bin }).ended;
    expect([code, printed]).toEqual([0, expect.stringMatching(/started notebook .*notebooks --no-browser/)]);
    expect(existsSync(JSON.parse(read("kernels/termlab/kernel.json")).argv.at(-2))).toBe(true);
    expect(existsSync(join(folder, "kernels/termlab/plotly.js"))).toBe(true);
  });
});
