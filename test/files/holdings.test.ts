// A column knows what it holds, and its unit, charts, saved form and models follow.
import { describe, expect, test } from "vitest";
import { panelTable } from "../../lib/charts/panel-charts.js";
import { panelToCsv } from "../../lib/data/csv.js";
import { weekdaysFrom } from "../../lib/data/dates.js";
import { createPanel, renameColumns, select } from "../../lib/data/panel.js";
import { readRates } from "../../lib/files/read.js";
import { afns, cir, cirCev, ladqColumns } from "../../lib/index.js";
import { readColumns } from "../../lib/models/ladq/columns.js";
import { dataHash, restorePanel, storePanel } from "../../lib/saved/stored-panel.js";
import { caseFile, lines, read } from "./support.js";

const one = (header, cells, first = "2005-01-03") => lines(`date,${header}`, weekdaysFrom(first, 5), () => cells);
const black = { type: "volatility", convention: "black" };
const normal = { type: "volatility", convention: "normal" };
const swaption = { instrument: "swaption", expiry: 0.25, tenor: 2 };
const cap = { instrument: "cap", expiry: 5 };

describe("volatilities and prices", () => {
  test.each([
    ["3Mx2Y ATM swaption normal vol (bp)", 95.5, { ...normal, ...swaption, strike: "ATM" }, 0.00955],
    ["3Mx2Y", 18.2, { ...black, ...swaption }, 0.182],
    ["3Mx2Y", 95.5, { ...normal, ...swaption }, 0.00955],
    ["3M2Y Black vol", 0.182, { ...black, ...swaption }, 0.182],
    ["swpn_3m_2y_bpvol", 35, { ...normal, ...swaption }, 0.0035],
    ["3M into 2Y ATM+50 lognormal vol", "18.2%", { ...black, ...swaption, strike: "ATM", strikeOffset: 0.005 }, 0.182],
    ["USSN0C2 Curncy", 95.5, { ...normal, ...swaption, strike: "ATM" }, 0.00955],
    ["1x10 swaption", 18.2, { ...black, instrument: "swaption", expiry: 1, tenor: 10 }, 0.182],
    ["5Y ATM cap Black vol (%)", 160, { ...black, ...cap, strike: "ATM" }, 1.6],
    ["5Y cap normal vol K=-0.5%", 0.95, { ...normal, ...cap, strike: -0.005 }, 0.0095],
    [
      "5Y cap on 6M Black vol 3% shift 1% strike",
      18,
      { ...black, ...cap, tenor: 0.5, strike: 0.01, shift: 0.03 },
      0.18,
    ],
    ["CapVol5Y", 18.2, { ...black, ...cap }, 0.182],
    ["cap 5Y 4% bachelier", 0.008, { ...normal, ...cap, strike: 0.04 }, 0.008],
    ["5Y cap premium (bp)", 120, { type: "price", ...cap }, 0.012],
    ["5Y discount factor", 0.85, { type: "price", instrument: "bond" }, 0.85],
    ["Price", 98.5, { type: "price" }, 0.985],
    ["S&P 500", 1200.5, { type: "other" }, 1200.5],
    ["3Mx2Y", 3.5, undefined, 0.035],
    ["Bond 10Y", 3.5, undefined, 0.035],
    ["Price", 3.5, undefined, 0.035],
    ["rate cap", 3.5, undefined, 0.035],
  ])("%s at %s", async (name, cell, holds, value) => {
    const { panel } = await read(one(name, cell));
    expect([panel.columns[0].holds, panel.values[0]]).toEqual([holds, value]);
    if (name.startsWith("3M")) expect(panel.columns[0].maturity).toBeNull();
  });

  test("each has its own unit beside rates", async () => {
    const content = one("2Y,2Y cap Black vol,3Mx2Y normal vol,10Y", "3.5,18.2,195,4");
    for (const options of [{}, { unit: "percent", kind: "swap" }]) {
      const { panel, unit } = await read(content, options);
      expect([unit, ...panel.values.slice(0, 4)]).toEqual(["percent", 0.035, 0.182, 0.0195, 0.04]);
      expect(panel.columns[1].kind).toBeUndefined();
    }
    expect((await read(content, { columns: ["2Y"] })).panel.values[0]).toBe(0.035);
  });

  test("a title speaks for all columns, and a file's name only for high numbers", async () => {
    const titled = await read(`ATM cap normal volatilities (bp)\n${one("1,5", "35,60")}`);
    expect(titled.panel.columns[1]).toEqual({ name: "5", maturity: 5, holds: { ...normal, ...cap, strike: "ATM" } });
    const holds = async (cells) => (await read(one("1Y,5Y", cells), {}, "cap_vols.csv")).panel.columns[1].holds;
    expect([await holds("18,19"), await holds("3,3.5")]).toEqual([{ ...black, ...cap }, undefined]);
  });

  test.each([
    ["date,expiry,tenor,normal_vol", ["3M,2Y", "3M,5Y", "1Y,2Y"], swaption],
    ["date,swap_tenor,option_expiry,normal vol", ["2,0.25", "5,0.25", "2,1"], swaption],
    [
      "date,expiry,tenor,strike,normal vol",
      ["3M,2Y,-50", "3M,2Y,0"],
      { ...swaption, strike: "ATM", strikeOffset: -0.005 },
    ],
    ["date,strike,maturity,cap normal vol", ["2.5,5", "3,5", "3,10"], { ...cap, strike: 0.025 }],
  ])("a long table: %s", async (header, keys, terms) => {
    const rows = weekdaysFrom("2015-01-05", 5).flatMap((date, t) =>
      keys.map((key, k) => `${date},${key},${70 + t + k / 7}`),
    );
    const { panel } = await read([header, ...rows].join("\n"));
    expect([panel.columns.length, panel.columns[0].holds, panel.values[0]]).toEqual([
      keys.length,
      { ...normal, ...terms },
      0.007,
    ]);
  });

  test("expiry and tenor in two rows of the header", async () => {
    const { panel } = await read(
      "Swaption normal vols\nTenor,2Y,2Y,5Y\nExpiry,3M,1Y,3M\n2015-01-05,70,71,72\n2015-01-06,70,71,72",
    );
    expect(panel.columns[0].holds).toEqual({ ...normal, ...swaption });
  });

  test.each(["Bulletin, Vol. 12", "Yields for a study of volatility in normal times"])(
    "%s heads rates",
    async (title) => {
      const level = title.includes("Vol.") ? "12,13" : "3,4";
      expect((await read(`${title}\n${one("2Y,5Y", level + ".5")}`)).panel.columns[0].holds).toBeUndefined();
    },
  );

  test("a file that termlab wrote holds rates, unless a name gives a convention", async () => {
    const { panel } = await read("date [maturity=none],vol 1Y\n2020-03-02,1.01\n2020-03-03,1.02\n2020-03-04,1.03\n");
    expect(panel.columns[0].holds).toBeUndefined();
    expect(panel.values[0]).toBe(0.0101);
  });

  test("60 may be Black or normal while rates are near zero", async () => {
    const content = one("3Mx2Y vol", 60, "2015-01-05");
    await expect(read(content)).rejects.toThrow("--holds black or --holds normal");
    expect((await read(content, { holds: "black" })).panel.values[0]).toBe(0.6);
    expect((await read(content, { holds: "normal" })).panel.values[0]).toBe(0.006);
    expect((await read(content, { unit: "bp" })).panel.columns[0].holds).toEqual({ ...normal, ...swaption });
  });
});

