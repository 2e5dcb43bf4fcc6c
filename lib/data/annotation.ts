// The first cell of a CSV file that termlab writes holds whatever a reader could not infer, as in
// "date [unit=percent kind=swap]". That keeps the file one header line and a plain table for other programs.
import { RATE_KINDS, type RateKind } from "./panel.js";
import { RATE_UNITS, type RateUnit } from "./units.js";

export interface Annotation {
  readonly unit?: RateUnit;
  /** One for each column, or one for all. */
  readonly kinds?: readonly (RateKind | undefined)[];
  /** One for each column. */
  readonly maturities?: readonly (number | null)[];
  readonly dt?: number;
}

export function annotate(word: string, { unit, kinds, maturities, dt }: Annotation): string {
  const list = (items?: readonly unknown[]): string | undefined => items?.map((item) => item ?? "none").join("/");
  const entries = {
    unit,
    kind: list(new Set(kinds).size === 1 ? kinds?.slice(0, 1) : kinds),
    maturity: list(maturities),
    dt,
  };
  const pairs = Object.entries(entries).flatMap(([key, value]) => (value === undefined ? [] : `${key}=${value}`));
  return pairs.length > 0 ? `${word} [${pairs.join(" ")}]` : word;
}

export function readAnnotation(cell: string): Annotation | undefined {
  const inside = /^(?:date|years) \[(\w+=.*)\]$/.exec(cell)?.[1];
  if (!inside) return undefined;
  const entry = (key: string): string | undefined => new RegExp(`\\b${key}=(\\S+)`).exec(inside)?.[1];
  const positive = (text?: string): number | undefined => (Number(text) > 0 ? Number(text) : undefined);
  return {
    unit: RATE_UNITS.find((unit) => unit === entry("unit")),
    kinds: entry("kind")
      ?.split("/")
      .map((text) => RATE_KINDS.find((kind) => kind === text)),
    maturities: entry("maturity")
      ?.split("/")
      .map((text) => positive(text) ?? null),
    dt: positive(entry("dt")),
  };
}
