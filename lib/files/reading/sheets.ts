// From a file of any format to the sheets in it.
import { open } from "node:fs/promises";
import { InputError } from "../../errors.js";
import { textOf, type Context, type Grid, type Sheet } from "./grid.js";
import { hasTable } from "./layout.js";
import { collectBytes, requireWithin } from "./limits.js";
import { listed, quoted, settle } from "./messages.js";
import { textGrid } from "./text.js";
import type { Tally } from "./zip.js";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "There is no such file.",
  EISDIR: "It is a folder, not a file.",
  EACCES: "You may not read it.",
};

export async function readBytes(path: string): Promise<Buffer> {
  try {
    const file = await open(path);
    try {
      requireWithin("fileBytes", (await file.stat()).size);
      // A pipe has no size, so the limit holds while reading too.
      return await collectBytes(file.createReadStream({ highWaterMark: 2 ** 20, autoClose: false }));
    } finally {
      await file.close();
    }
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new InputError(CAUSES[code ?? ""] ?? message);
  }
}

const OTHER_FORMATS: readonly (readonly [signature: string, advice: string])[] = [
  ["\xd0\xcf\x11\xe0", "It is an old xls workbook, or one with a password. Save it as xlsx or CSV."],
  ["\x1f\x8b", "It is compressed with gzip. Unpack it first."],
  ["%PDF", "It is a PDF document. Save the table as CSV or xlsx."],
];

/** One sheet for a text file, those of a workbook, or those of every such file in a zip archive. */
export async function sheetsOf(bytes: Buffer, context: Context, outer?: Tally): Promise<Sheet[]> {
  const start = bytes.toString("latin1", 0, 4);
  const other = OTHER_FORMATS.find(([signature]) => start.startsWith(signature));
  if (other) throw new InputError(other[1]);
  if (start !== "PK\x03\x04") return [{ name: "", grid: () => textGrid(bytes, context) }];
  const [{ openZip }, { isWorkbook, workbookSheets }] = await Promise.all([
    import("./zip.js"),
    import("./workbook.js"),
  ]);
  const tally = outer ?? { bytes: 0 };
  const archive = openZip(bytes, tally);
  if (isWorkbook(archive)) return workbookSheets(archive);
  const sheets: Sheet[] = [];
  for (const [member, unpack] of outer ? [] : archive) {
    if (!/\.(csv|tsv|txt|xlsx)$/i.test(member) || member.startsWith("__MACOSX")) continue;
    for (const sheet of await sheetsOf(unpack(), context, tally)) {
      sheets.push({ ...sheet, name: sheet.name ? `${member}: ${sheet.name}` : member });
    }
  }
  if (sheets.length > 0) return sheets;
  throw new InputError("It is neither an xlsx workbook nor a zip of tables. Save the table as xlsx or CSV.");
}

function sheetNamed(sheets: readonly Sheet[], wanted: string): Sheet {
  const lower = wanted.toLowerCase();
  const partly = sheets.filter(({ name }) => name.toLowerCase().includes(lower));
  const found =
    sheets.find(({ name }) => name.toLowerCase() === lower) ??
    (/^\d+$/.test(wanted) ? sheets[Number(wanted) - 1] : partly.length === 1 ? partly[0] : undefined);
  if (found) return found;
  if (sheets[0].name === "") throw new InputError("It is a text file, which has no sheets to choose from.");
  throw new InputError(
    `No one sheet is called ${quoted(wanted)}. The sheets are ${listed(
      sheets.map(({ name }) => quoted(name)),
      20,
    )}.`,
  );
}

/** The Bank of England's name for the sheet of zero yields, from which the other sheets of its workbooks follow. */
export function isSpotCurve({ name }: { readonly name: string }): boolean {
  return /\bspot curve\s*$/i.test(name);
}

/** The sheet asked for, or the only one that holds rates. */
export function chooseSheet(sheets: readonly Sheet[], { options, notes }: Context): { name: string; grid: Grid } {
  const load = (sheet: Sheet): { name: string; grid: Grid } => ({ name: textOf(sheet.name), grid: sheet.grid() });
  if (options.sheet !== undefined) return load(sheetNamed(sheets, String(options.sheet)));
  if (sheets.length === 1) return load(sheets[0]);
  const fitting = sheets
    .filter(({ hidden }) => !hidden)
    .map(load)
    .filter(({ grid }) => hasTable(grid));
  const names = fitting.map(({ name }) => quoted(name));
  const curves = fitting.filter(isSpotCurve);
  const bank =
    curves.length === 1 && fitting.every((sheet) => sheet === curves[0] || /short end|fwd curve/i.test(sheet.name));
  const chosen = fitting.length === 1 ? fitting[0] : bank ? curves[0] : undefined;
  if (chosen) {
    const others = names.filter((name) => name !== quoted(chosen.name));
    notes.push(
      `Read the sheet ${quoted(chosen.name)}${others.length > 0 ? `. With --sheet, ${others.join(" or ")} can be read instead` : ", the only one with dated rates"}.`,
    );
    return chosen;
  }
  const all = listed(
    sheets.map(({ name }) => quoted(name)),
    20,
  );
  const cause =
    names.length > 0
      ? `Several sheets hold rates: ${listed(names, 20)}.`
      : `No sheet has a table of dates and rates: ${all}.`;
  throw new InputError(`${cause} ${settle("sheet", [names[0] ?? "<name>"])}`);
}
