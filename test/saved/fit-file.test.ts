import fc from "fast-check";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import {
  dataHash,
  fit,
  forecast,
  InputError,
  loadFit,
  logLikelihood,
  lrCev,
  saveFit,
  scenarios,
  vasicek,
  type Fit,
} from "../../lib/index.js";
import { packagePath, packageVersion } from "../../lib/package-path.js";
import { contentHash, exactJson, parseExactJson } from "../../lib/saved/json.js";
import { scratchFolder, simulatedYields } from "../cli/harness.js";
import { ownData, ownModel } from "./own-model.js";

const at = scratchFolder();
let result: Fit;
let text: string;

beforeAll(async () => {
  const data = simulatedYields();
  data.values[7] = NaN;
  result = await fit(vasicek({ factors: 2 }), data, { seed: 9, workers: 1, fixed: { lambda2: 0 } });
  await saveFit(result, at("fit.json"), { source: ["simulated"] });
  text = readFileSync(at("fit.json"), "utf8");
});

function loadText(content: string) {
  writeFileSync(at("changed.json"), content);
  return loadFit(at("changed.json"));
}

test("a fit loads back to the same numbers, and saves to the same file", async () => {
  const loaded = await loadFit(at("fit.json"));
  const saved = { packageVersion: packageVersion(), dataHash: dataHash(result.data), source: ["simulated"] };
  expect(loaded).toEqual({ ...result, model: loaded.model, saved });
  expect(scenarios(loaded, { horizon: 3, paths: 2 })).toEqual(scenarios(result, { horizon: 3, paths: 2 }));
  await saveFit(loaded, at("again.json"));
  expect(readFileSync(at("again.json"), "utf8")).toBe(text);
});

test("a user's model is saved, and loads only with that model", async () => {
  const own = await fit(ownModel, ownData);
  await saveFit(own, at("own.json"));
  const loaded = await loadFit(at("own.json"), { model: ownModel });
  expect(loaded).toEqual({ ...own, saved: loaded.saved });
  await expect(loadFit(at("own.json"))).rejects.toThrow(/not built in/);
  const other = { ...ownModel, logDensities: () => ownData.steps };
  await expect(loadFit(at("own.json"), { model: other })).rejects.toThrow(/not the model that was fitted/);
});

test("another layout, key order or line end is the same file", async () => {
  const reordered = Object.fromEntries(Object.entries(JSON.parse(text)).reverse());
  const loaded = await loadText(`\uFEFF${JSON.stringify(reordered, null, "\t").replaceAll("\n", "\r\n")}`);
  expect(loaded.parameters).toEqual(result.parameters);
});

test("a newer, foreign, cut or edited file is named as such", async () => {
  await expect(loadText(text.replace('"version": 1', '"version": 2'))).rejects.toThrow(/version 2.*newer termlab/);
  for (const foreign of ["", "null", "[]", "date,1Y\n", '{"model":"lrsq"}'])
    await expect(loadText(foreign)).rejects.toThrow(/not a saved fit/);
  await expect(loadText(text.slice(0, 900))).rejects.toThrow(/damaged.*cut short/);
  for (const key of Object.keys(JSON.parse(text)))
    await expect(loadText(JSON.stringify({ ...JSON.parse(text), [key]: undefined }))).rejects.toThrow(InputError);
  await expect(loadText(text.replace('"seed": 9', '"seed": 8'))).rejects.toThrow(/damaged or has been edited/);
  await expect(loadFit(at())).rejects.toThrow(/is a folder/);
  await expect(saveFit("fit.json" as any, result as any)).rejects.toThrow(/result of fit first/);
});

test("a model that no longer gives the saved likelihood is warned of", async () => {
  await saveFit({ ...result, logLikelihood: result.logLikelihood + 1 }, at("old.json"));
  expect((await loadFit(at("old.json"))).warnings.at(-1)).toMatch(/model has changed/);
});

test("the data hash follows each rate and each step", () => {
  const { data } = result;
  const nudged = (values: Float64Array) => values.map((value, i) => (i === 4 ? value * (1 + 1e-15) : value));
  const panels = [data, { ...data, values: nudged(data.values) }, { ...data, steps: nudged(data.steps) }];
  expect(new Set(panels.map(dataHash)).size).toBe(3);
});

test("any numbers and text survive the file, and so does their hash", () => {
  const value = fc.dictionary(fc.string(), fc.oneof(fc.string({ unit: "binary" }), fc.array(fc.double())), {
    noNullPrototype: true,
  });
  fc.assert(
    fc.property(value, (record) => {
      const back = parseExactJson(exactJson(record));
      expect([back, contentHash(back)]).toEqual([record, contentHash(record)]);
    }),
  );
});

// These files are fits to simulated data, as earlier releases wrote them. They stand for users' files: never rewrite them.
describe.each(readdirSync(packagePath("test/fixtures/saved-fits")))("the frozen file %s", (name) => {
  test("opens whole, with its likelihood unchanged, and forecasts", async () => {
    const path = packagePath("test/fixtures/saved-fits", name);
    const stored = JSON.parse(readFileSync(path, "utf8"));
    const { model, data, saved, ...results } = await loadFit(path);
    expect(Object.keys(result).filter((key) => !(key in { model, data, ...results }))).toEqual([]);
    for (const [key, value] of Object.entries(results)) if (key in stored) expect(value).toEqual(stored[key]);
    expect([dataHash(data), saved.packageVersion]).toEqual([stored.dataHash, "0.1.0"]);
    const { lower, upper } = forecast({ model, data, ...results }, { horizon: 2, paths: 50 });
    expect(lower.values.every((rate, cell) => rate < upper.values[cell])).toBe(true);
  });
});

test("a fit that names no start variance keeps the fixed one, also when its model is given", async () => {
  const path = packagePath("test/fixtures/saved-fits/lr-cev.json");
  const { options } = JSON.parse(readFileSync(path, "utf8"));
  expect(options).not.toHaveProperty("startVariance");
  for (const model of [undefined, lrCev(options)]) {
    const loaded = await loadFit(path, { model });
    expect(logLikelihood(loaded)).toBeCloseTo(loaded.logLikelihood, 6);
    expect(logLikelihood({ ...loaded, model: lrCev(options) })).not.toBeCloseTo(loaded.logLikelihood, 1);
    await saveFit(loaded, at("resaved.json"));
    expect(logLikelihood(await loadFit(at("resaved.json")))).toBeCloseTo(loaded.logLikelihood, 6);
  }
  await expect(loadFit(path, { model: lrCev({ ...options, payments: 12 }) })).rejects.toThrow(/not the model/);
});
