// Bundles the types that an ordinary cell sees, for lib/notebook/cell-types.ts: JavaScript's own, termlab's and Plotly's.
// The runner reads them several times sooner than the 300 files that they come from.
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { relative } from "node:path";
import { pathToFileURL } from "node:url";
import { licenceOf } from "./bundle-node.js";

/** @typedef {import("@tslab/typescript-for-tslab").Node} Node */
/** @type {typeof import("@tslab/typescript-for-tslab")} The compiler of cells, whose own declarations are wanted. */
const ts = createRequire(createRequire(import.meta.url).resolve("tslab"))("@tslab/typescript-for-tslab");
const printer = ts.createPrinter({ removeComments: true });
const OPTIONS = { lib: ["lib.es2022.d.ts"], types: [], moduleResolution: ts.ModuleResolutionKind.Node10 };

/** @type {(node: import("@tslab/typescript-for-tslab").SourceFile) => string} */
const print = (file) => printer.printFile(file).replace(/^\/\/\/.*\n|^ +/gm, "");

/** @type {(file: string) => string} */
function moduleName(file) {
  return `bundled/${relative(".", file)
    .replaceAll("\\", "/")
    .replace(/^.*node_modules\/|\.d\.ts$/g, "")}`;
}

/** @type {(node: Node) => boolean} */
function namesModule(node) {
  const { parent } = node;
  if (!ts.isStringLiteral(node)) return false;
  return ts.isImportDeclaration(parent) || ts.isExportDeclaration(parent) || ts.isImportTypeNode(parent.parent);
}

/**
 * A file as an ambient module. Plotly's schema spells out the same types over and over, so with `share` each is
 * written once, under an alias.
 *
 * @type {(file: import("@tslab/typescript-for-tslab").SourceFile, share: boolean) => { text: string, imports: string[] }}
 */
function ambientModule(file, share) {
  /** @type {Map<string, string>} */
  const aliases = new Map();
  /** @type {Set<string>} */
  const imports = new Set();
  const { transformed } = ts.transform(file, [
    (context) => {
      /** @type {(node: Node) => Node | undefined} */
      const visit = (node) => {
        if (node.kind === ts.SyntaxKind.DeclareKeyword) return undefined;
        if (namesModule(node)) {
          const name = node.getText().slice(1, -1);
          const { resolvedModule } = ts.resolveModuleName(name, file.fileName, OPTIONS, ts.sys);
          if (!resolvedModule) throw new Error(`${file.fileName} imports ${name}, whose types cannot be bundled.`);
          imports.add(moduleName(resolvedModule.resolvedFileName));
          return ts.factory.createStringLiteral(moduleName(resolvedModule.resolvedFileName));
        }
        const visited = ts.visitEachChild(node, visit, context);
        if (!share || !(ts.isTypeLiteralNode(visited) || ts.isUnionTypeNode(visited))) return visited;
        const text = printer.printNode(ts.EmitHint.Unspecified, visited, file);
        const alias = aliases.get(text) ?? `Shared${aliases.size}`;
        aliases.set(text, alias);
        return ts.factory.createTypeReferenceNode(alias);
      };
      return (root) => ts.visitEachChild(root, visit, context);
    },
  ]);
  const shared = [...aliases].map(([text, alias]) => `type ${alias} = ${text};\n`).join("");
  const text = `declare module "${moduleName(file.fileName)}" {\n${print(transformed[0])}${shared}}\n`;
  return { text, imports: [...imports] };
}

/** @type {(program: import("@tslab/typescript-for-tslab").Program, path: string) => Promise<Record<string, string>>} */
async function exportsOf(program, path) {
  const [checker, entry] = [program.getTypeChecker(), program.getSourceFile(path)];
  const module = entry && checker.getSymbolAtLocation(entry);
  if (!module) throw new Error(`${path} is no module.`);
  const values = new Set(Object.keys(await import(pathToFileURL(path.replace(/d\.ts$/, "js")).href)));
  return Object.fromEntries(
    checker.getExportsOfModule(module).map((symbol) => {
      const original = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      // An export that was renamed on its way, or a value of which only the type is exported, comes from the entry point.
      const unchanged =
        original.name === symbol.name && values.has(symbol.name) === Boolean(original.flags & ts.SymbolFlags.Value);
      const file = unchanged ? original.declarations?.[0].getSourceFile().fileName : undefined;
      return [symbol.name, moduleName(file ?? path)];
    }),
  );
}

export async function bundleTypes() {
  const entries = ["", "/notebook", ...readdirSync("dist/papers").map((name) => `/papers/${name}`)]
    .map((folder) => [`termlab${folder}`, `dist${folder}/index.d.ts`])
    .filter(([, path]) => existsSync(path));
  const program = ts.createProgram(
    entries.map(([, path]) => path),
    OPTIONS,
    ts.createCompilerHost(OPTIONS, true),
  );
  const files = program.getSourceFiles();
  const bundle = {
    licences: [/^\/\*![^]*?\*\//.exec(files[0].text)?.[0], licenceOf("plotly.js-dist")],
    standard: files.flatMap((file) => (ts.isExternalModule(file) ? [] : print(file))).join(""),
    modules: Object.fromEntries(
      files
        .filter((file) => ts.isExternalModule(file))
        .map((file) => [moduleName(file.fileName), ambientModule(file, file.fileName.endsWith("/schema.d.ts"))]),
    ),
    entries: Object.fromEntries(
      await Promise.all(entries.map(async ([name, path]) => [name, await exportsOf(program, path)])),
    ),
  };
  writeFileSync("dist/notebook/cell-types.json", JSON.stringify(bundle));
}
