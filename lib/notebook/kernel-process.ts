import { spawn, type ChildProcess } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer, type AddressInfo } from "node:net";
import { constants } from "node:os";
import { packagePath } from "../package-path.js";
import { CHANNELS, RUNNER_CONNECTION, type Connection } from "./protocol.js";

export interface KernelProcess {
  readonly connection: Connection;
  /** Resolves, with the cause in words, when the process ends. */
  readonly ended: Promise<string>;
  /** Ends the kernel and all that it started. */
  kill(): void;
}

const running = new Set<() => void>();
let guarded = false;

/** The runner ends its kernels on the way out. If it is killed outright, each notices a moment later and ends itself. */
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

/** A report's kernel lives for seconds, in which Node 20 would spend more on optimising lukewarm code than that saves. */
const BRIEF_RUN_FLAGS = process.versions.v8.startsWith("11.")
  ? ["--no-turbo-inline-array-builtins", "--interrupt-budget=200000"]
  : [];

/** What Node is given to start a kernel. */
export function kernelArguments(): string[] {
  return [
    // A larger nursery spares the compiler and the searches many collections.
    "--min-semi-space-size=32",
    "--max-semi-space-size=32",
    // An interrupt may cut a callback short, which Node would take for a fault of its own.
    "--no-force-async-hooks-checks",
    packagePath("dist/notebook/launcher.js"),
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
  const ports = await freePorts();
  const channels = Object.fromEntries(CHANNELS.map((channel, i) => [`${channel}_port`, ports[i]]));
  const connection = { transport: "tcp", ip: "127.0.0.1", key: randomUUID(), ...channels } as Connection;
  const child = spawn(process.execPath, [...BRIEF_RUN_FLAGS, ...kernelArguments()], {
    cwd: folder,
    env: {
      ...process.env,
      ...environment,
      [RUNNER_CONNECTION]: JSON.stringify({ ...connection, runner: process.pid }),
    },
    detached: process.platform !== "win32",
    stdio: ["ignore", "ignore", "pipe"],
  });
  const kill = (): void => {
    if (running.delete(kill)) killGroup(child);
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
  return { connection, ended, kill };
}
