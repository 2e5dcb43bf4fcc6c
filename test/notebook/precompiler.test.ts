import { afterAll, describe, expect, test } from "vitest";
import { typesFor } from "../../lib/notebook/cell-types.js";
import { Precompiler } from "../../lib/notebook/precompiler.js";

describe("the runner's compiler", () => {
  const figure = `import { chart } from "termlab"; const { data, layout } = chart({ x: [1], series: [{ name: "a", y: [1] }], xLabel: "x", yLabel: "y" });`;
  const cases: [string, string[], boolean[]][] = [
    ["carries types from cell to cell", ["const a = 1;", "a.toFixed()", "a.trim()", "1"], [true, true, false, false]],
    ["forgets them between notebooks", ["a"], [false]],
    ["checks termlab's types", [`import { mean } from "termlab"; mean([1]);`, `mean("1")`], [true, false]],
    [
      "checks Plotly's",
      [figure, `layout.xaxis = { type: "log" }`, `layout.xaxis = { type: "lag" }`],
      [true, true, false],
    ],
    ["leaves a missing export to the kernel", [`import { show } from "termlab"; show("");`], [false]],
    ["and a module", ["1", "/** @module m */ export const b = 1;"], [true, false]],
    ["and a file of the user's", ["1", `1; import "./own";`], [true, false]],
    ["and all of a notebook that imports a package", ["1", `import { x } from "other";`], [false, false]],
  ];
  const precompiler = new Precompiler(cases.flatMap(([, cells]) => cells).join("\n"));
  afterAll(() => precompiler.close());

  test.each(cases)("%s", async (_, cells, compiled) => {
    expect((await Promise.all(precompiler.compile(cells))).map(Boolean)).toEqual(compiled);
  });

  test("leaves the cells to their kernels once it has been silent for too long", async () => {
    expect(await Promise.all(new Precompiler("", 0).compile(["1", "2"]))).toEqual([undefined, undefined]);
  });
});

test("only the declarations that the code can reach are read", () => {
  const module = (text: string, ...imports: string[]) => ({ text, imports });
  const bundle = {
    standard: "<standard>",
    modules: { a: module("<a>", "b"), b: module("<b>", "a"), c: module("<c>") },
    entries: { termlab: { first: "a", third: "c" } },
  };
  const read = (code: string) => typesFor(code, bundle).match(/<\w+>/g)?.join("");
  expect(read("first(thirds)")).toBe("<standard><a><b>");
  expect(read(`import * as lab from "termlab"`)).toBe("<standard><a><c><b>");
});
