import { setFlagsFromString } from "node:v8";

/** With V8's own value of each, which is restored afterwards. */
const FLAGS = [
  ["--no-turbo-inline-array-builtins", "--turbo-inline-array-builtins"],
  ["--max-inlined-bytecode-size-cumulative=0", "--max-inlined-bytecode-size-cumulative=920"],
];

/**
 * Runs `work` while V8's optimiser inlines only small functions. In a fit of a few seconds, inlining a model's set-up
 * costs more than the whole search, on threads that compete with it. Cached bytecode is valid only under the usual flags.
 */
export async function withLightCompiling<T>(work: () => Promise<T>): Promise<T> {
  for (const [light] of FLAGS) setFlagsFromString(light);
  try {
    return await work();
  } finally {
    for (const [, usual] of FLAGS) setFlagsFromString(usual);
  }
}
