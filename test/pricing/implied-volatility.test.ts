import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { linspace, normalPdf, sum } from "../../lib/numerics/index.js";
import { atTheMoneyCapStrike, capImpliedVolatility, capPriceAtVolatility, capVega } from "../../lib/pricing/index.js";
import { expectClose } from "../support/check.js";

const curve = (t: number) => Math.exp(-(0.03 + 0.002 * t) * t);
const cap = { kind: "cap", maturity: 2, strike: 0.035 } as const;
const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });

describe.each([
  ["black", 0.3],
  ["bachelier", 0.01],
] as const)("%s", (convention, usual) => {
  it("prices a cap as the integral of its payoffs", () => {
    const caplets = linspace(0.25, 1.75, 7).map((expiry) => {
      const [forward, s] = [4 * (curve(expiry) / curve(expiry + 0.25) - 1), usual * Math.sqrt(expiry)];
      const rate = (z: number) => (convention === "black" ? forward * Math.exp(s * z - (s * s) / 2) : forward + s * z);
      const payoffs = linspace(-8, 8, 8001).map((z) => 0.002 * normalPdf(z) * Math.max(rate(z) - cap.strike, 0));
      return 0.25 * curve(expiry + 0.25) * sum(payoffs);
    });
    expectClose(capPriceAtVolatility(cap, curve, usual, convention), sum(caplets), 1e-6);
    const last = { kind: "caplet", expiry: 1.75, strike: cap.strike } as const;
    expectClose(capPriceAtVolatility(last, curve, usual, convention), caplets[6], 1e-6);
  });

  it("recovers any volatility that shows in the price", () => {
    const contracts = fc.record({
      kind: fc.constantFrom("cap" as const, "floor" as const),
      maturity: fc.constantFrom(0.5, 2, 10),
      strike: between(0.005, 0.12),
    });
    const recovers = fc.property(contracts, between(0.02, 8), (contract, multiple) => {
      const price = capPriceAtVolatility(contract, curve, multiple * usual, convention);
      fc.pre(price - capPriceAtVolatility(contract, curve, 0, convention) > 1e-7 * price + 1e-200);
      expectClose(capImpliedVolatility(contract, curve, price, convention), multiple * usual, 1e-8);
    });
    fc.assert(recovers, { seed: 1, numRuns: 500 });
  });

  it("has the vega of its prices", () => {
    const [up, down] = [1e-7, -1e-7].map((h) => capPriceAtVolatility(cap, curve, usual + h, convention));
    expectClose(capVega(cap, curve, usual, convention), (up - down) / 2e-7, 1e-7);
  });

  it("prices cap and floor alike at the money", () => {
    const strike = atTheMoneyCapStrike(cap, curve);
    const [one, other] = (["cap", "floor"] as const).map((kind) =>
      capPriceAtVolatility({ ...cap, kind, strike }, curve, usual, convention),
    );
    expectClose(one, other, 1e-12);
  });

  it("names the no-arbitrage bound that a price breaks", () => {
    const deep = { ...cap, strike: 0.01 };
    const intrinsic = capPriceAtVolatility(deep, curve, 0, convention);
    expect(capImpliedVolatility(deep, curve, intrinsic, convention)).toBe(0);
    expect(() => capImpliedVolatility(deep, curve, 0.99 * intrinsic, convention)).toThrow(/no-arbitrage.*intrinsic/);
    expect(() => capImpliedVolatility(cap, curve, 7, convention)).toThrow(/no-arbitrage.*below the most/);
    expect(() => capImpliedVolatility(cap, curve, NaN, convention)).toThrow(/must be a number/);
  });
});

it("bounds a Black cap by its floating leg", () => {
  const floating = curve(0.25) - curve(2);
  expect(capImpliedVolatility(cap, curve, 0.999 * floating)).toBeGreaterThan(5);
  expect(() => capImpliedVolatility(cap, curve, 1.001 * floating)).toThrow(/no-arbitrage/);
});

it("leaves negative rates to Bachelier", () => {
  const [negative, contract] = [(t: number) => Math.exp(0.005 * t), { ...cap, strike: -0.004 }];
  const price = capPriceAtVolatility(contract, negative, 0.004, "bachelier");
  expectClose(capImpliedVolatility(contract, negative, price, "bachelier"), 0.004, 1e-10);
  expect(() => capImpliedVolatility(contract, negative, price)).toThrow(/Use Bachelier/);
});

it.each([
  [{ maturity: 2.1 }, /whole number of periods/],
  [{ maturity: 0.25 }, /at least two/],
  [{ tenor: 0 }, /tenor must be positive/],
  [{ strike: NaN }, /strike must be a rate/],
  [{ kind: undefined }, /kind of option/],
  [{ kind: "put", expiry: 1 }, /Only caps/],
])("refuses a contract with %j", (change: any, message) => {
  expect(() => capPriceAtVolatility({ ...cap, ...change }, curve, 0.3)).toThrow(message);
});
