// One row of the unscented filter with its default sigma points, for quotes that are ratios of affine functions.
//
// The points are `m ± Rⱼ`, with `R Rᵀ = n P`. A quote there is `r - evenⱼ ± oddⱼ`. The transform then amounts to a linear
// model: the state is `m + R ξ`, and the quote is its forecast plus `odd · ξ + even · η` plus noise, where `ξ` has precision
// `n I` and `η` has precision `n I - ½ 1 1ᵀ`. The update is that regression, in the information form.
import { addTo, dotOf, formula, read, sumOf, write, type Formula, type Step } from "../../numerics/compiler/formula.js";
import { tabulate } from "../../numerics/matrix.js";
import { SOFT_RANGE } from "../power-variance.js";
import {
  lowerRows,
  predictedCovariance,
  predictedMean,
  readList,
  readSymmetric,
  symmetric,
  type Formulas,
} from "./moments.js";

export const RATIO_FIELDS: readonly string[] = [
  "transition",
  "quotes",
  "data",
  "seen",
  "before",
  "after",
  "term",
  "totals",
];

export interface RatioShape {
  readonly states: number;
  readonly width: number;
  /** Whether any quote is missing. */
  readonly blanks: boolean;
  /** Whether a variance has a power other than 1, and whether one is rounded off. */
  readonly powered: boolean;
  readonly soft: boolean;
  /** Whether a filtered mean is raised to zero. */
  readonly truncated: boolean;
  /** Leaves out `η`, which halves the work. The quotes then lose a variance of the fourth order in the shocks. */
  readonly approximate: boolean;
}

/** Keeps a logarithm or a quotient finite in the branch that is not selected. */
const TINY = 1e-150;

/** The variance of factor `i`'s shock, as in power-variance.ts. Its block holds the scales, powers and widths. */
function shockVariance({ states: n, powered, soft }: RatioShape, level: Formula, i: number): Formula {
  const [scale, power, given] = tabulate(3, (k) => read("transition", n * n + (k + 1) * n + i));
  const raised = (base: Formula): Formula =>
    powered ? base.atLeast(TINY).apply("log").times(power).apply("exp") : base;
  if (!soft) return scale.times(level.select(raised(level), 0));
  const width = given.atLeast(TINY);
  const widths = level.over(width);
  const decay = level.select(formula(0).minus(widths), widths).apply("exp");
  const softened = level.atLeast(0).plus(width.times(decay.plus(1).apply("log")));
  const share = level.select(1, decay).over(decay.plus(1));
  return scale.times(widths.plus(SOFT_RANGE).select(share.times(raised(softened)), 0));
}

/** `S = U D Uᵀ` with a unit lower triangle `U`, of which the rows hold what lies left of the diagonal. */
function decompose(S: readonly Formulas[]): { U: Formula[][]; D: Formula[]; inverse: Formula[] } {
  const [U, D, inverse]: [Formula[][], Formula[], Formula[]] = [[], [], []];
  S.forEach((row, i) => {
    const scaled = solveUnit(U, row.slice(0, i));
    U.push(scaled.map((entry, j) => entry.times(inverse[j])));
    D.push(row[i].minus(dotOf(scaled, U[i])));
    inverse.push(formula(1).over(D[i]));
  });
  return { U, D, inverse };
}

/** `U⁻¹ b`. */
function solveUnit(U: readonly Formulas[], b: Formulas): Formula[] {
  const x: Formula[] = [];
  b.forEach((entry, i) => x.push(x.reduce((rest, known, j) => rest.minus(known.times(U[i][j])), entry)));
  return x;
}

/**
 * A quote's error, its loadings on `η` and `ξ`, its weight and the logarithm of `2π` times its noise variance. Its block
 * holds the constant and the slopes of the numerator and of the denominator, and then those last two.
 */
