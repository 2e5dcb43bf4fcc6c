import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { Timed } from "./timing.js";

export interface PeerResult extends Timed<number> {
  /** Its name and version. */
  readonly peer: string;
  readonly remark?: string;
}

/** Debian installs its packages for /usr/bin/python3, which need not be the first on the path. */
const PYTHONS = process.env.PYTHON ? [process.env.PYTHON] : ["/usr/bin/python3", "python3"];

/** Runs `bench/peers/<script>.py` on an input. Undefined if no Python has the module that it needs. */
export function runPeer(script: string, module: string, input: object): PeerResult | undefined {
  const python = PYTHONS.find((candidate) => spawnSync(candidate, ["-c", `import ${module}`]).status === 0);
  if (!python) return undefined;
  const path = fileURLToPath(new URL(`../bench/peers/${script}.py`, import.meta.url));
  // Matrices this small only lose by threads.
  const env = { ...process.env, OPENBLAS_NUM_THREADS: "1", OMP_NUM_THREADS: "1" };
  const { status, stdout, stderr } = spawnSync(python, ["-B", path], {
    input: JSON.stringify(input),
    encoding: "utf8",
    env,
  });
  if (status !== 0) throw new Error(`The peer ${script} failed:\n${stderr}`);
  return JSON.parse(stdout) as PeerResult;
}
