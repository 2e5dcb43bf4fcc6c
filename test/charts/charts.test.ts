import { expect, test } from "vitest";
import { chart, contourChart, formatNumber, histogram, linspace, sum, table } from "../../lib/browser.js";
import { tableText } from "../../lib/charts/table.js";

const axes = { xLabel: "x", yLabel: "y" };

test("a figure survives JSON, with null for a gap", () => {
  const figure = chart({ ...axes, x: Float64Array.of(1, 2, 3), series: [{ y: [1, NaN, Infinity] }] });
  expect(JSON.parse(JSON.stringify(figure)).data).toMatchObject([{ x: [1, 2, 3], y: [1, null, null] }]);
});

test("lengths that do not match are named", () => {
  expect(() => chart({ ...axes, x: [1], series: [{ name: "a", y: [1, 2] }] })).toThrow(
    "Series a has 2 values of y, but 1 of x",
  );
  expect(() => contourChart({ ...axes, zLabel: "z", x: [1, 2], y: [1], z: [[1, 2]] })).toThrow("z must have 2 rows");
  expect(() => table({ columns: ["a"], rows: [[1, 2]] })).toThrow("Row 1");
});

test("a surface has z[i][j] at x[i] and y[j]", () => {
  expect(contourChart({ ...axes, zLabel: "z", x: [1, 2], y: [5], z: [[15], [25]] }).data).toMatchObject([
    { z: [[15, 25]] },
  ]);
});

test("a histogram has unit area", () => {
  const [bars] = histogram(
    linspace(0, 2, 50).map((x) => x * x),
    { xLabel: "x", bins: 8 },
  ).data as any[];
  expect(sum(bars.y) * 0.5).toBeCloseTo(1, 8);
});

test.each([
  [37252.123, "37,252.12"],
  [902, "902"],
  [0.012345, "0.01235"],
  [-1.5e-7, "-1.50e-7"],
  [99.996, "100.0"],
  [NaN, "–"],
])("%s reads as %s", (value, text) => expect(formatNumber(value)).toBe(text));

test("a table for a terminal lines up, and holds no control characters", () => {
  expect(
    tableText(
      table({
        columns: ["Name", "n"],
        rows: [
          ["a\u001b[2J", 1],
          ["b", 100],
        ],
      }),
    ),
  ).toBe("Name     n\na [2J    1\nb      100");
});
