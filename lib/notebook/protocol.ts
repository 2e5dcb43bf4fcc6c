// The wire format of the Jupyter protocol: "Messaging in Jupyter", in the documentation of jupyter_client.
import { createHmac, randomUUID } from "node:crypto";

/** Where a kernel listens, and the key that signs its messages. */
export type Connection = { readonly transport: string; readonly ip: string; readonly key: string } & {
  readonly [Port in `${Channel}_port`]: number;
};

export const CHANNELS = ["shell", "iopub", "stdin", "control", "hb"] as const;
export type Channel = (typeof CHANNELS)[number];

/** The environment variable in which the runner gives a kernel its `Connection`, so that no file is left behind. */
export const RUNNER_CONNECTION = "TERMLAB_CONNECTION";

/** The runner's own message, which has no reply: worker threads would now find a core. */
export const CORE_FREE = "termlab_core_free";

export interface Message {
  readonly type: string;
  /** The id of the request that it answers. */
  readonly parent: string | undefined;
  readonly content: Readonly<Record<string, unknown>>;
  readonly header: object;
  /** The frames by which a reply finds the sender. */
  readonly route: readonly Buffer[];
}

/** How a cell failed, in the protocol's own words. */
export interface CellError {
  readonly ename: string;
  readonly evalue: string;
  readonly traceback: readonly string[];
}

/** A cell as JavaScript that is ready to run. The runner sends it in a request to execute, beside the cell's code. */
export interface Precompiled {
  readonly output: string;
  /** The variable that gets the value of the cell's last expression. */
  readonly lastExpressionVar?: string;
}

const DELIMITER = "<IDS|MSG>";
const SESSION = randomUUID();

/** An empty key turns signing off. */
function sign(key: string, parts: readonly (string | Buffer)[]): string {
  return key && parts.reduce((hash, part) => hash.update(part), createHmac("sha256", key)).digest("hex");
}

export function addressOf({ transport, ip, ...ports }: Connection, channel: Channel): string {
  return `${transport}://${ip}${transport === "ipc" ? "-" : ":"}${ports[`${channel}_port`]}`;
}

/** `content` may be JSON already. */
export function encodeMessage(
  key: string,
  type: string,
  content: object | string,
  request?: Message,
): { id: string; frames: string[] } {
  const id = randomUUID();
  const header = {
    msg_id: id,
    msg_type: type,
    session: SESSION,
    username: "termlab",
    version: "5.3",
    date: new Date().toISOString(),
  };
  const parts = [header, request?.header ?? {}, {}, content].map((part) =>
    typeof part === "string" ? part : JSON.stringify(part),
  );
  return { id, frames: [DELIMITER, sign(key, parts), ...parts] };
}

/** Null unless the message bears the signature of `key`. */
export function decodeMessage(key: string, frames: readonly Buffer[]): Message | null {
  const start = frames.findIndex((frame) => frame.equals(Buffer.from(DELIMITER)));
  const parts = frames.slice(start + 2, start + 6);
  if (start < 0 || parts.length < 4 || frames[start + 1].toString() !== sign(key, parts)) return null;
  const [header, parent, , content] = parts.map((part) => JSON.parse(part.toString()) as Record<string, string>);
  return { type: header.msg_type, parent: parent.msg_id, content, header, route: frames.slice(0, start) };
}
