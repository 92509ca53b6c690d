import { DAY } from '../formats/calendar.ts';
import type { Zone } from '../formats/time-zone.ts';
import type { Lines, ZonedStamp } from './lines.ts';
import { instantOf, occurrencesOf, type Source } from './occurrences.ts';

type Iterate = (date: Date, index: number) => boolean;

interface Prepared {
  readonly sources: Source[];
  readonly excluded: Set<number>;
}

/** A client decides how often a rule occurs, so no call collects more than this unless an iterator says when to stop. */
const MAX_COLLECTED = 100_000;
const EARLIEST = -62_135_769_600_000;
const LATEST = 253_402_473_600_000;

/** The occurrences of a recurrence rule, up to the year 9999. They are worked out only when they are asked for. */
export class Recurrence {
  readonly #lines: Lines;
  readonly #start: ZonedStamp;
  readonly #zone: Zone;
  #prepared: Prepared | undefined;

  /** @internal `zone` is for times that name none. A rule without DTSTART starts at `now`. */
  constructor(lines: Lines, zone: Zone, now: number) {
    this.#lines = lines;
    this.#zone = lines.start?.zone ?? zone;
    this.#start = lines.start ?? { wall: now - (now % 1000) + zone(now), kind: 'local', zone };
  }

  /** Every occurrence, or those until `iterator` returns false. Without one, more than 100,000 are a `RangeError`. */
  all(iterator?: Iterate): Date[] {
    return collect(this.#within(EARLIEST, LATEST), iterator);
  }

  /** The occurrences between two instants, which count themselves if `inclusive`. It has the limit of `all`. */
  between(after: Date, before: Date, inclusive = false, iterator?: Iterate): Date[] {
    const margin = inclusive ? 0 : 1;
    return collect(this.#within(timeOf(after) + margin, timeOf(before) - margin), iterator);
  }

  /** The first occurrence after an instant. */
  after(date: Date, inclusive = false): Date | null {
    const { value } = this.#within(timeOf(date) + (inclusive ? 0 : 1), LATEST).next();
    return value === undefined ? null : new Date(value);
  }

  /** The last occurrence before an instant. */
  before(date: Date, inclusive = false): Date | null {
    // A search that halves the range, because there may be billions of occurrences on the way.
    let to = Math.min(timeOf(date) - (inclusive ? 0 : 1), LATEST);
    let last = this.#within(EARLIEST, to).next().value;
    if (last === undefined) return null;
    while (to - last > DAY) {
      const middle = Math.ceil((last + to) / 2);
      const found: number | undefined = this.#within(middle, to).next().value;
      if (found === undefined) to = middle - 1;
      else last = found;
    }
    for (const instant of this.#within(last, to)) last = instant;
    return new Date(last);
  }

  /** The RFC 5545 text, unfolded and in upper case. */
  toString(): string {
    return this.#lines.text.join('\n');
  }

  toJSON(): string {
    return this.toString();
  }

  #prepare(): Prepared {
    const { rules, added, excluded } = this.#lines;
    const zone = this.#zone;
    const toInstant = (stamp: ZonedStamp): number => instantOf(stamp, stamp.zone ?? zone);
    const days = new Set(excluded.filter((stamp) => stamp.kind === 'date').map((stamp) => stamp.wall / DAY));
    const dates = added
      .map(toInstant)
      .filter((date) => !days.has(Math.floor((date + zone(date)) / DAY)))
      .sort((a, b) => a - b);
    return {
      sources: [() => dates, ...rules.map((rule) => occurrencesOf(rule, this.#start, zone, days))],
      excluded: new Set(excluded.filter((stamp) => stamp.kind !== 'date').map(toInstant)),
    };
  }

  /** Merges the sources, in order and without repeats. */
  *#within(from: number, to: number): Generator<number, undefined> {
    this.#prepared ??= this.#prepare();
    const { sources, excluded } = this.#prepared;
    const streams = sources.map((source) => source(from, to)[Symbol.iterator]());
    const take = (stream: Iterator<number>): number => stream.next().value ?? Number.POSITIVE_INFINITY;
    const heads = streams.map(take);
    for (let previous = from - 1, next = Math.min(...heads); next <= Math.min(to, LATEST); next = Math.min(...heads)) {
      if (next > previous && !excluded.has(next)) yield next;
      previous = Math.max(previous, next);
      const index = heads.indexOf(next);
      heads[index] = take(streams[index] as Iterator<number>);
    }
  }
}

function timeOf(date: Date): number {
  if (Number.isNaN(date.getTime())) throw new RangeError('The date is not valid.');
  return date.getTime();
}

function collect(instants: Iterable<number>, iterator: Iterate | undefined): Date[] {
  const dates: Date[] = [];
  for (const instant of instants) {
    const date = new Date(instant);
    if (iterator && !iterator(date, dates.length)) break;
    if (dates.push(date) > MAX_COLLECTED && !iterator) {
      throw new RangeError(
        `The rule has over ${MAX_COLLECTED} occurrences here. Pass an iterator that says when to stop.`,
      );
    }
  }
  return dates;
}
