import { dayNumber, inferSpacing, isoDate, weekdaysFrom, type Frequency } from "../data/dates.js";
import type { Panel } from "../data/panel.js";
import { tabulate } from "../numerics/matrix.js";

const MONTHS: Partial<Record<Frequency, number>> = { monthly: 1, quarterly: 3, annual: 12 };

/** A series whose last dates all fall this late in their months is quoted at month ends, holidays allowed for. */
const LATE_IN_MONTH = 26;

function monthsAfter(dates: readonly string[], months: number, count: number): string[] {
  const [year, month, day] = dates[dates.length - 1].split("-").map(Number);
  const days = dates.slice(-12).map((date) => Number(date.slice(8)));
  const atEnd = Math.min(...days) >= LATE_IN_MONTH && (day >= 30 || new Set(days).size > 1);
  return tabulate(count, (k) => {
    const end = new Date(Date.UTC(year, month + months * (k + 1), 0));
    if (!atEnd) end.setUTCDate(Math.min(day, end.getUTCDate()));
    return end.toISOString().slice(0, 10);
  });
}

/** The dates that would follow a panel's, with no allowance for holidays. Null where they have no regular spacing. */
export function futureDates({ dates }: Panel, count: number): string[] | null {
  if (!dates) return null;
  const { frequency, dt } = inferSpacing(dates);
  const last = dates[dates.length - 1];
  if (frequency === "irregular" || Number(last.slice(0, 4)) + count * dt > 9000) return null;
  const months = MONTHS[frequency];
  if (months) return monthsAfter(dates, months, count);
  if (dt === 1 / 252) return weekdaysFrom(isoDate(dayNumber(last) + 1), count);
  return tabulate(count, (k) => isoDate(dayNumber(last) + (k + 1) * (frequency === "weekly" ? 7 : 1)));
}
