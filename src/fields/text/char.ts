import { BuiltInField } from '../../engine/field.ts';
import type { FieldOptions, LengthOptions, OptionOr } from '../../engine/field-types.ts';
import type { JsonSchema, SchemaContext } from '../../engine/json-schema.ts';
import type { NoOptions, Only } from '../../engine/options.ts';
import { PATTERN, type Quick, quick, TEXT } from '../../engine/quick.ts';
import type { Run } from '../../engine/run.ts';
import { EMPTY } from '../../engine/steps.ts';
import { ensureCounts } from '../../errors/definition-error.ts';
import { Failure, fail, type Outcome } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { COMMON_EMAIL, isEmail, LONGEST_COMMON_EMAIL, LONGEST_EMAIL } from '../../formats/email.ts';
import { exactDigits } from '../../formats/long-number.ts';
import { strip } from '../../formats/text.ts';
import { maxLengthRule, minLengthRule, noNullCharacter, rule } from '../../validators/checks.ts';

export interface CharOptions extends FieldOptions<string>, LengthOptions {
  /** Whether white space at either end is removed. True by default. */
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
  readonly #options: CharOptions;

  constructor(options?: Only<Options, CharOptions>);
  /** @internal */
  constructor(options?: CharOptions);
  constructor(options: CharOptions = {}) {
    super(options);
    ensureCounts(options, 'minLength', 'maxLength');
    this.#options = this.options as CharOptions;
    if (options.minLength !== undefined) this.$checks.push(minLengthRule(options.minLength));
    if (options.maxLength !== undefined) this.$checks.push(maxLengthRule(options.maxLength));
    this.$checks.push(noNullCharacter);
  }

  override jsonSchema(_context: SchemaContext): JsonSchema {
    const keywords = this.$keywords;
    if (this.required && !this.$refusesEmpty && (keywords.minLength || keywords.format || keywords.pattern)) {
      return { anyOf: [{ type: 'string', ...keywords }, { enum: [''] }] };
    }
    return { type: 'string', minLength: this.$refusesEmpty ? 1 : undefined, ...keywords };
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome {
    const sent = toText(value, this.$isStrict(run));
    if (sent instanceof Failure) return sent;
    const text = this.#options.strip === false ? sent : strip(sent);
    return text ? this.$normalize(text) : EMPTY;
  }

  /** @internal */
  $normalize(text: string): Outcome {
    return text;
  }

  /** @internal */
  override $empty(): unknown {
    return this.#options.emptyValue === undefined ? '' : this.#options.emptyValue;
  }

  /** @internal A subclass has rules of its own, which this knows nothing of. */
  override $shortcut(): Quick | undefined {
    return Object.getPrototypeOf(this) === CharField.prototype ? this.$textShortcut(TEXT, 2 ** 29) : undefined;
  }

  /** @internal */
  $textShortcut(kind: number, longest: number, pattern?: RegExp): Quick {
    const { minLength, maxLength = longest } = this.#options;
    return quick(kind, minLength || 1, Math.min(maxLength, longest), pattern);
  }
}

/** An email address, kept as it was written. `maxLength` is 320 by default. Codes: those of `CharField`. */
export class EmailField<const Options extends Readonly<CharOptions> = NoOptions> extends CharField<Options> {
  constructor(options?: Only<Options, CharOptions>) {
    super({ maxLength: LONGEST_EMAIL, ...options });
    this.$checks.unshift(rule(isEmail, messages.notEmail, { format: 'email' }));
  }

  /** @internal */
  override $shortcut(): Quick {
    return this.$textShortcut(PATTERN, LONGEST_COMMON_EMAIL, COMMON_EMAIL);
  }
}
