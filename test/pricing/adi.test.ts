import { describe, expect, it } from "vitest";
import { linspace, normalCdf } from "../../lib/numerics/index.js";
import { hestonCall } from "../../lib/papers/cullinan/index.js";
import { solveAdi, stretchedGrid, type AdiProblem } from "../../lib/pricing/index.js";
import { expectClose } from "../support/check.js";

const market = { spot: 100, strike: 100, expiry: 1, rate: 0.025, variance: 0.04, kappa: 1.5, theta: 0.04, sigma: 0.3 };

function heston(rho: number, points = 100): AdiProblem {
  return {
    diffusion: {
      driftX: (s) => 0.025 * s,
      driftY: (_, v) => 1.5 * (0.04 - v),
      volatilityX: (s, v) => s * Math.sqrt(v),
      volatilityY: (_, v) => 0.3 * Math.sqrt(v),
      correlation: rho,
      discountRate: () => 0.025,
    },
    x: stretchedGrid({ from: 0, to: 800, points, centre: 100, width: 20 }),
    y: stretchedGrid({ from: 0, to: 1, points: points / 2, centre: 0, width: 0.02 }),
    payoff: (s) => Math.max(s - 100, 0),
    kink: 100,
    expiries: [1],
  };
}

/** Two correlated Brownian motions of unit volatility. */
const brownian = (correlation: number) => ({
  driftX: () => 0,
  driftY: () => 0,
  volatilityX: () => 1,
  volatilityY: () => 1,
  correlation,
  discountRate: () => 0,
});

describe("solveAdi on Heston's model", () => {
  it("has a Fourier formula to check against, which agrees with QuantLib's AnalyticHestonEngine", () => {
    expectClose(hestonCall({ ...market, rho: -0.9 }), 8.89486936005396, 1e-9);
  });

  it.each([-0.9, 0, 0.6])("prices calls at a correlation of %f, at each expiry of one solve", (rho) => {
    const expiries = [0.25, 1];
    const surfaces = solveAdi({ ...heston(rho, 200), expiries });
    for (const spot of [90, 100, 115]) {
      const found = surfaces.map((surface) => surface.at(spot, 0.04));
      expectClose(
        found,
        expiries.map((expiry) => hestonCall({ ...market, rho, spot, expiry })),
        0,
        2e-3,
      );
    }
  });

  it("converges at second order", () => {
    const exact = hestonCall({ ...market, rho: -0.9 });
    const errors = [50, 100, 200].map((n) => solveAdi(heston(-0.9, n), { steps: n / 2 })[0].at(100, 0.04) - exact);
    expectClose([Math.log2(errors[0] / errors[1]), Math.log2(errors[1] / errors[2])], [2, 2], 0, 0.25);
  });

  it.each([
    ["hundsdorfer-verwer", -0.5, 2],
    ["peaceman-rachford", 0, 2],
    ["peaceman-rachford", -0.5, 1],
  ] as const)("%s at a correlation of %f is of order %i in time", (scheme, rho, order) => {
    const [a, b, c] = [200, 400, 800].map((steps) => solveAdi(heston(rho, 30), { scheme, steps })[0].at(100, 0.04));
    expectClose(Math.log2((a - b) / (b - c)), order, 0, 0.2);
  });

  it("stays stable at full correlation and long steps, where Peaceman-Rachford does not", () => {
    const exact = hestonCall({ ...market, rho: -1 });
    expectClose(solveAdi(heston(-1), { steps: 20 })[0].at(100, 0.04), exact, 2e-3);
    const [unstable] = solveAdi(heston(-1), { steps: 20, scheme: "peaceman-rachford" });
    expect(Math.max(...unstable.values)).toBeGreaterThan(10 * 700); // The largest payoff is 700.
  });

  it("damps the ripples that the kink leaves", () => {
    const leastGamma = (damping: boolean) => {
      const [call] = solveAdi(heston(0), { scheme: "peaceman-rachford", steps: 8, damping });
      return Math.min(
        ...linspace(90, 110, 41).map((s) => call.at(s - 0.5, 0.04) - 2 * call.at(s, 0.04) + call.at(s + 0.5, 0.04)),
      );
    };
    expect(leastGamma(false)).toBeLessThan(0);
    expect(leastGamma(true)).toBeGreaterThan(0);
  });
});

