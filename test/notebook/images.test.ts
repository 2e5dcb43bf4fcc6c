import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { embedImages } from "../../lib/notebook/images.js";
import { renderMarkdown } from "../../lib/report/markdown.js";
import { scratchFolder } from "./harness.js";

const folder = scratchFolder();

test("pasted pictures and those beside the notebook travel with the report", () => {
  writeFileSync(join(folder, "my figure.png"), "abc");
  const source = embedImages("![a](attachment:a.png) ![b](my%20figure.png) ![c](absent.png)", folder, {
    "a.png": { "image/png": "AAAA" },
  });
  expect([...renderMarkdown(source).matchAll(/src="(.*?)"/g)].map(([, address]) => address)).toEqual([
    "data:image/png;base64,AAAA",
    "data:image/png;base64,YWJj",
    "absent.png",
  ]);
});

test("an environment without dollar signs is typeset, as in Jupyter", () => {
  expect(renderMarkdown("\\begin{align}\na &= b\n\\end{align}")).toContain('class="katex');
});
