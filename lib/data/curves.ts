// Par rates from zero-coupon yields, and back.
import { InputError, requireCount } from "../errors.js";
import { requireChoice } from "./choices.js";
import { asColumn, KIND_NAMES, maturitiesOf, rowLabel, rowValues, type Panel, type RateKind } from "./panel.js";

export interface ZeroRateOptions {
  /** Coupons a year. The default is 2. */
  readonly payments?: number;
}

export interface ParRateOptions extends ZeroRateOptions {
  /** In years. By default those of the zero curve. */
  readonly maturities?: readonly number[];
  /** What to call the result. The arithmetic is the same. The default is "par". */
  readonly kind?: "par" | "swap";
}

/** Knots of a curve in rising order of maturity, from (0, 0): `logs` holds minus the log of the discount factor. */
interface Curve {
  readonly times: number[];
  readonly logs: number[];
}

const TOLERANCE = 1e-9;

/** Coupons are counted back from maturity, so an odd period comes first. Forward rates are flat between knots. */
function parRate({ times, logs }: Curve, maturity: number, payments: number): number {
  let knot = times.length - 1;
  if (knot === 0 || maturity > times[knot] + TOLERANCE) return NaN;
  let [annuity, final] = [0, NaN];
  for (let k = 0, time = maturity; time > TOLERANCE; time = maturity - ++k / payments) {
    while (knot > 1 && time <= times[knot - 1]) knot--;
    const share = (time - times[knot - 1]) / (times[knot] - times[knot - 1]);
    const log = logs[knot - 1] + share * (logs[knot] - logs[knot - 1]);
    if (k === 0) final = log;
    annuity += Math.min(time, 1 / payments) * Math.exp(-log);
  }
  return -Math.expm1(-final) / annuity;
}

/** The maturities of a panel with their columns, shortest first, once it is known to hold one curve of these kinds. */
function ladder({ columns }: Panel, kinds: readonly RateKind[]): { maturity: number; column: number }[] {
  const other = columns.find(({ kind }) => kind && !kinds.includes(kind));
  if (other?.kind) {
    throw new InputError(
      `The conversion needs ${KIND_NAMES[kinds[0]]}, but column "${other.name}" holds ${KIND_NAMES[other.kind]}.`,
    );
  }
  const rungs = maturitiesOf(columns)
    .map((maturity, column) => ({ maturity, column }))
    .sort((a, b) => a.maturity - b.maturity);
  const twin = rungs.findIndex(({ maturity }, k) => k > 0 && maturity - rungs[k - 1].maturity < TOLERANCE);
  if (twin < 0) return rungs;
  const [first, second] = [twin - 1, twin].map((k) => columns[rungs[k].column].name);
  throw new InputError(`Columns "${first}" and "${second}" have the same maturity. Select one curve.`);
}

/**
 * The coupon rates at which bonds or swaps are worth par, from continuously compounded zero yields. A rate beyond
 * the longest yield of its row is missing: the curve is never extended.
 *
 * @example parRates(zeroCurve, { maturities: [2, 5, 10], payments: 2 })
 */
export function parRates(zeros: Panel, { maturities, payments = 2, kind = "par" }: ParRateOptions = {}): Panel {
  requireCount("payments", payments);
  requireChoice("kind", kind, ["par", "swap"]);
  const rungs = ladder(zeros, ["zero"]);
  const columns = (maturities?.map(asColumn) ?? zeros.columns).map((column) => ({ ...column, kind }));
  const wanted = maturitiesOf(columns);
  if (wanted.length === 0) throw new InputError("Give at least one maturity.");
  const [asked, longest] = [Math.max(...wanted), rungs[rungs.length - 1].maturity];
  if (asked > longest + TOLERANCE)
    throw new InputError(`The zero curve ends at ${longest} years, short of the ${asked} asked for.`);
  const values = new Float64Array(zeros.steps.length * wanted.length);
  zeros.steps.forEach((_, t) => {
    const row = rowValues(zeros, t);
    const known = rungs.filter(({ column }) => !Number.isNaN(row[column]));
    const curve = {
      times: [0, ...known.map(({ maturity }) => maturity)],
      logs: [0, ...known.map(({ maturity, column }) => maturity * row[column])],
    };
    values.set(
      wanted.map((maturity) => parRate(curve, maturity, payments)),
      t * wanted.length,
    );
  });
  return { ...zeros, columns, values };
}

/** Adds the knot at which the par rate is `rate`, by the secant method. False if no discount factor gives it. */
function extend(curve: Curve, maturity: number, rate: number, payments: number): boolean {
  const last = curve.times.push(maturity) - 1;
  const miss = (log: number): number => {
    curve.logs[last] = log;
    return parRate(curve, maturity, payments) - rate;
  };
  let [before, now] = [rate * maturity - 1e-3, rate * maturity];
  let missBefore = miss(before);
  for (let iteration = 0; iteration < 60; iteration++) {
    const missNow = miss(now);
    if (Math.abs(missNow) < 1e-14) return true;
    [before, now, missBefore] = [now, now - (missNow * (now - before)) / (missNow - missBefore), missNow];
  }
  return false;
}

/**
 * Continuously compounded zero yields, bootstrapped from par yields or swap rates. It undoes `parRates` exactly.
 *
 * @example zeroRates(treasuryParYields)
 */
export function zeroRates(par: Panel, { payments = 2 }: ZeroRateOptions = {}): Panel {
  requireCount("payments", payments);
  const rungs = ladder(par, ["par", "swap"]);
  const values = new Float64Array(par.values.length).fill(NaN);
  par.steps.forEach((_, t) => {
    const curve: Curve = { times: [0], logs: [0] };
    for (const { maturity, column } of rungs) {
      const cell = t * rungs.length + column;
      if (Number.isNaN(par.values[cell])) continue;
      if (!extend(curve, maturity, par.values[cell], payments)) {
        throw new InputError(
          `No positive discount factor gives the rate in column "${par.columns[column].name}" at ${rowLabel(par, t)}.`,
        );
      }
      values[cell] = curve.logs[curve.logs.length - 1] / maturity;
    }
  });
  return { ...par, columns: par.columns.map((column) => ({ ...column, kind: "zero" })), values };
}
