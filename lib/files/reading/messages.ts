import type { ReadOptions } from "../options.js";
import { textOf, type Cell, type Grid } from "./grid.js";

export function quoted(cell: Cell): string {
  const text = textOf(cell);
  return `"${text.length > 100 ? `${text.slice(0, 100)}…` : text}"`;
}

/** A list cut short in the middle. */
export function listed(items: readonly (string | number)[], most = 6): string {
  return items.length <= most ? items.join(", ") : `${items.slice(0, most - 2).join(", ")}, … ${items.at(-1)}`;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** The sentence that tells how to settle a doubt, at the command line and in code. */
export function settle(option: keyof ReadOptions, values: readonly string[]): string {
  const flag = `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  return `Pass ${values.map((value) => `${flag} ${value}`).join(" or ")} (in code, the option ${option}).`;
}

/** Where a cell is in the file as the user sees it. */
export function place({ transposed }: Grid, row: number, column: number, name?: string): string {
  if (transposed) return `Row ${column + 1}${name ? ` (${quoted(name)})` : ""}, column ${row + 1}`;
  return `Row ${row + 1}, column ${name ? quoted(name) : column + 1}`;
}
