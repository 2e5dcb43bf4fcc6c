import { quantile } from "termlab";

export interface Timed<Answer> {
  readonly seconds: number;
  readonly answer: Answer;
}

const BATCHES = 9;
const BATCH_SECONDS = 0.2;

/** The median time of one call over several batches, after one batch to warm up. The peers are timed in the same way. */
export async function time<Answer>(run: () => Answer | Promise<Answer>): Promise<Timed<Answer>> {
  let answer = await run();
  const times: number[] = [];
  for (let batch = 0; batch <= BATCHES; batch++) {
    const began = performance.now();
    let calls = 0;
    for (; calls === 0 || performance.now() - began < 1000 * BATCH_SECONDS; calls++) answer = await run();
    if (batch > 0) times.push((performance.now() - began) / 1000 / calls);
  }
  return { seconds: quantile(times, 0.5), answer };
}

export function duration(seconds: number): string {
  const [factor, unit] = seconds >= 0.9995 ? [1, "s"] : seconds >= 0.9995e-3 ? [1e3, "ms"] : [1e6, "µs"];
  return `${(seconds * factor).toPrecision(3)} ${unit}`;
}
