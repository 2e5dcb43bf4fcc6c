import type { AffineMap } from "../../filters/state-space.js";
import { cholesky, solveLower, solveUpper } from "../../numerics/cholesky.js";
import { flatten, type Matrix, type Vector } from "../../numerics/matrix.js";

/** The half-space `offset + weightsᵀZ ≥ 0`. */
export interface Wall {
  readonly offset: number;
  readonly weights: Vector;
}

/** Moving a factor costs this share of its own effect on the yields extra, so that no move is free. */
const RIDGE = 1e-6;

/** The row-major `S` whose `xᵀ S x` is the squared change of the yields when the state moves by `x`. */
function yieldMetric(loadings: Matrix, n: number): Float64Array {
  const S = new Float64Array(n * n);
  for (const row of loadings) for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) S[i * n + j] += row[i] * row[j];
  for (let i = 0; i < n; i++) S[i * n + i] = S[i * n + i] * (1 + RIDGE) || 1;
  return S;
}

/** Overwrites each row `b` of `rows` with `S⁻¹ b`, where `S` is positive definite and `n × n`. */
function solveRows(S: Float64Array, n: number, rows: Float64Array): Float64Array {
  const [L, row] = [new Float64Array(n * n), new Float64Array(n)];
  cholesky(S, n, L);
  for (let at = 0; at < rows.length; at += n) {
    for (let i = 0; i < n; i++) row[i] = rows[at + i];
    solveLower(L, n, row);
    solveUpper(L, n, row);
    for (let i = 0; i < n; i++) rows[at + i] = row[i];
  }
  return rows;
}

/** `start` plus row `a` of the row-major `rows` times `x`. */
function rowTimes(start: number, rows: Float64Array, a: number, x: Float64Array): number {
  let total = start;
  for (let i = 0; i < x.length; i++) total += rows[a * x.length + i] * x[i];
  return total;
}

/** The nearest point within walls, as a complementarity problem. A set of binding walls is a set of bits. */
class Projection {
  private readonly offsets: Float64Array;
  private readonly normals: Float64Array;
  /** How a unit force from each wall moves the state, and what that does to the level at each wall. */
  private readonly pushes: Float64Array;
  private readonly effects: Float64Array;
  private readonly levels: Float64Array;
  private readonly forces: Float64Array;
  private readonly responses: (Float64Array | undefined)[] = [];

  constructor(walls: readonly Wall[], loadings: Matrix) {
    const [m, n] = [walls.length, loadings[0].length];
    this.offsets = new Float64Array(walls.map(({ offset }) => offset));
    this.normals = flatten(walls.map(({ weights }) => weights));
    this.pushes = solveRows(yieldMetric(loadings, n), n, this.normals.slice());
    this.effects = new Float64Array(m * m);
    for (let a = 0; a < m; a++) {
      for (let b = 0; b < m; b++)
        for (let i = 0; i < n; i++) this.effects[a * m + b] += this.normals[a * n + i] * this.pushes[b * n + i];
    }
    this.levels = new Float64Array(m);
    this.forces = new Float64Array(m);
  }

  /** The matrix that turns the levels into the forces that hold the binding walls at zero. */
  private response(binding: number): Float64Array {
    const m = this.levels.length;
    const [system, targets] = [new Float64Array(m * m), new Float64Array(m * m)];
    for (let a = 0; a < m; a++) {
      if ((binding >> a) & 1) {
        targets[a * m + a] = -1;
        for (let b = 0; b < m; b++) if ((binding >> b) & 1) system[a * m + b] = this.effects[a * m + b];
      } else system[a * m + a] = 1;
    }
    return solveRows(system, m, targets);
  }

  /** Finds the forces, and then the first wall that pulls though it binds, or is crossed though it does not. */
  private firstWrong(binding: number): number {
    const { levels, forces, effects } = this;
    const response = (this.responses[binding] ??= this.response(binding));
    for (let a = 0; a < forces.length; a++) forces[a] = rowTimes(0, response, a, levels);
    for (let a = 0; a < forces.length; a++)
      if (((binding >> a) & 1 ? forces[a] : rowTimes(levels[a], effects, a, forces)) < 0) return a;
    return -1;
  }

  apply(state: Float64Array): void {
    const { offsets, normals, pushes, levels, forces } = this;
    const m = levels.length;
    const n = state.length;
    let binding = 0;
    for (let a = 0; a < m; a++) if ((levels[a] = rowTimes(offsets[a], normals, a, state)) < 0) binding |= 1 << a;
    if (binding === 0) {
      forces.fill(0);
      return;
    }
    // Murty's rule changes the first wall that is wrong. Rounding aside, it visits no set twice.
    for (let tries = 1 << m; tries > 0; tries--) {
      const wrong = this.firstWrong(binding);
      if (wrong < 0) break;
      binding ^= 1 << wrong;
    }
    for (let a = 0; a < m; a++) for (let i = 0; i < n; i++) state[i] += forces[a] * pushes[a * n + i];
    // A binding wall is now met up to rounding, which could leave it just crossed.
    for (let a = 0; a < m; a++) {
      if (((binding >> a) & 1) === 0) continue;
      const level = rowTimes(offsets[a], normals, a, state);
      let size = 0;
      for (let i = 0; i < n; i++) size += normals[a * n + i] * normals[a * n + i];
      for (let i = 0; i < n; i++) state[i] -= (level * normals[a * n + i]) / size;
    }
  }

  /** After `apply`, eases the state off each wall that it only just met or missed. That turns a corner into a softplus. */
  soften(state: Float64Array, blur: number): void {
    const { offsets, normals, pushes, effects, forces } = this;
    const m = offsets.length;
    const n = state.length;
    for (let a = 0; a < m; a++) {
      const effect = effects[a * m + a];
      const width = blur * Math.sqrt(effect);
      const distance = Math.abs(rowTimes(offsets[a], normals, a, state) + forces[a] * effect) / width;
      if (!(distance < 30)) continue;
      const force = (width * Math.log1p(Math.exp(-distance))) / effect;
      for (let i = 0; i < n; i++) state[i] += force * pushes[a * n + i];
    }
  }
}

/**
 * Moves a state to the point within the walls whose yields are nearest its own. Cutting a negative factor off at zero
 * would instead leave the others compensating for a value that is gone, and the filtered curve far from the quotes.
 * A `blur` above zero rounds off the kinks that this puts in a likelihood, over about that change in the yields.
 */
export function confinement(walls: readonly Wall[], { matrix }: AffineMap, blur = 0): (state: Float64Array) => void {
  const projection = new Projection(walls, matrix);
  return (state) => {
    projection.apply(state);
    if (blur > 0) projection.soften(state, blur);
  };
}
