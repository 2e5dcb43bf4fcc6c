import { strToU8, zipSync } from "fflate";
import { expect, test } from "vitest";
import { bankWorkbook, read, workbook } from "./support.js";

const DATES = ["2021-03-11", "2021-03-12"];
const sheet = (cell = (value) => value) => [
  ["Date", "1Y", "5Y"],
  ...DATES.map((date, t) => [{ date }, cell(1.5 + t), 3]),
];

test.each([1900, 1904])("dates counted from %i", async (system) => {
  const { panel } = await read(workbook({ notes: [["Invented"]], rates: sheet() }, { system }));
  expect([panel.dates, [...panel.values]]).toEqual([DATES, [0.015, 0.03, 0.025, 0.03]]);
});

test("a percent format settles the unit of very low rates", async () => {
  const { panel, unit } = await read(
    workbook({
      a: [
        ["Date", "1M"],
        [{ date: DATES[0] }, { percent: 0.0007 }],
      ],
    }),
  );
  expect([unit, panel.values[0]]).toEqual(["percent", 0.0007]);
});

test("an error cell is named, and #N/A is missing", async () => {
  const withError = (error) => workbook({ a: sheet((value) => (value > 2 ? { error } : value)) });
  await expect(read(withError("#DIV/0!"))).rejects.toThrow('sheet "a": Row 3, column "1Y": "#DIV/0!" is not a number');
  expect((await read(withError("#N/A"))).panel.values[2]).toBeNaN();
});

test("several sheets that fit are refused until one is chosen", async () => {
  const sheets = { Sterling: sheet(), Dollar: sheet((value) => value + 4) };
  await expect(read(workbook(sheets))).rejects.toThrow(/Several sheets hold rates: "Sterling", "Dollar".*--sheet/);
  for (const choice of ["dollar", "doll", 2])
    expect((await read(workbook(sheets), { sheet: choice })).panel.values[0]).toBe(0.055);
  await expect(read(workbook(sheets), { sheet: "Yen" })).rejects.toThrow('The sheets are "Sterling", "Dollar"');
  expect((await read(workbook(sheets, { hidden: ["Sterling"] }))).panel.values[0]).toBe(0.055);
});

test("the Bank of England's layout gives its spot curve, and says so", async () => {
  const bytes = bankWorkbook(DATES, (maturity) => maturity + 1, 2);
  const { panel, notes } = await read(bytes);
  expect(panel.columns[2]).toEqual({ name: "1.5", maturity: 1.5, kind: "zero" });
  expect(panel.values[2]).toBe(0.025);
  expect(notes[0]).toMatch(/Read the sheet "4. spot curve".*--sheet/);
  expect((await read(bytes, { sheet: "fwd" })).panel.columns[0].kind).toBe("forward");
  expect((await read(bytes, { sheet: "short end" })).panel.columns[1].maturity).toBe(2 / 12);
});

test("prefixed tags, cells without references, and text in runs", async () => {
  const text = (...runs) =>
    `<x:c t="inlineStr"><x:is>${runs.map((run) => `<x:r><x:t>${run}</x:t></x:r>`).join("")}</x:is></x:c>`;
  const xml = `<x:worksheet><x:sheetData><x:row>${text("date")}${text("&lt;b&#62;", " 2Y")}</x:row>
    <x:row><x:c t="d"><x:v>2021-03-11T00:00:00</x:v></x:c><x:c><x:f>1+1</x:f><x:v>2</x:v></x:c></x:row></x:sheetData></x:worksheet>`;
  const { panel } = await read(workbook({ a: [] }, { parts: { "xl/worksheets/sheet0.xml": xml } }));
  expect([panel.dates, panel.columns, panel.values[0]]).toEqual([
    ["2021-03-11"],
    [{ name: "<b> 2Y", maturity: 2 }],
    0.02,
  ]);
});

test("a zip of text files is read as sheets", async () => {
  const bytes = zipSync({ "README.txt": strToU8("Invented"), "daily.csv": strToU8("date,1Y\n2020-01-01,3") });
  expect((await read(bytes)).panel.values[0]).toBe(0.03);
});

/** A workbook whose directory gives another unpacked size for its sheet. */
function declaring(size) {
  const bytes = Buffer.from(workbook({ a: sheet() }));
  bytes.writeUInt32LE(size, bytes.lastIndexOf("xl/worksheets/sheet0.xml") - 46 + 24);
  return bytes;
}

test("a workbook that unpacks beyond the limit is refused from its directory", async () => {
  await expect(read(declaring(257 * 2 ** 20))).rejects.toThrow("Unpacked, it is larger than the limit of 256 MB");
});

test("a false size, or a file cut short, is damage", async () => {
  await expect(read(declaring(10))).rejects.toThrow("damaged or incomplete");
  await expect(read(workbook({ a: sheet() }).slice(0, -40))).rejects.toThrow("damaged or incomplete");
});

test("cells far apart count as the space between them", async () => {
  const rows = Array.from({ length: 700 }, (_, r) => `<row r="${r + 1}"><c r="XFD${r + 1}"><v>1</v></c></row>`);
  await expect(read(workbook({ a: [] }, { parts: { "xl/worksheets/sheet0.xml": rows.join("") } }))).rejects.toThrow(
    "10,000,000 cells",
  );
});
