// Zip archives, read with Node's zlib: it stops at the size that an entry declares, so a false size costs nothing.
import { crc32, inflateRawSync } from "node:zlib";
import { InputError } from "../../errors.js";
import { requireWithin } from "./limits.js";

/** Each member's name, with a function that unpacks it. */
export type Archive = ReadonlyMap<string, () => Buffer>;

/** The unpacked bytes that an archive and the archives inside it have declared so far. */
export interface Tally {
  bytes: number;
}

function undamaged<Result>(read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError("The workbook or archive is damaged or incomplete. Fetch or save it again.");
  }
}

/** The sizes and offset of a directory entry. Those that do not fit 32 bits follow in its Zip64 field. */
function extent(bytes: Buffer, entry: number): number[] {
  let field = entry + 46 + bytes.readUInt16LE(entry + 28);
  const end = field + bytes.readUInt16LE(entry + 30);
  while (field < end && bytes.readUInt16LE(field) !== 1) field += 4 + bytes.readUInt16LE(field + 2);
  let next = field + 4;
  return [24, 20, 42].map((offset) => {
    const value = bytes.readUInt32LE(entry + offset);
    return value === 0xffffffff && field < end ? Number(bytes.readBigUInt64LE((next += 8) - 8)) : value;
  });
}

function unpack(bytes: Buffer, entry: number): Buffer {
  if (bytes[entry + 8] & 1) throw new InputError("The archive has a password. Unpack it first.");
  const [size, packedSize, header] = extent(bytes, entry);
  const start = header + 30 + bytes.readUInt16LE(header + 26) + bytes.readUInt16LE(header + 28);
  const packed = bytes.subarray(start, start + packedSize);
  const stored = bytes.readUInt16LE(entry + 10) === 0;
  const content = stored ? packed : inflateRawSync(packed, { maxOutputLength: size + 1, chunkSize: size + 64 });
  if (content.length !== size || crc32(content) !== bytes.readUInt32LE(entry + 16)) throw new Error("Bad checksum");
  return content;
}

/** Reads the directory alone, and refuses an archive whose members add up to more than the limit. */
export function openZip(bytes: Buffer, tally: Tally): Archive {
  return undamaged(() => {
    const end = bytes.lastIndexOf("PK\x05\x06", undefined, "latin1");
    if (end < 0) throw new Error("No directory");
    let entry = bytes.readUInt32LE(end + 16);
    if (entry === 0xffffffff) entry = Number(bytes.readBigUInt64LE(Number(bytes.readBigUInt64LE(end - 12)) + 48));
    const members = new Map<string, () => Buffer>();
    while (bytes.readUInt32LE(entry) === 0x02014b50) {
      const here = entry;
      const [name, extra, comment] = [28, 30, 32].map((offset) => bytes.readUInt16LE(here + offset));
      requireWithin("unpackedBytes", (tally.bytes += extent(bytes, here)[0]));
      members.set(bytes.toString("utf8", here + 46, here + 46 + name), () => undamaged(() => unpack(bytes, here)));
      entry += 46 + name + extra + comment;
    }
    return members;
  });
}
