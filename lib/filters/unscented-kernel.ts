import { flatten } from "../numerics/matrix.js";
import { LOG_TWO_PI } from "../numerics/normal.js";
import { ratioOf, type AffineRatio } from "./affine-ratio.js";
import { each, eachLower, kernelCache, symmetric, total } from "./kernel-source.js";
import { sigmaWeights } from "./sigma-points.js";
import {
  asFunction,
  byStep,
  type InitialState,
  type Observations,
  type StateFunction,
  type StateSpace,
} from "./state-space.js";

/** A transition in the form that a kernel reads. */
interface Step {
  readonly intercept: Float64Array;
  readonly matrix: Float64Array;
  readonly move: StateFunction | null;
  readonly shock: Float64Array;
  readonly fillShock: StateFunction | null;
}

type Kernel = (
  start: InitialState,
  data: Observations,
  stepOver: (dt: number) => Step,
  measure: StateFunction | AffineRatio,
  noise: Float64Array,
  confine: StateSpace["confine"],
  terms: Float64Array | undefined,
) => number;

/** Beyond these sizes the straight-line code is too long for the engine to optimise. */
const [MOST_STATES, MOST_QUOTES] = [5, 12];

/** Calls `map` at each sigma point. Output `a` of point `p` is `d<p>_<a>`. */
function callSource(n: number, width: number, map: string, out: string): string {
  const { spread } = sigmaWeights(n);
  const offset = (p: number, i: number): string => {
    const axis = (p - 1) >> 1;
    return p === 0 || i < axis ? "" : ` ${p % 2 === 1 ? "+" : "-"} ${spread} * L${i}_${axis}`;
  };
  return each(
    2 * n + 1,
    (p) => `
    ${each(n, (i) => `point[${i}] = x${i}${offset(p, i)};`)}
    ${map}(point, ${out});
    ${each(width, (a) => `let d${p}_${a} = ${out}[${a}];`)}`,
  );
}

/** The same outputs for an `AffineRatio`, whose two parts move by equal and opposite amounts at a pair of points. */
function ratioSource(n: number, width: number): string {
  const part = (name: string, a: number): string => `
    ${each(n, (i) => `const ${name}Slope${a}_${i} = ${name}[${a * (n + 1) + i + 1}];`)}
    const ${name}${a} = ${name}[${a * (n + 1)}] + ${total(n, (i) => `${name}Slope${a}_${i} * x${i}`)};
    ${each(n, (j) => `const ${name}${a}_${j} = ${total(n - j, (k) => `${name}Slope${a}_${j + k} * R${j + k}_${j}`)};`)}`;
  const at = (a: number, j: number, sign: string): string =>
    `(above${a} ${sign} above${a}_${j}) / (below${a} ${sign} below${a}_${j})`;
  return `
    ${eachLower(n, (i, j) => `const R${i}_${j} = ${sigmaWeights(n).spread} * L${i}_${j};`)}
    ${each(
      width,
      (a) => `
      ${part("above", a)} ${part("below", a)}
      let d0_${a} = above${a} / below${a};
      ${each(n, (j) => `let d${2 * j + 1}_${a} = ${at(a, j, "+")}, d${2 * j + 2}_${a} = ${at(a, j, "-")};`)}`,
    )}`;
}

/** Factorises `P` into `L`, finds the `outputs` at the sigma points, and centres them on their means `y<a>`. */
function transformSource(n: number, width: number, outputs: string): string {
  const { outer, centreForMean } = sigmaWeights(n);
  return `
    ${eachLower(n, (i, j) => {
      const rest = `P${i}_${j} - ${total(j, (k) => `L${i}_${k} * L${j}_${k}`)}`;
      return `const L${i}_${j} = ${i === j ? `Math.sqrt(${rest})` : `(${rest}) / L${j}_${j}`};`;
    })}
    if (!(L${n - 1}_${n - 1} > 0)) return NaN;
    ${outputs}
    ${each(
      width,
      (a) => `
      const y${a} = ${centreForMean} * d0_${a} + ${outer} * ${total(2 * n, (p) => `d${p + 1}_${a}`)};
      ${each(2 * n + 1, (p) => `d${p}_${a} -= y${a};`)}`,
    )}`;
}

function outputCovariance(n: number, a: number, b: number): string {
  const { outer, centreForCovariance } = sigmaWeights(n);
  return `${centreForCovariance} * d0_${a} * d0_${b} + ${outer} * ${total(2 * n, (p) => `d${p + 1}_${a} * d${p + 1}_${b}`)}`;
}

function predictSource(n: number, affine: boolean): string {
  const move = affine
    ? `const F = step.matrix;
      ${each(n, (i) => `const y${i} = step.intercept[${i}] + ${total(n, (k) => `F[${i * n + k}] * x${k}`)};`)}
      ${each(n, (i) => each(n, (j) => `const G${i}_${j} = ${total(n, (k) => `F[${i * n + k}] * ${symmetric("P", k, j)}`)};`))}`
    : transformSource(n, n, callSource(n, n, "step.move", "moved"));
  const spread = (i: number, j: number): string =>
    affine ? total(n, (k) => `G${i}_${k} * F[${j * n + k}]`) : outputCovariance(n, i, j);
  return `
    if (steps[t] !== dt) {
      step = stepOver((dt = steps[t]));
      if ((step.move === null) !== ${affine}) return NaN;
    }
    const shock = step.shock;
    if (step.fillShock !== null) {
      ${each(n, (i) => `point[${i}] = x${i};`)}
      step.fillShock(point, shock);
    }
    ${move}
    ${each(n, (i) => `x${i} = y${i};`)}
    ${eachLower(n, (i, j) => `P${i}_${j} = ${spread(i, j)} + shock[${i * n + j}];`)}`;
}

