// What the workbench does with saved fits: their reports, and their ranking.
import { comparisonTable } from "../../../charts/fit-tables.js";
import { BEST_FIRST, requireOneStart, requireRankable } from "../../../cli/ranking.js";
import { extent } from "../../../cli/inputs.js";
import { InputError } from "../../../errors.js";
import { withoutUnspanned } from "../../../estimation/volatility.js";
import { assetsFor } from "../../../report/assets.js";
import { escapeHtml } from "../../../report/escape.js";
import { renderPage } from "../../../report/page.js";
import { loadFit, type SavedFit } from "../../../saved/fit-file.js";
import { rounded } from "../../../saved/report-file.js";
import { fitReport } from "../../../saved/report/contents.js";
import type { Comparison, KeptFit, Tasks } from "../protocol.js";
import { renderMarked } from "./example.js";
import { withFiles } from "./program.js";
import { statusBoard } from "./status-board.js";

function open(saved: File): Promise<SavedFit> {
  return withFiles([saved], ([path]) => loadFit(path));
}

export async function report(saved: File): Promise<ReturnType<Tasks["report"]>> {
  const fit = await open(saved);
  if (withoutUnspanned(fit)) statusBoard().update("For comparison", "fitting the model without unspanned factors");
  const value = fit.logLikelihood.toLocaleString("en-US", { minimumFractionDigits: 2, maximumFractionDigits: 2 });
  return {
    model: fit.model.name,
    title: fit.model.title ?? fit.model.name,
    summary: `log-likelihood ${value}, on ${extent(fit.data)}`,
    html: renderMarked(fitReport(fit).map(rounded), fit.saved.source),
  };
}

export async function reportPage(saved: File, assets: Readonly<Record<string, string>>): Promise<Blob> {
  const { title, html } = await report(saved);
  const body = `<h1>${escapeHtml(title)}</h1>\n${html}`;
  const includes = Object.fromEntries(assetsFor(body).map((name) => [name, assets[name] ?? ""]));
  return new Blob([renderPage({ title, body, selfContained: true, includes })], { type: "text/html" });
}

interface Labelled {
  readonly label: string;
  readonly fit: SavedFit;
}

/** Why `other` cannot join a ranking, by the rules of `termlab compare`. */
function obstacle(ranking: readonly Labelled[], other: Labelled): string | undefined {
  try {
    requireRankable([...ranking, other].map(({ label, fit }) => ({ label, model: fit.model })));
    requireOneStart([...ranking, other]);
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

export async function compare(fits: readonly KeptFit[]): Promise<Comparison> {
  const ranking: Labelled[] = [];
  const omissions: string[] = [];
  const elsewhere: string[] = [];
  for (const { label, file } of fits) {
    const next = { label, fit: await open(file) };
    if (ranking.length === 0) ranking.push(next);
    else if (next.fit.saved.dataHash !== ranking[0].fit.saved.dataHash) elsewhere.push(label);
    else {
      const why = obstacle(ranking, next);
      if (why) omissions.push(`Not ranked: ${label}. ${why}`);
      else ranking.push(next);
    }
  }
  if (elsewhere.length > 0)
    omissions.push(`Not ranked, since the data differ from the chosen fit's: ${elsewhere.join("; ")}.`);
  const ranks = (): string => {
    const table = comparisonTable(Object.fromEntries(ranking.map(({ label, fit }) => [label, fit])), {
      caption: BEST_FIRST,
    });
    return renderMarked([table], ranking[0].fit.saved.source, false);
  };
  return { table: ranking.length > 1 ? ranks() : "", ranked: ranking.map(({ label }) => label), omissions };
}
