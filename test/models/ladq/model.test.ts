import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { columnValues, createPanel, select } from "../../../lib/data/panel.js";
import { filteredFactors, fit, logLikelihood, simulate } from "../../../lib/estimation/index.js";
import { recipeOf } from "../../../lib/estimation/recipe.js";
import { asFunction, quotesAt } from "../../../lib/filters/state-space.js";
import { ladq, ladqColumns, ladqVolatilitySplit } from "../../../lib/models/ladq/index.js";
import { buildModel } from "../../../lib/models/registry.js";
import {
  correlation,
  createRandom,
  differences,
  linspace,
  mean,
  standardDeviation,
} from "../../../lib/numerics/index.js";
import { expectClose, reference } from "../../support/check.js";

const ofBonds = {
  ...reference("ladq").parameters,
  delta1: 0.04,
  delta2: 0.45,
  kappaP: 1.5,
  thetaP: 1.3,
  bondNoise: 2e-4,
};
const truth = { ...ofBonds, capNoise: 0.002 };
const caps = [
  { maturity: 1, strike: 0.04 },
  { maturity: 3, strike: 0.04 },
  { maturity: 2, strike: 0.03 },
];
const columns = ladqColumns({ bonds: [0.5, 2, 10], caps });
const model = ladq();
const sample = simulate(model, truth, { columns, rows: 150, dt: 1 / 52 });
const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });

describe("dynamics", () => {
  it("stay strictly inside the state space, however wild", () => {
    const inside = fc.property(between(0.5, 12), between(-0.99, 0.99), between(0, 0.25), (thetaP, rho, r) => {
      const wild = { ...ofBonds, rho, thetaP, theta: 10, sigma: 0.999 * Math.sqrt(3 * thetaP), kappa: 2 };
      const { factors } = simulate(model, wild, { columns: [1], rows: 60, dt: 1 / 12, state: [r, 0] });
      expect(columnValues(factors, "r").every((value) => value > 0 && value < 0.25)).toBe(true);
      expect(Math.min(...columnValues(factors, "u"))).toBeGreaterThan(0);
    });
    fc.assert(inside, { seed: 1, numRuns: 40 });
  });

  it("have the moments that the filter expects over a month", () => {
    const [step, random, count] = [model.sampler!(truth), createRandom(1), 20_000];
    const draws = Array.from({ length: count }, () => {
      const state = Float64Array.of(0.06, 2);
      step(state, 1 / 12, random);
      return state;
    });
    const [r, u] = [0, 1].map((i) => draws.map((state) => state[i]));
    const transition = model.system(truth, columns).transition(1 / 12);
    const [centre, S] = [new Float64Array(2), new Float64Array(4)];
    asFunction(transition.mean)(Float64Array.of(0.06, 2), centre);
    (transition.covariance as any)(Float64Array.of(0.06, 2), S);
    expectClose(mean(r), centre[0], 0, 3 * Math.sqrt(S[0] / count));
    expectClose(mean(u), 1.3 + 0.7 * Math.exp(-1.5 / 12), 0, 3 * Math.sqrt(S[3] / count));
    expectClose([r, u].map(standardDeviation), [Math.sqrt(S[0]), Math.sqrt(S[3])], 0.03);
    expectClose(correlation(r, u), S[1] / Math.sqrt(S[0] * S[3]), 0, 0.02);
  });
});

