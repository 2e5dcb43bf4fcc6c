import { directSearch } from "../../numerics/direct-search.js";
import { factorise, withRidge } from "../../numerics/quasi-newton.js";
import { createRandom } from "../../numerics/random.js";
import { evaluate, slopeAt } from "../../numerics/slope.js";
import type { Model } from "../model.js";
import { searchSpace } from "./search-space.js";
import type { Search, SearchSettings } from "./search.js";

const ROUND_TOLERANCE = 0.005;
const MOST_ROUNDS = 25;

/** Finishes without gradients a search that stalled on a cusp or a jump of the likelihood. */
export function polish(model: Model, { data, fixed, seed }: SearchSettings, search: Search): Search {
  const space = searchSpace(model, data, fixed);
  const z = space.fromValues(search.parameters);
  const [index] = space.piecesAt(z);
  const piece = space.piece(index);
  const smooth = searchSpace(model, data, { ...model.smoothing?.[0], ...fixed }).piece(index);
  const centre = evaluate(smooth.objective, z, data.steps.length);
  const slope = slopeAt(smooth.objective, centre, smooth, { steps: z.map(() => 1e-7) });
  const root = factorise(withRidge(slope.curvature(), piece.sizes(z), 10));
  if (!root) return search;
  const found = directSearch(piece.evaluateEach, piece, z, {
    root,
    random: createRandom(seed),
    tolerance: ROUND_TOLERANCE,
    maxRounds: MOST_ROUNDS,
  });
  return { ...search, parameters: space.toValues(found.x), logLikelihood: -found.value, converged: found.converged };
}
