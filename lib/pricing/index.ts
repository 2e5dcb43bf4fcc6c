export { monteCarlo, monteCarloEstimate, type MonteCarloEstimate, type MonteCarloOptions } from "./monte-carlo.js";