describe("quotes", () => {
  it.each([
    ["price", "price", 5e-6],
    ["yield", "black", 5e-4],
    ["price", "bachelier", 2e-5],
  ] as const)("of bonds by %s and caps by %s are the pricer's", (bondQuote, capQuote, tolerance) => {
    const system = model.system(truth, ladqColumns({ bonds: [0.5], bondQuote, caps, capQuote }).reverse());
    const pricer = model.at(truth);
    for (const state of [
      { r: 0.03, u: 1.5 },
      { r: 0.045, u: 0.6 },
      { r: 0.02, u: 3 },
    ]) {
      const [bond, ...found] = quotesAt(system, [state.r, state.u]).reverse();
      expectClose(bond, bondQuote === "price" ? pricer.bond(0.5, state.r) : pricer.zeroYield(0.5, state.r), 1e-14);
      const wanted = caps
        .map((terms) => ({ kind: "cap", ...terms }) as const)
        .map((cap) =>
          capQuote === "price" ? pricer.price(cap, state) : pricer.impliedVolatility(cap, state, capQuote),
        );
      expectClose(found, wanted, 0, tolerance);
    }
  });

  it("continue in a straight line outside the state space, and exist far from the money", () => {
    const system = model.system(truth, columns);
    const line = (states: number[][]) => differences(differences(states.map((state) => quotesAt(system, state)[3])));
    expectClose(line([0, -0.5, -1].map((u) => [0.04, u])), [0], 0, 1e-12);
    expectClose(line([0, -0.01, -0.02].map((r) => [r, 1])), [0], 0, 1e-12);
    for (const r of linspace(0, 0.25, 26)) expect(Math.min(...quotesAt(system, [r, 0.1]))).toBeGreaterThan(0);
  });
});

describe("the likelihood", () => {
  it.each(["lambda1", "rBar", "theta", "rho"])("is smooth in %s", (name) => {
    const values = linspace(0.9995, 1.0005, 7).map((factor) =>
      logLikelihood({ model, parameters: { ...truth, [name]: factor * truth[name] }, data: sample.data }),
    );
    const bends = differences(differences(values));
    expectClose(
      bends,
      bends.map(() => mean(bends)),
      0.02,
    );
  });

  it("solves again only when a risk-neutral parameter changes", () => {
    const grid = { rPoints: 21, uPoints: 9, steps: 8 };
    const own = ladq({ grid });
    const quotes = (change: object) => quotesAt(own.system({ ...truth, ...change }, columns), [0.03, 1.5]);
    const before = quotes({});
    // A solve on the grid as it is now would throw.
    (recipeOf(own)!.options.grid as any).steps = 0;
    expect(quotes({ delta1: 0.05, kappaP: 2, thetaP: 1, capNoise: 0.01 })).toEqual(before);
    expect(() => quotes({ rho: 0.31 })).toThrow(/steps/);
  });

  it("is the same from the model's recipe", () => {
    const original = ladq({ tenor: 0.5, grid: { rPoints: 31 }, initial: { r: 0.05, u: 1 } });
    const copy = buildModel(JSON.parse(JSON.stringify(recipeOf(original))));
    const [a, b, c] = [original, copy, model].map((one) =>
      logLikelihood({ model: one, parameters: truth, data: sample.data }),
    );
    expect(b).toBe(a);
    expect(c).not.toBe(a);
  });

  it("tracks u through missing cells and an empty first row", () => {
    const values = sample.data.values.map((value, cell) => (cell < 6 || cell % 7 === 0 ? NaN : value));
    const found = filteredFactors({ model, parameters: truth, data: { ...sample.data, values } }).mean;
    expect(correlation(columnValues(found, "u").slice(5), columnValues(sample.factors, "u").slice(5))).toBeGreaterThan(
      0.98,
    );
  });
});

it("fits from the data alone", { timeout: 120_000 }, async () => {
  const coarse = ladq({ grid: { rPoints: 31, uPoints: 13, steps: 12 } });
  const { data } = simulate(coarse, truth, { columns, rows: 150, dt: 1 / 52 });
  const result = await fit(coarse, data);
  expect(result.converged).toBe(true);
  expect(result.logLikelihood).toBeGreaterThan(logLikelihood({ model: coarse, parameters: truth, data }));
  for (const name of ["lambda1", "lambda2", "kappa", "sigma", "rho", "bondNoise", "capNoise"]) {
    expect(result.standardErrors[name]).toBeLessThan(0.2 * truth[name]);
    expectClose(result.parameters[name], truth[name], 0, 3.5 * result.standardErrors[name]!);
  }
});

