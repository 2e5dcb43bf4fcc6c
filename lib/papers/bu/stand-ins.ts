import { weekdaysFrom } from "../../data/dates.js";
import { resample, select, type Panel } from "../../data/index.js";
import { simulate } from "../../estimation/simulate.js";
import { cirCev } from "../../models/reducible/cev-models.js";
import type { StandIns } from "../stand-in.js";
import { TABLE_3, type SeriesName } from "./published.js";

const source = "the weekly CIR-CEV estimates of Bu, Giet, Hadri and Lubrano (2010), Table 3";

function daily(series: SeriesName, name: string, dates: string[], seed: number): Panel {
  const { parameters } = TABLE_3[series]["CIR-CEV"];
  return simulate(cirCev(), parameters, { columns: [{ name, maturity: 1 / 12 }], dates, seed }).data;
}

/** One path, of which the weekly and monthly sets are averages, as the real ones are. */
const eurodollar = (name: string): Panel => daily("Eurodollar weekly", name, weekdaysFrom("1971-01-04", 11_940), 1);

export const standIns: StandIns = {
  "eurodollar-1m-daily": { source, simulate: () => eurodollar("DED1") },
  "eurodollar-1m-weekly": { source, simulate: () => resample(eurodollar("WED1"), "weekly", { method: "average" }) },
  "eurodollar-1m-monthly": {
    source,
    simulate: () =>
      resample(select(eurodollar("MED1"), { to: "2016-09-30" }), "monthly", { method: "average", label: "start" }),
  },
  "gbp-libor-1m-daily": {
    source,
    simulate: () => daily("LIBOR weekly", "GBP1MTD156N", weekdaysFrom("1986-01-02", 8092), 2),
  },
};
