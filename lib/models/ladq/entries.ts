import type { ModelEntry } from "../entry.js";
import { ladq } from "./model.js";

/** Not on the command line, whose files hold rates in one unit and cannot mix them with prices and volatilities. */
export const entries: readonly ModelEntry[] = [{ name: "ladq", flags: [], build: ladq }];
