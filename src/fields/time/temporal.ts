// The only module that pulls in the polyfill, which steps aside where the runtime has `Temporal`.

import { Temporal } from 'temporal-polyfill';
import { contextRun } from '../../engine/cleaning/overrides.ts';
import type { Run } from '../../engine/cleaning/run.ts';
import { isStrict } from '../../engine/cleaning/strict.ts';
import type { FieldLike, FieldOptions } from '../../engine/declaring/field-types.ts';
import type { NoOptions, Only } from '../../engine/declaring/options.ts';
import { BuiltInField, type Field } from '../../engine/field.ts';
import type { SchemaContext } from '../../engine/writing/json-schema.ts';
import { leaf, type Writer } from '../../engine/writing/writer.ts';
import { Failure, fail, type Outcome } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { DAY, isInRange, type Moment } from '../../formats/calendar.ts';
import { parseDuration } from '../../formats/duration.ts';
import { notA } from '../../formats/json-value.ts';
import { LongNumber } from '../../formats/long-number.ts';
import { strip } from '../../formats/text.ts';
import { parseUtcMidnight } from '../../formats/timestamp.ts';
import { remember } from '../../objects.ts';
import type { JsonSchema } from '../../validators/keywords.ts';
import {
  ISO_TIME_PATTERN,
  isExact,
  isTemporal,
  lostPlus,
  type MomentOptions,
  MomentReader,
  type SentMoment,
  zoneNamed,
} from './moment.ts';

/** Fields without options, by what they read. */
const plainFields = new Map<string, FieldLike>();

/** Reads a value as a row has it: in a usual spelling, whatever formats the field takes from clients. */
function parseStored(value: unknown, kind: string, make: () => FieldLike): unknown {
  return (remember(plainFields, kind, make) as Field).$parse(value, contextRun({}));
}

function readStored(value: unknown, kind: string, make: () => FieldLike): unknown {
  const parsed = parseStored(value, kind, make);
  if (parsed instanceof Failure) throw notA(kind, value);
  return parsed;
}

function revive(value: unknown, kind: string, make: () => FieldLike): unknown {
  const parsed = typeof value === 'string' ? parseStored(value, kind, make) : value;
  return parsed instanceof Failure ? value : parsed;
}

/** The day that the clocks of a zone show at an instant. */
function dayAt(instant: Date, timeZone: string): Temporal.PlainDate {
  const wall = new Date(instant.getTime() + zoneNamed(timeZone)(instant.getTime()));
  return new Temporal.PlainDate(wall.getUTCFullYear(), wall.getUTCMonth() + 1, wall.getUTCDate());
}

function storedDay(value: unknown, timeZone: string): unknown {
  if (isTemporal(value, 'PlainDate')) return value;
  if (!(value instanceof Date && isInRange(value.getTime()))) return readStored(value, 'a date', () => new DateField());
  // A column of dates gives midnight in UTC, whatever the `timeZone` setting is.
  return dayAt(value, value.getTime() % DAY === 0 ? 'UTC' : timeZone);
}

const DATE = /* @__PURE__ */ leaf({ type: 'string', format: 'date' }, (value, { timeZone }) => {
  // The name of a calendar may follow the day, and a year beyond 9999 has a sign before it.
  const [day] = /^\d{4}-\d\d-\d\d/.exec(String(storedDay(value, timeZone))) ?? [];
  if (!day) throw notA('a date with a year of four digits', value);
  return day;
});

/**
 * A calendar date. Text for midnight in UTC gives that day, and a MessagePack timestamp its date in the `timeZone` setting.
 * Codes: `required`, `invalid`.
 */
export class DateField<
  const Options extends Readonly<MomentOptions<Temporal.PlainDate>> = NoOptions,
