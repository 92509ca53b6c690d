import { DAY, epochDay } from '../formats/calendar.ts';
import { dayFinder, weekdayOf } from './days.ts';
import type { Rule, Stamp } from './rule-grammar.ts';

/** A day since 1970, and the seconds of that day, in order, at which a rule occurs by the local clock. */
export type DayPlan = readonly [day: number, seconds: readonly number[]];

/** Goes through the days of the years from `first` to `last`. Each step is cheap, so finding none ends soon too. */
export type Schedule = (first: number, last: number) => Iterable<DayPlan>;

/** The length of a period, in seconds, for the frequencies whose periods fit into a day. */
const SHORT_PERIODS: Partial<Record<Rule['FREQ'], number>> = { DAILY: 86_400, HOURLY: 3600, MINUTELY: 60, SECONDLY: 1 };

const modulo = (value: number, size: number): number => ((value % size) + size) % size;

/** The places that BYSETPOS picks from a set of this size, in order. */
function pickPlaces(positions: number[], size: number): number[] {
  const places = positions.map((position) => (position > 0 ? position - 1 : size + position));
  return [...new Set(places)].filter((place) => place >= 0 && place < size).sort((a, b) => a - b);
}

/** The seconds of a day that the rule allows. A unit no shorter than the period is free, and any other is the start's. */
function secondsOfDay(rule: Rule, start: Stamp, period: number): number[] {
  const startSecond = modulo(start.wall, DAY) / 1000;
  const values = (listed: number[] | undefined, unit: number, count: number): number[] => {
    // RFC 5545 has these parts ignored when the start is a date.
    if (listed && start.kind !== 'date') return listed.filter((value) => value < count).map((value) => value * unit);
    if (unit >= period) return Array.from({ length: count }, (_, value) => value * unit);
    return [(Math.floor(startSecond / unit) % count) * unit];
  };
  const [minutes, seconds] = [values(rule.BYMINUTE, 60, 60), values(rule.BYSECOND, 1, 60)];
  return values(rule.BYHOUR, 3600, 24).flatMap((hour) =>
    minutes.flatMap((minute) => seconds.map((second) => hour + minute + second)),
  );
}

export function scheduleOf(rule: Rule, start: Stamp): Schedule {
  const daysOf = dayFinder(rule, new Date(start.wall));
  const period = SHORT_PERIODS[rule.FREQ];
  const seconds = secondsOfDay(rule, start, period ?? 86_400);
  return period ? withinDays(rule, start, seconds, period, daysOf) : acrossDays(rule, start, seconds, daysOf);
}

function withinDays(
  rule: Rule,
  start: Stamp,
  seconds: number[],
  period: number,
  daysOf: (year: number) => number[],
): Schedule {
  const { INTERVAL = 1, BYSETPOS } = rule;
  // Every period has the same number of seconds, so BYSETPOS picks the same ones from each.
  const perPeriod = seconds.length / new Set(seconds.map((second) => Math.floor(second / period))).size;
  const picked = BYSETPOS && new Set(pickPlaces(BYSETPOS, perPeriod));
  // Which periods of a day fall on the interval depends only on how the day stands to the start.
  const byPhase = new Map<number, number[]>();
  for (const [index, second] of seconds.entries()) {
    if (picked && !picked.has(index % perPeriod)) continue;
    const phase = Math.floor(second / period) % INTERVAL;
    if (!byPhase.get(phase)?.push(second)) byPhase.set(phase, [second]);
  }
  const startPeriod = Math.floor(start.wall / 1000 / period);
  return function* (first, last) {
    for (let year = first; year <= last && byPhase.size > 0; year++) {
      const january = epochDay(year, 1, 1);
      for (const offset of daysOf(year)) {
        const found = byPhase.get(modulo(startPeriod - ((january + offset) * 86_400) / period, INTERVAL));
        if (found) yield [january + offset, found];
      }
    }
  };
}

/** Numbers the weeks, months or years, given a day and its year. */
function periodCounter({ FREQ, WKST = 0 }: Rule): (day: number, year: number) => number {
  if (FREQ === 'YEARLY') return (_day, year) => year;
  if (FREQ === 'WEEKLY') return (day) => Math.floor((day + weekdayOf(0) - WKST) / 7);
  let [month, from, to] = [0, 0, 0];
  return (day, year) => {
    if (day < from || day >= to) {
      month = new Date(day * DAY).getUTCMonth();
      [from, to] = [epochDay(year, month + 1, 1), epochDay(year, month + 2, 1)];
    }
    return year * 12 + month;
  };
}

function acrossDays(rule: Rule, start: Stamp, seconds: number[], daysOf: (year: number) => number[]): Schedule {
  const { INTERVAL = 1, BYSETPOS } = rule;
  const periodOf = periodCounter(rule);
  const startPeriod = periodOf(Math.floor(start.wall / DAY), new Date(start.wall).getUTCFullYear());
  const placesBySize: number[][] = [];

  const plansOf = (days: number[]): DayPlan[] => {
    if (!BYSETPOS) return days.map((day) => [day, seconds]);
    placesBySize[days.length] ??= pickPlaces(BYSETPOS, days.length * seconds.length);
    const plans: [number, number[]][] = [];
    for (const place of placesBySize[days.length] as number[]) {
      const day = days[Math.floor(place / seconds.length)] as number;
      if (plans.at(-1)?.[0] !== day) plans.push([day, []]);
      plans.at(-1)?.[1].push(seconds[place % seconds.length] as number);
    }
    return plans;
  };

  return function* (first, last) {
    let current = Number.NaN;
    let days: number[] = [];
    for (let year = first; year <= last && seconds.length > 0; year++) {
      const january = epochDay(year, 1, 1);
      for (const offset of daysOf(year)) {
        const period = periodOf(january + offset, year);
        if (period !== current && days.length > 0) {
          for (const plan of plansOf(days)) yield plan;
          days = [];
        }
        current = period;
        if ((period - startPeriod) % INTERVAL === 0) days.push(january + offset);
      }
    }
    yield* plansOf(days);
  };
}
