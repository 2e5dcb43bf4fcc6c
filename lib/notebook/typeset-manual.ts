// Typesets the manual, once, for the build.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { renderMarkdown } from "../report/markdown.js";
import { embedImages } from "./images.js";
import type { ManualPage } from "./manual.js";

export function typesetManual(docs: string): ManualPage[] {
  return readdirSync(docs, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".md"))
    .map((name) => {
      const page = name.replaceAll(sep, "/");
      const source = embedImages(readFileSync(join(docs, name), "utf8"), dirname(join(docs, name)));
      return { page, title: /^# +(.+)/m.exec(source)?.[1] ?? page, body: renderMarkdown(source, (address) => address) };
    });
}
