import * as rrule from 'rrule';
import { DAY, epochDay, isLeapYear } from '../formats/calendar.ts';
import type { Rule, Weekday } from './rule-grammar.ts';

// Node sees the package as CommonJS, without named exports.
const { RRule, Weekday: NthWeekday } = (Reflect.get(rrule, 'default') ?? rrule) as typeof rrule;

const EVERY_DAY: Weekday[] = [0, 1, 2, 3, 4, 5, 6].map((day) => [day, 0]);
const EVERY_MONTH = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12];

export const weekdayOf = (day: number): number => (((day + 3) % 7) + 7) % 7;

/** Fills in what a rule leaves to its start: the month, the day of the month, or the weekday. */
function withDefaults(rule: Rule, start: Date): Rule {
  if (rule.BYWEEKNO || rule.BYYEARDAY || rule.BYMONTHDAY || rule.BYDAY) return rule;
  const BYMONTHDAY = [start.getUTCDate()];
  if (rule.FREQ === 'YEARLY') return { BYMONTH: [start.getUTCMonth() + 1], ...rule, BYMONTHDAY };
  if (rule.FREQ === 'MONTHLY') return { ...rule, BYMONTHDAY };
  return rule.FREQ === 'WEEKLY' ? { ...rule, BYDAY: [[(start.getUTCDay() + 6) % 7, 0]] } : rule;
}

/**
 * Asks the rrule package about one year. Left to itself, it searches for a next occurrence for as long as that takes,
 * and reads zones by the host's clock, so it is given no more than this.
 */
function expandYear(rule: Rule, year: number): number[] {
  const first = epochDay(year, 1, 1);
  const byMonth = rule.BYMONTH ?? (rule.FREQ === 'MONTHLY' ? EVERY_MONTH : null);
  // A month has no sixth Monday, and the package would look for one in the next month.
  const weekdays = (rule.BYDAY ?? EVERY_DAY).filter(([, nth]) => !byMonth || Math.abs(nth) <= 5);
  // It also takes MO,1FR to mean both at once, so the two kinds are asked for apart.
  const kinds = [weekdays.filter(([, nth]) => nth === 0), weekdays.filter(([, nth]) => nth !== 0)];
  const dates = kinds.flatMap((kind) => {
    if (kind.length === 0) return [];
    const options = {
      freq: RRule.YEARLY,
      interval: 10_000,
      dtstart: new Date(first * DAY),
      wkst: rule.WKST ?? 0,
      bymonth: byMonth,
      byweekno: rule.BYWEEKNO ?? null,
      byyearday: rule.BYYEARDAY ?? null,
      bymonthday: rule.BYMONTHDAY ?? null,
      byweekday: kind.map(([day, nth]) => new NthWeekday(day, nth || undefined)),
    };
    return new RRule(options, true).all();
  });
  return [...new Set(dates.map((date) => date.getTime() / DAY - first))].sort((a, b) => a - b);
}

/** Gives a function from a year to its days, counted from 1 January, that the rule's BY parts allow. */
export function dayFinder(given: Rule, start: Date): (year: number) => number[] {
  const rule = withDefaults(given, start);
  const byCalendar = new Map<number, number[]>();
  return (year) => {
    // Years are alike if they start on the same weekday, and they and their neighbours are leap years alike.
    const leap = [year - 1, year, year + 1].findIndex(isLeapYear);
    const calendar = weekdayOf(epochDay(year, 1, 1)) * 4 + leap;
    if (!byCalendar.has(calendar)) byCalendar.set(calendar, expandYear(rule, 2000 + (year % 400)));
    return byCalendar.get(calendar) as number[];
  };
}
