export type { LadqParameters, LadqState } from "./coefficients.js";
export { ladqColumns, type CapQuote, type LadqQuotes } from "./columns.js";
export { ladq, type LadqModel, type LadqOptions } from "./model.js";
export type { LadqMonteCarloOptions } from "./monte-carlo.js";
export { ladqPricer, type LadqPricer } from "./pricer.js";
export type { LadqGrid } from "./surfaces.js";
export { ladqVolatilitySplit, type VolatilitySplit } from "./volatility-split.js";
