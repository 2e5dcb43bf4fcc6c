import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { affine } from "../../../lib/models/affine/index.js";
import { squareRootYields } from "../../../lib/models/affine/square-root.js";
import { expectClose, reference } from "../../support/check.js";
import { between, oneFactorCir, published, states, tangled } from "./examples.js";

describe("the Riccati equations", () => {
  test.each(reference("affine").riccati as any[])("match the reference: $model, φ $phi, λ $priceOfRisk", (row) => {
    const { coefficients } = published[row.model as "bdfs" | "chen"];
    const { A, B } = affine({ ...coefficients, phi: row.phi, priceOfRisk: row.priceOfRisk }).loadings(row.maturities);
    expectClose([A, B], [row.A, row.B], 1e-9);
  });

  test("give Vasicek's closed form", () => {
    const cases = fc.tuple(
      between(0.05, 3),
      between(-0.02, 0.1),
      between(0.001, 0.05),
      between(-1, 1),
      between(0.1, 40),
    );
    fc.assert(
      fc.property(cases, ([k, theta, s, lambda, tau]) => {
        const model = affine({ K: [[k]], theta: [theta], sigma: [[s]], delta: [1], phi: [1], priceOfRisk: [lambda] });
        const B = (1 - Math.exp(-k * tau)) / k;
        const A = (theta - (s * lambda) / k - s ** 2 / (2 * k ** 2)) * (B - tau) - (s * B) ** 2 / (4 * k);
        expectClose(model.bondPrice([0.03], tau), Math.exp(A - 0.03 * B), 1e-10);
      }),
    );
  });

  test("give the closed form of CIR, as does its fast path, for pricing reversions of either sign", () => {
    const cases = fc.tuple(between(0.01, 2), between(0.001, 0.1), between(0.02, 0.6), between(-2, 1), between(0.1, 30));
    fc.assert(
      fc.property(cases, ([kappa, theta, s, lambda, tau]) => {
        const k = kappa + s * lambda;
        const g = Math.sqrt(k ** 2 + 2 * s ** 2);
        const denominator = (g + k) * Math.expm1(g * tau) + 2 * g;
        const A = ((2 * kappa * theta) / s ** 2) * (Math.log((2 * g) / denominator) + ((g + k) * tau) / 2);
        const expected = [A, (2 * Math.expm1(g * tau)) / denominator];
        const solved = oneFactorCir(kappa, theta, s, lambda).loadings([tau]);
        expectClose([solved.A, solved.B], expected, 1e-9, 1e-13);
        const fast = squareRootYields([{ inflow: kappa * theta, reversion: k, variance: s * s }], [tau]);
        expectClose([-tau * fast.intercept[0], tau * fast.matrix[0][0]], expected, 1e-9, 1e-13);
      }),
    );
  });

  test.each(reference("gaussian").afnsYieldIntercepts as any[])("give the AFNS yields at λ = $lambda", (row) => {
    const { lambda, maturities } = row;
    const K = [
      [0, 0, 0],
      [0, lambda, -lambda],
      [0, 0, lambda],
    ];
    const model = affine({ K, theta: row.riskNeutralTheta, sigma: row.Sigma, delta: [1, 1, 1], phi: [1, 1, 0] });
    expectClose(model.curves([0, 0, 0], maturities).yields, row.intercepts, 1e-9);
    const nelsonSiegel = maturities.map((tau: number) => {
      const slope = -Math.expm1(-lambda * tau) / lambda;
      return [tau, slope, slope - tau * Math.exp(-lambda * tau)];
    });
    expectClose(model.loadings(maturities).B, nelsonSiegel, 1e-10);
  });

  test("stay accurate where textbook formulas cancel", () => {
    const [v, c] = reference("gaussian").hardBondPrices;
    const vasicek = affine({ K: [[v.kappa]], theta: [v.theta], sigma: [[v.sigma]], delta: [1], phi: [1] });
    expectClose(vasicek.bondPrice([v.r], v.maturity), v.price, 1e-11);
    expectClose(oneFactorCir(c.kappa, c.theta, c.sigma).bondPrice([c.r], c.maturity), c.price, 1e-11);
    const fast = squareRootYields([{ inflow: c.kappa * c.theta, reversion: c.kappa, variance: c.sigma ** 2 }], [10]);
    expectClose(Math.exp(-10 * (fast.intercept[0] + fast.matrix[0][0] * c.r)), c.price, 1e-12);
  });

  test("report the maturity at which they explode", () => {
    const [k, s] = [0.1, 0.3];
    const model = affine({ K: [[k]], theta: [0.05], sigma: [[s]], Gamma: [[1]], phi: [-1] });
    const w = Math.sqrt(2 * s * s - k * k);
    const pole = (2 / w) * (Math.PI / 2 + Math.atan(k / w));
    expectClose(model.explosionMaturity(), pole, 1e-10);
    expect(model.explosionMaturity(pole - 0.01)).toBeNull();
    expect(model.bondPrice([0.05], pole - 1)).toBeGreaterThan(1);
    expect(() => model.curves([0.05], [1, 30])).toThrow(`explode at a maturity of ${pole.toPrecision(6)} years`);
    expect(() => model.simulatedBondPrice([0.05], 30)).toThrow(/explode/);
    expect(published.bdfs.explosionMaturity()).toBeNull();
  });
});

