import { formatNumber } from "../../charts/table.js";
import type { Panel } from "../../data/panel.js";
import { cirCev, nestedCev, ouCev } from "../../models/reducible/cev-models.js";
import type { Scorecard } from "../../report/scorecard.js";
import { describe, type Fits } from "./experiments.js";
import { SERIES, TABLE_2, TABLE_3, type BySeries, type PublishedFits } from "./published.js";

/** Why a figure that rests on LIBOR can miss. The Eurodollar series are the authors' own. */
export const OTHER_LIBOR: Partial<BySeries<string>> = {
  "LIBOR monthly":
    "Our month-end LIBOR is not quite the authors' series, as its moments in Table 2 show. Which fixings differ is not known.",
  "LIBOR weekly":
    "Our weekly LIBOR is not quite the authors' series. One fixing, of New Year's Eve 1987, makes most of the gap in Table 3.",
};

const brief = (value: number): string => formatNumber(value, 3);

function scoreNestedModels(card: Scorecard): void {
  const [a1, a2, b, r, gamma] = [-0.2, 0.7, 0.3, 4, 1.3];
  const gaps = [
    nestedCev("merton").at({ a2, b }).drift(r) - a2,
    ouCev().at({ a1, a2, b, gamma: 0 }).drift(r) - (a1 * r + a2),
    cirCev().at({ a1, a2, b, gamma: 0.5 }).drift(r) - (a1 * r + a2),
    nestedCev("cir-vr").at({ b }).drift(r),
    cirCev().at({ a1, a2, b, gamma: 1.5 }).drift(r) - ((b * b - a2) * r * r - a1 * r),
  ].map(Math.abs);
  card.claim({
    item: "Table 1: the Merton, OU, CIR and Ahn-Gao models are nested",
    published: "five drifts, under the printed restrictions",
    ours: `largest gap ${brief(Math.max(...gaps))}, at a rate of ${r}%`,
    tolerance: "1e-12",
    holds: Math.max(...gaps) < 1e-12,
  });
  const slope =
    cirCev()
      .at({ a1, a2: (b * b * (2 * gamma - 1)) / (4 * (gamma - 1)), b, gamma })
      .drift(r) / r;
  card.claim({
    item: "Table 1: the drift of the CEV model",
    published: "a1 r",
    ours: `${brief(slope)} r, at a1 = ${a1} and γ = ${gamma}`,
    tolerance: "1e-12",
    holds: Math.abs(slope - a1) < 1e-12,
    refuted: Math.abs(slope - a1 / (2 - 2 * gamma)) < 1e-12,
    reason: "Under that restriction the paper's own equation (14) gives a1 r / (2 - 2γ).",
  });
}

function scoreProposition(card: Scorecard): void {
  const cases = [
    { gamma: 0.2, a2: 0.35 },
    { gamma: 0.9, a2: 1 },
  ].map(({ gamma, a2 }) => ({
    printed: 4 * a2 > 1 / (1 - gamma),
    ours: cirCev().at({ a1: -1, a2, b: 1, gamma }).stationarity().stationary,
    // Feller's test on equation (14): zero is out of reach when 2 r μ(r) / σ²(r) tends to 1 or more.
    feller: 4 * a2 * (1 - gamma) + (2 * gamma - 1) >= 1,
    where: `γ = ${gamma}, a2 / b² = ${a2}`,
  }));
  card.claim({
    item: "Proposition 1: the condition for stationarity is necessary and sufficient",
    published: "4 a2 / b² > 1 / (1 - γ), for γ < 1",
    ours: cases
      .map(
        ({ where, ours, printed }) =>
          `${where}: ${ours ? "stationary" : "reaches zero"}, condition ${printed ? "met" : "not met"}`,
      )
      .join("; "),
    tolerance: "the same verdict in both cases",
    holds: cases.every(({ ours, printed }) => ours === printed),
    refuted: cases.every(({ ours, feller }) => ours === feller),
    reason:
      "The rate is a monotone function of a CIR process, so the condition is 2 a2 ≥ b² for every γ. Feller's test agrees.",
  });
}

