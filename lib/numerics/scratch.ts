const BLOCK = 8192;
let [block, used] = [new ArrayBuffer(8 * BLOCK), 0];

/**
 * A list of zeros that will not be kept long or sent to another thread. Short ones are cut from a shared block, since a
 * search makes thousands, and a buffer of its own costs each more than the work done on it.
 */
export function scratch(length: number): Float64Array {
  if (length > BLOCK / 8) return new Float64Array(length);
  if (used + length > BLOCK) [block, used] = [new ArrayBuffer(8 * BLOCK), 0];
  return new Float64Array(block, 8 * ((used += length) - length), length);
}

export function scratchCopy(list: ArrayLike<number>): Float64Array {
  const copy = scratch(list.length);
  for (let i = 0; i < copy.length; i++) copy[i] = list[i];
  return copy;
}
