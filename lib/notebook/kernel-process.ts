import { spawn, type ChildProcess } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer, type AddressInfo } from "node:net";
import { constants, tmpdir } from "node:os";
import { join } from "node:path";
import { packagePath } from "../package-path.js";

export interface KernelProcess {
  readonly key: string;
  readonly shell: string;
  readonly iopub: string;
  /** Resolves, with the cause in words, when the process ends. */
  readonly ended: Promise<string>;
  /** Ends the kernel and all that it started. */
  kill(): void;
}

const CHANNELS = ["shell", "iopub", "stdin", "control", "hb"];
const running = new Set<() => void>();
let guarded = false;

/** A kernel that is stuck in a loop cannot notice that its runner has gone, so the runner ends it on the way out. */
function guardExit(): void {
  if (guarded) return;
  guarded = true;
  process.on("exit", () => running.forEach((kill) => kill()));
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const)
    process.on(signal, () => process.exit(128 + constants.signals[signal]));
}

async function freePorts(): Promise<number[]> {
  const servers = CHANNELS.map(() => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

/** What Node is given to start a kernel. A larger nursery spares the compiler and the searches many collections. */
export function kernelArguments(connectionFile: string): string[] {
  return [
    "--min-semi-space-size=32",
    "--max-semi-space-size=32",
    packagePath("dist/notebook/launcher.js"),
    connectionFile,
  ];
}

function killGroup(child: ChildProcess): void {
  try {
    if (child.pid) process.kill(process.platform === "win32" ? child.pid : -child.pid, "SIGKILL");
  } catch {
    // It has ended already.
  }
}

/** Starts a kernel that listens on loopback, and accepts only messages signed with a fresh key. */
export async function spawnKernel(
  folder: string,
  environment: Readonly<Record<string, string>>,
): Promise<KernelProcess> {
  guardExit();
  const [key, ports] = [randomUUID(), await freePorts()];
  const secrets = mkdtempSync(join(tmpdir(), "termlab-kernel-"));
  const connection = join(secrets, "connection.json");
  const channels = Object.fromEntries(CHANNELS.map((channel, i) => [`${channel}_port`, ports[i]]));
  writeFileSync(
    connection,
    JSON.stringify({ transport: "tcp", ip: "127.0.0.1", signature_scheme: "hmac-sha256", key, ...channels }),
  );
  const child = spawn(process.execPath, kernelArguments(connection), {
    cwd: folder,
    env: { ...process.env, ...environment },
    detached: process.platform !== "win32",
    stdio: ["ignore", "ignore", "pipe", "ipc"],
  });
  const kill = (): void => {
    if (!running.delete(kill)) return;
    killGroup(child);
    rmSync(secrets, { recursive: true, force: true });
  };
  running.add(kill);
  let lastWords = "";
  child.stderr?.on("data", (chunk: Buffer) => (lastWords = (lastWords + chunk.toString()).slice(-2000)));
  const ended = new Promise<string>((resolve) => {
    child.on("error", (error) => resolve(`The kernel could not start: ${error.message}`));
    child.on("exit", (code, signal) =>
      resolve(`The kernel ended with ${signal ?? `exit code ${code}`}. ${lastWords}`.trim()),
    );
  });
  return { key, shell: `tcp://127.0.0.1:${ports[0]}`, iopub: `tcp://127.0.0.1:${ports[1]}`, ended, kill };
}
