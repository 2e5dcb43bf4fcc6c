import { setFlagsFromString } from "node:v8";

/** Each with V8's own value, which is restored afterwards. They are those of Node 20: later engines have other flags. */
const FLAGS = globalThis.process?.versions?.v8?.startsWith("11.")
  ? [
      ["--no-turbo-inline-array-builtins", "--turbo-inline-array-builtins"],
      ["--max-inlined-bytecode-size-cumulative=0", "--max-inlined-bytecode-size-cumulative=920"],
      ["--interrupt-budget=300000", "--interrupt-budget=67584"],
    ]
  : [];

/**
 * Runs `work` while V8 optimises only the hottest functions, and inlines only small ones. In a fit of a few seconds,
 * optimising a model's set-up costs more than the whole search, on threads that compete with it. Cached bytecode is valid
 * only under the usual flags.
 */
export async function withLightCompiling<T>(work: () => Promise<T>): Promise<T> {
  for (const [light] of FLAGS) setFlagsFromString(light);
  try {
    return await work();
  } finally {
    for (const [, usual] of FLAGS) setFlagsFromString(usual);
  }
}
