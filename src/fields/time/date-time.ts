import type { Run } from '../../engine/cleaning/run.ts';
import type { NoOptions, Only } from '../../engine/declaring/options.ts';
import { BuiltInField } from '../../engine/field.ts';
import type { SchemaContext } from '../../engine/writing/json-schema.ts';
import { leaf, type Writer } from '../../engine/writing/writer.ts';
import { type Failure, fail, type Outcome } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { isInRange, parseIsoDateTime, wallTime } from '../../formats/calendar.ts';
import { parseHttpDate } from '../../formats/http-date.ts';
import { notA } from '../../formats/json-value.ts';
import { strip } from '../../formats/text.ts';
import { instantsAt } from '../../formats/time-zone.ts';
import { parseTimestamp, type Timestamp } from '../../formats/timestamp.ts';
import type { JsonSchema } from '../../validators/keywords.ts';
import {
  isExact,
  lostPlus,
  type MomentOptions,
  MomentReader,
  plainMoment,
  type SentMoment,
  zoneNamed,
} from './moment.ts';

export interface DateTimeOptions extends MomentOptions<Date> {
  /** The IANA zone of a value that has no offset. The `timeZone` setting by default. */
  readonly timeZone?: string;
}

/** @internal The instant at which the clocks of a zone show this moment, unless they skip or repeat it. */
export function toInstant(moment: Timestamp, ownZone: string | undefined, run: Run): Date | Failure {
  const wall = wallTime(moment);
  let time = wall - (moment.offset ?? 0);
  if (moment.offset === undefined) {
    const timeZone = moment.zone?.name ?? ownZone ?? run.settings.timeZone;
    const instants = instantsAt(moment.zone?.offsetAt ?? zoneNamed(timeZone), wall);
    if (instants.length !== 1) return fail(messages.ambiguousTime, { timeZone });
    time = instants[0] as number;
  }
  return isInRange(time) ? new Date(time) : fail(messages.notDateTime, { example: '2006-10-25T14:30:59Z' });
}

/** A column may give text, which is in UTC unless it has an offset, and may have microseconds. */
function writeInstant(value: unknown): string {
  if (value instanceof Date && isInRange(value.getTime())) return value.toISOString();
  const moment = typeof value === 'string' || isExact(value) ? parseTimestamp(String(value)) : undefined;
  if (!moment || (moment.zone && moment.offset === undefined)) throw notA('an instant', value);
  const text = writeInstant(new Date(wallTime(moment) - (moment.offset ?? 0)));
  const finer = String((moment.microsecond % 1000) * 1000 + (moment.nanosecond ?? 0))
    .padStart(6, '0')
    .replace(/(000)+$/, '');
  return text.replace('Z', `${finer}Z`);
}

/** @internal */
export const INSTANT: Writer = /* @__PURE__ */ leaf({ type: 'string', format: 'date-time' }, writeInstant);

/**
 * An instant, from ISO 8601, RFC 9557, one of `inputFormats`, a MessagePack timestamp or a `Temporal` value.
 * Codes: `required`, `invalid`, `ambiguous_timezone`.
 */
export class DateTimeField<const Options extends Readonly<DateTimeOptions> = NoOptions> extends BuiltInField<
  Date,
  Options,
  SentMoment<Options>
> {
  /** @internal */
  override readonly '~holds': Writer = INSTANT;
  readonly #reader = new MomentReader('dateTime', this.options);
  readonly #timeZone: string | undefined;

  constructor(options?: Only<Options, DateTimeOptions>) {
    super(options);
    this.#timeZone = options?.timeZone;
    if (this.#timeZone !== undefined) zoneNamed(this.#timeZone);
  }

  /** @internal */
  override $describe(context: SchemaContext): JsonSchema {
    const iso = { type: 'string', format: 'date-time' };
    const takesUnix = context.side !== 'cleaned' && (this.options as DateTimeOptions).inputFormats?.includes('%s');
    return takesUnix ? { anyOf: [iso, { type: 'number' }, { type: 'string', pattern: '^-?\\d+(\\.\\d+)?$' }] } : iso;
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome<Date> {
    if (typeof value === 'string') {
      const moment = this.#readText(value, run);
      if (moment) return toInstant(moment, this.#timeZone, run);
    } else if (value instanceof Date || isExact(value)) {
      const time = value instanceof Date ? value.getTime() : value.epochMilliseconds;
      if (isInRange(time)) return new Date(time);
    } else {
      const moment =
        plainMoment(value, 'PlainDateTime') ?? plainMoment(value, 'PlainDate') ?? this.#reader.read(value, run);
      if (moment) return toInstant(moment, this.#timeZone, run);
    }
    return lostPlus(value, run, (text) => this.#readText(text, run)) ?? this.#reader.refuse(messages.notDateTime, run);
  }

  #readText(text: string, run: Run): Timestamp | undefined {
    return (
      parseIsoDateTime(text) ??
      parseIsoDateTime(strip(text)) ??
      this.#reader.read(text, run) ??
      parseTimestamp(strip(text)) ??
      (run.root.options.source === 'header' ? parseHttpDate(text) : undefined)
    );
  }
}
