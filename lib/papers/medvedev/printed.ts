import { affine, type Affine } from "../../models/affine/formulas.js";
import { addScaled, apply, congruence, transpose } from "../../numerics/matrix.js";

/**
 * The model of equations (15) to (18), which take the short rate to be the sum of all factors.
 *
 * @example withPrintedPhi(bdfs().at(publishedEstimates.bdfs)).zeroYield([0.14, 0.14, 0.000156], 1)
 */
export function withPrintedPhi({ coefficients }: Affine): Affine {
  return affine({ ...coefficients, phi: coefficients.phi.map(() => 1) });
}

/**
 * The standard deviation of the Brown-Schaefer error by equation (14), which leaves out how convexity varies with
 * the factors.
 *
 * @example printedErrorDeviation(chen().at(publishedEstimates.chen), 15, 25)
 */
export function printedErrorDeviation(model: Affine, short: number, long: number): number {
  const [near, far] = model.loadings([short, long]).B;
  const exposure = apply(transpose(model.coefficients.K), addScaled(far, -1, near));
  return Math.sqrt(congruence([exposure], model.stateMoments().covariance)[0][0]);
}
