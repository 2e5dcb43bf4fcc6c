// Type-checks the code cells of each notebook as one strict module. The kernel itself checks them loosely.
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";

const folder = fileURLToPath(new URL("../notebooks", import.meta.url));
const chosen = process.argv.slice(2).map((path) => basename(path));
const names = readdirSync(folder).filter(
  (name) => name.endsWith(".ipynb") && (chosen.length === 0 || chosen.includes(name)),
);

/** @type {Map<string, { text: string, place: string }[]>} The lines of each module, with where they came from. */
const modules = new Map();
for (const name of names) {
  /** @type {{ cells: { cell_type: string, source: string | string[] }[] }} */
  const { cells } = JSON.parse(readFileSync(join(folder, name), "utf8"));
  const lines = cells.flatMap(({ cell_type: type, source }, cell) =>
    (type === "code" ? [source].flat().join("").split("\n") : []).map((text, line) => ({
      text,
      place: `${name}, cell ${cell + 1}, line ${line + 1}`,
    })),
  );
  modules.set(join(folder, `${name}.mts`).replaceAll("\\", "/"), [...lines, { text: "export {};", place: name }]);
}

/** @type {ts.CompilerOptions} */
const options = {
  strict: true,
  noEmit: true,
  noUnusedLocals: true,
  skipLibCheck: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  types: ["node"],
};
const host = ts.createCompilerHost(options);
const { readFile } = host;
host.readFile = (/** @type {string} */ path) =>
  modules
    .get(path)
    ?.map(({ text }) => text)
    .join("\n") ?? readFile(path);
const problems = ts.getPreEmitDiagnostics(ts.createProgram([...modules.keys()], options, host));
for (const { file, start = 0, messageText } of problems) {
  const place =
    file && (modules.get(file.fileName)?.[file.getLineAndCharacterOfPosition(start).line].place ?? file.fileName);
  console.error(`${place}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`);
}
console.error(`Checked the cells of ${names.length} notebooks: ${problems.length} problems.`);
process.exitCode = problems.length > 0 ? 1 : 0;
