// npm run bench [-- peers growth reports]. The exit code says only whether the answers agree, never how fast they came.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { loadOtherSizes } from "./cases.js";
import { contests } from "./contests.js";
import { growth } from "./growth.js";
import { runPeer } from "./peer.js";
import { duration, time } from "./timing.js";

const verdict = (met: boolean): string => (met ? "met" : "MISSED");

function printTable(head: readonly string[], rows: readonly (readonly string[])[]): void {
  const lines = [head, head.map(() => "---"), ...rows];
  const widths = head.map((_, j) => Math.max(...lines.map((line) => line[j].length)));
  console.log(
    `\n${lines.map((line) => `| ${line.map((cell, j) => cell.padEnd(widths[j])).join(" | ")} |`).join("\n")}`,
  );
}

async function againstPeers(): Promise<void> {
  const [rows, remarks]: [string[][], string[]] = [[], []];
  for (const { job, target, agreement, run, peer } of contests()) {
    console.error(`${job}…`);
    const ours = await time(run);
    const theirs = runPeer(peer.script, peer.module, peer.input);
    if (!theirs) {
      rows.push([job, duration(ours.seconds), `skipped: no Python has ${peer.module}`, "", "", `${target}×`, ""]);
      continue;
    }
    const [ratio, gap] = [theirs.seconds / ours.seconds, Math.abs(ours.answer - theirs.answer)];
    if (!(gap <= agreement)) process.exitCode = 1;
    const answers =
      gap <= agreement ? `agree to ${gap.toExponential(0)}` : `DISAGREE: ${ours.answer} and ${theirs.answer}`;
    rows.push([
      job,
      duration(ours.seconds),
      theirs.peer,
      duration(theirs.seconds),
      `${ratio.toFixed(1)}×`,
      `${target}×, ${verdict(ratio >= target)}`,
      answers,
    ]);
    if (theirs.remark) remarks.push(`${job}: ${theirs.remark}`);
  }
  printTable(["Job", "termlab", "Peer", "Its time", "Ratio", "Target", "Answers"], rows);
  console.log(["", ...remarks].join("\n"));
}

async function withSize(): Promise<void> {
  console.error("Growth…");
  const rows = (await growth()).map(([label, a, b, ratio, target, met]) => [
    label,
    a,
    b,
    ratio,
    `${target}, ${verdict(met)}`,
  ]);
  printTable(["Growth", "From", "To", "Ratio", "Target"], rows);
}

function allReports(): void {
  const [out, began] = [mkdtempSync(join(tmpdir(), "termlab-bench-")), performance.now()];
  try {
    execFileSync(process.execPath, ["bin/termlab.js", "run", "--out", out], { stdio: ["ignore", "ignore", "inherit"] });
    const seconds = (performance.now() - began) / 1000;
    console.log(
      `\nAll notebooks at full size: ${duration(seconds)}. Target: under 240 s on two cores, ${verdict(seconds < 240)}.`,
    );
  } finally {
    rmSync(out, { recursive: true, force: true });
  }
}

const PARTS: Readonly<Record<string, () => unknown>> = { peers: againstPeers, growth: withSize, reports: allReports };
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
if (!chosen.every((part) => Object.hasOwn(PARTS, part))) {
  console.error(`The parts of the benchmark are: ${Object.keys(PARTS).join(", ")}.`);
  process.exit(1);
}
console.log(
  `${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.versions.node}. All inputs are simulated.`,
);
loadOtherSizes();
for (const part of chosen) await PARTS[part]();
