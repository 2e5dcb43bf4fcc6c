export interface Timed<Answer> {
  readonly seconds: number;
  readonly answer: Answer;
}

const BATCHES = 20;
const BATCH_SECONDS = 0.2;

/** The time of one call in the quickest batch, since other work on a machine only ever adds. Peers are timed alike. */
export async function time<Answer>(run: () => Answer | Promise<Answer>): Promise<Timed<Answer>> {
  let answer = await run();
  const times: number[] = [];
  for (let batch = 0; batch < BATCHES; batch++) {
    const began = performance.now();
    let calls = 0;
    for (; calls === 0 || performance.now() - began < 1000 * BATCH_SECONDS; calls++) answer = await run();
    times.push((performance.now() - began) / 1000 / calls);
  }
  return { seconds: Math.min(...times), answer };
}

export function duration(seconds: number): string {
  const [factor, unit] = seconds >= 0.9995 ? [1, "s"] : seconds >= 0.9995e-3 ? [1e3, "ms"] : [1e6, "µs"];
  return `${(seconds * factor).toPrecision(3)} ${unit}`;
}
