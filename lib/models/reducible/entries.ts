import { InputError } from "../../errors.js";
import type { ModelEntry, ModelFlag } from "../entry.js";
import type { ReducibleBase } from "./base-process.js";
import { cevFamilyModel } from "./cev-models.js";
import { MEMBERS, type NestedCevName } from "./members.js";
import { timeVaryingCev } from "./time-varying.js";
import { fitTimeVaryingCev, startingGamma, type LagCriterion } from "./two-step.js";

interface CevSettings {
  readonly timeVarying?: number;
  readonly chooseLags?: LagCriterion;
  readonly initialGamma?: number;
}

const flags: readonly ModelFlag[] = [
  { name: "timeVarying", type: "integer", description: "let gamma follow the mean of this many past rates" },
  {
    name: "chooseLags",
    type: ["aic", "bic"],
    description: "try 1 lag up to --time-varying (default 8), and keep the best",
  },
];

function cevEntry(base: ReducibleBase): ModelEntry {
  const name = `${base}-cev` as const;
  return {
    name,
    summary: `CEV diffusion that reduces to ${base === "ou" ? "an OU" : "a CIR"} process, for one rate`,
    flags,
    build({ timeVarying: lags, initialGamma }: CevSettings) {
      if (lags === undefined) return cevFamilyModel(name);
      if (initialGamma === undefined) throw new InputError(`A time-varying ${name} model needs its initialGamma.`);
      return timeVaryingCev({ base, lags, initialGamma });
    },
    async prepare([data], { timeVarying: lags, chooseLags: criterion }: CevSettings, settings) {
      if (criterion)
        return {
          data,
          model: (await fitTimeVaryingCev(data, { ...settings, base, lags: lags ?? 8, criterion })).model,
        };
      if (lags === undefined) return { data, model: cevFamilyModel(name) };
      return { data, model: timeVaryingCev({ base, lags, initialGamma: await startingGamma(base, data) }) };
    },
  };
}

function nestedEntry(name: NestedCevName): ModelEntry {
  return { name, summary: `${MEMBERS[name].title}, for one rate`, flags: [], build: () => cevFamilyModel(name) };
}

export const entries: readonly ModelEntry[] = [
  ...(["ou", "square-root", "ahn-gao"] as const).map(nestedEntry),
  ...(["ou", "cir"] as const).map(cevEntry),
  ...(["merton", "cir-vr", "cev"] as const).map(nestedEntry),
];
