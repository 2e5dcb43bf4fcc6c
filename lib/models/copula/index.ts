export type { Copula, TailDependence } from "./copula.js";
export { gaussianCopula } from "./gaussian.js";
export type { CopulaMarginal } from "./marginals.js";
export { copulaModel, type CopulaChoice, type CopulaModel, type CopulaModelOptions } from "./model.js";
export { sjcCopula } from "./sjc.js";
export { fitCopula, type CopulaFit, type CopulaFitOptions } from "./two-step.js";
