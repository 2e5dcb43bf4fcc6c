import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { InputError } from "../errors.js";
import { packagePath } from "../package-path.js";

/** A market data set that the notebooks use. Its file is `<id>.csv`. */
export interface DataSet {
  readonly id: string;
  readonly title: string;
  readonly publisher: string;
  /** What a report that uses it must say. */
  readonly caveat?: string;
}

export function catalogue(): DataSet[] {
  return JSON.parse(readFileSync(packagePath("data/catalogue.json"), "utf8")) as DataSet[];
}

export function findDataSet(id: string): DataSet {
  const all = catalogue();
  const found = all.find((candidate) => candidate.id === id);
  if (found) return found;
  throw new InputError(
    `There is no data set "${id}". The catalogue has: ${all.map((candidate) => candidate.id).join(", ")}.`,
  );
}

/**
 * Where market data is looked for, in order. The project is the folder in which the command was given, which the
 * runner and `termlab lab` pass to their kernels, and then termlab's own.
 */
export function marketFolders(): string[] {
  const projects = [process.env.TERMLAB_PROJECT ?? ".", packagePath()];
  const within = ["data/market", "../shared/data"].flatMap((folder) =>
    projects.map((project) => resolve(project, folder)),
  );
  return [...new Set([...(process.env.TERMLAB_DATA ? [resolve(process.env.TERMLAB_DATA)] : []), ...within])];
}

/** The file of a data set. Undefined if it is absent, or if `TERMLAB_STAND_INS=1` asks to do without. */
export function locateMarketData(id: string): string | undefined {
  findDataSet(id);
  if (process.env.TERMLAB_STAND_INS === "1") return undefined;
  return marketFolders()
    .map((folder) => resolve(folder, `${id}.csv`))
    .find((path) => existsSync(path));
}
