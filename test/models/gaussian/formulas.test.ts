import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { afns, vasicek } from "../../../lib/models/gaussian/index.js";
import { exactTransition, withIntegral } from "../../../lib/models/gaussian/diffusion.js";
import { afnsLoadings, vasicekLoadings } from "../../../lib/models/gaussian/loadings.js";
import { expm } from "../../../lib/numerics/matrix-functions.js";
import { congruence, dot, scaleMatrix, tabulate } from "../../../lib/numerics/matrix.js";
import { expectClose } from "../../support/check.js";
import { CASES, expected, named, paper } from "./cases.js";

/** Simpson's rule. */
function integrate(f, to, panels = 2000) {
  const weight = (k) => (k === 0 || k === panels ? 1 : k % 2 === 1 ? 4 : 2);
  return tabulate(panels + 1, (k) => weight(k) * f((k * to) / panels)).reduce((a, b) => a + b) * (to / panels / 3);
}

const state = [0.04, -0.01, 0.02];
const logarithmic = fc.double({ min: -12, max: 0.3, noNaN: true }).map((power) => 10 ** power);

describe("against the reference", () => {
  test("AFNS yield intercepts", () => {
    for (const { lambda, Sigma, riskNeutralTheta, maturities, intercepts } of expected.afnsYieldIntercepts) {
      const [[sigma1], [sigma21, sigma2], [sigma31, sigma32, sigma3]] = Sigma;
      const values = { lambda, sigma1, sigma2, sigma3, sigma21, sigma31, sigma32 };
      const model = afns({ riskNeutral: true, correlated: true });
      const formulas = model.at({ ...values, ...named({ theta: riskNeutralTheta }, "theta") });
      expectClose(formulas.yieldLoadings(maturities).intercept, intercepts, 1e-9);
    }
  });

  test("a bond with almost no mean reversion", () => {
    const { r, kappa, theta, sigma, maturity, price } = expected.hardBondPrices[0];
    const formulas = vasicek({ factors: 1, riskNeutral: true }).at({ kappa1: kappa, theta1: theta, sigma1: sigma });
    expectClose(formulas.bondPrice([r], maturity), price, 1e-12);
  });

  test("bond calls", () => {
    const formulas = vasicek({ riskNeutral: true }).at(paper);
    for (const { state, expiry, bondTenorAtExpiry, strike, price } of expected.vasicekBondCalls) {
      const maturity = expiry + bondTenorAtExpiry;
      expectClose(formulas.optionPrice(state, { kind: "call", expiry, maturity, strike }), price, 1e-9);
    }
  });
});

describe("loadings", () => {
  function expectQuadrature(loadings, maturity) {
    const B = (i) => (s) => s * loadings(s).slopes[i];
    const { integrals, products } = loadings(maturity);
    expectClose(
      integrals,
      integrals.map((_, i) => integrate(B(i), maturity, 400) / maturity ** 2),
      1e-8,
    );
    const product = (i, j) => integrate((s) => B(i)(s) * B(j)(s), maturity, 400) / maturity ** 3;
    expectClose(
      products,
      products.map((row, i) => row.map((_, j) => product(i, j))),
      1e-8,
    );
  }

  test("their integrals match quadrature as the speeds go to 0, and when two are equal", () => {
    fc.assert(
      fc.property(logarithmic, logarithmic, (a, b) => {
        expectQuadrature((s) => vasicekLoadings([a, b, a], s), 2);
        expectQuadrature((s) => afnsLoadings(a, s), 2);
      }),
      { numRuns: 20 },
    );
  });

  test("series and closed forms meet", () => {
    const both = (x) => [afnsLoadings(x, 1), vasicekLoadings([x, x / 2, x / 4, (3 * x) / 4], 1)].map(Object.values);
    expectClose(both(0.5 - 1e-16), both(0.5), 2e-12);
  });

  test("in the limit both models have the convexity of a random walk", () => {
    const walk = 0.03 - (0.01 ** 2 * 30 ** 2) / 6;
    const one = vasicek({ factors: 1, riskNeutral: true }).at({ kappa1: 1e-300, theta1: 0.1, sigma1: 0.01 });
    expectClose(one.zeroYield([0.03], 30), walk, 1e-14);
    const values = { ...CASES[2].parameters, lambda: 1e-300, sigma1: 0.006, sigma2: 0.008 };
    expectClose(afns().at(values).zeroYield([0.05, -0.02, 1], 30), walk, 1e-14);
  });
});

