import { rowValues } from "../../data/panel.js";
import type { Specification } from "../../estimation/model.js";
import { bondLoadings, bondPrice } from "../../models/ladq/bonds.js";
import { RISK_NEUTRAL, underMeasure } from "../../models/ladq/coefficients.js";
import { ladqColumns } from "../../models/ladq/index.js";
import { flatten, tabulate } from "../../numerics/matrix.js";
import { quantile } from "../../numerics/statistics.js";
import { FlatVolatility } from "../../pricing/flat-volatility.js";
import { filterDesign } from "./design.js";

/**
 * The same quotes with each cap price restated as a Black volatility, on the curve that the day's quoted bond implies.
 * That adds no information. A price outside its no-arbitrage bounds becomes a missing cell. The cap's noise is
 * converted at the median vega, and leaves out the bond's, so the bond should be nearly exact.
 */
export function restateAsVolatilities({ model, parameters, data }: Specification): Specification {
  const { bondMaturity, cap } = filterDesign;
  const pricing = underMeasure(parameters, RISK_NEUTRAL);
  const { g, f } = bondLoadings(pricing, bondMaturity);
  const days = tabulate(data.steps.length, (t) => {
    const [bond, price] = rowValues(data, t);
    const formula = new FlatVolatility(cap, (maturity) => bondPrice(pricing, maturity, (g - bond) / f), "black");
    const timeValue = price - formula.intrinsic;
    const volatility = timeValue > 0 && timeValue < formula.largestTimeValue ? formula.invert(timeValue) : NaN;
    return { row: [bond, volatility], vega: formula.vega };
  });
  const vegas = days.map(({ vega }) => vega);
  const columns = ladqColumns({ bonds: [bondMaturity], caps: [cap], capQuote: "black" });
  return {
    model,
    parameters: { ...parameters, capNoise: parameters.capNoise / quantile(vegas, 0.5) },
    data: { ...data, columns, values: flatten(days.map(({ row }) => row)) },
  };
}
