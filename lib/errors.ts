/** A mistake in what the caller supplied. Its message names the cause, so it is shown without a stack trace. */
export class InputError extends Error {
  override readonly name: string = "InputError";
}

/** Throws unless `value` is a whole number of at least `minimum`. @internal */
export function requireCount(name: string, value: number, minimum = 1): void {
  if (!Number.isInteger(value) || value < minimum) {
    throw new InputError(`${name} must be a whole number of at least ${minimum}, but it is ${value}.`);
  }
}

/** Throws unless `value` is finite and above zero. @internal */
export function requirePositive(name: string, value: number): void {
  if (!(Number.isFinite(value) && value > 0)) throw new InputError(`${name} must be positive, but it is ${value}.`);
}

/** Throws unless `value` is finite and not below zero. @internal */
export function requireNonNegative(name: string, value: number): void {
  if (!(Number.isFinite(value) && value >= 0)) throw new InputError(`${name} must be 0 or more, but it is ${value}.`);
}

/** Throws unless `values` holds exactly `length` finite numbers. @internal */
export function requireVector(name: string, values: ArrayLike<number>, length: number): void {
  if (values?.length !== length) {
    throw new InputError(`${name} must have ${length} entries, but it has ${values?.length ?? "none"}.`);
  }
  for (let i = 0; i < length; i++) {
    if (!Number.isFinite(values[i])) throw new InputError(`Entry ${i + 1} of ${name} is ${values[i]}, not a number.`);
  }
}

/** Throws unless `level` is a probability strictly between 0 and 1. @internal */
export function requireLevel(level: number): void {
  if (!(level > 0 && level < 1)) throw new InputError(`level must lie between 0 and 1, like 0.95, but it is ${level}.`);
}
