import { InputError } from "../../errors.js";

const MEGABYTE = 2 ** 20;

/** The most that is read. Each is checked before the memory for it is taken. */
export const LIMITS = {
  fileBytes: 128 * MEGABYTE,
  unpackedBytes: 256 * MEGABYTE,
  rows: 2_000_000,
  columns: 2_000,
  cells: 10_000_000,
} as const;

export function requireWithin(limit: keyof typeof LIMITS, amount: number): void {
  if (amount <= LIMITS[limit]) return;
  const megabytes = `${LIMITS[limit] / MEGABYTE} MB`;
  const excess =
    limit === "fileBytes"
      ? `It is larger than the limit of ${megabytes}`
      : limit === "unpackedBytes"
        ? `Unpacked, it is larger than the limit of ${megabytes}`
        : `It has more than the limit of ${LIMITS[limit].toLocaleString("en-US")} ${limit}`;
  throw new InputError(`${excess}. Save the part that you need as a file of its own.`);
}

/** All the bytes of a stream, given up as soon as they pass the limit. */
export async function collectBytes(stream: AsyncIterable<Uint8Array>): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of stream) {
    requireWithin("fileBytes", (size += chunk.length));
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