it("warns when there are no caps, when they are far from the money, and when u leaves the grid", () => {
  expect(model.warnings!(truth, sample.data)).toEqual([]);
  expect(model.warnings!(ofBonds, select(sample.data, { columns: ["bond 2Y"] }))[0]).toMatch(/no caps/);
  expect(ladq({ grid: { uMax: 1.5 } }).warnings!(truth, sample.data)[0]).toMatch(/Raise grid.uMax/);
  const remote = ladqColumns({ bonds: [1], caps: [{ maturity: 1, strike: 0.2 }] });
  expect(model.warnings!(truth, simulate(model, truth, { columns: remote, rows: 9, dt: 0.01 }).data)[0]).toMatch(
    /9 of the rows/,
  );
});

it("warns of rates that it cannot reach", () => {
  const data = createPanel({
    columns: [1, 2],
    values: [
      [0.01, 0.015],
      [-0.005, -0.004],
      [-0.006, -0.004],
    ],
    dt: 1 / 12,
  });
  expect(model.warnings!(ofBonds, data)[0]).toMatch(/In 2 of the rows .* cannot explain negative rates/);
});

it("splits volatility into the parts that move", () => {
  const path = (values: number[][]) =>
    createPanel({ columns: ["r", "u"].map((name) => ({ name, maturity: null })), values, dt: 1 });
  const split = ladqVolatilitySplit(
    truth,
    path([
      [0.05, 1],
      [0.05, 2],
    ]),
  );
  expectClose(
    [split.total, split.local, Object.values(split.shares)],
    [
      [0.01, 0.02],
      [0.01, 0.01],
      [0, 1, 0],
    ],
    0,
    1e-12,
  );
  const together = ladqVolatilitySplit(
    truth,
    path([
      [0.05, 1],
      [0.1, 1.5],
    ]),
  );
  expectClose(Object.values(together.shares), [0.25, 0.25, 0.5], 1e-12);
  expect(() =>
    ladqVolatilitySplit(
      truth,
      path([
        [0.05, 1],
        [0.3, 2],
      ]),
    ),
  ).toThrow(/row 2/);
});

describe("refusals", () => {
  it.each([
    [{ rBar: 0.4 }, /order 0 < lambda1 < rBar < lambda2/],
    [{ delta2: 0.2 }, /order 0 < delta1 < rBar < delta2/],
    [{ kappa: 0.2 }, /Feller condition 2 kappa theta/],
    [{ kappaP: 0.2 }, /Feller condition 2 kappaP thetaP/],
    [{ rho: 1 }, /rho must be above -1 and below 1/],
  ])("%j", (change, message) => {
    expect(() => simulate(model, { ...truth, ...change }, { columns, rows: 2, dt: 1 })).toThrow(message);
  });

  it.each([
    [["cap 2Y 4% black"], [0.3], /needs a bond/],
    [["bond 1Y", "cap 2Y"], [0.97, 0.3], /"cap 2Y" is not understood/],
    [["bond 1Y", "cap 2Y 4% black"], [97, 0.3], /"bond 1Y" is 97 at row 1.*face value of 1/],
    [["bond 1Y", "cap 2Y 4% black"], [0.97, 30], /volatilities are decimals/],
    [["bond 1Y", "cap 2Y 4% bachelier"], [0.97, 0.8], /volatilities are decimals/],
    [["bond 1Y", "cap 2Y 4% black", "cap 3Y 4% price"], [0.97, 0.3, 0.01], /mix black and price/],
    [["bond 1Y", "cap 7M 4% black"], [0.97, 0.3], /whole number of periods/],
  ])("the columns %j holding %j", (names, row, message) => {
    const data = createPanel({ columns: names.map((name) => ({ name, maturity: null })), values: [row], dt: 1 });
    expect(() => logLikelihood({ model, parameters: truth, data })).toThrow(message);
  });

  it("a simulation that starts outside the state space", () => {
    expect(() => simulate(model, truth, { columns, rows: 2, dt: 1, state: [0.3, 1] })).toThrow(/from 0 to rBar/);
  });
});
