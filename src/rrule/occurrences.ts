import { DAY } from '../formats/calendar.ts';
import { UTC, type Zone } from '../formats/time-zone.ts';
import type { Rule, Stamp } from './rule-grammar.ts';
import { type Schedule, scheduleOf } from './schedule.ts';

/** Gives instants in order. It may also give some that lie a little outside the range. */
export type Source = (from: number, to: number) => Iterable<number>;

/**
 * Gives the instant for any clock time of one day. As RFC 5545 has it, a time that the clocks repeat is the first of the
 * two, and one that they skip takes the offset from before.
 */
function clockOf(zone: Zone, day: number): (wall: number) => number {
  let [low, high] = [(day - 1) * DAY, (day + 2) * DAY];
  const [before, later] = [zone(low), zone(high)];
  if (before === later) return (wall) => wall - before;
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (zone(middle) === before) low = middle;
    else high = middle;
  }
  return (wall) => (wall - before >= high && wall - later >= high ? wall - later : wall - before);
}

export function instantOf(stamp: Stamp, zone: Zone): number {
  return clockOf(stamp.kind === 'utc' ? UTC : zone, Math.floor(stamp.wall / DAY))(stamp.wall);
}

const yearOf = (time: number): number => new Date(Math.max(-1e14, Math.min(time, 1e15))).getUTCFullYear();

/** `excludedDays` still count towards COUNT, as any EXDATE does. */
export function occurrencesOf(rule: Rule, start: Stamp, zone: Zone, excludedDays: Set<number>): Source {
  const { UNTIL, COUNT } = rule;
  // An UNTIL that is a date takes in that whole day.
  const until = UNTIL
    ? instantOf({ ...UNTIL, wall: UNTIL.wall + (UNTIL.kind === 'date' ? DAY - 1 : 0) }, zone)
    : Number.POSITIVE_INFINITY;
  let schedule: Schedule | undefined;

  return function* (from, to) {
    schedule ??= scheduleOf(rule, start);
    const end = Math.min(to, until);
    let left = COUNT ?? Number.POSITIVE_INFINITY;
    // Only COUNT needs the years before the range. The extra weeks complete the periods at either end.
    const first = yearOf((COUNT ? start.wall : Math.max(start.wall, from)) - 14 * DAY);
    for (const [day, all] of schedule(first, Math.min(yearOf(end + 14 * DAY), 9999))) {
      const midnight = day * DAY;
      if (left <= 0 || midnight - DAY > end) return;
      if (midnight + DAY <= start.wall) continue;
      const seconds = midnight < start.wall ? all.filter((second) => midnight + second * 1000 >= start.wall) : all;
      if (midnight + 2 * DAY > from && !excludedDays.has(day)) {
        const clock = clockOf(zone, day);
        const instants = seconds.slice(0, left).map((second) => clock(midnight + second * 1000));
        yield* instants.filter((instant) => instant <= until).sort((a, b) => a - b);
      }
      left -= seconds.length;
    }
  };
}
