import { expect, test } from "vitest";
import { createPanel } from "../../lib/browser.js";
import { liveFigure } from "../../lib/report/live.js";

const sliders = { k: { label: "k", min: 0, max: 3, step: 1, value: 2 } };
/** A drawing as a kernel compiles it. */
const drawing = (body: string) => new Function(`return ({ k }) => ${body}`)();

test("the still figure is the drawing at the starting values, with panels and blanks intact", () => {
  const data = createPanel({ columns: [1], values: [[1], [NaN]], dt: 1 });
  const draw = drawing(
    `(0, termlab_1.chart)({ x: [0, 1], series: [{ y: exports.columnValues(data).map((v) => Number.isNaN(v) ? -1 : k * v) }], xLabel: "", yLabel: "" })`,
  );
  expect(liveFigure({ sliders, using: { data } }, draw).still).toMatchObject({ data: [{ y: [2, -1] }] });
});

test("what a page would lack is named at once", () => {
  expect(() => liveFigure({ sliders }, drawing("exports.forgotten"))).toThrow('reads "forgotten"');
  expect(() => liveFigure({ sliders }, drawing("process.cwd()"))).toThrow('reads "process"');
  expect(() => liveFigure({ sliders, using: { model: { price: () => 1 } } }, drawing("k"))).toThrow(
    '"price" is a function',
  );
  expect(() => liveFigure({ sliders: { k: { ...sliders.k, value: 9 } } }, drawing("k"))).toThrow("slider k");
});
