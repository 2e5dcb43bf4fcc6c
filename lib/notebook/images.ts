import { readFileSync } from "node:fs";
import { extname, resolve } from "node:path";

/** The pictures pasted into a cell: by name, then by type, in base 64. */
export type Attachments = Readonly<Record<string, Readonly<Record<string, string | string[]>>>>;

const TYPES: Readonly<Record<string, string>> = {
  ".png": "image/png",
  ".jpg": "image/jpeg",
  ".jpeg": "image/jpeg",
  ".gif": "image/gif",
  ".webp": "image/webp",
};

function dataUrl(address: string, folder: string, attachments: Attachments): string {
  try {
    const name = decodeURIComponent(address);
    if (name.startsWith("attachment:")) {
      const [[type, content]] = Object.entries(attachments[name.slice("attachment:".length)]);
      return `data:${type};base64,${[content].flat().join("").replace(/\s/g, "")}`;
    }
    const type = TYPES[extname(name).toLowerCase()];
    return type && !/^\w+:\/\//.test(name)
      ? `data:${type};base64,${readFileSync(resolve(folder, name), "base64")}`
      : address;
  } catch {
    return address; // A missing picture shows its description, as it does in Jupyter.
  }
}

/** Puts pasted pictures, and those beside the notebook, into its Markdown, so that they travel with the report. */
export function embedImages(markdown: string, folder: string, attachments: Attachments = {}): string {
  return markdown.replace(
    /(!\[[^\]]*\]\()([^)\s]+)/g,
    (_, before: string, address: string) => before + dataUrl(address, folder, attachments),
  );
}
