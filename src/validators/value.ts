import { ensure, ensureCounts } from '../errors/definition-error.ts';
import { fail } from '../errors/failure.ts';
import * as messages from '../errors/messages.ts';
import { compareDecimals, countDigits, isDecimalOnStep, toPlainDecimal } from '../formats/decimal.ts';
import { MAX_DIGITS } from '../formats/long-number.ts';
import { CallableValidator, type ValidatorOptions } from './callable.ts';
import { type Arithmetic, floats, maxValueRule, minValueRule, type Rule, stepRule } from './rules.ts';

/** A number, a bigint, or a decimal as text. */
export type Numeric = number | bigint | string;

/** A number, a `Date`, or a `Temporal` value. */
type Ordered = Numeric | Date | { readonly [Symbol.toStringTag]: `Temporal.${string}` };

export interface DigitOptions {
  readonly maxDigits?: number;
  readonly decimalPlaces?: number;
}

function plain(value: unknown): string | undefined {
  const text = toPlainDecimal(String(value));
  return text && text.length <= MAX_DIGITS * 2 ? text : undefined;
}

/** Exact for any mix of numbers, bigints and decimal text. What cannot be compared is neither above nor below. */
export const exact: Arithmetic<unknown> = {
  compare(value, limit) {
    if (typeof limit === 'object') {
      if (limit instanceof Date) return Number(value instanceof Date ? value : Number.NaN) - Number(limit);
      return (limit as { constructor: unknown } as { constructor: Arithmetic<unknown> }).constructor.compare(
        value,
        limit,
      );
    }
    if (typeof value === 'number' && typeof limit === 'number') return value === limit ? 0 : value - limit;
    const [a, b] = [plain(value), plain(limit)];
    return a && b ? compareDecimals(a, b) : a ? -Number(limit) : Number.NaN;
  },
  isOnStep(value, step, offset = 0) {
    if (typeof value === 'number') return floats.isOnStep(value, Number(step), Number(offset));
    const text = plain(value);
    return !!text && isDecimalOnStep(text, plain(step) as string, plain(offset) as string);
  },
};

export function ensureLimit(limit: unknown, name: string): void {
  const valid =
    typeof limit === 'object' ? limit : plain(limit) || Math.abs(limit as number) === Number.POSITIVE_INFINITY;
  ensure(valid, `${name} must be a number, a date or a time.`);
}

export function digitsRule(options: DigitOptions): Rule<Numeric> {
  ensureCounts(options, 'maxDigits', 'decimalPlaces');
  const { maxDigits, decimalPlaces } = options;
  ensure(!((decimalPlaces as number) > (maxDigits as number)), 'decimalPlaces cannot be more than maxDigits.');
  return (value) => {
    const text = toPlainDecimal(String(value));
    if (text === undefined) return fail(messages.notNumber, { example: '1234.5' });
    const { whole, decimals } = text ? countDigits(text) : { whole: Number.POSITIVE_INFINITY, decimals: 0 };
    const max = maxDigits ?? MAX_DIGITS;
    if (whole + decimals > max) return fail(messages.tooManyDigits, { max });
    if (decimalPlaces === undefined) return undefined;
    if (decimals > decimalPlaces) return fail(messages.tooManyDecimals, { max: decimalPlaces });
    return whole > max - decimalPlaces ? fail(messages.tooManyWholeDigits, { max: max - decimalPlaces }) : undefined;
  };
}

/** A limit may be a function, which is asked each time: `() => new Date()`. */
function limitRule(make: typeof minValueRule<unknown>, limit: Ordered | (() => Ordered)): Rule<Ordered> {
  if (typeof limit === 'function') return (value) => make(limit(), exact)(value);
  ensureLimit(limit, 'The limit');
  return make(limit, exact);
}

/** For numbers, bigints, decimals, dates, times and durations. Code: `min_value`. */
export class MinValueValidator extends CallableValidator<Ordered> {
  constructor(min: Ordered | (() => Ordered), options?: ValidatorOptions) {
    super(limitRule(minValueRule, min), options);
  }
}

/** For numbers, bigints, decimals, dates, times and durations. Code: `max_value`. */
export class MaxValueValidator extends CallableValidator<Ordered> {
  constructor(max: Ordered | (() => Ordered), options?: ValidatorOptions) {
    super(limitRule(maxValueRule, max), options);
  }
}

/** The value must be `offset` (0 by default) plus a whole number of steps. Code: `step_size`. */
export class StepValueValidator extends CallableValidator<Numeric> {
  constructor(step: Numeric, options?: ValidatorOptions & { readonly offset?: Numeric }) {
    ensure(plain(step) && Number(step) > 0 && plain(options?.offset ?? 0), 'The step must be a number above 0.');
    super(stepRule(step, options?.offset, exact), options);
  }
}

/** Codes: `max_digits`, `max_decimal_places`, `max_whole_digits`. */
export class DecimalValidator extends CallableValidator<Numeric> {
  constructor(options: DigitOptions & ValidatorOptions) {
    super(digitsRule(options), options);
  }
}
