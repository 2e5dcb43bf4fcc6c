import type { Panel } from "../data/panel.js";
import { InputError } from "../errors.js";
import { checkFaults, findDataSet, locateMarketData } from "../files/catalogue.js";
import { readRates } from "../files/read.js";
import { standIns as bu } from "../papers/bu/stand-ins.js";
import { standIns as medvedev } from "../papers/medvedev/stand-ins.js";
import { standIns as ramnarayan } from "../papers/ramnarayan/stand-ins.js";
import { standIns as tokwe } from "../papers/tokwe/stand-ins.js";
import { createScorecard, type Scorecard } from "../report/scorecard.js";
import { show } from "./display.js";

const STAND_INS = { ...ramnarayan, ...tokwe, ...bu, ...medvedev };

/** Once set, nothing that this kernel computes can be held against a paper. */
let obstacle: string | undefined;
let quickAnnounced = false;

/**
 * A catalogued market data set. Where it is absent, a simulated stand-in under a banner that says so.
 *
 * @example const swaps = await marketData("gbp-swaps-daily");
 */
export async function marketData(id: string): Promise<Panel> {
  const set = findDataSet(id);
  const { title, publisher, caveat } = set;
  const path = locateMarketData(id);
  if (path) {
    const { notes, ...panel } = await readRates(path);
    const faults = checkFaults(set, panel).map((fault) => `This file is not quite the catalogued one: ${fault}`);
    const source = `Source: ${publisher}. ${caveat ?? ""}`.trim();
    show({
      kind: "notice",
      tone: faults.length > 0 ? "warning" : "note",
      title: `Data: ${title}`,
      lines: [source, ...faults],
    });
    return panel;
  }
  const remedy = `Run "termlab data list" to see how to get it, or put ${id}.csv in data/market or in $TERMLAB_DATA.`;
  const standIn = STAND_INS[id];
  if (!standIn) throw new InputError(`The data set ${id} is absent, and has no stand-in. ${remedy}`);
  obstacle = `Computed on a simulated stand-in, because the data set ${id} is absent.`;
  show({
    kind: "notice",
    tone: "stand-in",
    title: "Simulated data stands in for market data",
    lines: [
      `The data set ${id} (${title}; ${publisher}) is absent. What follows runs on a stand-in simulated from ${standIn.source}. ` +
        "Its figures say nothing about the market, and text that describes the real data may not fit them.",
      remedy,
    ],
  });
  return standIn.simulate();
}

/**
 * The size of an experiment: `full`, unless `termlab run --quick` asks for a trial run, which is labelled as one.
 *
 * @example const replications = runSize(100, 4);
 */
export function runSize<Size>(full: Size, quick: Size): Size {
  if (process.env.TERMLAB_QUICK !== "1") return full;
  obstacle ??= "Computed in a trial run, on a smaller experiment.";
  const lines = [
    "The experiments are cut down to show that the notebook runs. Run it without --quick for the results.",
  ];
  if (!quickAnnounced) show({ kind: "notice", tone: "quick", title: "Trial run", lines });
  quickAnnounced = true;
  return quick;
}

/**
 * A scorecard for the paper of this first author. `show` it at the end, and the site's index collects it.
 * A check made after a stand-in was loaded, or an experiment cut down, is recorded as `not-checked`.
 *
 * @example scorecard("Bu").number({ item: "Table 3: AIC", published: 554.4, ours: result.aic, tolerance: 0.02 })
 */
export function scorecard(paper: string): Scorecard {
  return createScorecard(paper, () => obstacle);
}
