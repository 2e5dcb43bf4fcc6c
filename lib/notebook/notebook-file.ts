import { readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { InputError } from "../errors.js";
import { embedImages, type Attachments } from "./images.js";

export interface NotebookCell {
  readonly type: "code" | "markdown" | "raw";
  readonly source: string;
  readonly tags: readonly string[];
}

/** What a notebook may say about itself, under `termlab` in its metadata. */
export interface NotebookSettings {
  /** Where the index lists it. */
  readonly section?: "walkthrough" | "reproduction" | "study" | "guide";
  /** Its place within the section. */
  readonly order?: number;
  readonly summary?: string;
  /** Optional packages, without which it is skipped. */
  readonly requires?: readonly string[];
  /** Roughly how long it runs. After the walkthroughs, the longest notebooks start first. */
  readonly seconds?: number;
}

export interface Notebook extends NotebookSettings {
  readonly path: string;
  /** The file's name without its extension. */
  readonly name: string;
  readonly title: string;
  readonly cells: readonly NotebookCell[];
  /** The file's JSON, with the same cells. */
  readonly stored: Stored;
}

interface Stored {
  readonly cells?: readonly {
    cell_type: NotebookCell["type"];
    source?: string | string[];
    attachments?: Attachments;
    metadata?: { tags?: string[] };
  }[];
  readonly metadata?: { termlab?: NotebookSettings; kernelspec?: { language?: string } };
}

function joined(source: string | string[] = ""): string {
  return [source].flat().join("");
}

export function readNotebook(path: string): Notebook {
  let stored: Stored | null;
  try {
    stored = JSON.parse(readFileSync(path, "utf8").replace(/^\uFEFF/, "")) as Stored | null;
  } catch (error) {
    throw new InputError(`${path} is not a notebook that can be read: ${(error as Error).message}`);
  }
  if (
    !Array.isArray(stored?.cells) ||
    !stored.cells.every((cell: { cell_type?: unknown } | null) => typeof cell?.cell_type === "string")
  ) {
    throw new InputError(`${path} is not a Jupyter notebook of format 4: it has no list of cells.`);
  }
  const language = stored.metadata?.kernelspec?.language ?? "typescript";
  if (!/^(type|java)script$/i.test(language))
    throw new InputError(`${path} is a ${language} notebook, but termlab runs TypeScript.`);
  const cells = (stored as Required<Stored>).cells.map((cell) => ({
    type: cell.cell_type,
    source:
      cell.cell_type === "markdown"
        ? embedImages(joined(cell.source), dirname(path), cell.attachments)
        : joined(cell.source),
    tags: Array.isArray(cell.metadata?.tags) ? cell.metadata.tags : [],
  }));
  const name = basename(path, extname(path));
  const heading = cells.flatMap(({ type, source }) => (type === "markdown" && /^# +(.+)/m.exec(source)?.[1]) || []);
  return { ...stored.metadata?.termlab, path, name, title: heading[0] ?? name, cells, stored };
}

/** The cells that have something to run. */
export function codeCells({ cells }: Pick<Notebook, "cells">): NotebookCell[] {
  return cells.filter(({ type, source }) => type === "code" && source.trim() !== "");
}

/** A student's copy: all but the cells tagged `solution`. */
export function withoutSolutions(notebook: Notebook): Notebook {
  const kept = (_: unknown, i: number): boolean => !notebook.cells[i].tags.includes("solution");
  return {
    ...notebook,
    cells: notebook.cells.filter(kept),
    stored: { ...notebook.stored, cells: notebook.stored.cells?.filter(kept) },
  };
}

/** The notebook as a file, without outputs. */
export function cleanCopy({ stored }: Notebook): string {
  const cells = stored.cells?.map((cell) =>
    cell.cell_type === "code" ? { ...cell, execution_count: null, outputs: [] } : cell,
  );
  return `${JSON.stringify({ ...stored, cells }, null, 1)}\n`;
}

/** The notebooks at these paths. A folder stands for the notebooks in it. */
export function readNotebooks(paths: readonly string[]): Notebook[] {
  const files = paths.flatMap((path) => {
    const found = statSync(path, { throwIfNoEntry: false });
    if (!found) throw new InputError(`There is no notebook or folder ${path}.`);
    if (!found.isDirectory()) return path;
    const inside = readdirSync(path).filter((name) => name.endsWith(".ipynb"));
    if (inside.length === 0) throw new InputError(`The folder ${path} holds no notebooks.`);
    return inside.sort().map((name) => join(path, name));
  });
  const notebooks = [...new Set(files)].map(readNotebook);
  // Many disks ignore the case of a name.
  for (const { name, path } of notebooks) {
    const first = notebooks.find((other) => other.name.toLowerCase() === name.toLowerCase());
    if (first?.path !== path)
      throw new InputError(`${first?.path} and ${path} would both be written to ${name}.html. Rename one.`);
    if (name.toLowerCase() === "index")
      throw new InputError(`The report of ${path} would replace the site's index. Rename it.`);
  }
  return notebooks;
}
