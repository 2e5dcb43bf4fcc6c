import { Command } from "commander";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, vi } from "vitest";
import { asTermlab } from "../../lib/cli/program.js";
import { InputError, simulate, vasicek } from "../../lib/index.js";

/** Names files in a folder that goes when the tests of the calling file end. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "termlab-test-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return (...parts: string[]) => join(folder, ...parts);
}

/** Runs a command in this process. `error` is the message of a user's mistake, and a bug is thrown. */
export async function termlab(...words: string[]) {
  const result = { stdout: "", stderr: "", error: undefined as string | undefined };
  const spies = [
    vi.spyOn(console, "log").mockImplementation((line) => void (result.stdout += `${line}\n`)),
    vi.spyOn(console, "error").mockImplementation((line) => void (result.stderr += `${line}\n`)),
    vi.spyOn(process.stdout, "write").mockImplementation((text) => Boolean((result.stdout += text))),
    vi.spyOn(process.stderr, "write").mockImplementation((text) => Boolean((result.stderr += text))),
  ];
  try {
    await asTermlab(new Command().exitOverride()).parseAsync(words, { from: "user" });
  } catch (error: any) {
    if (!(error instanceof InputError) && !error.code?.startsWith("commander.")) throw error;
    if (error.exitCode !== 0) result.error = error.message;
  } finally {
    spies.forEach((spy) => spy.mockRestore());
  }
  return result;
}

export const TRUTH = { kappa1: 0.4, theta1: 0.04, sigma1: 0.01, lambda1: -0.2, noise: 0.0005 };

/** Five years of simulated month-end yields, to December 2004. */
export function simulatedYields() {
  const dates = Array.from({ length: 60 }, (_, k) => new Date(Date.UTC(2000, k + 1, 0)).toISOString().slice(0, 10));
  return simulate(vasicek({ factors: 1 }), TRUTH, { columns: [1, 5, 10], dates }).data;
}
