import { beforeAll, expect, test } from "vitest";
import { fit, loadFit, vasicek, writeRates } from "../../lib/index.js";
import { scratchFolder, simulatedYields, termlab } from "./harness.js";

const at = scratchFolder();
const [file, data] = [at("yields.csv"), simulatedYields()];
const compare = (...words: string[]) => termlab("compare", file, ...words, "--workers", "1", "--starts", "1");

beforeAll(() => writeRates(file, data));

test("ranks by AIC the fits that the library gives, and saves each", async () => {
  const wrong = "vasicek:noise=shared,noise=0.002,risk-neutral";
  const { stdout } = await compare(wrong, "vasicek", "--factors", "1", "--json", "--out", at("fits"));
  const [best, worst] = JSON.parse(stdout);
  const { aic } = await fit(vasicek({ factors: 1 }), data, { starts: 1 });
  expect(best).toMatchObject({ label: "vasicek", model: "vasicek", aic });
  expect(worst).toMatchObject({ label: wrong, fixed: { noise: 0.002 }, options: { factors: 1, riskNeutral: true } });
  expect(worst.aic).toBeGreaterThan(aic);
  expect((await loadFit(at("fits", "vasicek.json"))).aic).toBe(aic);
});

test("a parameter fixed after the colon gives the nested model, also where the fit has to be prepared", async () => {
  const { stdout } = await compare("square-root", "cir-cev:gamma=0.5", "--columns", "1Y", "--json");
  const [a, b] = JSON.parse(stdout);
  expect(a.aic).toBeCloseTo(b.aic, 4);
});

test("a model that fails does not cost the others their ranking", async () => {
  const { stdout, error } = await compare("vasicek:factors=3", "vasicek:factors=1", "--to", "2000-10-31");
  expect(stdout).toMatch(/^vasicek:factors=1 +5 /m);
  expect(error).toMatch(/^vasicek:factors=3: Too few rows/);
});

test("ranks a diffuse start only against its like", async () => {
  const diffuse = "vasicek:filter-start=diffuse";
  const mixed = await compare(diffuse, "vasicek", "--factors", "1");
  expect(mixed).toMatchObject({ stdout: "", error: expect.stringMatching(/not comparable.*diffuse/) });
  expect((await compare(diffuse, `${diffuse},risk-neutral`, "--factors", "1")).error).toBeUndefined();
});

test.each([
  [["vasicek", "ou", "--columns", "1Y"], /not comparable.*vasicek.*decimals.*ou.*percent/],
  [["vasicek"], /at least two/],
  [["vasicek,vasicek"], /named twice/],
  [["vasicek", "sjc"], /"sjc" is not a model of one file/],
  [["vasicek", "cir", "--payments", "2"], /None of these models has the setting --payments/],
  [["vasicek", "cir:factors=x"], /cir:factors=x: .*whole number/],
  [["vasicek", "cir:kapa=1"], /cir:kapa=1: There is no parameter "kapa"/],
  [["vasicek", "cir:factors=4"], /cir:factors=4: Fewer maturities than factors/],
])("refuses %j before any fit", async (words, message) => {
  const { stdout, stderr, error } = await compare(...words);
  expect([stdout, error]).toEqual(["", expect.stringMatching(message)]);
  expect(stderr).not.toContain("done");
});