describe("solveAdi on Brownian motion", () => {
  const line = linspace(-6, 6, 81);

  it("finds the covariance from the payoff xy", () => {
    const [surface] = solveAdi({
      diffusion: brownian(0.7),
      x: line,
      y: line,
      payoff: (x, y) => x * y,
      expiries: [0.5],
    });
    expectClose(surface.at(0.3, -1), -0.3 + 0.7 * 0.5, 0, 1e-8);
  });

  it.each([0, 0.04, 0.11])("prices a digital whose jump at %f falls anywhere in a cell", (kink) => {
    const payoff = (x: number) => Number(x > kink);
    const [surface] = solveAdi({ diffusion: brownian(0), x: line, y: [-1, 0, 1], payoff, kink, expiries: [1] });
    expectClose(surface.at(0.5, 0), normalCdf(0.5 - kink), 0, 5e-4);
  });

  it.each(["lowerX", "upperX", "lowerY", "upperY"] as const)(
    "holds %s fixed, as the reflection principle needs",
    (edge) => {
      const [side, across] = [edge.startsWith("lower") ? 1 : -1, edge.endsWith("X")];
      const nodes = side > 0 ? linspace(0, 6, 121) : linspace(-6, 0, 121);
      const [x, y] = across ? [nodes, [-1, 0, 1]] : [[-1, 0, 1], nodes];
      const payoff = (a: number, b: number) => Number((across ? a : b) !== 0);
      const [survival] = solveAdi({ diffusion: brownian(0), x, y, payoff, expiries: [1], fixedEdges: [edge] });
      expectClose(across ? survival.at(side, 0) : survival.at(0, side), 2 * normalCdf(1) - 1, 0, 2e-4);
    },
  );
});

describe("solves that share memory", () => {
  const price = () => solveAdi(heston(-0.5, 30), { steps: 10 })[0];

  it("leave no trace in each other, even after an overflow or from inside a payoff", () => {
    const first = price();
    const before = Array.from(first.values);
    const exploding = { ...heston(-1), expiries: [100] };
    expect(() => solveAdi(exploding, { scheme: "peaceman-rachford", steps: 1000 })).toThrow(/unstable/);
    expect(Array.from(first.values)).toEqual(before);
    const payoff = (s: number, v: number) => (s + v === 0 ? 0 * price().at(100, 0.04) : Math.max(s - 100, 0));
    expect(Array.from(solveAdi({ ...heston(-0.5, 30), payoff }, { steps: 10 })[0].values)).toEqual(before);
  });

  it("give way to memory of its own for a very large grid", () => {
    const line = linspace(-6, 6, 520);
    const problem = { diffusion: brownian(0.7), x: line, y: line, payoff: (x: number, y: number) => x * y };
    expectClose(solveAdi({ ...problem, expiries: [0.01] }, { steps: 2 })[0].at(1, 1), 1.007, 0, 1e-9);
  });
});

it.each([
  [{ x: [0, 2, 1] }, {}, /grid x must be finite and rising/],
  [{ y: [0, 1] }, {}, /grid y must have at least 3/],
  [{ expiries: [] }, {}, /expiries must have at least 1/],
  [{ expiries: [0] }, {}, /expiry must be positive/],
  [{ payoff: () => NaN }, {}, /payoff is NaN/],
  [{ y: [-1, 0, 1] }, {}, /not a number at \(0, -1\)/],
  [{ diffusion: brownian(1.1) }, {}, /correlation/],
  [{ fixedEdges: ["top"] }, {}, /fixed edge must be one of/],
  [{}, { scheme: "euler" }, /scheme must be one of/],
  [{}, { steps: 0.5 }, /steps must be a whole number/],
])("solveAdi names the fault in %j %j", (change: any, options: any, message) => {
  expect(() => solveAdi({ ...heston(0, 10), ...change }, options)).toThrow(message);
});
