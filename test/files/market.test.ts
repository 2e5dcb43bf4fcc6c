// Downloads are tested against a server of this file's own, on the loopback address.
import { zipSync } from "fflate";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { afterAll, beforeAll, beforeEach, describe, expect, test, vi } from "vitest";
import { weekdaysFrom } from "../../lib/data/dates.js";
import { findDataSet } from "../../lib/files/catalogue.js";
import { getDataSet, importDataSet } from "../../lib/files/market.js";
import { readRates } from "../../lib/files/read.js";
import { expectClose } from "../support/check.js";
import { bankWorkbook, lines, save, scratch } from "./support.js";

let respond, mirror, target;
const server = createServer((request, response) => respond(response, request.url));
beforeAll(async () => {
  await new Promise((ready) => server.listen(0, "127.0.0.1", ready));
  mirror = `http://127.0.0.1:${server.address().port}`;
});
beforeEach(() => void vi.stubEnv("TERMLAB_DATA", (target = scratch())));
afterAll(() => {
  vi.unstubAllEnvs();
  server.closeAllConnections();
  server.close();
});

const monthly = findDataSet("eurodollar-1m-monthly");
const months = Array.from({ length: monthly.check.rows }, (_, t) =>
  new Date(Date.UTC(1971, t)).toISOString().slice(0, 10),
);
const fred = (rate = monthly.check.means.MED1) => lines("observation_date,MED1", months, () => rate);

describe("get", () => {
  test("downloads, checks and stores", async () => {
    respond = (response, url) => response.end(url === "/graph/fredgraph.csv?id=MED1" ? fred() : "");
    const { path, faults } = await getDataSet(monthly, { mirror });
    expect([path, faults, (await readRates(path)).dates]).toEqual([`${target}/${monthly.id}.csv`, [], months]);
  });

  test.each([
    ["an error", (response) => response.writeHead(503).end(fred()), "answered 503"],
    ["a web page", (response) => response.end("<html>Please log in</html>"), "web page"],
    [
      "a broken connection",
      (response) => response.writeHead(200, { "content-length": 99_999 }).write(fred(), () => response.destroy()),
      "broke off",
    ],
    ["half the series", (response) => response.end(fred().split("\n").slice(0, 300).join("\n")), "incomplete"],
    ["other numbers", (response) => response.end(fred(7)), "The mean of MED1 is 7.000%"],
    ["another series", (response) => response.end(fred().replace("MED1", "GS10")), "none of the series"],
    ["too much", (response) => response.writeHead(200, { "content-length": 2 ** 30 }).write("a"), "limit of 128 MB"],
    ["silence", (response) => response.write("date"), "No answer"],
  ])("%s leaves what was there", async (name, answer, message) => {
    const path = `${target}/${monthly.id}.csv`;
    writeFileSync(path, "before");
    respond = answer;
    await expect(getDataSet(monthly, { mirror, timeout: name === "silence" ? 0.1 : 60 })).rejects.toThrow(message);
    expect([readFileSync(path, "utf8"), readdirSync(target).length]).toEqual(["before", 1]);
  });

  test("one series cut short fails a set of several", async () => {
    const swaps = findDataSet("usd-swaps-daily");
    const dates = weekdaysFrom(swaps.check.from, 10);
    const set = { ...swaps, check: { ...swaps.check, to: dates[9], rows: 10 } };
    const serve = (short) => (response, url) => {
      const id = url.split("=")[1];
      response.end(lines(`DATE,${id}`, id === short ? dates.slice(0, 3) : dates, () => id.slice(4)));
    };
    respond = serve("DSWP7");
    await expect(getDataSet(set, { mirror })).rejects.toThrow(/incomplete.*7Y/);
    expect(readdirSync(target)).toEqual([]);
    respond = serve();
    const { path } = await getDataSet(set, { mirror });
    expect(readFileSync(path, "utf8")).toMatch(/^date.*,1Y,2Y,3Y,4Y,5Y,7Y,10Y,30Y\n2000-07-03,1,2,3,4,5,7,10,30\n/);
  });

  test("a set that nobody serves says how to import it", async () => {
    await expect(getDataSet(findDataSet("gbp-libor-1m-daily"), { mirror })).rejects.toThrow("termlab data import");
  });
});

describe("import", () => {
  const sterling = findDataSet("gbp-swaps-daily");
  const spot = (maturity, t) => 1 + Math.sqrt(maturity) / 3 + t / 100;

  test("derives sterling par rates from the Bank's archive", async () => {
    const archive = zipSync({
      "early.xlsx": bankWorkbook(weekdaysFrom("1995-01-02", 2), spot, 10, "BLC "),
      "middle.xlsx": bankWorkbook(weekdaysFrom("2012-01-03", 3), spot, 25, "BLC "),
      "late.xlsx": bankWorkbook(weekdaysFrom("2015-07-29", 2), spot),
    });
    const { path, faults } = await importDataSet(sterling, [save(archive, "curves.zip")]);
    const panel = await readRates(path);
    expect(panel.dates).toEqual(["2012-01-04", "2012-01-05", "2015-07-29"]);
    const par = (years, t) => {
      const prices = Array.from({ length: 2 * years }, (_, k) => Math.exp((-(k + 1) / 200) * spot((k + 1) / 2, t)));
      return (2 * (1 - prices.at(-1))) / prices.reduce((a, b) => a + b);
    };
    expectClose(
      panel.values,
      [1, 2, 0].map((t) => [2, 5, 7, 10, 15, 20].map((years) => par(years, t))),
      1e-12,
    );
    expect([panel.columns[0].kind, faults.join(" ")]).toEqual(["swap", expect.stringContaining("3 rows, not 902")]);
  });

  test("another period is taken only by force", async () => {
    const files = [save(bankWorkbook(weekdaysFrom("2024-01-01", 2), spot), "month.xlsx")];
    await expect(importDataSet(sterling, files)).rejects.toThrow(/run from 2024-01-01.*--force/);
    expect(existsSync((await importDataSet(sterling, files, { force: true })).path)).toBe(true);
  });

  test("names the series that are lacking", async () => {
    const file = save("DATE,DSWP1\n2001-01-02,5");
    await expect(importDataSet(findDataSet("usd-swaps-daily"), [file])).rejects.toThrow("also needs 2Y, 3Y");
  });

  test("keeps some of 360 monthly maturities, dated by the month's end", async () => {
    const all = Array.from({ length: 360 }, (_, k) => k + 1);
    const file = save(lines(`,${all.map((k) => ` ${k} m`)}`, [199001, 199002], () => all.map((k) => 3 + k / 100)));
    const { panel } = await importDataSet(findDataSet("ust-liu-wu-monthly"), [file]);
    expect([panel.dates, panel.columns[3].name, panel.values[3]]).toEqual([["1990-01-31", "1990-02-28"], "6M", 0.0306]);
  });
});
