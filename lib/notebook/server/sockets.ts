// The thread that speaks to Jupyter. It hands requests to the main thread one at a time, and interrupts it.
import { parentPort, workerData } from "node:worker_threads";
import { Publisher, Reply, Router } from "zeromq";
import { packageVersion } from "../../package-path.js";
import { addressOf, CHANNELS, CORE_FREE, decodeMessage, encodeMessage, type Message } from "../protocol.js";
import { endWith, onSigint, stopMainThread } from "./stopping.js";
import type { FromMain, SocketsSetup, ToMain } from "./threads.js";

type Content = Readonly<Record<string, unknown>>;

const { connection, parent, signals, shield, closed, crowded } = workerData as SocketsSetup;
const tellMain = (message: ToMain): void => parentPort?.postMessage(message);

const KERNEL_INFO = {
  protocol_version: "5.3",
  implementation: "termlab",
  implementation_version: packageVersion(),
  banner: "TypeScript (termlab)",
  language_info: {
    name: "typescript",
    version: "5.0",
    mimetype: "text/typescript",
    file_extension: ".ts",
    // JupyterLab reads `mode`, and the classic notebook the other two.
    codemirror_mode: { mode: "typescript", name: "javascript", typescript: true },
  },
};

/** The answers that need nothing of the main thread. */
const FIXED: Readonly<Record<string, Content>> = {
  kernel_info: KERNEL_INFO,
  comm_info: { comms: {} },
  history: { history: [] },
};

// A send must never wait or be dropped, however much a cell prints.
const options = { sendTimeout: 0, sendHighWaterMark: 0, linger: 200 };
const sockets = {
  shell: new Router(options),
  control: new Router(options),
  stdin: new Router(options),
  iopub: new Publisher(options),
  hb: new Reply({ linger: 0 }),
};

function publish(type: string, content: object | string, request?: Message): void {
  if (!sockets.iopub.closed) void sockets.iopub.send(encodeMessage(connection.key, type, content, request).frames);
}

/** Output belongs to the latest cell, even after that has ended. */
let latestCell: Message | undefined;
let executions = 0;
const waiting: { reply?: (content: Content) => void; interrupted?: () => void } = {};
parentPort?.on("message", (message: FromMain) => {
  if (message.type === "publish") publish(message.name, message.json, latestCell);
  else if (message.type === "reply") waiting.reply?.(message.content);
  else if (message.type === "interrupted") waiting.interrupted?.();
  else for (const channel of CHANNELS) sockets[channel].close();
});

let interrupting: Promise<void> | undefined;
function interrupt(): Promise<void> {
  return (interrupting ??= stopMainThread(
    () => tellMain({ type: "interrupt" }),
    new Promise((resolve) => (waiting.interrupted = resolve)),
    shield,
  ).finally(() => (interrupting = undefined)));
}

function askMain(name: string, content: Content): Promise<Content> {
  tellMain({ type: "request", name, content });
  return new Promise((resolve) => (waiting.reply = resolve));
}

/** The requests that wait for their turn. After a cell fails, the cells among them are not run. */
const queued = new Set<Message>();
const aborted = new WeakSet<Message>();

async function execute(request: Message): Promise<Content> {
  const { code, precompiled, silent, store_history: counted = true, stop_on_error: stops = true } = request.content;
  if (aborted.has(request)) return { status: "aborted" };
  if (!silent && counted) executions++;
  latestCell = request;
  if (!silent) publish("execute_input", { code, execution_count: executions }, request);
  const { error } = await askMain("execute", { code, precompiled, name: `In[${executions}]` });
  if (!error) return { execution_count: executions, payload: [], user_expressions: {} };
  publish("error", error, request);
  if (stops && !silent) queued.forEach((later) => aborted.add(later));
  return { status: "error", execution_count: executions, ...error };
}

async function answer(name: string, request: Message): Promise<Content | undefined> {
  if (Object.hasOwn(FIXED, name)) return FIXED[name];
  if (name === "execute") return execute(request);
  if (["complete", "inspect", "is_complete"].includes(name)) return askMain(name, request.content);
  if (name === "shutdown") return { restart: Boolean(request.content.restart) };
  return name === "interrupt" ? interrupt().then(() => ({})) : undefined;
}

async function handle(socket: Router, name: string, request: Message): Promise<void> {
  publish("status", { execution_state: "busy" }, request);
  const content = await answer(name, request);
  if (socket.closed) return;
  const reply = content && encodeMessage(connection.key, `${name}_reply`, { status: "ok", ...content }, request);
  if (reply) await socket.send([...request.route, ...reply.frames]);
  publish("status", { execution_state: "idle" }, request);
  if (name !== "shutdown") return;
  await interrupt();
  tellMain({ type: "exit" });
}

/** The main thread's first reply says that it is ready. */
let turn: Promise<unknown> = new Promise((resolve) => (waiting.reply = resolve));

async function serve(socket: Router): Promise<void> {
  for await (const frames of socket) {
    const request = decodeMessage(connection.key, frames);
    if (!request) continue;
    const name = request.type.replace(/_request$/, "");
    if (request.type === CORE_FREE) {
      Atomics.store(crowded, 0, 0);
      continue;
    }
    // VS Code sends its interrupt on the shell channel, where it must not wait behind the cell.
    if (name === "interrupt" || name === "shutdown" || (socket === sockets.control && name === "kernel_info")) {
      void handle(socket, name, request);
      continue;
    }
    queued.add(request);
    turn = turn.then(async () => {
      await interrupting;
      queued.delete(request);
      await handle(socket, name, request);
    });
  }
}

async function echoHeartbeats(): Promise<void> {
  for await (const frames of sockets.hb) await sockets.hb.send(frames);
}

if (parent !== undefined) endWith(parent);
if (signals) await onSigint(() => void interrupt());
await Promise.all(CHANNELS.map((channel) => sockets[channel].bind(addressOf(connection, channel))));
await Promise.all([serve(sockets.shell), serve(sockets.control), echoHeartbeats()]);
Atomics.store(closed, 0, 1);
Atomics.notify(closed, 0);
