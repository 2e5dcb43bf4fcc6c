import { packageVersion } from "../package-path.js";
import { assetsFor, readAsset, type Asset } from "./assets.js";
import { escapeHtml } from "./escape.js";

export interface Page {
  readonly title: string;
  /** HTML. */
  readonly body: string;
  /** Holds its scripts and styles, where other pages find them in the folder `assets` beside them. */
  readonly selfContained: boolean;
  /** HTML for the bar at the top. */
  readonly navigation?: string;
}

function include(name: Asset, selfContained: boolean): string {
  if (name.endsWith(".css"))
    return selfContained ? `<style>${readAsset(name)}</style>` : `<link rel="stylesheet" href="assets/${name}">`;
  if (!selfContained) return `<script src="assets/${name}"></script>`;
  return `<script>${readAsset(name).replace(/<(?=\/script|!--)/gi, "\\x3C")}</script>`;
}

/** A whole HTML document, which needs no network. */
export function renderPage({ title, body, selfContained, navigation = "<strong>termlab</strong>" }: Page): string {
  const tags = (ending: string): string =>
    assetsFor(body)
      .flatMap((name) => (name.endsWith(ending) ? include(name, selfContained) : []))
      .join("\n");
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title>
<link rel="icon" href="data:,">
${tags(".css")}
</head>
<body class="termlab">
<nav class="top">${navigation}</nav>
<main>
${body}
</main>
<footer>Computed by termlab ${packageVersion()} on ${new Date().toISOString().slice(0, 10)}.</footer>
${tags(".js")}
</body>
</html>
`;
}
