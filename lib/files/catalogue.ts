import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { dayNumber, type Frequency } from "../data/dates.js";
import type { Panel, RateKind } from "../data/panel.js";
import { summariseColumns } from "../data/summary.js";
import { InputError } from "../errors.js";
import { packagePath } from "../package-path.js";

/** A market data set that the notebooks use. Its file is `<id>.csv`. */
export interface DataSet {
  readonly id: string;
  readonly title: string;
  readonly publisher: string;
  /** The publisher's name for what it is made from. */
  readonly series: string;
  /** Where a user gets it. */
  readonly source: string;
  /** The addresses to download, if a publisher serves it. */
  readonly downloads?: readonly string[];
  /** How it is made from what the publisher serves, in words. */
  readonly derivation: string;
  /** The same for `termlab data import`, where there is more to it than choosing columns and dates. */
  readonly recipe?: "semi-annual-par-rates" | "month-ends";
  readonly kind?: RateKind;
  /** What a report that uses it must say. */
  readonly caveat?: string;
  /** Summary figures of the copy with which the notebooks were written. */
  readonly check: {
    readonly from: string;
    readonly to: string;
    readonly frequency: Frequency;
    readonly rows: number;
    /** The mean of each column, in percent. */
    readonly means: Readonly<Record<string, number>>;
  };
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

/** Sources date a month by its first day, its last, or its last trading day, and differ over a few holidays. */
const SLACK_DAYS: Partial<Record<Frequency, number>> = { daily: 4, weekly: 6, monthly: 30 };
const ROW_TOLERANCE = 0.02;
/** In percent. It allows for a publisher's revisions, but not for another curve. */
const MEAN_TOLERANCE = 0.03;

/** How a panel falls short of a data set's period and rows, a sentence each. */
export function coverageFaults({ check }: DataSet, panel: Panel): string[] {
  const { dates, frequency } = panel;
  if (!dates) return ["It has no dates."];
  const [from, to] = [dates[0], dates[dates.length - 1]];
  const apart = (a: string, b: string): boolean =>
    Math.abs(dayNumber(a) - dayNumber(b)) > (SLACK_DAYS[check.frequency] ?? 0);
  const faults = [
    frequency !== check.frequency && `It is ${frequency}, not ${check.frequency}.`,
    (apart(from, check.from) || apart(to, check.to)) &&
      `It runs from ${from} to ${to}, not from ${check.from} to ${check.to}.`,
    Math.abs(dates.length / check.rows - 1) > ROW_TOLERANCE && `It has ${dates.length} rows, not ${check.rows}.`,
  ];
  return faults.filter((fault) => fault !== false);
}

/** How a panel differs from a data set's check figures, a sentence each. Empty if it matches them. */
export function checkFaults(set: DataSet, panel: Panel): string[] {
  const found = new Map(summariseColumns(panel).map(({ name, mean }) => [name, 100 * mean]));
  const { means } = set.check;
  const absent = Object.keys(means).filter((name) => !found.has(name));
  const [worst] = Object.keys(means)
    .map((name) => ({ name, mean: found.get(name) ?? NaN }))
    .filter(({ name, mean }) => Math.abs(mean - means[name]) > MEAN_TOLERANCE)
    .sort((a, b) => Math.abs(b.mean - means[b.name]) - Math.abs(a.mean - means[a.name]));
  return [
    ...coverageFaults(set, panel),
    ...(absent.length > 0 ? [`It has no column ${absent.join(", ")}.`] : []),
    ...(worst ? [`The mean of ${worst.name} is ${worst.mean.toFixed(3)}%, not ${means[worst.name].toFixed(3)}%.`] : []),
  ];
}
