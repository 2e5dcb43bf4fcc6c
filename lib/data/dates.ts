import { InputError } from "../errors.js";
import { differences, quantile } from "../numerics/statistics.js";

export type Frequency = "daily" | "weekly" | "monthly" | "quarterly" | "annual" | "irregular";

const DAY = 86_400_000;
const DAYS_PER_YEAR = 365.25;

/** The days from 1970-01-01 to an ISO date. */
export function dayNumber(date: string): number {
  const time = /^\d{4}-\d\d-\d\d$/.test(date) ? Date.parse(date) : NaN;
  if (Number.isNaN(time) || new Date(time).getUTCDate() !== Number(date.slice(8))) {
    throw new InputError(`"${date}" is not a date of the form YYYY-MM-DD.`);
  }
  return time / DAY;
}

export function isoDate(day: number): string {
  return new Date(day * DAY).toISOString().slice(0, 10);
}

/** 0 for Monday to 6 for Sunday. */
export function weekday(day: number): number {
  return (((day + 3) % 7) + 7) % 7;
}

/** The weekdays from a fixed Monday up to `day`. */
function weekdayNumber(day: number): number {
  return 5 * Math.floor((day + 3) / 7) + Math.min(weekday(day), 4);
}

/** The first `count` weekdays from `first` on. */
export function weekdaysFrom(first: string, count: number): string[] {
  const dates: string[] = [];
  for (let day = dayNumber(first); dates.length < count; day++) if (weekday(day) < 5) dates.push(isoDate(day));
  return dates;
}

/** How a list of dates is spaced. */
export interface Spacing {
  readonly frequency: Frequency;
  /** The length of one period, in years. */
  readonly dt: number;
  /** The years from the previous date to each date. The first is one period. */
  readonly steps: Float64Array;
}

const PERIODS: readonly { frequency: Frequency; days: number; perYear: number }[] = [
  { frequency: "weekly", days: 7, perYear: 52 },
  { frequency: "monthly", days: DAYS_PER_YEAR / 12, perYear: 12 },
  { frequency: "quarterly", days: DAYS_PER_YEAR / 4, perYear: 4 },
  { frequency: "annual", days: DAYS_PER_YEAR, perYear: 1 },
];

/**
 * Finds the frequency from the median gap, and measures each gap in whole periods: a weekday is 1/252 of a year
 * (a day is 1/365 when weekends are quoted too), a week 1/52 and a month 1/12. Other gaps count their days.
 */
export function inferSpacing(dates: readonly string[]): Spacing {
  const days = dates.map(dayNumber);
  const gaps = differences(days);
  const disorder = gaps.findIndex((gap) => gap <= 0);
  if (disorder >= 0) throw new InputError(`Dates must rise, but ${dates[disorder + 1]} follows ${dates[disorder]}.`);
  const spacing = (frequency: Frequency, perYear: number, periods: readonly number[]): Spacing => ({
    frequency,
    dt: 1 / perYear,
    steps: Float64Array.from([1, ...periods], (count, t) => count / perYear || gaps[t - 1] / DAYS_PER_YEAR),
  });
  if (gaps.length === 0) return spacing("irregular", 1, []);
  const typical = quantile(gaps, 0.5);
  if (typical <= 3) {
    const weekends = days.filter((day) => weekday(day) >= 5).length > 0.2 * days.length;
    return weekends ? spacing("daily", 365, gaps) : spacing("daily", 252, differences(days.map(weekdayNumber)));
  }
  const period = PERIODS.find((candidate) => Math.abs(typical / candidate.days - 1) < 0.15);
  const periods = gaps.map((gap) => (period ? Math.round(gap / period.days) : gap / typical));
  return spacing(period?.frequency ?? "irregular", period?.perYear ?? DAYS_PER_YEAR / typical, periods);
}