describe("what follows from it", () => {
  const mixed = async () =>
    (await read(one("2Y,3Mx2Y ATM-25bp normal vol,5Y 4% cap Black vol,Oil", "3.5,95.5,18.2,61.5"))).panel;

  test("a model names all that it cannot explain", async () => {
    const data = await readRates(caseFile("cap-vols"));
    expect([data.values[0], data.columns[2].holds]).toEqual([0.194, { ...black, ...cap }]);
    const all = /"1Y cap vol", "2Y cap vol", "5Y cap vol", "10Y cap vol" hold volatilities.*--exclude/;
    for (const model of [afns(), cir(), cirCev()]) expect(() => model.checkData!(data)).toThrow(all);
    const unplaced = (await read(one("a,2Y,b,3Mx2Y Black vol", "3,3,3,20"))).panel;
    expect(() => afns().checkData!(unplaced)).toThrow(/"3Mx2Y Black vol" holds vol.*"a", "b" have no maturity/);
    afns().checkData!(await readRates(caseFile("cap-vols"), { holds: "rate" }));
  });

  test("CSV keeps it, whatever the names", async () => {
    const panel = await mixed();
    const renamed = renameColumns(panel, Object.fromEntries(panel.columns.map(({ name }, j) => [name, "abcd"[j]])));
    expect(panelToCsv(panel).split("\n")[1]).toBe("2005-01-03,3.5,95.5,18.2,61.5");
    for (const unit of [undefined, "decimal", "bp"])
      for (const written of [panel, renamed])
        expect((await read(panelToCsv(written, { unit }))).panel).toEqual(written);
  });

  test("a saved panel keeps it, under the hash that it had without", async () => {
    const panel = await mixed();
    expect(restorePanel(JSON.parse(JSON.stringify(storePanel(panel)))).columns).toEqual(panel.columns);
    expect(dataHash(panel)).toBe(dataHash({ ...panel, columns: panel.columns.map(({ holds, ...rest }) => rest) }));
  });

  test("a table shows normal volatilities in basis points", async () => {
    const panel = await mixed();
    expect(panelTable(select(panel, { columns: [panel.columns[1].name] })).caption).toMatch("Normal volatility (bp)");
  });

  test.each([
    ["price", 0.012, "date [unit=percent]", "97,1.2"],
    ["black", 0.3, "date [unit=decimal]", "0.97,0.3"],
    ["bachelier", 0.008, "date", "9700,80"],
    ["price", 0.012, "date", "0.97,0.012"],
  ])("LADQ's columns of %s %s, written under %s", async (capQuote, quote, corner, cells) => {
    const columns = ladqColumns({ bonds: [1], caps: [{ maturity: 2, strike: 0.04 }], capQuote });
    const { panel } = await read(`${corner},${columns.map(({ name }) => name)}\n2020-01-02,${cells}`);
    expect(panel).toEqual(createPanel({ dates: ["2020-01-02"], columns, values: [[0.97, quote]] }));
    const bare = columns.map(({ name }) => ({ name, maturity: null }));
    const unnamed = columns.map((column) => ({ ...column, name: "x" }));
    for (const others of [bare, unnamed]) expect(readColumns(others, 0.25)).toEqual(readColumns(columns, 0.25));
  });
});
