// What is inferred is reported, and what is ambiguous or wrong is refused with its cause.
import { truncateSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { weekdaysFrom } from "../../lib/data/dates.js";
import { InputError } from "../../lib/errors.js";
import { readRates } from "../../lib/files/read.js";
import { lines, read, save, scratch } from "./support.js";

const walk = (level, step, places) => (t) => (level + step * Math.sin(t * t)).toFixed(places);
const series = (name, first, rate) => lines(`date,${name}`, weekdaysFrom(first, 60), rate);

describe("the unit", () => {
  test.each([
    ["ordinary percent", "rate", "2005-01-03", walk(4, 0.03, 2), "percent"],
    ["percent below one", "rate", "2012-01-02", walk(0.6, 0.02, 2), "percent"],
    ["a publisher's very low percent", "DGS1MO", "2014-01-02", walk(0.03, 0.01, 2), "percent"],
    ["the same series as decimals", "DGS1MO", "2014-01-02", walk(0.0003, 0.0001, 4), "decimal"],
    ["a fixing near zero", "IUDSOIA", "2020-06-01", walk(0.05, 0.001, 4), "percent"],
    ["the same fixing as rounded decimals", "IUDSOIA", "2005-01-03", walk(0.05, 0.001, 4), "decimal"],
    ["negative percent", "rate", "2017-01-02", walk(-0.33, 0.002, 3), "percent"],
    ["decimals before rates fell", "rate", "2005-01-03", walk(0.04, 0.0003, 4), "decimal"],
    ["the decimals of 1981", "rate", "1981-01-05", walk(0.18, 0.003, 4), "decimal"],
    ["decimals of a long rate", "10Y", "2013-01-02", walk(0.025, 0.0003, 4), "decimal"],
    ["basis points", "rate", "2005-01-03", walk(400, 3, 1), "bp"],
    ["low rates that say so", "rate (%)", "2020-06-01", walk(0.05, 0.001, 4), "percent"],
    ["a spread that says so", "spread_bps", "2020-06-01", walk(5, 1, 1), "bp"],
  ])("%s", async (_, name, first, rate, unit) => {
    const reading = await read(series(name, first, rate));
    expect(reading.unit).toBe(unit);
    expect(reading.panel.values[1]).toBeCloseTo(rate(1) / { percent: 100, decimal: 1, bp: 1e4 }[unit], 14);
    expect(reading.notes.join(" ")).toMatch(/The unit is/);
  });

  test.each([
    ["a short rate near zero, or near 5%", "1M", "2020-06-01", walk(0.05, 0.001, 4), "decimal"],
    ["a fifth of a percent, or 20%", "rate", "2014-01-02", walk(0.2, 0.01, 2), "decimal"],
    ["a Japanese rate", "JPY 3M", "2003-01-06", walk(0.06, 0.001, 5), "decimal"],
    ["a Japanese long rate", "10Y", "2017-01-02", walk(0.05, 0.01, 3), "decimal"],
    ["60 basis points, or 60%", "rate", "2012-01-02", walk(60, 2, 1), "bp"],
  ])("%s is refused", async (_, name, first, rate, other) => {
    const content = series(name, first, rate);
    await expect(read(content)).rejects.toThrow(`--unit percent or --unit ${other}`);
    expect((await read(content, { unit: "percent" })).panel.values[0]).toBeCloseTo(rate(0) / 100, 14);
  });

  test("the rest of the file decides for a selection", async () => {
    const content = series("1M,10Y", "2014-01-02", (t) => `${walk(0.04, 0.01, 3)(t)},2.7`);
    expect((await read(content, { columns: ["1M"] })).panel.values[0]).toBe(0.0004);
  });

  test("columns in different units", async () => {
    const row = (t) => `${walk(4, 0.03, 2)(t)},${walk(450, 3, 0)(t)}`;
    await expect(read(series("2Y,5Y", "2005-01-03", row))).rejects.toThrow(
      /"2Y" and "5Y" seem to be in different units/,
    );
    expect([...(await read(series("2Y,5Y (bp)", "2005-01-03", row))).panel.values.slice(0, 2)]).toEqual([0.04, 0.045]);
    expect((await read(series("2Y,5Y", "2005-01-03", row), { columns: ["2Y"] })).panel.values[0]).toBe(0.04);
  });

  test("a remark that mentions a unit does not state one", async () => {
    const content = `Up 25 bp on the year; rounded to 2 decimal places\n${series("2Y", "2005-01-03", walk(4, 0.03, 2))}`;
    expect((await read(content)).unit).toBe("percent");
  });

  test("a slip of the decimal point is pointed out", async () => {
    const panel = await readRates(save(series("2Y", "2005-01-03", (t) => (t === 2 ? 412 : 4.12))));
    expect(panel.notes.at(-1)).toBe('Check "2Y" at 2005-01-05: it leaps from 4.12% to 412%.');
  });
});

describe("day or month first", () => {
  test("is refused when both fit", async () => {
    const content = "date,1Y\n01/02/2020,1.5\n02/02/2020,1.6\n03/02/2020,1.7";
    await expect(read(content)).rejects.toThrow("--date-order dmy or --date-order mdy");
    expect((await read(content, { dateOrder: "dmy" })).panel.dates[2]).toBe("2020-02-03");
    expect((await read(content, { dateOrder: "mdy" })).panel.dates[2]).toBe("2020-03-02");
  });

  test.each([(m, y) => `01/${m}/${y}`, (m, y) => `${m}/1/${y}`])("two years of months settle it", async (spell) => {
    const dates = Array.from({ length: 24 }, (_, t) => spell((t % 12) + 1, 2001 + Math.floor(t / 12)));
    const { panel, notes } = await read(lines("date,1Y", dates, () => 3.5));
    expect([panel.frequency, panel.dates[23]]).toEqual(["monthly", "2002-12-01"]);
    expect(notes[0]).toMatch(/Dates are read (day|month) first/);
  });
});

describe("two values for a date", () => {
  const content = "date,1Y\n2020-01-01,1\n2020-01-02,2\n2020-01-02,4\n2020-01-02,9\n2020-01-03,5";
  test("are refused", () =>
    expect(read(content)).rejects.toThrow(/2020-01-02: 2 in row 3 and 4 in row 4.*--duplicates/));
  test.each([
    ["first", 0.02],
    ["last", 0.09],
    ["average", 0.05],
  ])("%s", async (duplicates, value) => {
    expect((await read(content, { duplicates })).panel.values[1]).toBeCloseTo(value, 15);
  });
  test("do not matter outside the period", async () => {
    expect((await read(content, { from: "2020-01-03" })).panel.dates).toEqual(["2020-01-03"]);
  });
});

describe("kinds", () => {
  const mixed = "Date,BETA0,SVENF01,SVENPY01,SVENY01,SVENY02,TAU1\n1990-01-02,8,7.1,7.2,7.3,7.4,1.5";
  test("are told apart in one file", async () => {
    const { panel } = await read(mixed);
    expect(panel.columns.map(({ kind }) => kind)).toEqual([undefined, "forward", "par", "zero", "zero"]);
    expect([...(await read(mixed, { kind: "zero" })).panel.values]).toEqual([0.073, 0.074]);
    expect([...(await read(mixed, { kind: "par", columns: ["1y"] })).panel.values]).toEqual([0.072]);
    await expect(read(mixed, { columns: ["1Y"] })).rejects.toThrow(/may mean any of the columns "SVENF01"/);
  });

  test.each([
    ["Par swap rates\ndate,2Y", "a.csv", "swap"],
    ["Zero-coupon swap curve\ndate,2Y", "a.csv", "zero"],
    ["date,2Y", "eur_swaps.csv", "swap"],
    ["Date,1 Mo", "a.csv", "par"],
    ["date,2Y", "a.csv", undefined],
  ])("%j in %s", async (top, name, kind) => {
    expect((await read(`${top}\n2020-01-01,3`, {}, name)).panel.columns[0].kind).toBe(kind);
  });
});

describe("refusals name their cause", () => {
  const top = "Title\ndate,1Y,2Y\n2020-01-13,1.5,2.5\n";
  const end = "\n2020-01-15,1.5,2.5";
  test.each([
    [`${top}2020-01-14,1.5,2.x${end}`, {}, 'Row 4, column "2Y": "2.x" is not a number'],
    [`${top}2020-01-14,1.5,1e999${end}`, {}, 'Row 4, column "2Y"'],
    [`${top}2020-01-14,1.5,0x10${end}`, {}, 'Row 4, column "2Y"'],
    [`${top}2020-01-14,1.5,"2,512"${end}`, {}, /Row 4, column "2Y".*--decimal/],
    [`${top}2020-01-14,1,5,2,5${end}`, {}, "Row 4 has 5 cells, but the table has 3 columns"],
    [`${top}2020-02-30,1.5,2.5${end}`, {}, 'Row 4, column 1: "2020-02-30" is not a date'],
    [`${top}soon,1.5,2.5${end}`, {}, 'Row 4, column 1: "soon" is not a date'],
    [`${top},1.5,2.5${end}`, {}, "Row 4, column 1: the date is missing"],
    [`${top}2020-01-1`.concat("x,1.5,2.5"), {}, 'Row 4, column 1: "2020-01-1x" is not a date'],
    [`date,1Y,2Y\n202O-01-14,1.5,2.5${end}`, {}, "Row 2, column 1"],
    [`${top}2020-01-14,"1.5,2.5${end}`, {}, "Row 4, column 2 has a quotation mark that is never closed"],
    [`${top}date,5Y,7Y${end}`, {}, "Row 4, column 1: a second table begins"],
    ["date 1Y 2Y\n2020-01-01 1 2\n2020-01-02   2", {}, /Row 3 has 2 cells.*write NA/],
    ["date,1Y\n13/01/2020,1\n14/01/2020,1\n01/15/2020,1", {}, /Row 4.*when read day first/],
    ["date,1Y,date,2Y\n2020-01-01,1,2020-01-01,2\n2020-01-02,1,2020-01-03,2", {}, "Row 3, column 3 has another date"],
    ["date,1Y,1Y\n2020-01-01,1,2", {}, 'Two columns are named "1Y"'],
    ["date,1,3,6,12\n2020-01-01,1,2,3,4", {}, "--maturity-unit years or --maturity-unit months"],
    ["date,30,90,180\n2020-01-01,1,2,3", {}, "--maturity-unit months or --maturity-unit days"],
    ["date;1Y\n2020-01-01;950\n2020-01-02;1,020", {}, "--decimal point or --decimal comma"],
    [`${top}unknown,1.5,2.5`, {}, 'Row 4, column 1: "unknown" is not a date'],
    ["date,1Y\n2020-01-02,1.5*\n2020-01-03,1.6*", {}, 'Row 2, column "1Y": "1.5*" is not a number'],
    ["date,1Y,5Y\n2020-01-02,1.5,2\n2020-01-02,1.6,2\n2020-01-03,1.5,2\n2020-01-03,1.6,2", {}, "--duplicates"],
    ["date,1Y,note\n2020-01-02,1.5,first\n2020-01-02,1.6,revised", {}, "--duplicates"],
    [top, { columns: ["7Y"] }, 'There is no column "7Y". The columns are "1Y", "2Y"'],
    [top, { from: "2021-01-01" }, "the data run from 2020-01-13 to 2020-01-13"],
    [top, { to: "1/1/2020" }, "YYYY-MM-DD"],
    [top, { unit: "pct" }, "unit must be one of percent, decimal, bp"],
    [top, { maturities: [1] }, "one maturity for each of the 2 columns"],
    [top, { sheet: 2 }, "text file"],
    [top, { encoding: "klingon" }, "no encoding"],
    ["date,1Y,2Y\n2020-01-01,1,", { columns: ["2Y"] }, 'There is no value in "2Y"'],
    ["date,1Y\n", {}, "no table of rates"],
    ["", {}, "empty"],
    ["<!DOCTYPE html><p>Not found", {}, "web page"],
    [Buffer.from("d0cf11e0a1b11ae1", "hex"), {}, "Save it as xlsx"],
  ])("%j", (content, options, message) => expect(read(content, options)).rejects.toThrow(message));

  test("the options that they name settle them", async () => {
    const months = await read("date,1,3,6,12\n2020-01-01,1,2,3,4", { maturityUnit: "months" });
    expect(months.panel.columns[3].maturity).toBe(1);
    const grouped = await read("date;1Y\n2020-01-01;950\n2020-01-02;1,020", { decimal: "point" });
    expect([...grouped.panel.values]).toEqual([0.095, 0.102]);
    expect((await read(`${top}2020-01-14,1.5,shut`, { missing: ["shut"] })).panel.values[3]).toBeNaN();
  });

  test("a path that is no file", async () => {
    await expect(readRates(`${scratch()}/absent.csv`)).rejects.toThrow("absent.csv: There is no such file.");
    await expect(readRates(scratch())).rejects.toThrow("It is a folder");
  });

  test("any jumble of cells is read or refused, and never crashes", () => {
    const cell = fc.constantFrom(
      "date",
      "2020-01-02",
      "2020-01-03",
      "1/2/20",
      "1Y",
      "maturity",
      "years",
      "3.5",
      "0",
      "",
      "NA",
      "x y",
      '"',
      "199001",
    );
    return fc.assert(
      fc.asyncProperty(
        fc.array(fc.array(cell, { maxLength: 4 }), { maxLength: 6 }),
        fc.constantFrom({}, { dt: 1 }),
        (rows, options) =>
          read(rows.join("\n"), options).then(
            ({ panel }) => void expect(panel.values.some(Number.isFinite)).toBe(true),
            (error) => void expect(error, error.stack).toBeInstanceOf(InputError),
          ),
      ),
      { numRuns: 300 },
    );
  });
});

describe("limits", () => {
  test("bytes", async () => {
    const path = save("");
    truncateSync(path, 129 * 2 ** 20);
    await expect(readRates(path)).rejects.toThrow("limit of 128 MB");
  });
  test("rows", () => expect(read(`date${"\n".repeat(2_000_001)}`)).rejects.toThrow("limit of 2,000,000 rows"));
  test("columns", () => expect(read(`2020-01-01${",1".repeat(2001)}`)).rejects.toThrow("limit of 2,000 columns"));
  test("cells", () =>
    expect(read(`2020-01-01${",".repeat(1000)}\n`.repeat(10_001))).rejects.toThrow("10,000,000 cells"));

  test("15,000 dates by 100 columns are within them", async () => {
    const names = Array.from({ length: 100 }, (_, j) => `${j + 1}M`);
    const row = names.map((_, j) => 2 + j / 4).join();
    const { panel } = await read(lines(`date,${names}`, weekdaysFrom("1960-01-04", 15_000), () => row));
    expect([panel.values.length, panel.values.at(-1)]).toEqual([1_500_000, 0.2675]);
  });
});