describe.each(CASES)("$name", ({ model, parameters }) => {
  const formulas = model.at(parameters);
  const weights = [0, 1, 2].map((i) => formulas.shortRate([0, 0, 0].with(i, 1)));

  test("a bond is the expectation of its lognormal discount factor", () => {
    for (const maturity of [0.01, 1, 7, 30]) {
      const { mean, covariance } = exactTransition(withIntegral(formulas.riskNeutral, weights), maturity);
      const exponent = -mean.intercept[3] - dot(state, mean.matrix[3]) + covariance[3][3] / 2;
      expectClose(formulas.bondPrice(state, maturity), Math.exp(exponent), 1e-11);
    }
  });

  test("the transition is the matrix exponential and its integral", () => {
    const { K, covariance } = formulas.realWorld;
    const decay = (s) => expm(scaleMatrix(K, -s));
    const transition = exactTransition(formulas.realWorld, 2);
    expectClose(transition.mean.matrix, decay(2), 1e-12, 1e-15);
    const spread = integrate((s) => congruence(decay(s), covariance)[2][1], 2, 200);
    expectClose(transition.covariance[2][1], spread, 1e-7, 1e-20);
  });

  test("yields average the forward rates, and expectations the expected short rates", () => {
    expectClose(formulas.zeroYield(state, 10), integrate((s) => formulas.forwardRate(state, s), 10) / 10, 1e-10);
    const expectation = integrate((s) => formulas.shortRateLaw(state, s).mean, 10, 200) / 10;
    expectClose(formulas.zeroYield(state, 10) - formulas.termPremium(state, 10), expectation, 1e-7);
    expect(formulas.zeroYield(state, 0)).toBe(formulas.shortRate(state));
    expect(formulas.termPremium(state, 0)).toBe(0);
  });

  test("options obey parity, and Monte Carlo agrees within its standard error", () => {
    const strike = formulas.bondPrice(state, 5) / formulas.bondPrice(state, 2);
    const call = { kind: "call", expiry: 2, maturity: 5, strike: 0.99 * strike } as const;
    const options = [call, { ...call, kind: "put" }, { kind: "cap", maturity: 1.5, strike: 0.03 }] as const;
    const prices = options.map((option) => formulas.optionPrice(state, option));
    expectClose(prices[0] - prices[1], 0.01 * formulas.bondPrice(state, 5), 1e-10);
    formulas.simulateOptions(state, options, { paths: 20_000 }).forEach(({ mean, standardError }, k) => {
      expect(Math.abs(mean - prices[k])).toBeLessThan(4 * standardError);
      expect(standardError).toBeLessThan(0.02 * prices[k]);
    });
  });
});

test("a negative price of risk raises long yields by the paper's formula", () => {
  const [kappa, theta, sigma, lambda, maturity] = [0.4, 0.05, 0.02, -0.3, 8];
  const B = (1 - Math.exp(-kappa * maturity)) / kappa;
  const gamma = kappa ** 2 * (theta - (sigma * lambda) / kappa) - sigma ** 2 / 2;
  const A = (gamma * (B - maturity)) / kappa ** 2 - (sigma * B) ** 2 / (4 * kappa);
  const formulas = vasicek({ factors: 1 }).at({ kappa1: kappa, theta1: theta, sigma1: sigma, lambda1: lambda });
  expectClose(formulas.bondPrice([0.03], maturity), Math.exp(A - 0.03 * B), 1e-13);
  expect(formulas.termPremium([0.03], maturity)).toBeGreaterThan(0);
});

test("bad input is named", () => {
  const formulas = vasicek({ riskNeutral: true }).at(paper);
  expect(() => formulas.zeroYield([0.01], 1)).toThrow(/state must have 3 entries/);
  expect(() => formulas.bondPrice(state, -1)).toThrow(/maturity must be 0 or more/);
  expect(() => formulas.simulateOptions(state, [], { paths: 1 })).toThrow(/paths/);
  expect(() => vasicek().at(paper)).toThrow(/No value is given for lambda1/);
  expect(() => vasicek({ factors: 0 })).toThrow(/factors must be a whole number/);
  expect(() => vasicek({ noise: "each" as never })).toThrow(/noise must be/);
  expect(() => afns({ factors: 2 })).toThrow(/AFNS has 3 factors/);
  expect(() => afns({ riskNeutral: true, filterStart: "stationary" })).toThrow(/random walk/);
});
