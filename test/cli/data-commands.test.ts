import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { beforeEach, expect, test } from "vitest";
import { parseStep, readWithOptions } from "../../lib/cli/read-options.js";
import { packagePath } from "../../lib/package-path.js";
import { save, scratch } from "../files/support.js";

let folder, file;
beforeEach(() => void ([folder, file] = [scratch(), save(CONTENT)]));
const env = () => ({ ...process.env, TERMLAB_DATA: folder, TERMLAB_STAND_INS: "" });
const termlab = (...words) =>
  spawnSync(process.execPath, [packagePath("bin/termlab.js"), ...words], { encoding: "utf8", env: env() });
const CONTENT = "date,6 Mo,=cmd()\n2020-01-31,1,\n2020-02-28,3,4\n2020-03-31,9,9\n";

test("inspect --json prints what was read, and the notes apart", () => {
  const { stdout, stderr } = termlab("inspect", file, "--json", "--to", "2020-02-28", "--out", `${folder}/clean.csv`);
  expect(JSON.parse(stdout)).toEqual({
    from: "2020-01-31",
    to: "2020-02-28",
    frequency: "monthly",
    unit: "percent",
    columns: [
      { name: "6 Mo", maturity: 0.5, count: 2, mean: 0.02 },
      { name: "=cmd()", maturity: null, count: 1, mean: 0.04 },
    ],
  });
  expect(stderr).toMatch("note: The unit is taken as percent");
  expect(readFileSync(`${folder}/clean.csv`, "utf8")).toMatch(/^date,6 Mo,'=cmd\(\)\n/);
});

test("a mistake is one line, and the input is never overwritten", () => {
  const { status, stderr } = termlab("inspect", file, "--out", file);
  expect([status, stderr.trim().split("\n").length, readFileSync(file, "utf8")]).toEqual([1, 1, CONTENT]);
});

test("data list shows an imported file, and that it misses the check figures", () => {
  const imported = termlab(
    "data",
    "import",
    "gbp-libor-1m-daily",
    save("DATE,GBP1MTD156N\n1990-01-02,9\n1990-01-03,8"),
  );
  expect([imported.status, imported.stderr]).toEqual([0, expect.stringContaining("misses the check figures")]);
  expect(termlab("data", "list").stdout).toMatch("gbp-libor-1m-daily: present, but misses the check figures");
});

test("a step is a fraction or a decimal", () => {
  expect(["1/252", "0.25"].map(parseStep)).toEqual([1 / 252, 0.25]);
  for (const text of ["0", "1/0", "a", "1/2/3", ""]) expect(() => parseStep(text)).toThrow("like 1/252");
});

test("a model takes its own kind of rate from a mixed file", async () => {
  const mixed = save("Date,BETA0,SVENF01,SVENPY01,SVENY01\n1990-01-02,8,7.1,7.2,7.3");
  const names = async (flags, quotes) =>
    (await readWithOptions(mixed, flags, quotes)).panel.columns.map(({ name }) => name);
  expect([await names({}, "zero"), await names({}, "swap"), await names({ columns: ["1Y"] }, "zero")]).toEqual([
    ["SVENY01"],
    ["SVENPY01"],
    ["SVENY01"],
  ]);
});

test("flags resample and convert", async () => {
  const { panel } = await readWithOptions(file, {
    columns: ["6M"],
    resample: "quarterly",
    average: true,
    convert: "zero",
    dt: 0.5,
  });
  expect([panel.dates, panel.dt, panel.columns[0].kind]).toEqual([["2020-03-31"], 0.5, "zero"]);
  expect(panel.values[0]).toBeCloseTo(2 * Math.log1p(0.13 / 3 / 2), 13);
});
