import type { Attempt, ModelDescription } from "../../estimation/model.js";
import type { Parameter, ParameterValues } from "../../estimation/parameters.js";
import type { LogTails } from "../../numerics/log-space.js";
import { correlation } from "../../numerics/statistics.js";
import type { Copula } from "./copula.js";
import { gaussianCopula } from "./gaussian.js";
import { logit, sjcAtLogits, sjcLogDensity } from "./sjc.js";

/** One date's two probability transforms. */
export interface Pair {
  readonly row: number;
  readonly scores: readonly [number, number];
  readonly u: LogTails;
  readonly v: LogTails;
  /** `|u - v|`. */
  readonly gap: number;
}

/** The copula of one date. */
export interface Course {
  readonly copula: Copula;
  /** That of the next date, once this date's `|u - v|` is known. */
  after(gap: number): Course;
}

/** How two series depend on each other, whatever their marginals. */
export interface Dependence extends Pick<ModelDescription, "starts" | "derived"> {
  readonly title: string;
  readonly notes?: readonly string[];
  readonly parameters: readonly Parameter[];
  guess(pairs: readonly Pair[], attempt: Attempt): ParameterValues[];
  course(values: ParameterValues): Course;
  /** What `course` gives for a whole sample, but fast enough for a search. */
  logDensities(values: ParameterValues, pairs: readonly Pair[]): number[];
}

function constantCourse(copula: Copula): Course {
  const course: Course = { copula, after: () => course };
  return course;
}

export function scoreCorrelation(pairs: readonly Pair[]): number {
  const [x, y] = [0, 1].map((k) => pairs.map(({ scores }) => scores[k]));
  return correlation(x, y);
}

export const GAUSSIAN: Dependence = {
  title: "Gaussian copula",
  parameters: [{ name: "rho", lower: -1, upper: 1, description: "correlation of the normal scores" }],
  guess: (pairs, { index, random }) => [
    { rho: 0.99 * (index > 0 ? 2 * random.uniform() - 1 : scoreCorrelation(pairs) || 0) },
  ],
  course: ({ rho }) => constantCourse(gaussianCopula(rho)),
  logDensities({ rho }, pairs) {
    const { logPdfAtScores } = gaussianCopula(rho);
    return pairs.map(({ scores }) => logPdfAtScores(...scores));
  },
};

/** The endings of the parameters' names for the upper and the lower tail. A symmetric copula has one set for both. */
export function tailNames(symmetric: boolean): { readonly suffix: string; readonly words: string }[] {
  return symmetric
    ? [{ suffix: "", words: "tail dependence" }]
    : ["Upper", "Lower"].map((suffix) => ({ suffix, words: `${suffix.toLowerCase()} tail dependence` }));
}

/** Tail dependences among which a fit chooses its start. */
export const STARTING_LEVELS: readonly number[] = [0.001, 0.02, 0.1, 0.3, 0.6, 0.9];

export function constantSjc(symmetric: boolean): Dependence {
  const parameters = tailNames(symmetric).map(({ suffix, words }) => ({
    name: `tau${suffix}`,
    lower: 0,
    upper: 1,
    scale: 1e-3,
    description: words,
  }));
  const logits = (values: ParameterValues): [number, number] => [
    logit(values.tau ?? values.tauUpper),
    logit(values.tau ?? values.tauLower),
  ];
  return {
    title: `${symmetric ? "Symmetric " : ""}SJC copula`,
    parameters,
    guess: (_, { index, random }) =>
      (index > 0 ? [random.uniform()] : STARTING_LEVELS).map((level) =>
        Object.fromEntries(parameters.map(({ name }) => [name, level])),
      ),
    course: (values) => constantCourse(sjcAtLogits(...logits(values))),
    logDensities(values, pairs) {
      const [upper, lower] = logits(values);
      return pairs.map(({ u, v }) => sjcLogDensity(u, v, upper, lower));
    },
    derived: (values) => ({ correlation: sjcAtLogits(...logits(values)).correlation() }),
  };
}
