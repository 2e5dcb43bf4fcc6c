// How cost grows with the size of a problem, and shrinks with workers.
import { getHeapStatistics } from "node:v8";
import { linspace, logLikelihood, lrCev, quantile, recoveryStudy, type Specification } from "termlab";
import { RECOVERY_DESIGN, TABLE_4_1 } from "termlab/papers/ramnarayan";
import { swapCase, vasicekCase } from "./cases.js";
import { duration, time } from "./timing.js";

/** What is measured, the smaller and the larger case, their ratio, the target, and whether it is met. */
export type GrowthRow = [string, string, string, string, string, boolean];

/** The bytes that one likelihood allocates, buffers included: a bound on what it holds at once. */
function allocated(specification: Specification): number {
  const used = (): number => getHeapStatistics().used_heap_size + process.memoryUsage().arrayBuffers;
  const samples = Array.from({ length: 41 }, () => {
    const before = used();
    logLikelihood(specification);
    return used() - before;
  });
  // A collection during a call makes its sample negative.
  return quantile(
    samples.filter((bytes) => bytes > 0),
    0.5,
  );
}

async function tenfold(label: string, small: Specification, large: Specification, most: number): Promise<GrowthRow> {
  const [a, b] = [(await time(() => logLikelihood(small))).seconds, (await time(() => logLikelihood(large))).seconds];
  return [label, duration(a), duration(b), (b / a).toFixed(2), `≤ ${most}`, b / a <= most];
}

async function twoWorkers(): Promise<GrowthRow> {
  const study = async (workers: number, replications: number): Promise<number> => {
    const began = performance.now();
    await recoveryStudy(lrCev({ factors: 2, payments: 4 }), TABLE_4_1.truth, {
      ...RECOVERY_DESIGN,
      replications,
      workers,
      fit: { starts: 1 },
    });
    return (performance.now() - began) / 1000;
  };
  for (const workers of [1, 2]) await study(workers, 4); // Warms up each thread.
  const [one, two] = [await study(1, 40), await study(2, 40)];
  return [
    "Recovery study: two workers, one",
    duration(two),
    duration(one),
    (one / two).toFixed(2),
    "≥ 1.7",
    one / two >= 1.7,
  ];
}

export async function growth(): Promise<GrowthRow[]> {
  const families = [
    { name: "Kalman", base: vasicekCase(), long: vasicekCase(30_000), wide: vasicekCase(3000, linspace(0.25, 10, 40)) },
    { name: "Unscented", base: swapCase(), long: swapCase(8970), wide: swapCase(897, linspace(0.5, 30, 60)) },
  ];
  const rows: GrowthRow[] = [];
  for (const { name, base, long, wide } of families) {
    rows.push(await tenfold(`${name}: ten times the dates`, base, long, 11));
    const [a, b] = [base, long].map(allocated);
    const kilobytes = (bytes: number): string => `${(bytes / 1000).toFixed(0)} kB`;
    rows.push([
      `${name}: memory, ten times the dates`,
      kilobytes(a),
      kilobytes(b),
      (b / a).toFixed(2),
      "≤ 1.1",
      b / a <= 1.1,
    ]);
    rows.push(await tenfold(`${name}: ten times the maturities`, base, wide, 10));
  }
  return [...rows, await twoWorkers()];
}
