import { expect, it } from "vitest";
import { quotesAt } from "../../../lib/filters/state-space.js";
import { atTheMoneyCapStrike, createRandom, ladq, ladqColumns, ladqPricer } from "../../../lib/index.js";
import { realWorld, riskNeutral } from "../../../lib/papers/cullinan/design.js";

/** Like the estimates on dollar caps: u reverts slowly, to a level far above where it is. */
const SLOW = { lambda1: 0.03, lambda2: 0.52, rBar: 0.5, kappa: 0.2, theta: 2.8, sigma: 1.05, rho: 0.2 };

function filterVolatility(parameters, maturity, capQuote, r, u) {
  const columns = ladqColumns({ atTheMoneyCaps: [maturity], capQuote });
  return quotesAt(ladq().system({ ...parameters, ...realWorld, capNoise: 1e-4 }, columns), [r, u])[0];
}

/** The larger error of the two conventions in bp, against the pricer, which solves another equation by other code. */
function error(parameters, maturity, r, u, grid) {
  const pricer = ladqPricer(parameters, grid);
  const cap = { kind: "cap", maturity, strike: atTheMoneyCapStrike({ maturity }, pricer.curve(r)) } as const;
  const [normal, black] = (["bachelier", "black"] as const).map((quote) =>
    Math.abs(filterVolatility(parameters, maturity, quote, r, u) - pricer.impliedVolatility(cap, { r, u }, quote)),
  );
  return 1e4 * Math.max(normal, black * cap.strike);
}

it.each([
  [riskNeutral, 1, 0.003, 1.5],
  [riskNeutral, 2, 0.003, 0.5],
  [riskNeutral, 10, 0, 3],
  [SLOW, 1, 0.053, 0.03],
  [SLOW, 5, 0.001, 1.5],
])("is within 0.2 bp of the default pricer at the edges of the data: case %#", (parameters, maturity, r, u) => {
  expect(error(parameters, maturity, r, u, {})).toBeLessThan(0.2);
});

it("is within 0.2 bp of a fine solve at random parameters and states", () => {
  const random = createRandom(1);
  const between = (low, high) => low * (high / low) ** random.uniform();
  for (const maturity of [1, 1, 2, 3, 4, 5, 7, 10]) {
    const [lambda1, rBar, kappa] = [between(0.015, 0.07), between(0.12, 0.5), between(0.15, 2.5)];
    const [theta, u] = [between(0.15, 0.9), between(0.05, 1)].map((relative) => relative / (rBar - lambda1));
    const [sigma, rho] = [between(0.3, 0.99) * Math.sqrt(2 * kappa * theta), 1.6 * random.uniform() - 0.8];
    const parameters = { lambda1, lambda2: rBar + between(0.02, 0.5), rBar, kappa, theta, sigma, rho };
    const r = between(0.002, 0.09);
    const found = error(parameters, maturity, r, u, { rPoints: 361, uPoints: 61, steps: 70 });
    expect(found, JSON.stringify({ parameters, maturity, r, u })).toBeLessThan(0.2);
  }
});

it("gives a volatility for a sigma point outside the state space", () => {
  for (const [r, u] of [
    [-0.05, 1],
    [0.3, 1],
    [0.03, -0.1],
    [0.03, 100],
  ])
    expect(Number.isFinite(filterVolatility(riskNeutral, 2, "bachelier", r, u))).toBe(true);
});
