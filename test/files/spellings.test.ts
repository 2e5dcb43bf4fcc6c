// One invented table, written in many ways. Each must give the same panel.
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseNumber } from "../../lib/files/reading/numbers.js";
import { splitRows } from "../../lib/files/reading/split.js";
import { read, serial } from "./support.js";

const DATES = ["2021-03-11", "2021-03-12", "2021-03-15"];
const RATES = [
  ["1.25", "2.5"],
  ["1.31", "2.47"],
  ["-0.12", "2.55"],
];
const VALUES = [0.0125, 0.025, 0.0131, 0.0247, -0.0012, 0.0255];

function table({ header = ["date", "3M", "10Y"], date = (iso) => iso, rate = (text) => text, separator = "," } = {}) {
  const rows = [header, ...DATES.map((iso, t) => [date(iso, ...iso.split("-")), ...RATES[t].map(rate)])];
  return rows.map((row) => `${row.join(separator)}\n`).join("");
}
const PLAIN = table();
const long = (header, row) =>
  [header, ...DATES.flatMap((date, t) => [0, 1].map((j) => row(date, j, RATES[t][j])))].join("\n");

async function expectTheTable(content, options = {}) {
  const { panel } = await read(content, options);
  expect(panel.dates).toEqual(DATES);
  expect(panel.columns.map(({ maturity }) => maturity)).toEqual([0.25, 10]);
  expect([...panel.values]).toEqual(VALUES);
}
const each = (cases) => test.each(Object.entries(cases))("%s", (_, content) => expectTheTable(content));