describe("forward rates", () => {
  const model = affine(tangled);

  test("and their slopes are the derivatives of the log price", () => {
    fc.assert(
      fc.property(states, between(0.1, 30), (state, tau) => {
        const { bondPrices, forwardRates, forwardSlopes } = model.curves(state, [tau - 1e-4, tau, tau + 1e-4]);
        expectClose(forwardRates[1], Math.log(bondPrices[0] / bondPrices[2]) / 2e-4, 0, 1e-8);
        expectClose(forwardSlopes[1], (forwardRates[2] - forwardRates[0]) / 2e-4, 0, 1e-8);
      }),
    );
  });

  test("are the same in the forms (6) and (8)", () => {
    fc.assert(
      fc.property(states, between(0, 30), (state, tau) => {
        const [terms] = model.forwardTerms(state, [tau]);
        expectClose(terms.total, model.forwardRate(state, tau), 0, 1e-14);
        expectClose(terms.convexity, -0.5 * (tau * model.curves(state, [tau]).yieldVolatilities[0]) ** 2, 1e-12);
      }),
    );
  });

  test("start at the short rate, as yields do", () => {
    const state = [0.01, 0.02, 0.03];
    expectClose(
      [model.shortRate(state), model.zeroYield(state, 0), model.forwardRate(state, 0)],
      [0.085, 0.085, 0.085],
      1e-14,
    );
  });

  test("have Vasicek's yield volatility", () => {
    const vasicek = affine({ K: [[0.2]], theta: [0.05], sigma: [[0.03, 0.04]], delta: [1, 1], phi: [1] });
    expectClose(vasicek.curves([0], [0, 5]).yieldVolatilities, [0.05, 0.05 * (1 - Math.exp(-1))], 1e-11);
  });

  test("do not change with the variables (9)", () => {
    const changed = model.rescaled();
    expect(changed.coefficients.phi).toEqual([1, 1, 1]);
    fc.assert(
      fc.property(states, (state) => {
        const scaled = state.map((level, i) => level * tangled.phi[i]);
        expectClose(
          Object.values(changed.curves(scaled, [1, 20])),
          Object.values(model.curves(state, [1, 20])),
          1e-9,
          1e-12,
        );
      }),
    );
    expectClose(
      changed.curveMoments("yield", [1, 20]).covariance,
      model.curveMoments("yield", [1, 20]).covariance,
      1e-10,
    );
    expect(() => published.bdfs.rescaled()).toThrow(/Factor 2 would be scaled by 0/);
  });
});

describe("Brown-Schaefer", () => {
  test("is the mean spread when there is no price of risk", () => {
    for (const model of Object.values(published)) {
      const { approximation, meanError } = model.brownSchaefer(15, 25);
      expectClose(approximation, model.forwardSpread(model.coefficients.theta, 15, 25), 1e-10);
      expectClose(meanError, 0, 0, 1e-14);
    }
  });

  test("errs by the rest of the spread, risk premium included", () => {
    const model = affine(tangled);
    const { approximation, meanError, errorDeviation, error } = model.brownSchaefer(2, 5);
    const [near, far] = model.forwardTerms(tangled.theta, [2, 5]);
    expectClose(
      [approximation, meanError],
      [far.convexity - near.convexity, far.riskPremium - near.riskPremium],
      1e-10,
    );
    expectClose(approximation + error([0.1, 0, -0.02]), model.forwardSpread([0.1, 0, -0.02], 2, 5), 1e-12);
    const V = model.curveMoments("forward", [2, 5]).covariance;
    expectClose(errorDeviation ** 2, V[0][0] + V[1][1] - 2 * V[0][1], 1e-10);
  });
});

test.each([
  [() => affine({ ...tangled, K: [[1]] }), /K must have 3 rows/],
  [() => affine({ ...tangled, Gamma: tangled.Gamma!.with(1, [0, NaN, 0]) }), /Entry 2 of row 2 of Gamma is NaN/],
  [() => affine({ ...tangled, priceOfRisk: [0, 0, 0] }), /priceOfRisk must have 4 entries/],
  [() => affine({ ...tangled, lambda: [0] } as any), /no coefficient "lambda"/],
  [() => affine({ K: [[1]], theta: [0], sigma: [[1]], phi: [1] }), /Give delta, Gamma or both/],
  [() => affine(tangled).bondPrice([-0.01, 0, 0], 1), /outside the model/],
  [() => affine(tangled).bondPrice([0, 0], 1), /state must have 3 entries/],
  [() => affine(tangled).bondPrice([0, 0, 0], -1), /maturity must be 0 or more/],
  [() => affine(tangled).brownSchaefer(25, 15), /shorter maturity comes first/],
  [() => affine(tangled).curveMoments("price" as any, [1]), /no quantity "price"/],
])("bad input %# is refused by name", (call, message) => {
  expect(call).toThrow(message);
});
