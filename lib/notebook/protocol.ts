import { createHmac, randomUUID } from "node:crypto";

/** A message of the Jupyter protocol, as far as a client reads it. */
export interface Message {
  readonly type: string;
  /** The id of the request that it answers. */
  readonly parent: string | undefined;
  readonly content: Readonly<Record<string, unknown>>;
}

const DELIMITER = "<IDS|MSG>";

function sign(key: string, parts: readonly (string | Buffer)[]): string {
  return parts.reduce((hash, part) => hash.update(part), createHmac("sha256", key)).digest("hex");
}

export function encodeRequest(key: string, type: string, content: object): { id: string; frames: string[] } {
  const id = randomUUID();
  const header = {
    msg_id: id,
    msg_type: type,
    session: "termlab",
    username: "termlab",
    version: "5.3",
    date: new Date().toISOString(),
  };
  const parts = [header, {}, {}, content].map((part) => JSON.stringify(part));
  return { id, frames: [DELIMITER, sign(key, parts), ...parts] };
}

/** Null unless the message bears the signature of `key`. */
export function decodeMessage(key: string, frames: readonly Buffer[]): Message | null {
  const start = frames.findIndex((frame) => frame.equals(Buffer.from(DELIMITER)));
  const parts = frames.slice(start + 2, start + 6);
  if (start < 0 || frames[start + 1]?.toString() !== sign(key, parts)) return null;
  const [header, parent, , content] = parts.map((part) => JSON.parse(part.toString()) as Record<string, string>);
  return { type: header.msg_type, parent: parent.msg_id, content };
}
