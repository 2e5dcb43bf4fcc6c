// Bytes, handled without Node's Buffer so that reading also runs in a browser.
import { Inflate } from "fflate";

/** Node's zlib is several times faster than fflate. A bundler does not see it here. */
const nodeZlib = (): typeof import("node:zlib") | undefined => globalThis.process?.getBuiltinModule?.("node:zlib");

/** Packed bytes are fed in pieces, each of which unpacks to 16 MB at the very most. */
export const PIECE = 16_384;

/** The first bytes, a character for each. */
export function leadingText(bytes: Uint8Array, length: number): string {
  return String.fromCharCode(...bytes.subarray(0, length));
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function utf8(bytes: Uint8Array): string {
  return new TextDecoder().decode(bytes);
}

/** Unpacks a deflate stream that declares its size. Throws as soon as it passes that, so a false size costs nothing. */
export function inflate(packed: Uint8Array, size: number): Uint8Array {
  const zlib = nodeZlib();
  if (zlib) return zlib.inflateRawSync(packed, { maxOutputLength: size + 1, chunkSize: size + 64 });
  const content = new Uint8Array(size);
  let length = 0;
  const stream = new Inflate((chunk) => {
    content.set(chunk, length);
    length += chunk.length;
  });
  for (let at = 0; at < packed.length; at += PIECE)
    stream.push(packed.subarray(at, at + PIECE), at + PIECE >= packed.length);
  return content.subarray(0, length);
}

/** The checksum of a zip archive's member (ISO 3309). fflate keeps its own private. */
export function crc32(bytes: Uint8Array): number {
  const zlib = nodeZlib();
  if (zlib) return zlib.crc32(bytes);
  const table = Int32Array.from({ length: 256 }, (_, entry) => {
    for (let bit = 0; bit < 8; bit++) entry = (entry >>> 1) ^ (entry & 1 ? 0xedb88320 : 0);
    return entry;
  });
  let crc = -1;
  for (const byte of bytes) crc = table[(crc ^ byte) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}
