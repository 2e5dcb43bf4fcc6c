import { createHash } from "node:crypto";

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function definedEntries(record: Record<string, unknown>): [string, unknown][] {
  return Object.entries(record).filter(([, value]) => value !== undefined);
}

/** `JSON.stringify` would write null for a number that is not finite, and drop the sign of -0. */
function leaf(value: unknown): string {
  if (typeof value !== "number") return JSON.stringify(value ?? null);
  if (!Number.isFinite(value)) return `{"$number":"${value}"}`;
  return Object.is(value, -0) ? "-0.0" : String(value);
}

/** JSON that keeps every number exactly. A list of plain values takes one line, so that a table reads as one. */
export function exactJson(value: unknown, indent = ""): string {
  const inner = `${indent}  `;
  const block = (open: string, lines: readonly string[], close: string): string =>
    lines.length === 0 ? open + close : `${open}\n${inner}${lines.join(`,\n${inner}`)}\n${indent}${close}`;
  if (isRecord(value)) {
    const lines = definedEntries(value).map(([key, item]) => `${JSON.stringify(key)}: ${exactJson(item, inner)}`);
    return block("{", lines, "}");
  }
  if (!Array.isArray(value)) return leaf(value);
  const items = value.map((item) => exactJson(item, inner));
  return value.some((item) => typeof item === "object" && item) ? block("[", items, "]") : `[${items.join(", ")}]`;
}

/** The inverse of `exactJson`. */
export function parseExactJson(text: string): unknown {
  return JSON.parse(text, (_, value: unknown) =>
    isRecord(value) && typeof value.$number === "string" ? Number(value.$number) : value,
  );
}

/** One text for all the ways of laying out a value: no spaces, sorted keys, and one zero. */
function canonical(value: unknown): string {
  if (Array.isArray(value)) return `[${(value.every(Number.isFinite) ? value : value.map(canonical)).join(",")}]`;
  if (!isRecord(value)) return leaf(value === 0 ? 0 : value);
  const entries = definedEntries(value).sort(([a], [b]) => (a < b ? -1 : 1));
  return `{${entries.map(([key, item]) => `${JSON.stringify(key)}:${canonical(item)}`).join(",")}}`;
}

/** A hash of what a JSON value holds. Reformatting the file, or changing its line ends, leaves it as it is. */
export function contentHash(value: unknown): string {
  return `sha256:${createHash("sha256").update(canonical(value)).digest("hex")}`;
}