function scoreMoments(card: Scorecard): void {
  const law = ouCev().at(TABLE_3["Eurodollar monthly"]["OU-CEV"].parameters).stationaryLaw();
  const [near, far] = [1e50, 1e100].map((rate) => 2 * Math.log(rate) + law.logPdf(rate));
  card.claim({
    item: "Moments of OU-CEV",
    published: "a closed form for every order",
    ours: `at the published monthly Eurodollar estimates the mean is ${law.hasMoment(1) ? "finite" : "infinite"}`,
    tolerance: "the mean exists",
    holds: law.hasMoment(1),
    refuted: far > near,
    reason: "For γ > 1 the density falls only like r^(-γ), so no moment of order γ - 1 or more is finite.",
  });
}

/** The paper's claims that need no data. */
export function scoreTheory(card: Scorecard): void {
  for (const score of [scoreNestedModels, scoreProposition, scoreMoments]) score(card);
}

/** Table 2 prints three decimals. */
export function scoreStatistics(card: Scorecard, samples: BySeries<Panel>): void {
  for (const name of SERIES) {
    const [ours, printed] = [describe(samples[name]), TABLE_2[name]];
    const gaps = ours.map((value, k) => Math.abs(value - printed[k]));
    const share = Math.max(...gaps.map((gap, k) => gap / printed[k]));
    card.claim({
      item: `Table 2: ${name}`,
      published: `${printed.length} statistics`,
      ours: `largest gap ${brief(100 * share)}% of the printed figure`,
      tolerance: "each within 0.001, close within 3%",
      holds: Math.max(...gaps) <= 0.001,
      close: share <= 0.03,
      reason: OTHER_LIBOR[name],
    });
  }
}

export interface FitScoring {
  /** Such as "Table 3, LIBOR weekly". */
  readonly item: string;
  /** For AIC and BIC. */
  readonly tolerance: number;
  readonly reason?: string;
}

/**
 * Scores each model's criteria, and then all estimates and standard errors together. Two optimisers agree to a small
 * part of a standard error, and the tables round to 0.001. A gap of 2 in AIC is the usual threshold of notice.
 */
export function scoreFits(
  card: Scorecard,
  fits: Fits,
  published: PublishedFits,
  { item, tolerance, reason }: FitScoring,
): void {
  const models = Object.keys(published);
  for (const model of models)
    card.number({
      item: `${item}: AIC${models.length > 1 ? ` of ${model}` : ""}`,
      published: published[model].aic,
      ours: fits[model].aic,
      tolerance,
      close: 2,
      reason,
    });
  const bic = Math.max(...models.map((model) => Math.abs(fits[model].bic - published[model].bic)));
  card.claim({
    item: `${item}: BIC`,
    published: models.map((model) => published[model].bic.toFixed(2)).join(", "),
    ours: models.length > 1 ? `largest gap ${brief(bic)}` : fits[models[0]].bic.toFixed(2),
    tolerance: `±${tolerance}, close within ±2`,
    holds: bic <= tolerance,
    close: bic <= 2,
    reason,
  });
  const gaps = models.flatMap((model) =>
    Object.entries(published[model].standardErrors).flatMap(([name, error]) =>
      [
        fits[model].parameters[name] - published[model].parameters[name],
        (fits[model].standardErrors[name] ?? Infinity) - error,
      ].map((gap) => Math.max(0, Math.abs(gap) - 0.0005) / Math.max(error, 0.0005)),
    ),
  );
  card.claim({
    item: `${item}: estimates and standard errors`,
    published: `${gaps.length} values`,
    ours: `largest gap ${Math.max(...gaps).toFixed(3)} printed standard errors, beyond rounding`,
    tolerance: "0.02 standard errors, close within 1",
    holds: Math.max(...gaps) <= 0.02,
    close: Math.max(...gaps) <= 1,
    reason,
  });
}
