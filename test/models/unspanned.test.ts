import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { firstSearch } from "../../lib/estimation/first-search.js";
import { quotesAt } from "../../lib/filters/state-space.js";
import * as lab from "../../lib/index.js";
import { forecastSection } from "../../lib/saved/report/time-series.js";
import { volatilitySection } from "../../lib/saved/report/volatilities.js";
import { scratchFolder, termlab } from "../cli/harness.js";

const { columnValues, correlation, filteredFactors, ladq, ladqColumns, lrsq, simulate, swaptionColumns } = lab;
const file = scratchFolder();
const weeks = (count) =>
  Array.from({ length: count }, (_, k) => new Date(Date.UTC(2020, 0, 3 + 7 * k)).toISOString().slice(0, 10));
const withCell = (data, row, column, value) => ({
  ...data,
  values: data.values.with(row * data.columns.length + column, value),
});
const relative = (found, truth, names, tolerance) =>
  names.forEach((name) => expect(Math.abs(found[name] / truth[name] - 1), name).toBeLessThan(tolerance));
const tracking = (found, sample, name) =>
  correlation(columnValues(filteredFactors(found).mean, name), columnValues(sample.factors, name));

/** Writes the first `rates` columns and the rest to two files. */
async function twoFiles(data, rates) {
  const names = data.columns.map(({ name }) => name);
  const paths = [file("swaps.csv"), file("options.csv")];
  await lab.writeRates(paths[0], lab.select(data, { columns: names.slice(0, rates) }));
  await lab.writeRates(paths[1], lab.select(data, { columns: names.slice(rates) }));
  return paths;
}

