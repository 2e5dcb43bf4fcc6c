import type { StandIns } from "../stand-in.js";

export const standIns: StandIns = {};
