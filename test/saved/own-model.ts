import { createPanel, createRandom, normalLogPdf, type DensityModel } from "../../lib/index.js";

/** Independent normal quotes, as a user might write them: no residuals and no simulator. */
export const ownModel: DensityModel = {
  name: "<b>level</b>",
  parameters: [
    { name: "level", scale: 0.01 },
    { name: "spread", lower: 0 },
  ],
  guess: () => ({ level: 0.02, spread: 0.02 }),
  logDensities: ({ level, spread }, data) =>
    data.values.map((rate) => (Number.isNaN(rate) ? 0 : normalLogPdf((rate - level) / spread) - Math.log(spread))),
  derived: () => ({ halfLife: Infinity, unknown: NaN }),
};

const random = createRandom(1);

/** Simulated, undated, and with the cells that plain JSON loses. */
export const ownData = createPanel({
  columns: [{ name: "NaN", maturity: null }],
  values: [[NaN], [-0], ...Array.from({ length: 40 }, () => [0.03 + 0.01 * random.normal()])],
  dt: 1 / 12,
});
