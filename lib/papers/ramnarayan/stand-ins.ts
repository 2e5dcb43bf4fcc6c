import { weekdaysFrom } from "../../data/dates.js";
import { simulate } from "../../estimation/simulate.js";
import { lrCev } from "../../models/linear-rational/model.js";
import type { StandIn, StandIns } from "../stand-in.js";
import { TABLE_4_2 } from "./published.js";

/** The published price of risk makes the third factor explode, so the stand-ins do without it. */
function swapRates(columns: readonly number[], dates: () => string[], payments: number): StandIn {
  const parameters = { ...TABLE_4_2.cev.parameters, delta1: 0, delta2: 0, delta3: 0 };
  return {
    source: "the CEV estimates of Ramnarayan (2019), Table 4.2, with the price of risk δ set to zero",
    simulate: () =>
      simulate(lrCev({ payments }), parameters, { columns, dates: dates(), state: [1.2, 0.36, 0.05] }).data,
  };
}

export const standIns: StandIns = {
  "gbp-swaps-daily": swapRates([2, 5, 7, 10, 15, 20], () => weekdaysFrom("2012-01-04", 902), 1),
  "usd-swaps-daily": swapRates([1, 2, 3, 4, 5, 7, 10, 30], () => weekdaysFrom("2000-07-03", 4081), 2),
};
