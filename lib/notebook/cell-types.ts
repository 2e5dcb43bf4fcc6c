// The declarations that the cells of a run can reach, picked from those that scripts/bundle-types.js has bundled.

export interface TypeBundle {
  /** JavaScript's own types. */
  readonly standard: string;
  /** Each file of termlab and of Plotly as an ambient module, with the modules that it imports. */
  readonly modules: Readonly<Record<string, { readonly text: string; readonly imports: readonly string[] }>>;
  /** By entry point and name, the module that declares an export. */
  readonly entries: Readonly<Record<string, Readonly<Record<string, string>>>>;
}

/** `import * as lab` and `import("termlab")` reach exports without naming them. */
const WHOLE_MODULE = /\b(import|export)\s*(type\s*)?[*(]|\brequire\s*\(/;

/** One file of declarations, in which the entry points export just the names that occur in `code`. */
export function typesFor(code: string, { standard, modules, entries }: TypeBundle): string {
  const words = WHOLE_MODULE.test(code) ? undefined : new Set(code.match(/[\p{ID_Continue}$]+/gu));
  const needed = new Set<string>();
  const entryPoints = Object.entries(entries).map(([entry, exports]) => {
    const named = Object.entries(exports).filter(([name]) => words?.has(name) ?? true);
    for (const [, module] of named) needed.add(module);
    const lines = named.map(([name, module]) => `export { ${name} } from "${module}";\n`);
    return `declare module "${entry}" {\n${lines.join("")}export {};\n}\n`;
  });
  // The loop also visits what it adds.
  for (const module of needed) for (const imported of modules[module].imports) needed.add(imported);
  return [standard, ...Array.from(needed, (module) => modules[module].text), ...entryPoints].join("");
}
