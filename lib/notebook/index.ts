export type { Content, Notice, Prose, Scores } from "../report/content.js";
export { liveFigure, type LiveFigure, type LiveOptions, type Slider } from "../report/live.js";
export type { ClaimCheck, NumberCheck, Scorecard, ScoreEntry, Status } from "../report/scorecard.js";
export { progress, show, showFit, type Showable } from "./display.js";
export { marketData, runSize, scorecard } from "./reproduction.js";
