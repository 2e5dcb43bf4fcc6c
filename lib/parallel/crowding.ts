// Whether other programs keep every core busy. Worker threads then gain nothing, and each must compile the hot code anew.

/** Its one entry is 1 while they do. It is shared memory, so that a thread that is computing sees it change. */
let flag: Int32Array | undefined;

export function watchCrowding(shared: Int32Array): void {
  flag = shared;
}

export function isCrowded(): boolean {
  return flag !== undefined && Atomics.load(flag, 0) === 1;
}
