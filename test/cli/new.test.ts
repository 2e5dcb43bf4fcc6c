import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { packagePath } from "../../lib/package-path.js";
import { scratchFolder, termlab } from "./harness.js";

const at = scratchFolder();
const notebooks = readdirSync(packagePath("notebooks")).filter((name) => name.endsWith(".ipynb"));

test("copies every notebook, and a second time only what is missing", async () => {
  const copy = (name: string) => at("a", "study", "notebooks", name);
  const expectOriginal = (name: string) =>
    expect(readFileSync(copy(name), "utf8")).toBe(readFileSync(packagePath("notebooks", name), "utf8"));
  await termlab("new", at("a", "study"));
  notebooks.forEach(expectOriginal);

  writeFileSync(copy(notebooks[0]), "my work");
  rmSync(copy(notebooks[1]));
  const { stdout } = await termlab("new", at("a", "study"));
  expect(readFileSync(copy(notebooks[0]), "utf8")).toBe("my work");
  expect(stdout).toContain(`Kept your ${copy(notebooks[0])}`);
  expectOriginal(notebooks[1]);
});

test("refuses a file in place of a folder", async () => {
  writeFileSync(at("file"), "mine");
  expect((await termlab("new", at("file"))).error).toMatch(/not a folder/);
  expect(readFileSync(at("file"), "utf8")).toBe("mine");
});
