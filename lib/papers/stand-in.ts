import type { Panel } from "../data/panel.js";

/** What a notebook runs on when a market data set is absent. */
export interface StandIn {
  /** Completes "simulated from …", as in "the CEV estimates of Ramnarayan (2019), Table 4.2". */
  readonly source: string;
  /** The same panel every time, with the columns, period and frequency of the real one. */
  simulate(): Panel;
}

/** By the id of the data set in the catalogue. */
export type StandIns = Readonly<Record<string, StandIn>>;
