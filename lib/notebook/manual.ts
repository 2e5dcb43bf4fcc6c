// The manual as pages of the site. The build has typeset them.
import { readFile } from "node:fs/promises";
import { join, posix } from "node:path";
import { writeAtomically } from "../files/write.js";
import { packagePath } from "../package-path.js";
import { assetsFor, type Asset } from "../report/assets.js";
import { renderPage } from "../report/page.js";
import type { Listing } from "./listing.js";
import { reportLink, siteNavigation } from "./site.js";

export type SiteMap = readonly Pick<Listing, "name" | "section">[];

/** A page of `docs/`, whose links are still those of its Markdown. */
export interface ManualPage {
  /** Its path within `docs/`. */
  readonly page: string;
  readonly title: string;
  readonly body: string;
}

/** Where a link from a page of `docs/` leads within the site. Undefined for a file that the site does not have. */
function siteLink(address: string, page: string, root: string, site: SiteMap): string | undefined {
  if (/^(\w+:|#)/.test(address)) return address;
  const [file, anchor = ""] = address.split(/(?=#)/);
  const target = posix.join(posix.dirname(page), file);
  const notebook = /^\.\.\/notebooks\/(.+)\.ipynb$/.exec(target)?.[1];
  if (site.some(({ name }) => name === notebook)) return root + reportLink(notebook ?? "") + anchor;
  return target.endsWith(".md") && !target.startsWith("..") ? file.replace(/md$/, "html") + anchor : undefined;
}

/** Writes each page of `docs/` under `manual/`, and returns the assets that they need. */
export async function writeManual(out: string, site: SiteMap): Promise<Asset[]> {
  const pages = JSON.parse(await readFile(packagePath("dist/notebook/manual.json"), "utf8")) as ManualPage[];
  const needed = pages.map(async ({ page, title, body: typeset }) => {
    const root = "../".repeat(page.split("/").length);
    const body = typeset.replace(/<a href="([^"]*)">/g, (_, address: string) => {
      const link = siteLink(address, page, root, site);
      return link === undefined ? "<a>" : `<a href="${link}">`;
    });
    const html = renderPage({ title, body, selfContained: false, root, navigation: siteNavigation(site, root) });
    await writeAtomically(join(out, "manual", page.replace(/md$/, "html")), html);
    return assetsFor(body);
  });
  return (await Promise.all(needed)).flat();
}
