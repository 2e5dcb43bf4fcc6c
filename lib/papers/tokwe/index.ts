// Tokwe (2016), Kalman Filtering and the Estimation of Multi-factor Affine Term Structure Models.
export { backtest, type Backtest, type BacktestOptions } from "./backtest.js";
export { callChart, filteredPaths, runsTable, thetaContour, type FilteredPaths } from "./figures.js";
export { CDR_ESTIMATES, DESIGN, TABLE_4_1, TABLE_4_2, TABLE_4_3, TABLE_4_4, type PublishedRun } from "./published.js";
export { priceCalls, randomStarts, spread, thetaOf, type CallPrices } from "./runs.js";
