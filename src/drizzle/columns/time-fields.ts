// The fields of date and time columns. Each also reads the text that its column gives, so that a row can be sent back.

import { Temporal } from 'temporal-polyfill';
import { contextRun } from '../../engine/cleaning/overrides.ts';
import type { Run } from '../../engine/cleaning/run.ts';
import type { SchemaContext } from '../../engine/writing/json-schema.ts';
import { leaf, type Writer } from '../../engine/writing/writer.ts';
import { Failure, fail, type Outcome, onValue } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { DateTimeField, INSTANT } from '../../fields/time/date-time.ts';
import { isExact, isTemporal } from '../../fields/time/moment.ts';
import { DateField, DURATION, DurationField, TIME, TimeField } from '../../fields/time/temporal.ts';
import { parseIsoDateTime } from '../../formats/calendar.ts';
import { strip } from '../../formats/text.ts';
import { parseTimestamp } from '../../formats/timestamp.ts';
import type { JsonSchema } from '../../validators/keywords.ts';
import { parseInterval, splitOffset } from './time-text.ts';

/** The text to store for a cleaned value whose class cannot hold all that was sent, such as the offset of a time. */
const exactTexts = new WeakMap<object, { readonly text: string; readonly of: string }>();

export function keepingText<T extends object>(value: T, text: string): T {
  exactTexts.set(value, { text, of: JSON.stringify(value) });
  return value;
}

export function exactTextOf(value: unknown): string | undefined {
  const exact = exactTexts.get(value as object);
  // A hook may have changed a Date in place.
  return exact && exact.of === JSON.stringify(value) ? exact.text : undefined;
}

const MIDNIGHT_UTC = /^(\d{4}-\d\d-\d\d)T00:00:00(?:\.0+)?Z$/;

/** Drizzle gives a day as its midnight in UTC, whatever the `timeZone` setting is. */
export class DayColumnField extends DateField {
  override $parse(value: unknown, run: Run): Outcome<Temporal.PlainDate> {
    const text = value instanceof Date ? value.toJSON() : value;
    const moment = typeof text === 'string' && MIDNIGHT_UTC.test(text) && parseIsoDateTime(text);
    return moment ? new Temporal.PlainDate(moment.year, moment.month, moment.day) : super.$parse(value, run);
  }
}

/** A database would round nanoseconds, up to the next second or to 24:00, so they are cut. */
export class TimeColumnField extends TimeField {
  override $parse(value: unknown, run: Run): Outcome<Temporal.PlainTime> {
    return onValue(super.$parse(value, run), (time) => (time.nanosecond === 0 ? time : time.with({ nanosecond: 0 })));
  }
}

/** For PostgreSQL's `time with time zone`. */
export class ZonedTimeColumnField extends TimeColumnField {
  override readonly '~holds': Writer = leaf(
    { type: 'string', pattern: '^[\\d:.]+([+-][\\d:]+)?$' },
    (value, writing) => {
      const [clock, offset] = splitOffset(exactTextOf(value) ?? String(value));
      return `${TIME.write(clock, writing)}${offset}`;
    },
  );

  override $describe(context: SchemaContext): JsonSchema {
    return { anyOf: [super.$describe(context), { type: 'string', pattern: '^[\\d:.]+(Z|[+-][\\d:]+)$' }] };
  }

  override $parse(value: unknown, run: Run): Outcome<Temporal.PlainTime> {
    const [clock, offset] = typeof value === 'string' ? splitOffset(value) : [];
    if (!offset) return super.$parse(value, run);
    return onValue(super.$parse(clock, run), (time) => keepingText(time, `${time}${offset}`));
  }

  override $meaning(value: unknown, run: Run): unknown {
    const time = super.$meaning(value, run);
    return exactTextOf(time) ?? time;
  }
}

const STORED_WITHOUT_ZONE = /^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d(\.\d{1,6})?$/;

/** For a timestamp in the mode `string`, which has microseconds. */
export class InstantTextColumnField extends DateTimeField {
  override readonly '~holds': Writer = {
    ...INSTANT,
    write: (value, writing) => INSTANT.write(exactTextOf(value) ?? value, writing),
  };

  override $parse(value: unknown, run: Run): Outcome<Date> {
    const hasText = typeof value === 'string' || isExact(value) || isTemporal(value, 'PlainDateTime');
    const microseconds = hasText ? (parseTimestamp(strip(String(value)))?.microsecond ?? 0) % 1000 : 0;
    return onValue(super.$parse(value, run), (date) =>
      microseconds === 0
        ? date
        : keepingText(date, date.toISOString().replace('Z', `${String(microseconds).padStart(3, '0')}Z`)),
    );
  }
}

/** For a timestamp without a zone, stored in UTC. The row's own text is read as UTC too, or it would shift at each save. */
export class UtcTextColumnField extends InstantTextColumnField {
  override $parse(value: unknown, run: Run): Outcome<Date> {
    const isStored =
      typeof value === 'string' && STORED_WITHOUT_ZONE.test(value) && [run.initial].flat(9).includes(value);
    return super.$parse(isStored ? `${value}Z` : value, run);
  }
}

/** PostgreSQL keeps months, days and hours apart, as their lengths vary. */
export class IntervalColumnField extends DurationField {
  override readonly '~holds': Writer = {
    ...DURATION,
    write: (value, writing) => {
      const read = typeof value === 'string' ? this.$parse(value, contextRun({})) : value;
      return DURATION.write(read instanceof Failure ? value : read, writing);
    },
  };

  override $parse(value: unknown, run: Run): Outcome<Temporal.Duration> {
    const interval = typeof value === 'string' ? parseInterval(value) : undefined;
    if (!interval) return super.$parse(value, run);
    return onValue(super.$parse(interval.rest, run), (rest) => {
      const { months } = interval;
      // Every part of a Temporal.Duration has the same sign.
      if (months * rest.sign < 0) return fail(messages.notDuration);
      return keepingText(rest.with({ years: Math.trunc(months / 12), months: months % 12 }), interval.text);
    });
  }
}
