import { EMPTY, type EmptyMark } from '../../engine/cleaning/clean-value.ts';
import type { Run } from '../../engine/cleaning/run.ts';
import { isStrict } from '../../engine/cleaning/strict.ts';
import { keywordsOf, refusesEmpty } from '../../engine/declaring/field-options.ts';
import type { FieldOptions, LengthOptions, OptionOr } from '../../engine/declaring/field-types.ts';
import type { NoOptions, Only } from '../../engine/declaring/options.ts';
import { NEVER, type Quick, quick } from '../../engine/declaring/quick.ts';
import type { Shape } from '../../engine/declaring/shape.ts';
import { BuiltInField } from '../../engine/field.ts';
import type { SchemaContext } from '../../engine/writing/json-schema.ts';
import { TEXT, type Writer } from '../../engine/writing/writer.ts';
import { ensureCounts } from '../../errors/definition-error.ts';
import { Failure, fail, type Outcome } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { COMMON_EMAIL, isEmail, LONGEST_COMMON_EMAIL, LONGEST_EMAIL } from '../../formats/email.ts';
import { exactDigits } from '../../formats/long-number.ts';
import { strip } from '../../formats/text.ts';
import { type JsonSchema, tighten } from '../../validators/keywords.ts';
import { maxLengthRule, minLengthRule, noNullCharacter, rule } from '../../validators/rules.ts';

export interface CharOptions extends FieldOptions<string>, LengthOptions {
  /** Whether white space at either end is removed. True by default, except in a verbatim form. */
  readonly strip?: boolean;
  /** What an optional field gives for an empty value. `''` by default. */
  readonly emptyValue?: unknown;
}

/** @internal Text for a string, a number or a boolean. A list or an object is never turned into text. */
export function toText(value: unknown, strict: boolean): string | Failure {
  if (typeof value === 'string') return value;
  const text = strict ? undefined : typeof value === 'boolean' ? String(value) : exactDigits(value);
  return text ?? fail(messages.wrongType, { type: 'string' });
}

const TEXT_SHAPE: Shape = { isText: true };

/**
 * Text. A number or a boolean becomes its text. Lengths count code points.
 * Codes: `required`, `invalid`, `min_length`, `max_length`, `null_characters_not_allowed`, `unsafe_integer`.
 */
export class CharField<const Options = NoOptions> extends BuiltInField<
  string,
  Options,
  string,
  OptionOr<Options, 'emptyValue', ''>
> {
  /** @internal */
  override readonly '~holds': Writer = TEXT;

  /** @internal */
  override $shape: Shape = TEXT_SHAPE;

  constructor(options?: Only<Options, CharOptions>);
  /** @internal */
  constructor(options?: CharOptions);
  constructor(options: CharOptions = {}) {
    super(options);
    ensureCounts(options, 'minLength', 'maxLength');
    if (options.minLength !== undefined) this.$rules.push(minLengthRule(options.minLength));
    if (options.maxLength !== undefined) this.$rules.push(maxLengthRule(options.maxLength));
    this.$rules.push(noNullCharacter);
  }

  /** @internal */
  override $describe(context: SchemaContext): JsonSchema {
    const keywords = keywordsOf(this);
    if (
      this.required &&
      !context.verbatim &&
      !refusesEmpty(this, context) &&
      (keywords.minLength || keywords.format || keywords.pattern)
    ) {
      return { anyOf: [{ type: 'string', ...keywords }, { enum: [''] }] };
    }
    return tighten({ type: 'string', minLength: refusesEmpty(this, context) ? 1 : undefined }, keywords);
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome<string | EmptyMark> {
    const sent = toText(value, isStrict(this, run));
    if (sent instanceof Failure) return sent;
    if (!sent.isWellFormed()) return fail(messages.loneSurrogate);
    const text = ((this.options as CharOptions).strip ?? !run.verbatim) ? strip(sent) : sent;
    return text === '' && !run.verbatim ? EMPTY : text;
  }

  /** @internal */
  override $empty(): unknown {
    const { emptyValue = '' } = this.options as CharOptions;
    return emptyValue;
  }

  /** @internal A subclass has rules of its own, which this knows nothing of. */
  override $quick(): Quick {
    return Object.getPrototypeOf(this) === CharField.prototype ? quickText(this.options) : NEVER;
  }
}

/** @internal Text of an allowed length, which has nothing to strip or matches `pattern`. */
export function quickText(options: object, pattern?: RegExp, longest: number = Number.POSITIVE_INFINITY): Quick {
  const { minLength, maxLength = longest } = options as LengthOptions;
  return quick(pattern ? 'pattern' : 'text', minLength || 1, Math.min(maxLength, longest), pattern);
}

/** An email address, kept as it was written. `maxLength` is 320 by default. Codes: those of `CharField`. */
export class EmailField<const Options extends Readonly<CharOptions> = NoOptions> extends CharField<Options> {
  constructor(options?: Only<Options, CharOptions>) {
    super({ maxLength: LONGEST_EMAIL, ...options });
    this.$rules.unshift(rule(isEmail, messages.notEmail, { format: 'email' }));
  }

  /** @internal */
  override $quick(): Quick {
    return quickText(this.options, COMMON_EMAIL, LONGEST_COMMON_EMAIL);
  }
}
