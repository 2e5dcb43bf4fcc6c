import type { ModelEntry } from "../entry.js";
import { cir } from "./cir.js";
import { bdfs, chen } from "./three-factor.js";

export const entries: readonly ModelEntry[] = [
  {
    name: "cir",
    summary: "Cox-Ingersoll-Ross model, for zero-coupon yields",
    flags: [
      { name: "factors", type: "integer", description: "number of factors (default 1)" },
      { name: "riskNeutral", type: "switch", description: "set the price of risk to zero" },
      { name: "feller", type: "switch", description: "impose the Feller condition, so that no factor touches zero" },
    ],
    build: cir,
  },
  { name: "bdfs", summary: "Balduzzi-Das-Foresi-Sundaram model, for zero-coupon yields", flags: [], build: bdfs },
  { name: "chen", summary: "Chen three-factor model, for zero-coupon yields", flags: [], build: chen },
];
