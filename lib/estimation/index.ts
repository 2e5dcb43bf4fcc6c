export {
  likelihoodRatioTest,
  likelihoodSlice,
  type ChiSquareTest,
  type Slice,
  type SliceOptions,
} from "./comparison.js";
export { filteredFactors, smoothedFactors, type Factors } from "./factors.js";
export { fit, type Fit, type FitOptions } from "./fit.js";
export { forecast, scenarios, type Forecast, type ForecastOptions, type ScenarioOptions } from "./forecast.js";
export type { Combination, Identification } from "./identification.js";
export { standardErrors, type CovarianceMethod, type Inference } from "./inference.js";
export { filter, logLikelihood } from "./likelihood.js";
export type {
  Attempt,
  Constraint,
  DensityModel,
  Model,
  ModelDescription,
  Predictions,
  Sampler,
  SimulationRequest,
  Specification,
  StateSpaceModel,
} from "./model.js";
export type { Optimum } from "./optima.js";
export type { Parameter, ParameterValues } from "./parameters.js";
export {
  recoveryStudy,
  type RecoveredParameter,
  type RecoveryOptions,
  type RecoveryStudy,
  type Replication,
} from "./recovery.js";
export { diagnose, residuals, type ColumnDiagnostics, type Residuals } from "./residuals.js";
export type { Search } from "./search.js";
export { simulate, type Simulation, type SimulationDesign } from "./simulate.js";
export type { ParallelOptions, Progress } from "./tasks.js";
