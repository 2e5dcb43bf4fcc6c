import { InputError } from "../errors.js";

/** A number for each parameter, by name. */
export type ParameterValues = Readonly<Record<string, number>>;

/** One parameter of a model, with its domain. */
export interface Parameter {
  readonly name: string;
  readonly lower?: number;
  readonly upper?: number;
  /** Whether the bounds themselves are allowed. By default they are not. */
  readonly closed?: boolean;
  /** A typical magnitude. It sizes the search's steps near zero, and says what counts as a large standard error. */
  readonly scale?: number;
  readonly description?: string;
}

function domainInWords({ lower = -Infinity, upper = Infinity, closed }: Parameter): string {
  const limits = [];
  if (lower > -Infinity) limits.push(`${closed ? "at least" : "above"} ${lower}`);
  if (upper < Infinity) limits.push(`${closed ? "at most" : "below"} ${upper}`);
  return limits.join(" and ") || "a finite number";
}

export function inDomain({ lower = -Infinity, upper = Infinity, closed }: Parameter, value: number): boolean {
  return Number.isFinite(value) && (closed ? value >= lower && value <= upper : value > lower && value < upper);
}

/** Throws unless each of `values` names a parameter and lies in its domain. Parameters may be left out. */
export function checkSomeValues(parameters: readonly Parameter[], values: ParameterValues): void {
  for (const [name, value] of Object.entries(values)) {
    const parameter = parameters.find((candidate) => candidate.name === name);
    if (!parameter) {
      const names = parameters.map((candidate) => candidate.name).join(", ");
      throw new InputError(`There is no parameter "${name}". The parameters are: ${names}.`);
    }
    if (!inDomain(parameter, value))
      throw new InputError(`${name} must be ${domainInWords(parameter)}, but it is ${value}.`);
  }
}

/** Throws unless `values` gives every parameter, and no other, a value in its domain. */
export function checkValues(parameters: readonly Parameter[], values: ParameterValues): void {
  checkSomeValues(parameters, values);
  const missing = parameters.filter(({ name }) => !Object.hasOwn(values, name)).map(({ name }) => name);
  if (missing.length > 0) throw new InputError(`No value is given for ${missing.join(", ")}.`);
}

/** The parameters `stem1` to `stem<count>`, all with the same domain. */
export function numberedParameters(stem: string, count: number, domain: Omit<Parameter, "name"> = {}): Parameter[] {
  return Array.from({ length: count }, (_, i) => ({ name: `${stem}${i + 1}`, ...domain }));
}

/** Names that are built once, since a search reads them at every trial. */
const numberedNames = new Map<string, string[]>();

/** The values of `stem1` to `stem<count>` as a list. */
export function readNumbered(values: ParameterValues, stem: string, count: number): number[] {
  let names = numberedNames.get(stem);
  if (!names) numberedNames.set(stem, (names = []));
  const list: number[] = [];
  for (let i = 0; i < count; i++) list.push(values[(names[i] ??= `${stem}${i + 1}`)]);
  return list;
}

/** A list as the values of `stem1`, `stem2` and so on. */
export function writeNumbered(stem: string, list: readonly number[]): Record<string, number> {
  return Object.fromEntries(list.map((value, i) => [`${stem}${i + 1}`, value]));
}
