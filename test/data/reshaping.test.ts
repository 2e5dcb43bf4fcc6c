import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { inferSpacing, weekdaysFrom } from "../../lib/data/dates.js";
import {
  columnValues,
  createPanel,
  dropMissing,
  joinPanels,
  parRates,
  renameColumns,
  resample,
  select,
  zeroRates,
} from "../../lib/data/index.js";
import { expectClose } from "../support/check.js";

const one = (name, quotes) =>
  createPanel({
    dates: Object.keys(quotes),
    columns: [{ name, maturity: null }],
    values: Object.values(quotes).map((value) => [value]),
  });

describe("spacing and selecting", () => {
  test("a weekend is no gap, and a holiday is", () => {
    expect([...inferSpacing(["2024-03-27", "2024-03-28", "2024-04-01", "2024-04-02"]).steps]).toEqual(
      [1, 1, 2, 1].map((days) => days / 252),
    );
  });

  test("both ends of a period are included", () => {
    const panel = createPanel({
      dates: weekdaysFrom("2024-01-01", 3),
      columns: [1, 2],
      values: [
        [1, 2],
        [3, 4],
        [5, 6],
      ],
    });
    expect([...select(panel, { columns: ["2Y", "1Y"], from: "2024-01-02", to: "2024-01-03" }).values]).toEqual([
      4, 3, 6, 5,
    ]);
  });

  test("a dropped row passes its time on", () => {
    const panel = dropMissing(
      createPanel({
        columns: [1, 2],
        values: [
          [1, 2],
          [3, NaN],
          [5, 6],
        ],
        dt: 0.5,
      }),
    );
    expect([[...panel.values], [...panel.steps]]).toEqual([
      [1, 2, 5, 6],
      [0.5, 1],
    ]);
  });
});

describe("resample", () => {
  const daily = one("r", {
    "2024-01-30": 1,
    "2024-01-31": 2,
    "2024-02-01": 6,
    "2024-02-02": NaN,
    "2024-02-05": 8,
    "2024-02-06": 10,
  });

  test.each([
    ["weekly", {}, ["2024-02-02", "2024-02-09"], [6, 10]],
    ["weekly", { method: "average" }, ["2024-02-02", "2024-02-09"], [3, 9]],
    ["weekly", { weekEnding: "wednesday" }, ["2024-01-31", "2024-02-07"], [2, 10]],
    ["monthly", {}, ["2024-01-31", "2024-02-29"], [2, 10]],
    ["monthly", { method: "average", label: "start" }, ["2024-01-01", "2024-02-01"], [1.5, 8]],
    ["quarterly", {}, ["2024-03-31"], [10]],
    ["annual", {}, ["2024-12-31"], [10]],
  ])("%s %j", (period, options, dates, values) => {
    const coarse = resample(daily, period, options);
    expect([coarse.dates, columnValues(coarse)]).toEqual([dates, values]);
  });

  test("refuses a finer period, or an unknown one", () => {
    expect(() => resample(resample(daily, "monthly"), "weekly")).toThrow("monthly, so they cannot");
    expect(() => resample(daily, "month")).toThrow("weekly, monthly");
  });
});

describe("joinPanels", () => {
  const a = one("a", { "2024-01-01": 1, "2024-01-02": 2 });
  const b = one("b", { "2024-01-02": 3, "2024-01-03": 4 });

  test("on common dates, or all", () => {
    expect([...joinPanels([a, b]).values]).toEqual([2, 3]);
    expect([...joinPanels([a, b], { dates: "all" }).values]).toEqual([1, NaN, 2, 3, NaN, 4]);
  });

  test("columns of one name are one series, and must agree", () => {
    expect([...joinPanels([one("a", { "2024-01-02": 2, "2024-01-03": 5 }), a], { dates: "all" }).values]).toEqual([
      1, 2, 5,
    ]);
    expect(() => joinPanels([a, renameColumns(b, { b: "a" })])).toThrow("two values on 2024-01-02");
    expect(() => joinPanels([a, one("c", { "2025-01-01": 1 })])).toThrow("no date in common");
  });
});

describe("par rates and zero yields", () => {
  const curve = (columns, row) => createPanel({ columns, values: [row], dt: 1 });

  test.each([1, 2, 4])("a flat curve is its own par rate, compounded %i times a year", (payments) => {
    const par = parRates(curve([0.25, 30], [0.05, 0.05]), { maturities: [1, 7, 30], payments });
    expectClose(par.values, Array(3).fill(payments * Math.expm1(0.05 / payments)), 1e-13);
  });

  test("a bond with that coupon is worth par", () => {
    const [times, zeros] = [
      [0.5, 1, 1.5, 2],
      [0.01, 0.025, 0.03, 0.028],
    ];
    const [coupon] = parRates(curve(times, zeros), { maturities: [2] }).values;
    const price = times.reduce(
      (sum, time, k) => sum + (coupon / 2 + (time === 2 ? 1 : 0)) * Math.exp(-time * zeros[k]),
      0,
    );
    expectClose(price, 1, 1e-14);
  });

  test("within one coupon period it is simple interest", () => {
    expectClose(parRates(curve([0.25], [0.04])).values, [4 * Math.expm1(0.01)], 1e-14);
  });

  test("the bootstrap undoes it, in any order of columns", () => {
    const maturities = fc.shuffledSubarray([1 / 12, 0.25, 0.75, 1, 2, 5, 7.3, 10, 30], { minLength: 1 });
    const rates = fc.array(fc.double({ min: -0.02, max: 0.15, noNaN: true }), { minLength: 9, maxLength: 9 });
    fc.assert(
      fc.property(maturities, rates, fc.constantFrom(1, 2, 4), (maturities, rates, payments) => {
        const zeros = curve(maturities, rates.slice(0, maturities.length));
        expectClose(zeroRates(parRates(zeros, { payments }), { payments }).values, zeros.values, 0, 1e-11);
      }),
    );
  });

  test("the curve is not extended, and a wrong kind is refused", () => {
    expect([...parRates(curve([1, 2], [0, NaN])).values]).toEqual([0, NaN]);
    expect(() => parRates(curve([1], [0.02]), { maturities: [2] })).toThrow("ends at 1 years");
    expect(() => parRates(parRates(curve([1], [0.02])))).toThrow('column "1Y" holds par yields');
    expect(() => zeroRates(curve([10, 11], [0.01, 0.5]))).toThrow(
      'No positive discount factor gives the rate in column "11Y"',
    );
  });
});