describe("encodings and separators", () => {
  const comma = (text) => text.replace(".", ",");
  each({
    "byte-order mark": `\ufeff${PLAIN}`,
    "UTF-16": Buffer.from(`\ufeff${PLAIN}`, "utf16le"),
    "UTF-16, big-endian, unmarked": Buffer.from(PLAIN, "utf16le").swap16(),
    "Windows-1252 with a dash for minus": Buffer.from(`Intérêts\n${PLAIN.replace("-0.12", "\x960.12")}`, "latin1"),
    "Windows line ends": PLAIN.replaceAll("\n", "\r\n"),
    "old Mac line ends": PLAIN.replaceAll("\n", "\r"),
    tabs: table({ separator: "\t" }),
    "semicolons and decimal commas": table({ separator: ";", rate: comma }),
    "quoted decimal commas": table({ rate: (text) => `"${comma(text)}"` }),
    "spaces and decimal commas": table({ separator: "   ", rate: comma }),
    "spaces inside dates and names": table({
      header: ["Date", "3 Mo", "10 Yr"],
      separator: " ",
      date: (_, y, m, d) => `${d} Mar ${y}`,
    }),
    "padded quotes": table({ separator: " , ", rate: (text) => `"${text}"` }),
    "a Markdown table": table({ separator: " | " }).replace(/^.+$/gm, "| $& |").replace("\n", "\n|---|---|---|\n"),
    "a line that declares the separator": `sep=;\n${table({ separator: ";" })}`,
  });

  test("a named encoding", async () => {
    const bytes = Buffer.concat([
      Buffer.from("date,"),
      Buffer.from([0xf1, 0xf2, 0xe0, 0xe2, 0xea, 0xe0]),
      Buffer.from("\n2020-01-01,3"),
    ]);
    expect((await read(bytes, { encoding: "windows-1251" })).panel.columns[0].name).toBe("ставка");
    expect((await read(bytes)).notes.join()).toMatch(/Windows-1252.*--encoding/);
  });

  test("cells are split as csv-parse splits them", () => {
    const cell = fc.string({ unit: fc.constantFrom("a", "1", ",", '"', "\n", ";") });
    fc.assert(
      fc.property(fc.array(fc.array(cell, { minLength: 2 }), { minLength: 1 }), (rows) => {
        const quote = (text) => (/[",\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
        const text = rows.map((row) => row.map(quote).join(",")).join("\n");
        expect(splitRows(text, ",")).toEqual(parse(text, { relax_column_count: true }));
      }),
    );
  });
});

describe("dates", () => {
  const spellings = {
    "day first": (_, y, m, d) => `${d}/${m}/${y}`,
    "month first": (_, y, m, d) => `${+m}/${d}/${y.slice(2)}`,
    dots: (_, y, m, d) => `${d}.${m}.${y}`,
    "digits only": (_, y, m, d) => y + m + d,
    "short year": (_, y, m, d) => `${d}-Mar-${y.slice(2)}`,
    Stata: (_, y, m, d) => `${d}mar${y}`,
    "in full": (_, y, m, d) => `"Friday, March ${d}th, ${y}"`,
    German: (_, y, m, d) => `${d}. März ${y}`,
    Japanese: (_, y, m, d) => `${y}年${+m}月${d}日`,
    "with a time and zone": (iso) => `${iso}T23:30:00-05:00`,
    "with a clock time": (_, y, m, d) => `${m}/${d}/${y} 12:00:00 AM`,
    "serial numbers": (iso) => serial(iso),
  };
  each(Object.fromEntries(Object.entries(spellings).map(([name, date]) => [name, table({ date })])));
  each({
    "three columns": table({ header: ["Year,Month,Day", "3M", "10Y"], date: (_, y, m, d) => `${y},${+m},${d}` }),
  });

  test.each([
    ["1999-11 1999-12 2000-01", "monthly"],
    ["199911 199912 200001", "monthly"],
    ["1999M11 1999M12 2000M01", "monthly"],
    ["1999Nov 1999Dec 2000Jan", "monthly"],
    ["Nov-99 Dec-99 Jan-00", "monthly"],
    ["11/1999 12/1999 1/2000", "monthly"],
    ["1999Q3 1999-Q4 Q1-2000", "quarterly"],
    ["1998 1999 2000", "annual"],
  ])("periods: %s", async (dates, frequency) => {
    const { panel } = await read(
      `period,rate\n${dates
        .split(" ")
        .map((date) => `${date},5.5`)
        .join("\n")}`,
    );
    expect([panel.dates.length, panel.dates[2], panel.frequency]).toEqual([3, "2000-01-01", frequency]);
  });
});

describe("maturities", () => {
  const headers = [
    "3 Mo,10 Yr",
    "3-month,10-year",
    "0.25,10",
    "2.5E-01,1E+01",
    "3,120",
    "DGS3MO,DGS10",
    "m3,y10",
    "X3,X120",
    "r_3m,r_10y",
    "3 Monate,10 Jahre",
    "three month bill,ten year note",
    "US0003M Index,USGG10YR Index",
  ];
  each(Object.fromEntries(headers.map((header) => [header, table({ header: ["date", header] })])));

  test.each([
    ["1.5 Month", 0.125],
    ["1Y6M", 1.5],
    ["0.0833", 1 / 12],
    ["2W", 2 / (365 / 7)],
    ["O/N", 1 / 365],
    ["YC.B.U2.EUR.4F.G_N_A.SV_C_YM.SR_7Y", 7],
    ["10Y-2Y", null],
    ["5y5y", null],
    ["rate", null],
  ])("%s", async (name, maturity) => {
    expect((await read(`date,${name}\n2020-01-01,3.5`)).panel.columns[0].maturity).toBe(maturity);
  });
});

describe("numbers", () => {
  each({
    "percent signs": table({ rate: (text) => `${text} %` }),
    exponents: table({ rate: (text) => Number(text).toExponential() }),
    "a typographic minus": table({ rate: (text) => text.replace("-", "−") }),
    "a trailing minus": table({ rate: (text) => text.replace(/-(.*)/, "$1-") }),
    "accountants' brackets": table({ rate: (text) => text.replace(/-(.*)/, "($1)") }),
    "basis points": table({ rate: (text) => Math.round(100 * text) }),
    decimals: table({ rate: (text) => (text / 100).toFixed(4) }),
  });

  test.each(["", ".", "NA", "N/A", "#N/A", "#N/A N/A", "ND", "NaN", "null", "-", "..", "n.a.", "-999", "-99.99"])(
    "%j is missing",
    async (text) => {
      const { panel } = await read(PLAIN.replace("1.31", text));
      expect([...panel.values]).toEqual(VALUES.with(2, NaN));
    },
  );

  test("each is the nearest double to what is written", () => {
    fc.assert(
      fc.property(fc.stringMatching(/^-?\d{1,4}\.\d{1,18}$/), fc.constantFrom(0, 2, 4), (text, places) => {
        expect(parseNumber(text, ".", places)).toBe(Number(`${text}e-${places}`));
      }),
      { numRuns: 500 },
    );
  });
});

describe("layouts", () => {
  const [header, ...rows] = PLAIN.trim().split("\n");
  each({
    "titles and notes": `Invented rates\nExported,2021-04-01\n2021-04-01\n\n${PLAIN}\nSource: nobody\nAverage,0.8,2.5\n`,
    "a row of units": [header, ",%,%", ...rows].join("\n"),
    "group names above": `,Short,Long\n${PLAIN}`,
    "maturities under the date's name": ["Date,Yield,Yield", ",3M,10Y", ...rows].join("\n"),
    "newest first": [header, ...rows.toReversed()].join("\n"),
    "two files run together": [header, rows[0], rows[1], header, rows[1], rows[2]].join("\n"),
    "a column of remarks": PLAIN.replace("10Y", "10Y,remark").replace(/(\.\d+)$/gm, "$1,checked"),
    "a column of volumes": PLAIN.replace("10Y", "10Y,Volume ($bn)").replace(/(\.\d+)$/gm, '$1,"1,234"'),
    "a holiday": `${PLAIN}2021-03-16,.,.\n`,
    "dates last": PLAIN.replace(/^([^,]+),(.*)$/gm, "$2,$1"),
    "an index from pandas": [`,${header}`, ...rows.map((row, t) => `${t},${row}`)].join("\n"),
    "row names from R": [header, ...rows.map((row, t) => `"${t + 1}",${row}`)].join("\n"),
    "no name over the dates": table({ header: ["3M", "10Y"], separator: " " }),
    "dates across": `tenor,${DATES}\n3M,${RATES.map((row) => row[0])}\n10Y,${RATES.map((row) => row[1])}`,
    long: long("date,maturity,rate", (date, j, rate) => `${date},${["3M", "10Y"][j]},${rate}`),
    "long, in years": long("rate,tenor,date", (date, j, rate) => `${rate},${[0.25, 10][j]},${date}`),
    "long, in months": long("date,maturity_months,yield", (date, j, rate) => `${date},${[3, 120][j]},${rate}`),
    "long, with unknown names": long("d,x,y", (date, j, rate) => `${date},${[0.25, 10][j]},${rate}`),
    "long, without a header": long("", (date, j, rate) => `${date},${["3M", "10Y"][j]},${rate}`),
    "long, by series code": long("series,date,value", (date, j, rate) => `${["DGS3MO", "DGS10"][j]},${date},${rate}`),
    SDMX: long(
      "KEY,FREQ,TIME_PERIOD,OBS_VALUE,OBS_STATUS,DECIMALS",
      (date, j, rate) => `YC.B.SR_${["3M", "10Y"][j]},B,${date},${rate},A,6`,
    ),
  });

  test.each([(date) => date, serial])("a day is preferred to the month beside it", async (spell) => {
    const content = `TIME PERIOD,DATE,3M\n2021Jan,${spell("2021-01-31")},2\n2021Feb,${spell("2021-02-28")},3`;
    const { panel } = await read(content);
    expect([panel.dates, [...panel.values]]).toEqual([
      ["2021-01-31", "2021-02-28"],
      [0.02, 0.03],
    ]);
  });

  test("no header", () => expectTheTable(rows.join("\n"), { maturities: ["3M", 10] }));

  test("a long table with two keys", async () => {
    const body = DATES.flatMap((date) => ["GBP,2Y,1.5", "GBP,5Y,2.5", "USD,2Y,3.5"].map((rest) => `${date},${rest}`));
    const { panel } = await read(["date,market,tenor,rate", ...body].join("\n"));
    expect(panel.columns).toEqual([
      { name: "2Y GBP", maturity: 2 },
      { name: "5Y GBP", maturity: 5 },
      { name: "2Y USD", maturity: 2 },
    ]);
    expect([...panel.values.slice(0, 3)]).toEqual([0.015, 0.025, 0.035]);
  });

  test("groups tell repeated names apart", async () => {
    const { panel } = await read(",Zero,,Par,\nDate,1Y,2Y,1Y,2Y\n2020-01-01,1,2,3,4", { kind: "par" });
    expect(panel.columns.map(({ name }) => name)).toEqual(["Par 1Y", "Par 2Y"]);
    expect([...panel.values]).toEqual([0.03, 0.04]);
  });

  test("a column of decimal years is no rate", async () => {
    const { panel } = await read(table({ date: (_, y, m, d) => `${y}.${d}3` }), { dt: 0.01 });
    expect([...panel.values]).toEqual(VALUES);
  });

  test.each(["3M,10Y", "0.25,10"])("no dates, under %s", async (names) => {
    const content = [names, ...RATES].join("\n");
    await expect(read(content)).rejects.toThrow(/no column of dates.*--dt/);
    const { panel } = await read(content, { dt: 1 / 12 });
    expect([panel.dates, panel.columns[0].maturity, [...panel.values]]).toEqual([null, 0.25, VALUES]);
  });
});
