import type { Run } from '../../engine/cleaning/run.ts';
import { isStrict } from '../../engine/cleaning/strict.ts';
import { keywordsOf } from '../../engine/declaring/field-options.ts';
import type { FieldOptions } from '../../engine/declaring/field-types.ts';
import type { NoOptions, Only } from '../../engine/declaring/options.ts';
import { NEVER, type Quick, type QuickKind, quick } from '../../engine/declaring/quick.ts';
import { BuiltInField } from '../../engine/field.ts';
import type { SchemaContext } from '../../engine/writing/json-schema.ts';
import { leaf, type Writer } from '../../engine/writing/writer.ts';
import type { Message } from '../../errors/catalogue.ts';
import { ensure } from '../../errors/definition-error.ts';
import { type Failure, fail, type Outcome } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { notA, writeNumber } from '../../formats/json-value.ts';
import { LongNumber } from '../../formats/long-number.ts';
import { DECIMAL_NUMBER, normalizeNumber, numberStyle, storedNumber } from '../../formats/number.ts';
import type { JsonSchema } from '../../validators/keywords.ts';
import { type Arithmetic, floats, maxValueRule, minValueRule, stepRule } from '../../validators/rules.ts';

export interface RangeOptions<Limit> {
  readonly minValue?: Limit;
  readonly maxValue?: Limit;
  /** Steps count from `minValue`, or else from 0. */
  readonly stepSize?: Limit;
}

export interface NumberOptions extends FieldOptions<number>, RangeOptions<number> {}

export const WHOLE_NUMBER: RegExp = /^([+-]?\d+)(?:\.0*)?$/;

/** The base of the numeric fields. */
export class NumericField<T, Options, Sent> extends BuiltInField<T, Options, Sent> {
  /** @internal */
  constructor(options: RangeOptions<unknown> | undefined, arithmetic: Arithmetic<never>) {
    super(options);
    const { minValue, maxValue, stepSize } = (options ?? {}) as RangeOptions<never>;
    for (const limit of [minValue, maxValue, stepSize]) {
      ensure(DECIMAL_NUMBER.test(String(limit ?? 0)), 'minValue, maxValue and stepSize must be finite numbers.');
    }
    ensure(Number(stepSize ?? 1) > 0, 'stepSize must be above 0.');
    if (maxValue !== undefined) this.$rules.push(maxValueRule(maxValue, arithmetic));
    if (minValue !== undefined) this.$rules.push(minValueRule(minValue, arithmetic));
    if (stepSize !== undefined) this.$rules.push(stepRule(stepSize, minValue, arithmetic));
  }
}

/** @internal A number's text in ASCII, with a decimal point. */
export function numberText(text: string, options: FieldOptions, run: Run): string {
  return normalizeNumber(text, options.localize ? run.locale : undefined);
}

/** @internal Refuses a value, and shows a spelling that would do. */
export function refuseNumber(message: Message, example: number, options: FieldOptions, run: Run): Failure {
  return fail(message, { example: options.localize ? numberStyle(run.locale).format.format(example) : `${example}` });
}

/** Reads the nearest double, or NaN. Text must match `pattern`. */
function readDouble(field: IntegerField | FloatField, value: unknown, run: Run, pattern: RegExp): number | Failure {
  if (typeof value === 'number') return value;
  if (value instanceof LongNumber) return Number(value.text);
  if (typeof value !== 'string') return typeof value === 'bigint' ? Number(value) : Number.NaN;
  if (isStrict(field, run)) return fail(messages.wrongType, { type: 'number' });
  const text = numberText(value, field.options, run);
  return pattern.test(text) ? Number(text) : Number.NaN;
}

const INTEGER_WRITER = /* @__PURE__ */ leaf({ type: 'integer' }, (value) => {
  const number = storedNumber(value);
  if (!Number.isSafeInteger(number)) throw notA('a whole number within the safe range', value);
  return number;
});

const FLOAT_WRITER = /* @__PURE__ */ leaf({ type: 'number' }, (value) => {
  const number = writeNumber(value);
  if (wouldRoundInteger(value, number)) throw notA('a number that a double can hold', value);
  return number;
});

function quickRange(options: object, kind: QuickKind, bound: number): Quick {
  const { minValue = -bound, maxValue = bound, stepSize } = options as NumberOptions;
  return stepSize ? NEVER : quick(kind, Math.max(minValue, -bound), Math.min(maxValue, bound));
}

/**
 * A whole number, or text such as `'7'` or `'7.0'`.
 * Codes: `required`, `invalid`, `unsafe_integer`, `min_value`, `max_value`, `step_size`.
 */
export class IntegerField<const Options extends Readonly<NumberOptions> = NoOptions> extends NumericField<
  number,
  Options,
  number
> {
  /** @internal */
  override readonly '~holds': Writer = INTEGER_WRITER;

  constructor(options?: Only<Options, NumberOptions>) {
    super(options, floats);
  }

  /** @internal */
  override $describe(_context: SchemaContext): JsonSchema {
    return { type: 'integer', ...keywordsOf(this) };
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome<number> {
    const number = readDouble(this, value, run, WHOLE_NUMBER);
    if (typeof number !== 'number') return number;
    if (Math.abs(number) > Number.MAX_SAFE_INTEGER && (value !== number || Number.isFinite(number)))
      return fail(messages.unsafeInteger);
    // A long number within the safe range has a fraction, even if the nearest double has none. Adding 0 turns -0 into 0.
    return Number.isInteger(number) && !(value instanceof LongNumber)
      ? number + 0
      : refuseNumber(messages.notInteger, 1234, this.options, run);
  }

  /** @internal */
  override $quick(): Quick {
    return quickRange(this.options, 'integer', Number.MAX_SAFE_INTEGER);
  }
}

/** A finite number, or its text. Codes: those of `IntegerField`. */
export class FloatField<const Options extends Readonly<NumberOptions> = NoOptions> extends NumericField<
  number,
  Options,
  number
> {
  /** @internal */
  override readonly '~holds': Writer = FLOAT_WRITER;

  constructor(options?: Only<Options, NumberOptions>) {
    super(options, floats);
  }

  /** @internal */
  override $describe(_context: SchemaContext): JsonSchema {
    return { type: 'number', ...keywordsOf(this) };
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome<number> {
    const number = readDouble(this, value, run, DECIMAL_NUMBER);
    if (typeof number !== 'number') return number;
    if (!Number.isFinite(number)) return refuseNumber(messages.notNumber, 1234.5, this.options, run);
    return wouldRoundInteger(value, number) ? fail(messages.unsafeInteger) : number;
  }

  /** @internal */
  override $quick(): Quick {
    return quickRange(this.options, 'number', Number.MAX_VALUE);
  }
}

/** A fraction always takes the nearest double, but a whole number that was written out in full must not change. */
function wouldRoundInteger(sent: unknown, number: number): boolean {
  if (typeof sent === 'number' || Math.abs(number) <= Number.MAX_SAFE_INTEGER) return false;
  const digits = /^\s*[+-]?0*([1-9]\d*)\s*$/.exec(sent instanceof LongNumber ? sent.text : String(sent))?.[1];
  if (!digits) return false;
  // JSON writers print a large double either in full or as its shortest digits followed by zeros.
  const shortest = Math.abs(number)
    .toExponential()
    .replace(/\.|e.*/g, '');
  return digits !== String(BigInt(Math.abs(number))) && digits !== shortest.padEnd(digits.length, '0');
}
