import type { Run } from '../../engine/cleaning/run.ts';
import type { FieldOptions } from '../../engine/declaring/field-types.ts';
import type { SchemaContext } from '../../engine/writing/json-schema.ts';
import type { Message } from '../../errors/catalogue.ts';
import { ensure } from '../../errors/definition-error.ts';
import { type Failure, fail } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { type Moment, parseIsoDateTime, wallTime } from '../../formats/calendar.ts';
import { toPlainDecimal } from '../../formats/decimal.ts';
import { type DateKind, evenOut, localFormats } from '../../formats/local-dates.ts';
import { exactDigits } from '../../formats/long-number.ts';
import { toAsciiDigits } from '../../formats/number.ts';
import { compileFormat, type DateFormat } from '../../formats/strftime.ts';
import { strip } from '../../formats/text.ts';
import { findZone, type Zone } from '../../formats/time-zone.ts';
import type { JsonSchema } from '../../validators/keywords.ts';

export interface MomentOptions<T> extends FieldOptions<T, string | number> {
  /** Formats of strftime directives, in place of the default ones. */
  readonly inputFormats?: readonly string[];
}

/** What a client sends to a field with these options. */
export type SentMoment<Options> = 'inputFormats' extends keyof Options
  ?
      | string
      | (NonNullable<Options['inputFormats']> extends readonly (infer Format)[]
          ? '%s' extends Format
            ? number
            : never
          : never)
  : string;

function defaultFormats(kind: DateKind): string[] {
  const numeric = ['%Y-%m-%d', '%m/%d/%Y', '%m/%d/%y'];
  const worded = ['%b', '%B'].flatMap((month) =>
    ['', ','].flatMap((comma) => [`${month} %d${comma} %Y`, `%d ${month}${comma} %Y`]),
  );
  const times = ['%H:%M:%S', '%H:%M:%S.%f', '%H:%M'];
  if (kind === 'time') return times;
  const both = kind === 'date' ? [] : numeric.flatMap((date) => times.map((time) => `${date} ${time}`));
  return [...both, ...numeric, ...worded];
}

/** @internal JSON Schema's format "time" would demand an offset. */
export const ISO_TIME_PATTERN = '^([01]\\d|2[0-3]):[0-5]\\d(:[0-5]\\d(\\.\\d{1,9})?)?$';

const defaults: { [Kind in DateKind]?: DateFormat[] } = {};

/** @internal */
export function zoneNamed(name: string): Zone {
  const zone = findZone(name);
  ensure(zone, `"${name}" is not a known time zone.`);
  return zone;
}

/** @internal Recognises the values of the runtime's `Temporal` and of a polyfill alike. */
export function isTemporal(value: unknown, type: string): boolean {
  return (value as { [Symbol.toStringTag]?: string })[Symbol.toStringTag] === `Temporal.${type}`;
}

/** @internal Whether this is a `Temporal` value that names an instant. */
export function isExact(value: unknown): value is { epochMilliseconds: number } {
  return isTemporal(value, 'Instant') || isTemporal(value, 'ZonedDateTime');
}

/** @internal The reading of a `Temporal` value that has no zone, if it is of this kind. */
export function plainMoment(value: unknown, type: 'PlainDate' | 'PlainTime' | 'PlainDateTime'): Moment | undefined {
  if (!isTemporal(value, type)) return undefined;
  // Its members count in its own calendar, but its text is ISO 8601, with that calendar in brackets.
  const text = String(value).replace(/\[.*/, '');
  return parseIsoDateTime({ PlainDate: `${text}T00:00`, PlainTime: `1900-01-01T${text}`, PlainDateTime: text }[type]);
}

/** @internal Reads dates and times by a field's formats. */
export class MomentReader {
  readonly #kind: DateKind;
  readonly #formats: DateFormat[] | undefined;
  readonly #localize: boolean;
  /** The format `%s`, if it is among them. It alone reads a number. */
  readonly #unix: DateFormat | undefined;

  constructor(kind: DateKind, options: Pick<MomentOptions<unknown>, 'inputFormats' | 'localize'>) {
    const formats = options.inputFormats;
    ensure(
      formats === undefined || (Array.isArray(formats) && formats.length > 0),
      'inputFormats must be a list of formats.',
    );
    this.#kind = kind;
    this.#localize = !!options.localize;
    this.#formats = formats?.map((format) => compileFormat(format));
    this.#unix = this.#formats?.[formats?.indexOf('%s') ?? -1];
  }

  #formatsFor(run: Run): DateFormat[] {
    const kind = this.#kind;
    if (this.#localize) return [...(this.#formats ?? []), ...localFormats(run.locale, kind)];
    if (this.#formats) return this.#formats;
    defaults[kind] ??= defaultFormats(kind).map((format) => compileFormat(format));
    return defaults[kind];
  }

  read(value: unknown, run: Run): Moment | undefined {
    const moment = typeof value === 'string' ? this.#readText(value, run) : this.#readNumber(value);
    if (!moment?.isInstant || this.#kind === 'dateTime') return moment;
    const time = wallTime(moment);
    const wall = parseIsoDateTime(new Date(time + zoneNamed(run.settings.timeZone)(time)).toISOString());
    return wall && { ...wall, microsecond: moment.microsecond };
  }

  #readNumber(value: unknown): Moment | undefined {
    const digits = this.#unix && exactDigits(value);
    return typeof digits === 'string' ? this.#unix?.parse(toPlainDecimal(digits) ?? '') : undefined;
  }

  #readText(value: string, run: Run): Moment | undefined {
    const stripped = strip(value);
    if (stripped.length > 200) return undefined;
    const text = this.#localize ? toAsciiDigits(evenOut(stripped)) : stripped;
    for (const format of this.#formatsFor(run)) {
      const moment = format.parse(text);
      if (moment) return moment;
    }
    return undefined;
  }

  /** Refuses a value, and shows a spelling that would do. */
  refuse(message: Message, run: Run): Failure {
    return fail(message, { example: this.#formatsFor(run)[0]?.example });
  }

  /** `iso` describes the field unless it has formats of its own. */
  describe(iso: JsonSchema, { target, side }: SchemaContext): JsonSchema {
    const examples = side === 'cleaned' ? undefined : this.#formats?.map((format) => format.example);
    const text = {
      type: 'string',
      ...(!examples ? iso : target === 'openapi-3.0' ? { example: examples[0] } : { examples }),
    };
    return this.#unix && side !== 'cleaned' ? { anyOf: [text, { type: 'number' }] } : text;
  }
}

/** @internal In a query or an HTML form, the `+` of an offset arrives as a space. `read` tells whether that is the fault. */
export function lostPlus(value: unknown, run: Run, read: (text: string) => unknown): Failure | undefined {
  const { source = 'body' } = run.root.options;
  if (typeof value !== 'string' || !run.fromText || (source !== 'body' && source !== 'query')) return undefined;
  const mended = value.length > 200 ? value : value.replace(/ (?=\d\d(:?\d\d)?(\[.*)?$)/, '+');
  return mended !== value && read(mended) ? fail(messages.spacedOffset) : undefined;
}
