import type { ModelEntry } from "../entry.js";
import { ladq } from "./model.js";

export const entries: readonly ModelEntry[] = [
  {
    name: "ladq",
    summary: "LADQ model with unspanned volatility, for swap rates and caps",
    flags: [{ name: "payments", type: "integer", description: "fixed payments a year of the swaps (default 1)" }],
    formerDefaults: { rates: "zero", payments: 1, frame: "fixed" },
    build: ladq,
  },
];
