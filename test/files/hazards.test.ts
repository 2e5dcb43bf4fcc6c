// Files that other programs write, and that are easy to read wrongly without noticing.
import { describe, expect, test } from "vitest";
import { panelToCsv } from "../../lib/data/csv.js";
import { dayNumber, weekdaysFrom } from "../../lib/data/dates.js";
import { maturityIn } from "../../lib/data/labels.js";
import { lines, read, serial, workbook } from "./support.js";

const DATES = weekdaysFrom("2023-03-01", 30);
const rate = (t) => (3 + Math.sin(t) / 50).toFixed(3);
const names = ({ panel }) => panel.columns.map(({ name }) => name);
const maturities = ({ panel }) => panel.columns.map(({ maturity }) => maturity);
const long = (header, keys, row) =>
  [header, ...DATES.flatMap((date, t) => keys.map((key) => row(date, key, t)))].join("\n");

describe("dates", () => {
  test("half of them with day and month exchanged are refused, and a mere disorder is not", async () => {
    const damaged = DATES.map((date) => date.replace(/-(\d\d)-(0\d|1[012])$/, "-$2-$1"));
    for (const dates of [damaged, damaged.toReversed()])
      await expect(read(lines("date,1Y", dates, rate))).rejects.toThrow(/Row 2, column 1.*day and month exchanged/);
    const shuffled = [...DATES.slice(10), ...DATES.slice(0, 10)];
    expect((await read(lines("date,1Y", shuffled, rate))).panel.dates).toEqual(DATES);
  });

  test("days counted by Stata or R are not a spreadsheet's", async () => {
    for (const origin of ["1960-01-01", "1970-01-01"]) {
      const counts = DATES.map((date) => dayNumber(date) - dayNumber(origin));
      await expect(read(lines("date,1Y", counts, rate))).rejects.toThrow("from 1960 as Stata");
    }
    const old = weekdaysFrom("1963-03-01", 30);
    expect(
      (
        await read(
          lines(
            "date,1Y",
            old.map((date) => serial(date)),
            rate,
          ),
        )
      ).panel.dates,
    ).toEqual(old);
  });

  test("the dates on which contracts mature are not those of the quotes", async () => {
    const row = (date, years, t) => `${date},${years}Y,${date.replace("2023", 2023 + years)},${rate(t)}`;
    expect((await read(long("curve_date,tenor,maturity_date,rate", [1, 5], row))).panel.dates).toEqual(DATES);
  });

  test("Excel's long form has two commas", async () => {
    const dates = ['"Wednesday, March 1, 2023"', '"Thursday, March 2, 2023"'];
    expect((await read(lines("date,1Y", dates, rate))).panel.dates).toEqual(DATES.slice(0, 2));
  });

  test.each([['date,1Y\n="2020-01-01",3\n="2020-02-01",3'], ["Jahr;Monat;1J\n2020;1;3,1\n2020;2;3,2"]])(
    "%j",
    async (content) => expect((await read(content)).panel.dates).toEqual(["2020-01-01", "2020-02-01"]),
  );

  test("months across the top are not twelve annual series", async () => {
    const content = lines("Year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec", [2005, 2006], () =>
      Array(12).fill(3),
    );
    await expect(read(content)).rejects.toThrow("a column for each month");
  });
});

describe("maturities", () => {
  test.each([
    ["x1_5_month", 0.125],
    ["zc_0_25y", 0.25],
    ["zc1p5y", 1.5],
    ["run_2019_5y", 5],
    ["EUR 10Y vs 6M", 10],
    ["3-5 years", null],
    ["3 to 5 year bonds", null],
    ["USSW2 Curncy", 2],
    ["US3MT=RR", 0.25],
    ["IRT_M12", 1],
    ["3 maanden", 0.25],
    ["10 år", 10],
  ])("%s", (label, years) => expect(maturityIn(label)).toBe(years));

  test.each([
    ["y3,y12,y120", [0.25, 1, 10]],
    ["y1,y5,y30", [1, 5, 30]],
    ["1/4,1/2,1", [0.25, 0.5, 1]],
    ["yield_0_25,yield_2_5,yield_10", [0.25, 2.5, 10]],
  ])("%s", async (header, years) => {
    expect(maturities(await read(`date,${header}\n2020-01-01,1,2,3`))).toEqual(years);
  });

  test("y3, y6, y12 are refused, and read back once settled", async () => {
    const content = "date,y3,y6,y12\n2020-01-01,1,2,3";
    await expect(read(content)).rejects.toThrow("--maturity-unit");
    const { panel } = await read(content, { maturityUnit: "years" });
    expect(maturities(await read(panelToCsv(panel)))).toEqual([3, 6, 12]);
  });

  test("a count and its unit in two columns", async () => {
    const content = long("date,tenor,tenor_unit,rate", ["3,M", "2,Y"], (date, key, t) => `${date},${key},${rate(t)}`);
    expect(maturities(await read(content))).toEqual([0.25, 2]);
  });
});

