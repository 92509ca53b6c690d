import { EMPTY, type EmptyMark } from '../../engine/cleaning/clean-value.ts';
import type { Run } from '../../engine/cleaning/run.ts';
import type { FieldOptions } from '../../engine/declaring/field-types.ts';
import type { NoOptions, Only } from '../../engine/declaring/options.ts';
import { BuiltInField } from '../../engine/field.ts';
import type { SchemaContext } from '../../engine/writing/json-schema.ts';
import { holding } from '../../engine/writing/writer.ts';
import { type Failure, fail, type Outcome, onValue } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { isInRange, type Moment, parseIsoDateTime } from '../../formats/calendar.ts';
import type { JsonSchema } from '../../validators/keywords.ts';
import { MultiValueField } from '../container/composite.ts';
import { cleanParts } from '../container/parts.ts';
import { INSTANT, toInstant } from './date-time.ts';
import { ISO_TIME_PATTERN, isExact, lostPlus, MomentReader, plainMoment, zoneNamed } from './moment.ts';

export interface SplitDateTimeOptions extends FieldOptions<Date, [string, string]> {
  readonly inputDateFormats?: readonly string[];
  readonly inputTimeFormats?: readonly string[];
  /** The IANA zone of the clock. The `timeZone` setting by default. */
  readonly timeZone?: string;
}

/** Reads one half. `DateField` and `TimeField` would pull in Temporal for values that nobody sees. */
class HalfField extends BuiltInField<Moment, NoOptions, string> {
  readonly #reader: MomentReader;
  readonly #isDate: boolean;

  constructor(
    kind: 'date' | 'time',
    inputFormats: readonly string[] | undefined,
    { localize, errorMessages }: SplitDateTimeOptions,
  ) {
    const invalid = errorMessages?.[`invalid_${kind}`];
    super({ errorMessages: invalid ? { invalid } : undefined });
    this.#reader = new MomentReader(kind, { inputFormats, localize });
    this.#isDate = kind === 'date';
  }

  /** @internal */
  override $describe(context: SchemaContext): JsonSchema {
    return this.#reader.describe(this.#isDate ? { format: 'date' } : { pattern: ISO_TIME_PATTERN }, context);
  }

  override $parse(value: unknown, run: Run): Outcome<Moment> {
    return (
      this.#reader.read(value, run) ??
      plainMoment(value, this.#isDate ? 'PlainDate' : 'PlainTime') ??
      this.#reader.refuse(this.#isDate ? messages.notDate : messages.notTime, run)
    );
  }
}

/**
 * An instant, from a list of a date and a time.
 * Codes: `required`, `invalid`, `invalid_date`, `invalid_time`, `ambiguous_timezone`.
 */
export class SplitDateTimeField<
  const Options extends Readonly<SplitDateTimeOptions> = NoOptions,
> extends MultiValueField<Date, Options, [string, string]> {
  /** @internal */
  override readonly '~holds': MultiValueField['~holds'] = holding(INSTANT);

  constructor(options?: Only<Options, SplitDateTimeOptions>) {
    const given: SplitDateTimeOptions = options ?? {};
    const fields = [
      new HalfField('date', given.inputDateFormats, given),
      new HalfField('time', given.inputTimeFormats, given),
    ];
    super({ ...given, fields } as never);
    if (given.timeZone !== undefined) zoneNamed(given.timeZone);
  }

  /** @internal */
  override $describe(context: SchemaContext): JsonSchema {
    const instant = { type: 'string', format: 'date-time' };
    return context.side === 'cleaned' ? instant : { anyOf: [super.$describe(context), instant] };
  }

  /** @internal A `Date` is a default, an initial value or a MessagePack timestamp. Text is as a response has it. */
  override $parse(value: unknown, run: Run): Outcome<Date | EmptyMark> {
    if (value instanceof Date && !Number.isNaN(value.getTime())) return new Date(value);
    if (isExact(value) && isInRange(value.epochMilliseconds)) return new Date(value.epochMilliseconds);
    const whole = plainMoment(value, 'PlainDateTime');
    const instant = typeof value === 'string' ? parseIsoDateTime(value) : undefined;
    if (instant?.offset !== undefined) return toInstant(instant, undefined, run);
    if (whole) return this.#join([whole, whole], run);
    // A query gives a list, even of one value.
    const spaced = lostPlus(Array.isArray(value) && value.length === 1 ? value[0] : value, run, parseIsoDateTime);
    return (
      spaced ?? onValue(cleanParts(this, value, run), (parts) => (parts === EMPTY ? parts : this.#join(parts, run)))
    );
  }

  #join(parts: unknown[], run: Run): Date | Failure {
    const [date, time] = parts as (Moment | null)[];
    if (!date || !time) return fail(date ? messages.missingTime : messages.missingDate);
    const { year, month, day } = date;
    return toInstant({ ...time, year, month, day }, (this.options as SplitDateTimeOptions).timeZone, run);
  }

  /** @internal */
  override $meaning(value: unknown, run: Run): unknown {
    const parsed = this.$isEmpty(value, run) ? null : this.$parse(value, run);
    return parsed instanceof Date ? parsed : super.$meaning(value, run);
  }
}
