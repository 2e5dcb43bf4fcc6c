import { test } from "vitest";
import { locateMarketData } from "../../lib/files/catalogue.js";

/** A test that needs catalogued data sets, whose paths it is given. Without them it is skipped, and says so. */
export function marketTest(name: string, ids: string[], run: (...paths: string[]) => unknown) {
  test(name, async ({ skip }) => {
    const paths = ids.map((id) => locateMarketData(id));
    const absent = ids.filter((_, i) => !paths[i]).join(", ");
    if (absent) {
      process.stderr.write(`SKIPPED, market data absent (${absent}): ${name}\n`);
      skip();
    }
    await run(...(paths as string[]));
  });
}