describe("LRSQ(m, n) with swaptions", () => {
  const model = lrsq({ factors: 1, unspanned: 1 });
  const truth = {
    K11: 0.15,
    theta1: 0.4,
    sigma1: 0.08,
    delta1: 0,
    thetaU1: 0.2,
    sigmaU1: 0.25,
    deltaU1: 0,
    noise: 2e-4,
    swaptionNoise: 1e-4,
  };
  const swaps = [1, 3, 10].map((years) => ({ name: `${years}Y`, maturity: years, kind: "swap" as const }));
  const grid = { expiries: [0.25, 2], tenors: [2, 10] };
  const columns = [...swaps, ...swaptionColumns(grid)];
  const sample = simulate(model, truth, { columns, dates: weeks(200) });

  it("approximates Fourier volatilities at the money, in both conventions and with a factor near zero", () => {
    for (const convention of ["normal", "black"] as const) {
      const quoted = swaptionColumns({ ...grid, convention });
      const errorAt = model.volatility.approximationError(truth, quoted);
      for (const state of [
        [0.4, 0.2],
        [0.3, 0.005],
        [0.25, 0.24],
      ]) {
        const quotes = quotesAt(model.system(truth, quoted), state);
        errorAt(state).forEach((error, j) => expect(Math.abs(error / quotes[j])).toBeLessThan(0.015));
      }
    }
  });

  it("has the quotes of no unspanned factor when sigmaU is sigma", () => {
    const { thetaU1, sigmaU1, deltaU1, ...plain } = truth;
    const [none, idle] = [
      lrsq({ factors: 1, unspanned: 0 }).system(plain, columns),
      model.system({ ...truth, sigmaU1: truth.sigma1 }, columns),
    ];
    quotesAt(idle, [0.3, 0.1]).forEach((quote, j) => expect(quote).toBeCloseTo(quotesAt(none, [0.3])[j], 12));
  });

  it("recovers its parameters and the path of volatility from the command line, and reports both errors", async () => {
    const paths = await twoFiles(sample.data, 3);
    const run = await termlab(
      "fit",
      "lrsq",
      ...paths,
      "--factors",
      "1",
      "--unspanned",
      "1",
      "--workers",
      "1",
      "--out",
      file("lrsq.json"),
    );
    expect(run.stdout).toMatch(/differ from the exact ones by [\d.]+ bp/);
    const found = await lab.loadFit(file("lrsq.json"));
    expect(found.converged).toBe(true);
    expect(lab.logLikelihood(found)).toBeCloseTo(found.logLikelihood, 6);
    relative(found.parameters, truth, ["K11", "theta1"], 0.02);
    relative(found.parameters, truth, ["sigma1", "sigmaU1", "thetaU1", "noise", "swaptionNoise"], 0.25);
    expect(tracking(found, sample, "U1")).toBeGreaterThan(0.98);

    const view = { columns: ["1Y"], unit: "%", quantity: "Rate" } as const;
    const tables = [...volatilitySection(found), ...forecastSection(found, view, 2, 0.9)].filter(
      (part) => part.kind === "table",
    );
    const errors = tables.find((part) => part.columns.includes("RMSE without unspanned factors (bp)"));
    const [, , own, without] = errors.rows.at(-1).map(Number);
    expect(own).toBeLessThan(without / 2);
    const forecasts = tables.filter((part) => part.title?.startsWith("At step"));
    expect(forecasts.map((part) => [part.columns[1], part.rows.length])).toEqual([
      ["Last row (%)", 3],
      ["Last row (bp)", 4],
    ]);
  });

  it("says that its report takes a second fit, which keeps to the settings of the search", async () => {
    const paths = await twoFiles(lab.sliceRows(sample.data, 0, 8), 3);
    const flags = "--factors 1 --unspanned 1 --workers 1 --starts 2".split(" ");
    const { swaptionNoise, ...held } = truth;
    flags.push(...Object.entries(held).flatMap(([name, value]) => ["--fix", `${name}=${value}`]));
    const { stderr } = await termlab("fit", "lrsq", ...paths, ...flags, "--report", file("lrsq.html"));
    expect(stderr).toMatch(/without unspanned factors, so that model is fitted too.*lrsq --unspanned 0: 0 of 2 done/s);
    expect(readFileSync(file("lrsq.html"), "utf8")).toContain("made 2 starts on the same data");
  });

  it("takes swaptions without being told, and swaps alone with no unspanned factor", () => {
    expect(lrsq({ factors: 1 }).prepare(sample.data).model.title).toMatch(/LRSQ\(1, 0\)/);
    const rates = lab.select(sample.data, { columns: ["1Y", "10Y"] });
    expect(lrsq({ factors: 1, unspanned: 0 }).prepare(rates).model.title).toBe(lrsq({ factors: 1 }).title);
    expect(() => firstSearch(model, rates)).toThrow(/needs swaption volatilities/);
    expect(() => lrsq({ factors: 1, unspanned: 2 })).toThrow(/cannot be 2/);
  });

  it("names an impossible quote by date and column", () => {
    expect(() => model.checkData(withCell(sample.data, 2, 4, -0.001))).toThrow(
      /"2Yx2Y ATM swaption normal vol" is -0.001 at 2020-01-17.*no-arbitrage/,
    );
    expect(() => model.checkData(withCell(sample.data, 1, 6, 0.38))).toThrow(
      /"2Yx10Y.* at 2020-01-10.*more than it can ever pay/,
    );
    const black = simulate(model, truth, {
      columns: [...swaps, ...swaptionColumns({ ...grid, convention: "black" })],
      dates: weeks(5),
    }).data;
    model.checkData(black);
    const negative = withCell(withCell(black, 3, 0, -0.004), 3, 1, -0.002);
    expect(() => model.checkData(negative)).toThrow(
      /"3Mx2Y ATM swaption black vol" .* at 2020-01-24.*positive forward rate/,
    );
  });
});

