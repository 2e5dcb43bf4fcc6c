export type { Frequency } from "./dates.js";
export { columnValues, createPanel, elapsedYears, rowValues, select, sliceRows } from "./panel.js";
export type { Column, Panel, PanelInput, RateKind, Selection } from "./panel.js";
