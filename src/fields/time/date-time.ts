import { BuiltInField } from '../../engine/field.ts';
import type { SchemaContext } from '../../engine/json-schema.ts';
import type { NoOptions, Only } from '../../engine/options.ts';
import type { Run } from '../../engine/run.ts';
import { type Failure, fail, type Outcome } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { isInRange, type Moment, parseIsoDateTime, wallTime } from '../../formats/calendar.ts';
import { strip } from '../../formats/text.ts';
import { instantsAt } from '../../formats/time-zone.ts';
import type { JsonSchema } from '../../validators/checks.ts';
import { isTemporal, type MomentOptions, MomentReader, zoneNamed } from './moment.ts';

export interface DateTimeOptions extends MomentOptions<Date> {
  /** The IANA zone of a value that has no offset. The `timeZone` setting by default. */
  readonly timeZone?: string;
}

/** @internal The instant at which the clocks of a zone show this moment, unless they skip or repeat it. */
export function toInstant(moment: Moment, ownZone: string | undefined, run: Run): Date | Failure {
  const wall = wallTime(moment);
  let time = wall - (moment.offset ?? 0);
  if (moment.offset === undefined) {
    const timeZone = ownZone ?? run.settings.timeZone;
    const instants = instantsAt(zoneNamed(timeZone), wall);
    if (instants.length !== 1) return fail(messages.ambiguousTime, { timeZone });
    time = instants[0] as number;
  }
  return isInRange(time) ? new Date(time) : fail(messages.notDateTime, { example: '2006-10-25T14:30:59Z' });
}

/**
 * An instant, from ISO 8601, one of `inputFormats` or a MessagePack timestamp.
 * Codes: `required`, `invalid`, `ambiguous_timezone`.
 */
export class DateTimeField<const Options extends Readonly<DateTimeOptions> = NoOptions> extends BuiltInField<
  Date,
  Options,
  string
> {
  readonly #reader = new MomentReader('dateTime', this.options);
  readonly #timeZone: string | undefined;

  constructor(options?: Only<Options, DateTimeOptions>) {
    super(options);
    this.#timeZone = options?.timeZone;
    if (this.#timeZone !== undefined) zoneNamed(this.#timeZone);
  }

  override jsonSchema(_context: SchemaContext): JsonSchema {
    return { type: 'string', format: 'date-time' };
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome<Date> {
    if (typeof value === 'string') {
      const moment = parseIsoDateTime(value) ?? parseIsoDateTime(strip(value)) ?? this.#reader.read(value, run);
      if (moment) return toInstant(moment, this.#timeZone, run);
    } else {
      const exact = isTemporal(value, 'Instant') || isTemporal(value, 'ZonedDateTime');
      const time =
        value instanceof Date ? value.getTime() : exact && (value as { epochMilliseconds: number }).epochMilliseconds;
      if (time !== false && isInRange(time)) return new Date(time);
    }
    return this.#reader.refuse(messages.notDateTime, run);
  }
}
