import type { StateFunction } from "../../filters/state-space.js";
import { asStrip } from "../../pricing/instruments.js";
import { sumOfSurfaces, type SmoothSurface } from "../../pricing/surface.js";
import { bondLoadings } from "./bonds.js";
import type { LadqParameters } from "./coefficients.js";
import type { QuoteLayout } from "./columns.js";
import { stripSurfaces, type LadqGrid } from "./surfaces.js";
import { volatilitySurface } from "./volatility-surface.js";

/** The quote of each cap in every state. Caps of one strike share a solve: the shorter are the start of the longest. */
export function capSurfaces(
  parameters: LadqParameters,
  { caps, capQuote }: QuoteLayout,
  grid: LadqGrid,
): SmoothSurface[] {
  const longestFirst = caps.map(({ contract }) => contract).sort((a, b) => b.maturity - a.maturity);
  const caplets = new Map<number, SmoothSurface[]>();
  for (const contract of longestFirst) {
    if (!caplets.has(contract.strike)) caplets.set(contract.strike, stripSurfaces(parameters, asStrip(contract), grid));
  }
  return caps.map(({ contract }) => {
    const own = (caplets.get(contract.strike) as SmoothSurface[]).slice(0, asStrip(contract).expiries.length);
    const prices = sumOfSurfaces(own);
    return capQuote === "price" ? prices : volatilitySurface(parameters, contract, prices, capQuote);
  });
}

/**
 * The quotes in a state. A sigma point outside the state space is not moved, which would bias the forecast and put a
 * kink into the likelihood. Bonds follow their formula there, and each cap the tangent of its surface.
 */
export function ladqMeasurement(
  parameters: LadqParameters,
  { bonds, bondQuote, caps }: QuoteLayout,
  surfaces: readonly SmoothSurface[],
): StateFunction {
  const loadings = bonds.map(({ maturity }) => bondLoadings(parameters, maturity));
  const asYields = bondQuote === "yield";
  return (state, out) => {
    for (let k = 0; k < bonds.length; k++) {
      const price = loadings[k].g - loadings[k].f * state[0];
      out[bonds[k].column] = asYields ? -Math.log(price) / bonds[k].maturity : price;
    }
    for (let k = 0; k < caps.length; k++) out[caps[k].column] = surfaces[k].at(state[0], state[1]);
  };
}
