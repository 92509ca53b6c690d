import { BuiltInField } from '../../engine/field.ts';
import type { FieldOptions } from '../../engine/field-types.ts';
import type { JsonSchema, SchemaContext } from '../../engine/json-schema.ts';
import type { NoOptions, Only } from '../../engine/options.ts';
import { INTEGER, NUMBER, type Quick, quick } from '../../engine/quick.ts';
import type { Run } from '../../engine/run.ts';
import type { Message } from '../../errors/catalogue.ts';
import { ensure } from '../../errors/definition-error.ts';
import { type Failure, fail, type Outcome } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { LongNumber } from '../../formats/long-number.ts';
import { DECIMAL_NUMBER, normalizeNumber, numberStyle } from '../../formats/number.ts';
import { type Arithmetic, floats, maxValueRule, minValueRule, stepRule } from '../../validators/checks.ts';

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
    if (maxValue !== undefined) this.$checks.push(maxValueRule(maxValue, arithmetic));
    if (minValue !== undefined) this.$checks.push(minValueRule(minValue, arithmetic));
    if (stepSize !== undefined) this.$checks.push(stepRule(stepSize, minValue, arithmetic));
  }

  /** @internal */
  $readText(text: string, run: Run): string {
    return normalizeNumber(text, this.options.localize ? run.locale : undefined);
  }

  /** @internal Refuses a value, and shows a spelling that would do. */
  $refuse(message: Message, example: number, run: Run): Failure {
    return fail(message, {
      example: this.options.localize ? numberStyle(run.locale).format.format(example) : `${example}`,
    });
  }

  /** @internal Reads the nearest double. Text must match `pattern`. */
  $readDouble(value: unknown, run: Run, pattern: RegExp): number | Failure {
    if (typeof value === 'number') return value;
    if (typeof value !== 'string')
      return Number(value instanceof LongNumber ? value.text : typeof value === 'bigint' ? value : undefined);
    if (this.$isStrict(run)) return fail(messages.wrongType, { type: 'number' });
    const text = this.$readText(value, run);
    return Number(pattern.test(text) ? text : undefined);
  }

  /** @internal */
  $rangeShortcut(kind: number, bound: number): Quick | undefined {
    const { minValue = -bound, maxValue = bound, stepSize } = this.options as NumberOptions;
    return stepSize ? undefined : quick(kind, Math.max(minValue, -bound), Math.min(maxValue, bound));
  }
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
  constructor(options?: Only<Options, NumberOptions>) {
    super(options, floats);
  }

  override jsonSchema(_context: SchemaContext): JsonSchema {
    return { type: 'integer', ...this.$keywords };
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome {
    const number = this.$readDouble(value, run, WHOLE_NUMBER);
    if (typeof number !== 'number') return number;
    if (Math.abs(number) > Number.MAX_SAFE_INTEGER && (value !== number || Number.isFinite(number)))
      return fail(messages.unsafeInteger);
    // A long number within the safe range has a fraction, even if the nearest double has none. Adding 0 turns -0 into 0.
    return Number.isInteger(number) && !(value instanceof LongNumber)
      ? number + 0
      : this.$refuse(messages.notInteger, 1234, run);
  }

  /** @internal */
  override $shortcut(): Quick | undefined {
    return this.$rangeShortcut(INTEGER, Number.MAX_SAFE_INTEGER);
  }
}

/** A finite number, or its text. Codes: those of `IntegerField`. */
export class FloatField<const Options extends Readonly<NumberOptions> = NoOptions> extends NumericField<
  number,
  Options,
  number
> {
  constructor(options?: Only<Options, NumberOptions>) {
    super(options, floats);
  }

  override jsonSchema(_context: SchemaContext): JsonSchema {
    return { type: 'number', ...this.$keywords };
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome {
    const number = this.$readDouble(value, run, DECIMAL_NUMBER);
    if (typeof number !== 'number') return number;
    if (!Number.isFinite(number)) return this.$refuse(messages.notNumber, 1234.5, run);
    return wouldRoundInteger(value, number) ? fail(messages.unsafeInteger) : number;
  }

  /** @internal */
  override $shortcut(): Quick | undefined {
    return this.$rangeShortcut(NUMBER, Number.MAX_VALUE);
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
