// A user's program. scripts/check-package.js compiles it strictly against the installed package, and runs it.
import { fit, fittedChart, forecast, loadFit, lrsq, readRates, saveFit, simulate, writeRates } from "termlab";
import type { Figure, Fit, Panel } from "termlab";
import { show } from "termlab/notebook";

function check(claim: string, holds: boolean): void {
  if (!holds) throw new Error(`It is not so that ${claim}.`);
}

const model = lrsq({ factors: 1 });
const truth = { sigma1: 0.3, theta1: 0.4, K11: 0.1, delta1: 0, noise: 0.0003 };
const dates = Array.from({ length: 120 }, (_, k) => new Date(Date.UTC(2020, 0, 3 + 7 * k)).toISOString().slice(0, 10));
await writeRates("simulated.csv", simulate(model, truth, { columns: [2, 5, 10], dates }).data);

const data: Panel = await readRates("simulated.csv");
const result: Fit = await fit(model, data, { workers: 2 });
check("the fit converged", result.converged);
check("the noise was recovered", Math.abs(result.parameters.noise / truth.noise - 1) < 0.2);

await saveFit(result, "program.json");
const loaded = await loadFit("program.json");
check("the saved fit loads back", loaded.logLikelihood === result.logLikelihood);
const ahead: Float64Array = forecast(loaded, { horizon: 2 }).mean.values;
check("the forecast is finite", ahead.every(Number.isFinite));
const figure: Figure = fittedChart(loaded);
show(loaded, figure);

/** Never called: these lines compile only while the types are real ones, and not `any`. */
export function mistakes(): unknown[] {
  // @ts-expect-error The number of factors is a number.
  const wrongModel = lrsq({ factors: "three" });
  // @ts-expect-error The values of a panel are numbers.
  const wrongValue: string = data.values[0];
  // @ts-expect-error Plotly's types come with the package.
  const wrongLayout: string = figure.layout.showlegend;
  return [wrongModel, wrongValue, wrongLayout];
}
