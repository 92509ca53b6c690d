import { BuiltInField } from '../../engine/field.ts';
import type { FieldOptions } from '../../engine/field-types.ts';
import type { JsonSchema, SchemaContext } from '../../engine/json-schema.ts';
import type { NoOptions, Only } from '../../engine/options.ts';
import { PATTERN, type Quick, quick } from '../../engine/quick.ts';
import type { Run } from '../../engine/run.ts';
import { EMPTY } from '../../engine/steps.ts';
import { Failure, fail, type Outcome } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { strip } from '../../formats/text.ts';
import { regexRule, slugRule } from '../../validators/text.ts';
import { CharField, type CharOptions, toText } from './char.ts';

export interface RegexOptions extends CharOptions {
  /** It is searched for, so anchor it to match the whole text. */
  readonly regex: RegExp | string;
}

/** Text in which `regex` is found. `strip` is false by default. Codes: those of `CharField`. */
export class RegexField<const Options extends Readonly<RegexOptions> = RegexOptions> extends CharField<Options> {
  constructor(options: Only<Options, RegexOptions>) {
    super({ ...options, strip: options?.strip ?? false });
    this.$checks.push(regexRule(options?.regex));
  }
}

export interface SlugOptions extends CharOptions {
  readonly allowUnicode?: boolean;
}

/** Letters, digits, hyphens and underscores. Codes: those of `CharField`. */
export class SlugField<const Options extends Readonly<SlugOptions> = NoOptions> extends CharField<Options> {
  constructor(options?: Only<Options, SlugOptions>) {
    super(options);
    this.$checks.unshift(slugRule(options?.allowUnicode));
  }

  /** @internal */
  override $shortcut(): Quick {
    return this.$textShortcut(PATTERN, 2 ** 29, /^[\w-]+$/);
  }
}

/** A UUID, with or without hyphens, braces or `urn:uuid:`; it cleans to lower case with hyphens. Codes: `required`, `invalid`. */
export class UUIDField<const Options extends Readonly<FieldOptions<string>> = NoOptions> extends BuiltInField<
  string,
  Options
> {
  override jsonSchema(_context: SchemaContext): JsonSchema {
    return { type: 'string', format: 'uuid' };
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome {
    const sent = toText(value, this.$isStrict(run));
    const text = sent instanceof Failure ? '?' : strip(sent).toLowerCase();
    if (!text) return EMPTY;
    const digits = text.replace(/^(urn:)?(uuid:)?\{?|-|}$/g, '');
    if (!/^[\da-f]{32}$/.test(digits)) return fail(messages.notUuid);
    return digits.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
  }

  /** @internal */
  override $shortcut(): Quick {
    return quick(PATTERN, 36, 36, /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/);
  }
}
