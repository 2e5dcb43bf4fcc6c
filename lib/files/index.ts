export { readRates } from "./read.js";
