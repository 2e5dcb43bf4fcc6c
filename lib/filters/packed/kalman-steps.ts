// The Kalman filter that takes one quote at a time: Durbin and Koopman (2012), section 6.4. It never divides by a noise
// variance, so it and its derivatives stay accurate as one goes to zero. The gains do not depend on the quotes, so they
// are a step of their own, which rows can share.
//
// The mean moves once for each pair of quotes, so that the processor can work on both. With `v` a quote less its forecast
// before the pair, the innovations are `v₁` and `v₂ - N v₁`, and the move is `(K₁ - N K₂) v₁ + K₂ v₂`, where `N = z₂ · K₁`.
import { addTo, dotOf, formula, read, sumOf, write, type Formula, type Step } from "../../numerics/compiler/formula.js";
import { tabulate } from "../../numerics/matrix.js";
import { lowerRows, predictedCovariance, predictedMean, readList, readSymmetric, symmetric } from "./moments.js";

export const GAIN_FIELDS: readonly string[] = ["transition", "quotes", "seen", "before", "gains"];
export const MEAN_FIELDS: readonly string[] = [
  "transition",
  "quotes",
  "data",
  "gains",
  "before",
  "term",
  "totals",
  "errors",
];

export interface KalmanShape {
  readonly states: number;
  readonly width: number;
  /** Whether any quote is missing, and whether every transition matrix is diagonal. */
  readonly blanks: boolean;
  readonly diagonal: boolean;
}

/** Where a block of gains holds what. It begins with the filtered covariance. */
export interface GainsLayout {
  readonly predicted: number;
  /** The part of the log density that does not depend on the quotes. */
  readonly constant: number;
  /** The factor by which cancellation has magnified the rounding errors. */
  readonly cancellation: number;
  /** For each quote: its gain within its pair, the precision of its innovation, and for the second of a pair `N`. */
  readonly quotes: number;
  readonly size: number;
}

export function gainsLayout(n: number, width: number): GainsLayout {
  const quotes = 2 * n * n + 2;
  return { predicted: n * n, constant: quotes - 2, cancellation: quotes - 1, quotes, size: quotes + width * (n + 2) };
}

/** A column's block holds its loadings, its intercept and its noise variance. */
function readQuote(n: number, a: number): { loadings: Formula[]; intercept: Formula; noise: Formula } {
  const block = readList("quotes", a * (n + 2), n + 2);
  return { loadings: block.slice(0, n), intercept: block[n], noise: block[n + 1] };
}

/** The variances of this many innovations share one logarithm. More could underflow. */
const PER_LOGARITHM = 4;

/** From one filtered covariance to the next, through `width` quotes. A blank gets no gain and no precision. */
export function gainStep({ states: n, width, blanks, diagonal }: KalmanShape): Step {
  const layout = gainsLayout(n, width);
  const predicted = predictedCovariance(
    readSymmetric("before", 0, n),
    readSymmetric("transition", n * n + n, n),
    diagonal,
  );
  let P = predicted;
  const updates = tabulate(width, (a) => {
    const { loadings, noise } = readQuote(n, a);
    const seen = blanks ? read("seen", a, "datum") : formula(1);
    const cross = P.map((row) => dotOf(row, loadings));
    const variance = sumOf([seen.select(noise, 1), ...loadings.map((z, i) => z.times(cross[i]))]);
    const precision = seen.over(variance);
    const gain = cross.map((entry) => entry.times(precision));
    const prior = P;
    P = symmetric(n, (i, j) => prior[i][j].minus(cross[i].times(cross[j]).times(precision)));
    return {
      loadings,
      gain,
      precision,
      scale: seen.select(variance.select(variance.times(2 * Math.PI), NaN), 1),
      cancellation: sumOf(loadings.map((z, i) => z.times(z).times(predicted[i][i]))).times(precision),
    };
  });
  const stored = tabulate(Math.ceil(width / 2), (k) => {
    const [first, second] = updates.slice(2 * k, 2 * k + 2);
    if (!second) return [[...first.gain, first.precision]];
    const overlap = dotOf(second.loadings, first.gain);
    const combined = first.gain.map((entry, i) => entry.minus(overlap.times(second.gain[i])));
    return [
      [...combined, first.precision],
      [...second.gain, second.precision, overlap],
    ];
  }).flat();
  const logarithms = tabulate(Math.ceil(width / PER_LOGARITHM), (k) =>
    updates
      .slice(k * PER_LOGARITHM, (k + 1) * PER_LOGARITHM)
      .reduce((product, { scale }) => product.times(scale), formula(1))
      .apply("log"),
  );
  return [
    ...lowerRows(predicted).flatMap(([at, row]) => write("gains", layout.predicted + at, row, "note")),
    ...stored.flatMap((entries, a) => write("gains", layout.quotes + a * (n + 2), entries)),
    ...lowerRows(P).flatMap(([at, row]) => write("gains", at, row)),
    ...write("gains", layout.constant, [sumOf(logarithms).times(-0.5)]),
    ...write("gains", layout.cancellation, [sumOf(updates.map(({ cancellation }) => cancellation))], "note"),
  ];
}

/** From one filtered mean to the next, which lies right after it. Each `v` is kept for the backward pass. */
export function meanStep({ states: n, width, diagonal }: KalmanShape): Step {
  const layout = gainsLayout(n, width);
  const before = readList("before", 0, n);
  let x = predictedMean(before, diagonal);
  const [errors, squares]: Formula[][] = [[], []];
  for (let first = 0; first < width; first += 2) {
    const moves = tabulate(Math.min(2, width - first), (k) => {
      const { loadings, intercept } = readQuote(n, first + k);
      const gain = readList("gains", layout.quotes + (first + k) * (n + 2), n + 2);
      const [lead, ...others] = loadings.map((z, i) => z.times(x[i]));
      const error = read("data", first + k, "datum")
        .minus(intercept)
        .minus(lead)
        .minus(sumOf(others));
      const innovation = k === 0 ? error : error.minus(gain[n + 1].times(errors[first]));
      errors.push(error);
      squares.push(innovation.times(innovation).times(gain[n]));
      return x.map((_, i) => gain[i].times(error));
    });
    x = x.map((entry, i) => moves.reduce((total, move) => total.plus(move[i]), entry));
  }
  const term = read("gains", layout.constant).minus(sumOf(squares).times(0.5));
  return [
    ...write("errors", 0, errors, "note"),
    ...write("before", n, x).map((assignment, i) => ({ ...assignment, becomes: before[i] })),
    ...write("term", 0, [term]),
    addTo("totals", 0, term, "note"),
    addTo("totals", 1, read("gains", layout.cancellation, "note"), "note"),
  ];
}
