import { expect, test } from "vitest";
import { createPanel, createRandom, vasicek } from "../../../lib/index.js";
import { tabulate } from "../../../lib/numerics/matrix.js";

test("a guess does not depend on the panel that was guessed before it", () => {
  const random = createRandom(1);
  const values = tabulate(32, () => [1, 5].map(() => Math.round(40 + 20 * random.uniform()) / 1024));
  // The same sum of quotes, and the same sum weighted by position.
  const bent = values.map((row, t) => row.map((quote) => quote + ([1, -2, 1][t] ?? 0) / 128));
  const guessOn = (rows) =>
    vasicek({ factors: 1 }).guess(createPanel({ columns: [1, 5], dt: 1 / 12, values: rows }), {
      index: 0,
      random: createRandom(1),
      fixed: {},
    });
  const alone = guessOn(bent);
  guessOn(values.slice(1));
  expect(guessOn(values)).not.toEqual(alone);
  expect(guessOn(bent)).toEqual(alone);
});
