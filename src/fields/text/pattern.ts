import { EMPTY, type EmptyMark } from '../../engine/cleaning/clean-value.ts';
import type { Run } from '../../engine/cleaning/run.ts';
import { isStrict } from '../../engine/cleaning/strict.ts';
import type { FieldOptions } from '../../engine/declaring/field-types.ts';
import type { NoOptions, Only } from '../../engine/declaring/options.ts';
import { type Quick, quick } from '../../engine/declaring/quick.ts';
import { BuiltInField } from '../../engine/field.ts';
import type { SchemaContext } from '../../engine/writing/json-schema.ts';
import { TEXT, type Writer } from '../../engine/writing/writer.ts';
import { Failure, fail, type Outcome } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { strip } from '../../formats/text.ts';
import type { JsonSchema } from '../../validators/keywords.ts';
import { maxLengthRule, type Rule } from '../../validators/rules.ts';
import { regexRule, slugRule } from '../../validators/text.ts';
import { CharField, type CharOptions, quickText, toText } from './char.ts';

export interface RegexOptions extends CharOptions {
  /** It is searched for, so anchor it to match the whole text. */
  readonly regex: RegExp | string;
}

/** Text in which `regex` is found. `strip` is false by default. Codes: those of `CharField`. */
export class RegexField<const Options extends Readonly<RegexOptions> = RegexOptions> extends CharField<Options> {
  constructor(options: Only<Options, RegexOptions>) {
    super({ ...options, strip: options?.strip ?? false });
    this.$rules.push(regexRule(options?.regex));
  }
}

export interface SlugOptions extends CharOptions {
  readonly allowUnicode?: boolean;
}

/** Other programs match a slug with the pattern of its schema, which runs out of stack on millions of letters. */
const LONGEST_UNICODE_SLUG = 1_000_000;
const withinLongestSlug: Rule<string> = (text) => maxLengthRule(LONGEST_UNICODE_SLUG)(text);

/** Letters, digits, hyphens and underscores. Codes: those of `CharField`. */
export class SlugField<const Options extends Readonly<SlugOptions> = NoOptions> extends CharField<Options> {
  constructor(options?: Only<Options, SlugOptions>) {
    super(options);
    this.$rules.unshift(slugRule(options?.allowUnicode));
    if (options?.allowUnicode && options.maxLength === undefined) this.$rules.push(withinLongestSlug);
  }

  /** @internal */
  override $quick(): Quick {
    return quickText(this.options, /^[\w-]+$/, LONGEST_UNICODE_SLUG);
  }
}

/** A UUID, with or without hyphens, braces or `urn:uuid:`; it cleans to lower case with hyphens. Codes: `required`, `invalid`. */
export class UUIDField<const Options extends Readonly<FieldOptions<string>> = NoOptions> extends BuiltInField<
  string,
  Options
> {
  /** @internal */
  override readonly '~holds': Writer = TEXT;

  /** @internal */
  override $describe(_context: SchemaContext): JsonSchema {
    return { type: 'string', format: 'uuid' };
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome<string | EmptyMark> {
    const sent = toText(value, isStrict(this, run));
    const text = sent instanceof Failure ? '?' : (run.verbatim ? sent : strip(sent)).toLowerCase();
    if (!text && !run.verbatim) return EMPTY;
    const digits = text.replace(/^(urn:)?(uuid:)?\{?|-|}$/g, '');
    if (!/^[\da-f]{32}$/.test(digits)) return fail(messages.notUuid);
    return digits.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
  }

  /** @internal */
  override $quick(): Quick {
    return quick('pattern', 36, 36, /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/);
  }
}