/** Eliminates one quote at a time (`V = U D Uᵀ`). A missing quote gets weight 0, which removes it exactly. */
function conditionSource(n: number, m: number, ratio: boolean): string {
  const { spread, outer } = sigmaWeights(n);
  const cross = (i: number, a: number): string =>
    `${outer * spread} * ${total(i + 1, (j) => `L${i}_${j} * (d${2 * j + 1}_${a} - d${2 * j + 2}_${a})`)}`;
  return `
    ${transformSource(n, m, ratio ? ratioSource(n, m) : callSource(n, m, "measure", "quotes"))}
    let determinant = 1, squares = 0;
    ${each(
      m,
      (a) => `
      ${each(
        a + 1,
        (b) => `
        const V${a}_${b} = ${outputCovariance(n, a, b)} - ${total(b, (k) => `V${a}_${k} * U${b}_${k}`)};
        ${b < a ? `const U${a}_${b} = V${a}_${b} * w${b};` : ""}`,
      )}
      let w${a} = 0, e${a} = 0;
      const quote${a} = values[${m} * t + ${a}];
      if (quote${a} === quote${a}) {
        const pivot = V${a}_${a} + noise[${a}];
        if (!(pivot > 0)) return NaN;
        w${a} = 1 / pivot;
        e${a} = quote${a} - y${a} - ${total(a, (k) => `U${a}_${k} * e${k}`)};
        determinant *= pivot;
        squares += e${a} * e${a} * w${a} + ${LOG_TWO_PI};
      }
      ${each(
        n,
        (i) => `
        const C${i}_${a} = ${cross(i, a)} - ${total(a, (k) => `U${a}_${k} * C${i}_${k}`)};
        const K${i}_${a} = C${i}_${a} * w${a};
        x${i} += K${i}_${a} * e${a};`,
      )}
      ${eachLower(n, (i, j) => `P${i}_${j} -= K${i}_${a} * C${j}_${a};`)}`,
    )}
    const term = -0.5 * (Math.log(determinant) + squares);`;
}

function kernelSource(n: number, m: number, affine: boolean, ratio: boolean): string {
  return `
    ${ratio ? "const above = measure.numerator, below = measure.denominator;" : ""}
    const { values, steps } = data;
    const first = start.at === "first-row" ? 1 : 0;
    const point = new Float64Array(${n}), moved = new Float64Array(${n}), quotes = new Float64Array(${m});
    ${each(n, (i) => `let x${i} = +start.mean[${i}];`)}
    ${eachLower(n, (i, j) => `let P${i}_${j} = +start.covariance[${i}][${j}];`)}
    let logLikelihood = 0, dt = NaN, step = null;
    for (let t = 0; t < steps.length; t++) {
      if (t >= first) { ${predictSource(n, affine)} }
      ${conditionSource(n, m, ratio)}
      logLikelihood += term;
      if (terms !== undefined) terms[t] = term;
      if (confine !== undefined) {
        ${each(n, (i) => `point[${i}] = x${i};`)}
        confine(point);
        ${each(n, (i) => `x${i} = point[${i}];`)}
      }
    }
    return logLikelihood;`;
}

const compiled = kernelCache<Kernel>("start, data, stepOver, measure, noise, confine, terms");

/**
 * The unscented log-likelihood from code written out for this size of model. It handles the regular case only:
 * a result that is not finite means that the general filter must decide, and repair covariances if need be.
 */
export function specialisedUnscentedLikelihood(
  system: StateSpace,
  start: InitialState,
  data: Observations,
  terms?: Float64Array,
): number {
  const [n, m] = [start.mean.length, system.noiseVariances.length];
  if (start.diffuse || n > MOST_STATES || m > MOST_QUOTES || m * data.steps.length !== data.values.length) return NaN;
  const stepOver = byStep((dt): Step => {
    const { mean, covariance } = system.transition(dt);
    return {
      intercept: Float64Array.from(typeof mean === "function" ? [] : mean.intercept),
      matrix: flatten(typeof mean === "function" ? [] : mean.matrix),
      move: typeof mean === "function" ? mean : null,
      shock: typeof covariance === "function" ? new Float64Array(n * n) : flatten(covariance),
      fillShock: typeof covariance === "function" ? covariance : null,
    };
  });
  const affine = stepOver(data.steps[0]).move === null;
  const measure = asFunction(system.measurement);
  const ratio = ratioOf(measure);
  const kernel = compiled(`${n} ${m} ${affine} ${!ratio}`, () => kernelSource(n, m, affine, ratio !== undefined));
  const noise = Float64Array.from(system.noiseVariances);
  return kernel?.(start, data, stepOver, ratio ?? measure, noise, system.confine, terms) ?? NaN;
}
