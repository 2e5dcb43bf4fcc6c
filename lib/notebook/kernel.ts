import { setTimeout as sleep } from "node:timers/promises";
import { createRequire } from "node:module";
import type * as ZeroMQ from "zeromq";
import { spawnKernel } from "./kernel-process.js";
import {
  addressOf,
  CORE_FREE,
  decodeMessage,
  encodeMessage,
  type CellError,
  type Message,
  type Precompiled,
} from "./protocol.js";

/** A running kernel. */
export interface Kernel {
  /** Runs code, and gives its error if it failed. Rejects if the kernel dies or the time runs out. */
  execute(code: string, seconds: number, precompiled?: Precompiled): Promise<CellError | undefined>;
  /** Until this is called, fits and studies keep to one thread. */
  readonly allowThreads: () => void;
  stop(): void;
}

/** A kernel that died or hung. */
export class KernelError extends Error {}

const START_SECONDS = 120;

/** Starts a kernel in `folder`. `onOutput` hears all that it prints or displays. */
export async function startKernel(
  folder: string,
  environment: Readonly<Record<string, string>>,
  onOutput: (message: Message) => void,
): Promise<Kernel> {
  const child = await spawnKernel(folder, environment);
  const { connection } = child;
  // Loaded here, while the kernel starts.
  const { Dealer, Subscriber } = createRequire(import.meta.url)("zeromq") as typeof ZeroMQ;
  const options = { linger: 0, receiveHighWaterMark: 0, reconnectInterval: 20 };
  const [shell, iopub] = [new Dealer({ ...options, sendTimeout: 0 }), new Subscriber(options)];
  shell.connect(addressOf(connection, "shell"));
  iopub.connect(addressOf(connection, "iopub"));
  iopub.subscribe();
  const waiting = new Map<string, (message: Message) => void>();
  const listen = async (socket: ZeroMQ.Dealer | ZeroMQ.Subscriber): Promise<void> => {
    for await (const frames of socket) {
      const message = decodeMessage(connection.key, frames);
      if (!message) continue;
      if (socket === shell || message.content.execution_state === "idle")
        waiting.get(`${message.type} ${message.parent}`)?.(message);
      else if (message.type !== "status") onOutput(message);
    }
  };
  for (const socket of [shell, iopub]) listen(socket).catch(() => child.kill());

  /** The reply, and the idle status that follows the request's last output. */
  const ask = (type: string, content: object): { reply: Promise<Message>; idle: Promise<Message> } => {
    const { id, frames } = encodeMessage(connection.key, `${type}_request`, content);
    const [reply, idle] = [`${type}_reply`, "status"].map(
      (answer) => new Promise<Message>((resolve) => waiting.set(`${answer} ${id}`, resolve)),
    );
    shell.send(frames).catch(() => child.kill());
    return { reply, idle };
  };
  const within = <T>(seconds: number, work: Promise<T>): Promise<T> => {
    let timer: NodeJS.Timeout;
    const failure = new Promise<never>((_, reject) => {
      timer = setTimeout(
        () => reject(new KernelError(`Timed out after ${seconds} s.`)),
        Math.min(1000 * seconds, 2 ** 31 - 1),
      );
      void child.ended.then((cause) => reject(new KernelError(cause)));
    });
    return Promise.race([work, failure]).finally(() => clearTimeout(timer));
  };
  const stop = (): void => {
    child.kill();
    shell.close();
    iopub.close();
  };

  try {
    // Output that is published before the subscription arrives is lost, so ask until some is heard.
    for (let heard = false; !heard;) {
      const { reply, idle } = ask("kernel_info", {});
      await within(START_SECONDS, reply);
      heard = await Promise.race([idle.then(() => true), sleep(50, false)]);
    }
  } catch (error) {
    stop();
    throw error;
  }
  return {
    async execute(code, seconds, precompiled) {
      const { reply, idle } = ask("execute", {
        code,
        precompiled,
        silent: false,
        store_history: true,
        allow_stdin: false,
      });
      const [{ content }] = await within(seconds, Promise.all([reply, idle]));
      return content.status === "ok" ? undefined : (content as unknown as CellError);
    },
    allowThreads() {
      if (!shell.closed) shell.send(encodeMessage(connection.key, CORE_FREE, {}).frames).catch(() => child.kill());
    },
    stop,
  };
}