function linearised(
  a: number,
  mean: Formulas,
  columns: readonly Formulas[],
  blanks: boolean,
): { error: Formula; even: Formula[]; odd: Formula[]; weight: Formula; constant: Formula } {
  const n = mean.length;
  const block = readList("quotes", a * (2 * n + 4), 2 * n + 4);
  const [above, below] = [block.slice(1, n + 1), block.slice(n + 2, 2 * n + 2)];
  const denominator = block[n + 1].plus(dotOf(below, mean));
  const rate = block[0].plus(dotOf(above, mean)).over(denominator);
  const slopes = above.map((slope, i) => slope.minus(rate.times(below[i])));
  const square = denominator.times(denominator);
  const moves = columns.map((column) => {
    const rise = dotOf(column, below);
    const share = dotOf(column, slopes).over(square.minus(rise.times(rise)));
    return { even: share.times(rise), odd: share.times(denominator) };
  });
  const [even, odd] = [moves.map((move) => move.even), moves.map((move) => move.odd)];
  const seen = blanks ? read("seen", a, "datum") : formula(1);
  return {
    error: read("data", a, "datum")
      .minus(rate)
      .plus(sumOf(even).times(1 / n)),
    even,
    odd,
    weight: seen.times(block[2 * n + 2]),
    constant: seen.times(block[2 * n + 3]),
  };
}

/** From one filtered mean and covariance to the next. Adds the log density of the row to the totals. */
export function ratioStep(shape: RatioShape): Step {
  const { states: n, width, truncated, approximate } = shape;
  const x = readList("before", 0, n);
  const shocks = symmetric(n, (i, j) => (i === j ? shockVariance(shape, x[i], i) : formula(0)));
  const mean = predictedMean(x);
  const prior = decompose(predictedCovariance(readSymmetric("before", n, n), shocks));
  const columns = prior.D.map((pivot, j) => {
    const root = pivot.times(n).apply("sqrt");
    return tabulate(n, (i) => (i < j ? formula(0) : i === j ? root : prior.U[i][j].times(root)));
  });

  const quotes = tabulate(width, (a) => linearised(a, mean, columns, shape.blanks));
  const first = approximate ? 0 : n; // Where ξ begins.
  const loadings = quotes.map(({ even, odd }) => [...even.slice(0, first), ...odd]);
  const weighted = tabulate(first + n, (k) => quotes.map(({ weight }, a) => loadings[a][k].times(weight)));
  const errors = quotes.map(({ error }) => error);
  const precision = symmetric(first + n, (k, l) => {
    const information = sumOf(loadings.map((row, a) => weighted[k][a].times(row[l])));
    return information.plus((k === l ? n : 0) - (k < first ? 0.5 : 0));
  });
  const { U, D, inverse } = decompose(precision);
  const z = solveUnit(
    U,
    weighted.map((row) => dotOf(row, errors)),
  );
  const shrunk = z.map((entry, k) => entry.times(inverse[k]));

  // The posterior precision of ξ is the last block of the decomposition.
  const own = U.slice(first).map((row) => row.slice(first));
  const G = tabulate(n, (i) =>
    solveUnit(
      own,
      columns.map((column) => column[i]),
    ),
  );
  const filtered = mean.map((entry, i) => entry.plus(dotOf(G[i], shrunk.slice(first))));
  const scaled = G.map((row) => row.map((entry, j) => entry.times(inverse[first + j])));
  const covariance = symmetric(n, (i, j) => dotOf(scaled[i], G[j]));

  const squares = sumOf(quotes.map(({ error, weight }) => error.times(error).times(weight)));
  const determinant = D.reduce(
    (product, pivot) => product.times(pivot),
    formula((approximate ? 1 : 2) / n ** (first + n)),
  );
  const constants = quotes.map(({ constant }) => constant);
  const term = sumOf([determinant.apply("log"), ...constants, squares.minus(dotOf(z, shrunk))]).times(-0.5);
  const lost = inverse.map((entry, k) => entry.select(entry.times(precision[k][k]), NaN));
  return [
    ...write("after", 0, truncated ? filtered.map((entry) => entry.atLeast(0)) : filtered),
    ...lowerRows(covariance).flatMap(([at, row]) => write("after", n + at, row)),
    ...write("term", 0, [term]),
    addTo("totals", 0, term, "note"),
    addTo("totals", 1, sumOf([squares, ...lost]), "note"),
  ];
}
