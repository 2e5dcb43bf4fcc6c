export { profileChart, sliceCharts, type SliceChartOptions } from "./charts.js";
export { volatilityProfiles, type VolatilityProfile } from "./level-dependence.js";
export {
  RECOVERY_DESIGN,
  TABLE_4_1,
  TABLE_4_2,
  TABLE_B_1,
  type PublishedFit,
  type RecoveryResults,
} from "./published.js";
