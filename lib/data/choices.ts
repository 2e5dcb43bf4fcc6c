import { InputError } from "../errors.js";

/** Throws unless `value` is undefined or one of `choices`. Cells and JavaScript callers get no type check. */
export function requireChoice(name: string, value: string | undefined, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value)) return;
  throw new InputError(`${name} must be one of ${choices.join(", ")}, but it is ${JSON.stringify(value)}.`);
}