> extends BuiltInField<Temporal.PlainDate, Options, SentMoment<Options>> {
  /** @internal */
  override readonly '~holds': Writer = DATE;
  /** @internal */
  override readonly $revive = (stored: unknown): unknown => revive(stored, 'a date', () => new DateField());
  readonly #reader = new MomentReader('date', this.options);

  constructor(options?: Only<Options, MomentOptions<Temporal.PlainDate>>) {
    super(options);
  }

  /** @internal */
  override $describe(context: SchemaContext): JsonSchema {
    return this.#reader.describe({ format: 'date' }, context);
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome<Temporal.PlainDate> {
    if (isTemporal(value, 'PlainDate')) return Temporal.PlainDate.from(String(value));
    if (value instanceof Date && isInRange(value.getTime())) return dayAt(value, run.settings.timeZone);
    const moment = this.#reader.read(value, run) ?? this.#readMidnight(value);
    return moment
      ? new Temporal.PlainDate(moment.year, moment.month, moment.day)
      : (lostPlus(value, run, (text) => this.#readMidnight(text)) ?? this.#reader.refuse(messages.notDate, run));
  }

  #readMidnight(value: unknown): Moment | undefined {
    if (isExact(value)) return parseUtcMidnight(String(value));
    const { inputFormats } = this.options as MomentOptions<unknown>;
    return typeof value === 'string' && !inputFormats ? parseUtcMidnight(strip(value)) : undefined;
  }
}

/** @internal */
export const TIME: Writer = /* @__PURE__ */ leaf({ type: 'string', pattern: ISO_TIME_PATTERN }, (value) =>
  String(isTemporal(value, 'PlainTime') ? value : readStored(value, 'a time of day', () => new TimeField())),
);

/** A time of day, to the nanosecond. Codes: `required`, `invalid`. */
export class TimeField<
  const Options extends Readonly<MomentOptions<Temporal.PlainTime>> = NoOptions,
> extends BuiltInField<Temporal.PlainTime, Options, SentMoment<Options>> {
  /** @internal */
  override readonly '~holds': Writer = TIME;
  /** @internal */
  override readonly $revive = (stored: unknown): unknown => revive(stored, 'a time of day', () => new TimeField());
  readonly #reader = new MomentReader('time', this.options);

  constructor(options?: Only<Options, MomentOptions<Temporal.PlainTime>>) {
    super(options);
  }

  /** @internal */
  override $describe(context: SchemaContext): JsonSchema {
    return this.#reader.describe({ pattern: ISO_TIME_PATTERN }, context);
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome<Temporal.PlainTime> {
    if (isTemporal(value, 'PlainTime')) return Temporal.PlainTime.from(String(value));
    const moment = this.#reader.read(value, run);
    if (!moment) return this.#reader.refuse(messages.notTime, run);
    const { hour, minute, second, microsecond, nanosecond } = moment;
    return new Temporal.PlainTime(hour, minute, second, Math.floor(microsecond / 1000), microsecond % 1000, nanosecond);
  }
}

const MAX_DAYS = 999_999_999;
const ISO_DURATION = '-?P(?=.)(-?\\d+W)?(-?\\d+D)?(T(?=.)(-?\\d+H)?(-?\\d+M)?(-?\\d+(\\.\\d+)?S)?)?';
const CLOCK_DURATION = '(-?\\d+ )?-?\\d+(:\\d+){0,2}(\\.\\d{1,6})?';
const DOT_NET_DURATION = '-?(\\d+\\.)?([01]\\d|2[0-3])(:[0-5]\\d){2}(\\.\\d{1,7})?';
const DURATION_PATTERN = `^(${ISO_DURATION}|${CLOCK_DURATION}|${DOT_NET_DURATION})$`;

const WRITTEN_DURATION: JsonSchema = { type: 'string', pattern: '^-?P' };

/** @internal */
export const DURATION: Writer = /* @__PURE__ */ leaf(WRITTEN_DURATION, (value) =>
  String(isTemporal(value, 'Duration') ? value : readStored(value, 'a duration', () => new DurationField())),
);

/**
 * A length of time: seconds, `[days ][[hours:]minutes:]seconds`, `days.hh:mm:ss`, or ISO 8601 with weeks at the largest.
 * Codes: `required`, `invalid`, `overflow`.
 */
export class DurationField<
  const Options extends Readonly<FieldOptions<Temporal.Duration, string | number>> = NoOptions,
> extends BuiltInField<Temporal.Duration, Options, string | number> {
  /** @internal */
  override readonly '~holds': Writer = DURATION;

  /** @internal */
  override $describe(context: SchemaContext): JsonSchema {
    if (context.side === 'cleaned') return WRITTEN_DURATION;
    const text = { type: 'string', pattern: DURATION_PATTERN };
    return this.options.strict ? text : { anyOf: [text, { type: 'number' }] };
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome<Temporal.Duration> {
    const span = parseDuration(typeof value === 'string' ? value : this.#toText(value, run));
    if (!span) return fail(messages.notDuration);
    // Most durations are whole seconds within a day, which need no more than integer arithmetic.
    const whole = span[0] | 0;
    if (span[1] === 0 && whole === span[0] && whole >= 0 && whole < 86_400) {
      return new Temporal.Duration(0, 0, 0, 0, (whole / 3600) | 0, ((whole / 60) | 0) % 60, whole % 60);
    }
    let seconds = span[0] + Math.floor(span[1] / 1e6);
    let micros = ((span[1] % 1e6) + 1e6) % 1e6;
    if (!(seconds >= -MAX_DAYS * 86_400 && seconds < (MAX_DAYS + 1) * 86_400))
      return fail(messages.durationOverflow, { max: MAX_DAYS });
    // Every part of a Temporal.Duration has the same sign.
    if (seconds < 0 && micros > 0) [seconds, micros] = [seconds + 1, micros - 1e6];
    const days = Math.trunc(seconds / 86_400);
    const rest = seconds - days * 86_400;
    return new Temporal.Duration(
      0,
      0,
      0,
      days,
      (rest / 3600) | 0,
      ((rest % 3600) / 60) | 0,
      rest % 60,
      (micros / 1000) | 0,
      micros % 1000,
    );
  }

  #toText(value: unknown, run: Run): string {
    if (isTemporal(value, 'Duration')) return String(value);
    if (isStrict(this, run)) return '';
    const seconds =
      value instanceof LongNumber ? Number(value.text) : typeof value === 'bigint' ? Number(value) : value;
    return typeof seconds === 'number' && !Number.isNaN(seconds)
      ? Math.max(-1e20, Math.min(seconds, 1e20)).toFixed(6)
      : '';
  }
}
