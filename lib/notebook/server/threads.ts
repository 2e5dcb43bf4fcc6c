// What the kernel's threads share. Cells run on the main thread, and another serves the sockets while they do.
import type { Connection } from "../protocol.js";

export interface SocketsSetup {
  readonly connection: Connection;
  /** The process with which the kernel must end, if there is one. */
  readonly parent?: number;
  /** Whether the client may interrupt with SIGINT. */
  readonly signals: boolean;
  /** Its one entry is above 0 while the main thread does something that must not be cut short. */
  readonly shield: Int32Array;
  /** Its one entry becomes 1 once the sockets are closed. */
  readonly closed: Int32Array;
  /** Its one entry is 1 until the runner says that a core is free. */
  readonly crowded: Int32Array;
}

export type ToMain =
  | { readonly type: "request"; readonly name: string; readonly content: Readonly<Record<string, unknown>> }
  | { readonly type: "interrupt" | "exit" };

export type FromMain =
  | { readonly type: "publish"; readonly name: string; readonly json: string }
  | { readonly type: "reply"; readonly content: Readonly<Record<string, unknown>> }
  | { readonly type: "interrupted" | "exiting" };

/** Runs `work` so that an interrupt waits for its end. */
export function shielded<T>(shield: Int32Array, work: () => T): T {
  Atomics.add(shield, 0, 1);
  try {
    return work();
  } finally {
    Atomics.sub(shield, 0, 1);
  }
}
