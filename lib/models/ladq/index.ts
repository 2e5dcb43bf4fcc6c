export type { LadqParameters, LadqState } from "./coefficients.js";
export type { LadqMonteCarloOptions } from "./monte-carlo.js";
export { ladqPricer, type LadqPricer } from "./pricer.js";
export type { LadqGrid } from "./surfaces.js";
