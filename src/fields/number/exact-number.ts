import type { Run } from '../../engine/cleaning/run.ts';
import type { FieldOptions } from '../../engine/declaring/field-types.ts';
import type { NoOptions, Only } from '../../engine/declaring/options.ts';
import type { SchemaContext } from '../../engine/writing/json-schema.ts';
import { leaf, NUMBER, type Writer } from '../../engine/writing/writer.ts';
import { Failure, fail, type Outcome } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { roundDecimal, toPlainDecimal } from '../../formats/decimal.ts';
import { notA, writeNumber } from '../../formats/json-value.ts';
import { exactDigits, MAX_DIGITS } from '../../formats/long-number.ts';
import type { JsonSchema } from '../../validators/keywords.ts';
import { type DigitOptions, digitsRule, exact, type Numeric } from '../../validators/value.ts';
import { NumericField, numberText, type RangeOptions, refuseNumber, WHOLE_NUMBER } from './number.ts';

// JSON has no exact type for these two, so `strict` still takes both text and numbers.

const INTEGER_TEXT: JsonSchema = { type: 'string', pattern: '^-?\\d+$' };
const DECIMAL_TEXT: JsonSchema = { type: 'string', pattern: '^-?\\d+(\\.\\d+)?$' };

const DIGITS = /* @__PURE__ */ leaf(INTEGER_TEXT, (value) => {
  const digits = WHOLE_NUMBER.exec(writeDecimal(value))?.[1];
  if (!digits) throw notA('a whole number', value);
  return digits;
});

export interface BigIntegerOptions extends FieldOptions<bigint, string | number>, RangeOptions<Numeric> {}

/** A whole number of up to 1,000 digits, as a bigint. Codes: those of `IntegerField`, and `max_digits`. */
export class BigIntegerField<const Options extends Readonly<BigIntegerOptions> = NoOptions> extends NumericField<
  bigint,
  Options,
  string | number
> {
  /** @internal */
  override readonly '~holds': Writer = DIGITS;

  constructor(options?: Only<Options, BigIntegerOptions>) {
    super(options, exact);
  }

  /** @internal */
  override $describe(context: SchemaContext): JsonSchema {
    if (context.side === 'cleaned') return INTEGER_TEXT;
    return {
      anyOf: [{ type: 'integer', ...numberKeywords(this.options) }, INTEGER_TEXT],
    };
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome<bigint> {
    const text = typeof value === 'string' ? numberText(value, this.options, run) : (exactDigits(value) ?? '');
    if (text instanceof Failure) return text;
    // A JSON number may have an exponent.
    const plain = typeof value === 'string' ? text : toPlainDecimal(text);
    const digits = WHOLE_NUMBER.exec(plain ?? '')?.[1];
    if (plain === null || (digits?.length ?? 0) > MAX_DIGITS) return fail(messages.tooManyDigits, { max: MAX_DIGITS });
    return digits ? BigInt(digits) : refuseNumber(messages.notInteger, 1234, this.options, run);
  }
}

export interface DecimalOptions extends FieldOptions<string, string | number>, RangeOptions<Numeric>, DigitOptions {}

/**
 * An exact number, which cleans to text in plain notation, such as `'1.50'`.
 * Codes: those of `IntegerField`, and `max_digits`, `max_decimal_places`, `max_whole_digits`.
 */
export class DecimalField<const Options extends Readonly<DecimalOptions> = NoOptions> extends NumericField<
  string,
  Options,
  string | number
> {
  /** @internal */
  override readonly '~holds': Writer = decimalWriter(this.options);

  constructor(options?: Only<Options, DecimalOptions>) {
    super(options, exact);
    this.$rules.push(digitsRule(options ?? {}));
  }

  /** @internal */
  override $describe(context: SchemaContext): JsonSchema {
    if (context.side === 'cleaned') return DECIMAL_TEXT;
    const { maxDigits, decimalPlaces } = this.options as DecimalOptions;
    const fraction = decimalPlaces === 0 ? '' : `(\\.\\d{1,${decimalPlaces ?? ''}})?`;
    const wholeDigits = maxDigits === undefined ? '' : maxDigits - (decimalPlaces ?? 0);
    const whole = wholeDigits === 0 ? '0(?=\\.)' : `\\d{1,${wholeDigits}}`;
    const total = maxDigits !== undefined && decimalPlaces === undefined ? `(?=(0\\.)?(\\d\\.?){1,${maxDigits}}$)` : '';
    return {
      anyOf: [
        { type: 'string', pattern: `^-?${total}${whole}${fraction}$` },
        { type: 'number', ...numberKeywords(this.options) },
      ],
    };
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome<string> {
    const text = typeof value === 'string' ? numberText(value, this.options, run) : (exactDigits(value) ?? '');
    if (text instanceof Failure) return text;
    const plain = toPlainDecimal(text);
    if (plain === undefined) return refuseNumber(messages.notNumber, 1234.5, this.options, run);
    if (plain !== null && plain.length <= MAX_DIGITS + 3) return plain;
    return fail(messages.tooManyDigits, { max: (this.options as DecimalOptions).maxDigits ?? MAX_DIGITS });
  }

  /** @internal 1.5 and 1.50 mean the same. */
  override $meaning(value: unknown, run: Run): unknown {
    const plain = super.$meaning(value, run);
    return typeof plain === 'string' && plain.includes('.') ? plain.replace(/\.?0*$/, '') : plain;
  }
}

/** Text is exact, and stays as it is. A double is rounded to the field's places, as its last digits are only noise. */
function decimalWriter(options: object): Writer {
  const { decimalPlaces } = options as DigitOptions;
  const write = (value: unknown): string =>
    typeof value === 'number' && decimalPlaces !== undefined
      ? roundDecimal(writeDecimal(value), decimalPlaces)
      : writeDecimal(value);
  return { ...leaf(DECIMAL_TEXT, write), asNumber: { ...NUMBER, write: (value) => writeNumber(write(value)) } };
}

function writeDecimal(value: unknown): string {
  const plain = typeof value === 'object' ? undefined : toPlainDecimal(String(value));
  if (!plain) throw notA('a number', value);
  return plain;
}

function numberKeywords(options: object): JsonSchema {
  const { minValue, maxValue } = options as RangeOptions<Numeric>;
  const [minimum, maximum] = [minValue, maxValue].map((limit) => (limit === undefined ? limit : Number(limit)));
  return { minimum, maximum };
}
