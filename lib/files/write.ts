import { mkdir, open, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { InputError } from "../errors.js";

/** Writes a file whole or not at all: a failure leaves what was there. Folders are made, and links followed. */
export async function writeAtomically(path: string, content: string | Uint8Array): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const draft = join(dirname(target), `.${basename(target).slice(0, 64)}.${crypto.randomUUID()}`);
  try {
    // A pipe or a device has no content to keep, and must not be replaced by a file.
    if ((await stat(path).catch(() => undefined))?.isFile() === false) return await writeFile(path, content);
    await mkdir(dirname(target), { recursive: true });
    const file = await open(draft, "wx");
    try {
      await file.writeFile(content);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(draft, target);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw new InputError(`Cannot write ${path}: ${(error as Error).message.replace(/^[A-Z]+: |, \w+ '.*$/g, "")}.`);
  }
}
