// The kernel's main thread. Its argument is Jupyter's connection file; the runner gives none.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { StringDecoder } from "node:string_decoder";
import { Worker } from "node:worker_threads";
import type * as TslabJupyter from "tslab/dist/jupyter.js";
import { watchCrowding } from "../parallel/crowding.js";
import type { Display } from "./outputs.js";
import { RUNNER_CONNECTION, type CellError, type Connection, type Precompiled } from "./protocol.js";
import { Cells } from "./server/cells.js";
import { createCompiler, type Compiler } from "./server/compiler.js";
import { Interrupted, thrownError } from "./server/errors.js";
import { shielded, type FromMain, type SocketsSetup, type ToMain } from "./server/threads.js";

const connectionFile = process.argv.at(2);
const interactive = connectionFile !== undefined;
const { runner, ...connection } = JSON.parse(
  interactive ? readFileSync(connectionFile, "utf8") : (process.env[RUNNER_CONNECTION] ?? ""),
) as Connection & { readonly runner?: number };
Reflect.deleteProperty(process.env, RUNNER_CONNECTION);

const [shield, closed, crowded] = [0, 1, 2].map(() => new Int32Array(new SharedArrayBuffer(4)));
crowded[0] = interactive ? 0 : 1;
watchCrowding(crowded);
const signals = interactive && process.platform !== "win32";
// The sockets' thread takes the signal over. This listener comes first, so that a cell's own cannot take it back.
if (interactive) process.on("SIGINT", () => undefined);
const setup: SocketsSetup = {
  connection,
  parent: runner ?? (process.env.JPY_PARENT_PID ? process.ppid : undefined),
  signals,
  shield,
  closed,
  crowded,
};
const sockets = new Worker(new URL("server/sockets.js", import.meta.url), { workerData: setup, execArgv: [] });
const tell = (message: FromMain): void => sockets.postMessage(message);
const publish = (name: string, content: object): void => tell({ type: "publish", name, json: JSON.stringify(content) });
const writeLastWords = process.stderr.write.bind(process.stderr);
sockets.on("error", (error) => {
  writeLastWords(`${error.message}\n`);
  process.exit(1);
});
// zeromq aborts the process if its thread is ended while a socket is open.
process.on("exit", () => {
  tell({ type: "exiting" });
  Atomics.wait(closed, 0, 0, 2000);
});

const load = createRequire(import.meta.url);
const tslab = (): typeof TslabJupyter => load("tslab/dist/jupyter.js") as typeof TslabJupyter;
const display: Display = {
  lastWriteDisplayData: (content, update) => publish(update ? "update_display_data" : "display_data", content),
  forReport: !interactive,
};

let started: Compiler | undefined;
function compiler(): Compiler {
  if (started) return started;
  started = createCompiler(interactive);
  // tslab's own `display` sends through this.
  Object.assign(tslab(), display);
  return started;
}

const cells = new Cells(compiler, shield);
Object.assign(globalThis, { __termlab__: display });
const editor = (): TslabJupyter.JupyterHandlerImpl => new (tslab().JupyterHandlerImpl)(cells as never, false);
// The runner compiles the cells, and meanwhile the kernel loads what nearly every notebook imports.
shielded(shield, (): unknown => (interactive ? compiler() : load("termlab")));

function forward(name: "stdout" | "stderr"): void {
  const decoder = new StringDecoder();
  process[name].write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
    publish("stream", { name, text: typeof chunk === "string" ? chunk : decoder.write(chunk) });
    const written = rest.at(-1);
    if (typeof written === "function") process.nextTick(written);
    return true;
  };
}

function answer(name: string, content: Readonly<Record<string, unknown>>): void {
  const reply = (result: object): void => tell({ type: "reply", content: JSON.parse(JSON.stringify(result)) as never });
  const onEnd = (error?: CellError): void => reply({ error });
  try {
    if (name === "execute")
      cells.execute(String(content.code), String(content.name), onEnd, content.precompiled as Precompiled | undefined);
    else if (name === "complete") reply(editor().handleComplete(content as never));
    else if (name === "inspect") reply(editor().handleInspect(content as never));
    else reply(editor().handleIsComplete(content as never));
  } catch (thrown) {
    const error = thrownError(thrown);
    reply(name === "execute" ? { error } : { status: "error", ...error });
  }
}

forward("stdout");
forward("stderr");
process.on("uncaughtException", (error) => console.error("UncaughtException:", error));
process.on("unhandledRejection", (reason) => {
  if (!(reason instanceof Interrupted)) console.error("UnhandledPromiseRejection:", reason);
});
sockets.on("message", (message: ToMain) => {
  if (message.type === "request") shielded(shield, () => answer(message.name, message.content));
  else if (message.type === "interrupt") cells.interrupt(() => tell({ type: "interrupted" }));
  else process.exit();
});
tell({ type: "reply", content: {} });
