import { InputError } from "../errors.js";
import { packageVersion } from "../package-path.js";
import { collectBytes, requireWithin } from "./reading/limits.js";

export interface DownloadOptions {
  /** A server to ask in place of the publisher's, for the same path and query. */
  readonly mirror?: string;
  /** The seconds of silence after which a download is given up. */
  readonly timeout?: number;
}

function mirrored(address: string, mirror: string | undefined): string {
  if (mirror === undefined) return address;
  if (!/^https?:\/\//.test(mirror) || !URL.canParse(mirror)) {
    throw new InputError(`The mirror must be an http or https address, but it is "${mirror}".`);
  }
  const { pathname, search } = new URL(address);
  return mirror.replace(/\/$/, "") + pathname + search;
}

/** The whole body of a successful response, and where it came from. Anything less is an error. */
export async function download(
  address: string,
  { mirror, timeout = 60 }: DownloadOptions,
): Promise<{ name: string; bytes: Buffer }> {
  const url = mirrored(address, mirror);
  const controller = new AbortController();
  const silence = setTimeout(() => controller.abort(new Error(`No answer for ${timeout} s`)), 1000 * timeout);
  async function* watched(body: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
    for await (const chunk of body) {
      silence.refresh();
      yield chunk;
    }
  }
  try {
    const response = await fetch(url, {
      signal: controller.signal,
      headers: { "user-agent": `termlab/${packageVersion()}` },
    });
    if (response.status !== 200 || !response.body) throw new Error(`The server answered ${response.status}`);
    requireWithin("fileBytes", Number(response.headers.get("content-length")));
    return { name: url, bytes: await collectBytes(watched(response.body as unknown as AsyncIterable<Uint8Array>)) };
  } catch (error) {
    const { message, cause } = error as Error & { cause?: NodeJS.ErrnoException };
    const reason = message === "terminated" ? "The connection broke off" : cause?.message || cause?.code || message;
    throw new InputError(`Cannot download ${url}: ${reason.replace(/\.$/, "")}.`);
  } finally {
    clearTimeout(silence);
    controller.abort();
  }
}
