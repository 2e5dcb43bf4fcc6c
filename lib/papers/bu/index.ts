export {
  averagingStudy,
  elasticityTests,
  fitConstantModels,
  forEachSeries,
  timeVaryingGain,
  until2007,
  type Fits,
  type Gain,
} from "./experiments.js";
export {
  LAGS,
  SERIES,
  TABLE_2,
  TABLE_3,
  TABLE_4,
  TABLE_5,
  type BySeries,
  type PublishedFit,
  type PublishedFits,
  type SeriesName,
} from "./published.js";
export { OTHER_LIBOR, scoreFits, scoreStatistics, scoreTheory, type FitScoring } from "./scores.js";
export { besidePublished, statisticsTable } from "./tables.js";