describe("LADQ with swaps and at-the-money caps", () => {
  const model = ladq();
  const truth = {
    lambda1: 0.05,
    lambda2: 0.35,
    rBar: 0.25,
    kappa: 1,
    theta: 1.5,
    sigma: 1,
    rho: 0.3,
    delta1: 0.04,
    delta2: 0.45,
    kappaP: 1.5,
    thetaP: 1.3,
    bondNoise: 2e-4,
    capNoise: 1e-4,
  };
  const columns = ladqColumns({ swaps: [0.5, 2.25, 10], atTheMoneyCaps: [1, 3], capQuote: "bachelier" });
  const sample = simulate(model, truth, { columns, dates: weeks(100) });

  it("gives par rates with a short first period", () => {
    const P = lab.ladqPricer(truth).curve(0.03);
    const [bill, swap] = quotesAt(model.system(truth, columns), [0.03, 1]);
    expect(bill).toBeCloseTo((1 / P(0.5) - 1) / 0.5, 14);
    expect(swap).toBeCloseTo((1 - P(2.25)) / (0.25 * P(0.25) + P(1.25) + P(2.25)), 14);
  });

  it("is within 0.2 bp of a solve at that very strike", () => {
    const pricer = lab.ladqPricer(truth);
    const maturities = [1, 3, 10];
    const [normal, black] = (["bachelier", "black"] as const).map((capQuote) =>
      model.system(truth, ladqColumns({ atTheMoneyCaps: maturities, capQuote })),
    );
    for (const r of [0.011, 0.034, 0.062]) {
      maturities.forEach((maturity, j) => {
        const cap = { kind: "cap", maturity, strike: lab.atTheMoneyCapStrike({ maturity }, pricer.curve(r)) } as const;
        for (const u of [0.5, 1.4, 3]) {
          expect(
            Math.abs(quotesAt(normal, [r, u])[j] - pricer.impliedVolatility(cap, { r, u }, "bachelier")),
          ).toBeLessThan(0.2e-4);
          expect(
            Math.abs(quotesAt(black, [r, u])[j] - pricer.impliedVolatility(cap, { r, u })) * cap.strike,
          ).toBeLessThan(0.2e-4);
        }
      });
    }
  });

  it("stays within that where u reverts slowly and lies far below its level", () => {
    const slow = { ...truth, lambda1: 0.03, lambda2: 0.5, rBar: 0.44, kappa: 0.2, theta: 3.2, sigma: 1.1 };
    const quoted = ladqColumns({ atTheMoneyCaps: [1, 2], capQuote: "bachelier" });
    const errors = model.volatility.approximationError(slow, quoted)([0.04, 0.15]);
    errors.forEach((error) => expect(Math.abs(error)).toBeLessThan(0.2e-4));
  });

  it("recovers its parameters and the path of volatility", () => {
    const found = firstSearch(model, sample.data, { tolerance: 0.1 });
    expect(found.logLikelihood).toBeGreaterThan(lab.logLikelihood({ model, parameters: truth, data: sample.data }));
    relative(found.parameters, truth, ["lambda1", "lambda2"], 0.02);
    relative(found.parameters, truth, ["kappa", "bondNoise", "capNoise"], 0.25);
    // The sample hardly tells rBar from the scale of u, so the path is judged by their product.
    const [own, real] = [
      lab.ladqVolatilitySplit(found.parameters, filteredFactors(found).mean),
      lab.ladqVolatilitySplit(truth, sample.factors),
    ];
    expect(lab.rootMeanSquare(own.total.map((volatility, t) => volatility / real.total[t] - 1))).toBeLessThan(0.08);
    expect(tracking(found, sample, "u")).toBeGreaterThan(0.98);
  });

  it("reads two files on the command line, and reports u and the split", async () => {
    const paths = await twoFiles(sample.data, 3);
    const { bondNoise, ...held } = truth;
    const fixed = Object.entries(held).flatMap(([name, value]) => ["--fix", `${name}=${value}`]);
    expect(
      (await termlab("fit", "ladq", ...paths, ...fixed, "--workers", "1", "--out", file("ladq.json"))).stdout,
    ).toMatch(/par swap rates/);
    const found = await lab.loadFit(file("ladq.json"));
    relative(found.parameters, truth, ["bondNoise"], 0.2);
    expect(JSON.stringify(lab.fitReport(found, { horizon: 2 }))).toMatch(
      /## Option volatilities.*3Y ATM cap.*## Spanned and unspanned.*% from u/,
    );

    writeFileSync(paths[1], "date,2Y ATM cap Black vol (%)\n2020-01-03,30\n2020-01-10,31\n2020-01-17,32\n");
    writeFileSync(paths[0], "date,1Y,2Y\n2020-01-03,1.5,1.6\n2020-01-10,-0.4,-0.3\n2020-01-17,1.4,1.5\n");
    expect((await termlab("fit", "ladq", ...paths, "--unit", "percent")).error).toMatch(
      /"2Y ATM cap Black vol.* at 2020-01-10.*positive forward rate/,
    );
  });

  it("warns of a Black quote over a negative forward rate that its other periods outweigh", () => {
    const quoted = ladqColumns({ swaps: [1, 2, 5], atTheMoneyCaps: [2], capQuote: "black" });
    const { data } = simulate(model, truth, { columns: quoted, dates: weeks(2) });
    expect(model.warnings(truth, withCell(withCell(data, 1, 0, 0.02), 1, 1, 0.008)).join()).toMatch(
      /"2Y ATM cap black vol" is [\d.]+ at 2020-01-10, which is [\d.]+%.*positive forward rate.* -0.40%/,
    );
  });

  it("keeps the rates of a fit that names no kind as zero-coupon yields", () => {
    expect(ladq().prepare(lab.createPanel({ columns: [1], values: [[0.03], [0.04]], dt: 1 })).model.quotes).toBe(
      "zero",
    );
    expect(ladq({ rates: "zero" }).prepare(sample.data).model.quotes).toBe("zero");
  });
});
