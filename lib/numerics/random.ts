import { randomPoisson } from "d3-random";
import { InputError } from "../errors.js";

/** A seeded source of random numbers. */
export interface Random {
  /** Uniform, strictly between 0 and 1. */
  uniform(): number;
  /** Standard normal. */
  normal(): number;
  /** Gamma with unit scale. */
  gamma(shape: number): number;
  poisson(mean: number): number;
}

function mix(value: number): number {
  let z = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  z = Math.imul(z ^ (z >>> 15), 0x735a2d97);
  return z ^ (z >>> 15);
}

/** Marsaglia's polar method, which gives two draws for one logarithm. */
function polarNormal(uniform: () => number): () => number {
  const spare = new Float64Array(1).fill(NaN);
  return () => {
    const kept = spare[0];
    spare[0] = NaN;
    if (!Number.isNaN(kept)) return kept;
    for (;;) {
      const first = 2 * uniform() - 1;
      const second = 2 * uniform() - 1;
      const squared = first * first + second * second;
      if (squared > 1) continue;
      const stretch = Math.sqrt((-2 * Math.log(squared)) / squared);
      spare[0] = first * stretch;
      return second * stretch;
    }
  };
}

/** Marsaglia and Tsang (2000), A simple method for generating gamma variables. A shape below 1 is drawn as one more. */
function drawGamma(shape: number, uniform: () => number, normal: () => number): number {
  if (shape < 0) throw new RangeError(`The shape of a gamma distribution cannot be negative, but it is ${shape}.`);
  if (shape === 0) return 0;
  if (shape === 1) return -Math.log1p(-uniform());
  const mode = (shape < 1 ? shape + 1 : shape) - 1 / 3;
  const spread = 1 / (3 * Math.sqrt(mode));
  for (;;) {
    const z = normal();
    const root = 1 + spread * z;
    if (root <= 0) continue;
    const cube = root * (root * root);
    const level = 1 - uniform();
    const outside = level >= 1 - 0.0331 * z * z * z * z;
    if (outside && Math.log(level) >= 0.5 * z * z + mode * (1 - cube + Math.log(cube))) continue;
    return shape < 1 ? mode * cube * uniform() ** (1 / shape) : mode * cube;
  }
}

/**
 * A xoshiro128** generator. Each `stream` of a seed is a separate sequence, so job number `i` of a study draws the
 * same numbers whichever thread runs it.
 *
 * @example createRandom(7).normal()
 */
export function createRandom(seed: number, stream = 0): Random {
  if (!Number.isSafeInteger(seed)) throw new InputError(`The seed must be a whole number, but it is ${seed}.`);
  const state = Int32Array.from([1, 2, 3, 4], (k) =>
    mix(mix(mix(seed + Math.imul(k, 0x9e3779b9)) ^ Math.floor(seed / 2 ** 32)) + mix(stream + k)),
  );
  const uniform = (): number => {
    const scaled = Math.imul(state[1], 5);
    const bits = Math.imul((scaled << 7) | (scaled >>> 25), 9) >>> 0;
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = (state[3] << 11) | (state[3] >>> 21);
    return (bits + 0.5) / 2 ** 32;
  };
  const gammaNormal = polarNormal(uniform);
  const poisson = randomPoisson.source(uniform);
  return {
    uniform,
    normal: polarNormal(uniform),
    gamma: (shape) => drawGamma(shape, uniform, gammaNormal),
    poisson: (mean) => poisson(mean)(),
  };
}
