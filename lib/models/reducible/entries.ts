import type { ModelEntry } from "../entry.js";

export const entries: readonly ModelEntry[] = [];
