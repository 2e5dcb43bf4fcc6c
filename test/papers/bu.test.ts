import { expect, test } from "vitest";
import { cirCev, fit, fitTimeVaryingCev, ouCev, select } from "../../lib/browser.js";
import { readRates } from "../../lib/files/index.js";
import { fitConstantModels, scoreFits, scoreTheory, TABLE_3, TABLE_4, until2007 } from "../../lib/papers/bu/index.js";
import { standIns } from "../../lib/papers/bu/stand-ins.js";
import { createScorecard } from "../../lib/report/scorecard.js";
import { marketTest } from "../support/market.js";

const newCard = () => createScorecard("Bu", () => undefined);

for (const period of ["monthly", "weekly"] as const) {
  const name = `Eurodollar ${period}` as const;
  marketTest(`Tables 3 and 4, ${name}, without starting values`, [`eurodollar-1m-${period}`], async (path) => {
    const [data, card] = [until2007(await readRates(path)), newCard()];
    const moving = {
      "TV-OU-CEV": await fitTimeVaryingCev(data, { base: "ou" }),
      "TV-CIR-CEV": await fitTimeVaryingCev(data, { base: "cir" }),
    };
    scoreFits(card, await fitConstantModels(data), TABLE_3[name], { item: "Table 3", tolerance: 0.02 });
    scoreFits(card, moving, TABLE_4[name], { item: "Table 4", tolerance: 0.1 });
    expect(card.entries.map(({ status }) => status)).toEqual(Array(11).fill("reproduced"));
  });
}

marketTest(
  "daily rates near zero reach their optimum, on either side of 1",
  ["eurodollar-1m-daily", "gbp-libor-1m-daily"],
  async (...paths) => {
    const sides = [];
    for (const path of paths) {
      const data = select(await readRates(path), { from: "2009-01-01", to: "2016-12-31" });
      for (const model of [ouCev(), cirCev()]) {
        const { converged, logLikelihood, parameters } = await fit(model, data);
        expect(converged).toBe(true);
        for (const gamma of [0.5, 0.99, 1.01, 1.5, parameters.gamma - 0.005, parameters.gamma + 0.005])
          expect((await fit(model, data, { fixed: { gamma } })).logLikelihood).toBeLessThan(logLikelihood);
        sides.push(Math.sign(parameters.gamma - 1));
      }
    }
    expect(new Set(sides).size).toBe(2);
  },
);

test("the paper's three slips in theory are each confirmed by a second route", () => {
  const card = newCard();
  scoreTheory(card);
  expect(card.entries.map(({ status }) => status)).toEqual(["reproduced", "paper-error", "paper-error", "paper-error"]);
});

test("the stand-ins have the calendars of the real series", () => {
  const found = Object.values(standIns).map((standIn) => standIn.simulate());
  expect(found.map(({ columns, frequency, dates }) => [columns[0].name, frequency, dates![0], dates!.at(-1)])).toEqual([
    ["DED1", "daily", "1971-01-04", "2016-10-07"],
    ["WED1", "weekly", "1971-01-08", "2016-10-07"],
    ["MED1", "monthly", "1971-01-01", "2016-09-01"],
    ["GBP1MTD156N", "daily", "1986-01-02", "2017-01-06"],
  ]);
});