describe("columns that hold no rates", () => {
  test("the index that pandas writes to a workbook", async () => {
    const rows = DATES.map((date, t) => [t, { date }, Number(rate(t))]);
    expect(names(await read(workbook({ a: [[null, "date", "1Y"], ...rows] })))).toEqual(["1Y"]);
  });

  test("workings beside the table", async () => {
    const reading = await read(lines("date,1Y,,,", DATES, (t) => `${rate(t)},,${t === 1 ? "mean,3.1" : ","}`));
    expect(names(reading)).toEqual(["1Y"]);
    expect(reading.notes[0]).toMatch("beside the table");
  });

  test("a marker of recessions", async () => {
    expect(names(await read(lines("date,1Y,USREC", DATES, (t) => `${rate(t)},${Number(t > 20)}`)))).toEqual(["1Y"]);
  });

  test("the code of each series", async () => {
    const row = (date, years, t) => `${2000046 + years},${years}Y,${date},${rate(t)}`;
    expect(names(await read(long("key,label,date,ytm", [1, 2], row)))).toEqual(["1Y", "2Y"]);
  });

  test("another quantity does not decide the unit of yields", async () => {
    const content = lines("date,10Y,inflation", DATES, (t) => `${(rate(t) / 100).toFixed(5)},0.8`);
    await expect(read(content)).rejects.toThrow("different units");
    expect((await read(content, { columns: ["10Y"] })).panel.values[0]).toBe(0.03);
  });
});

test("Bloomberg's tickers stand over each series' dates", async () => {
  const header = "USGG2YR Index,,,USGG10YR Index,\nDate,PX_LAST,,Date,PX_LAST";
  expect(maturities(await read(lines(header, DATES, (t) => `${rate(t)},,${DATES[t]},4`)))).toEqual([2, 10]);
});

test.each(["#N/D", "#N/B", "#SAKNAS!", "#Н/Д", ".a", "\\N", "999", "999.99"])("%s is missing", async (cell) => {
  const { panel } = await read(lines("date,1Y,2Y", DATES, (t) => `${t === 1 ? cell : rate(t)},4`));
  expect([...panel.values.slice(2, 4)]).toEqual([NaN, 0.04]);
});

test("basis points may be 999, and 1,210 of them are in doubt", async () => {
  expect((await read("date,1Y (bp)\n2020-01-01,999")).panel.values[0]).toBe(0.0999);
  const content = 'date,1Y (bp)\n2020-01-01,"1,210"';
  await expect(read(content)).rejects.toThrow("--decimal point");
  expect((await read(content, { decimal: "point" })).panel.values[0]).toBe(0.121);
});

test.each([
  [lines("date,1Y", DATES.with(9, "2032-03-14"), rate), {}, "no quote between 2023-04-11 and 2032-03-14"],
  [lines("date,1Y", DATES, (t) => (t === 4 ? -9.99 : rate(t))), {}, "to -9.99%"],
  [lines("date,10Y (%)", DATES, (t) => (rate(t) / 100).toFixed(5)), {}, "--unit decimal"],
  [lines("date,1Y,2Y,10Y", DATES, () => "0.97,0.94,0.7"), {}, "discount factors"],
  ["date,1Y\n2020-01-01T23:00:00.000Z,3", {}, "next midnight"],
  [lines("date,1Y", DATES, rate), { dt: 252 }, "--dt: it is in years"],
  [lines("date,1Y,2Y,10Y", DATES, () => "0.7,0.8,0.97"), { dt: 1 / 365 }, undefined],
])("what is suspect gets a note, case %#", async (content, options, words) => {
  const checks = (await read(content, options)).notes.filter((note) => note.startsWith("Check"));
  expect(checks).toEqual(words ? [expect.stringContaining(words)] : []);
});
