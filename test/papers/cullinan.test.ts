import { expect, it } from "vitest";
import { columnValues } from "../../lib/data/panel.js";
import {
  eulerPuts,
  evenGridPut,
  riskNeutral,
  stabilityLimit,
  today,
  track,
  trackingStudy,
} from "../../lib/papers/cullinan/index.js";
import { expectClose, reference } from "../support/check.js";

const { parameters, bondPuts } = reference("ladq");
const noise = { bondNoise: 5e-4, capNoise: 5e-4 };

it("simulates the reference puts by the paper's Euler scheme", () => {
  expect(riskNeutral).toEqual(parameters);
  const puts = bondPuts.slice(0, 5);
  const [correlations, strikes] = ["rho", "strike"].map((name) => puts.map((put: any) => put[name]));
  const estimates = eulerPuts(riskNeutral, today, { correlations, strikes, paths: 20_000 });
  puts.forEach(({ price }: any, k: number) =>
    expectClose(estimates[k][k].mean, price, 0, 3 * estimates[k][k].standardError),
  );
});

it("finds that shorter steps carry the paper's scheme to higher correlations", () => {
  const grid = { scheme: "peaceman-rachford", rPoints: 101, uPoints: 101, steps: 120 } as const;
  expectClose(evenGridPut(riskNeutral, grid), bondPuts[0].price, 0.01);
  expect(stabilityLimit(riskNeutral, grid)).toBeLessThan(0.9);
  expect(stabilityLimit(riskNeutral, { ...grid, steps: 240 })).toBe(0.99);
});

it("tracks u from implied volatilities with a correlation above 0.98 in every sample, and worse from prices", () => {
  const [volatilities, prices] = (["black", "price"] as const).map((capQuote) =>
    trackingStudy({ capQuote, ...noise }, 10),
  );
  expect(volatilities.lowestUCorrelation).toBeGreaterThan(0.98);
  expect(prices.uRmse).toBeGreaterThan(5 * volatilities.uRmse);
});

it("learns nothing of u from a bond when the shocks are independent", () => {
  const { filtered } = track({ capQuote: "none", ...noise, parameters: { rho: 0 } });
  const prior = Array.from({ length: 301 }, (_, t) => 1.3 + (0.7 - 1.3) * Math.exp((-1.5 * (t + 1)) / 252));
  expectClose(columnValues(filtered.mean, "u"), prior, 1e-10);
});

it("restates noiseless prices as the volatilities that the model quotes", () => {
  const exact = { bondNoise: 1e-9, capNoise: 1e-9 };
  const [restated, quoted] = (["restated", "black"] as const).map((capQuote) => track({ capQuote, ...exact }).data);
  expect(restated.columns).toEqual(quoted.columns);
  expectClose(restated.values, quoted.values, 0, 1e-4);
});

it.each(["black", "restated", "none"] as const)(
  "a study of %s quotes has the errors of its single runs",
  (capQuote) => {
    const setup = { capQuote, bondNoise: 1e-5, capNoise: 2e-3 };
    const errors = [1, 2].map((seed) => track(setup, seed).uRmse);
    expect(trackingStudy(setup, 2).uRmse).toBeCloseTo((errors[0] + errors[1]) / 2, 9);
  },
);
