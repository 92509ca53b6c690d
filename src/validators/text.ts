import { ensure, ensureCounts } from '../errors/definition-error.ts';
import * as messages from '../errors/messages.ts';
import { matches, searcher } from '../formats/text.ts';
import { CallableValidator, toValidator, type ValidatorOptions } from './callable.ts';
import { maxLengthRule, minLengthRule, noNullCharacter, type Rule, rule } from './rules.ts';

export function regexRule(regex: RegExp | string, inverse = false): Rule<string> {
  ensure(regex instanceof RegExp || typeof regex === 'string', 'regex must be a RegExp or its source.');
  const pattern = searcher(regex);
  // A JSON Schema pattern has no flags.
  const keywords = /[imsyv]/.test(pattern.flags) ? undefined : { pattern: pattern.source };
  return rule(
    (value) => matches(pattern, String(value)) === !inverse,
    messages.noMatch,
    inverse && keywords ? { not: { type: 'string', ...keywords } } : keywords,
  );
}

export function slugRule(allowUnicode: boolean | undefined): Rule<string> {
  const letters = allowUnicode ? '\\p{L}\\p{N}_' : '\\w';
  // Looking for one wrong character takes no stack, however long the text is.
  const wrong = new RegExp(`^$|[^${letters}-]`, 'u');
  const message = allowUnicode ? messages.notUnicodeSlug : messages.notSlug;
  return rule((value) => !wrong.test(String(value)), message, { pattern: `^[${letters}-]+$` });
}

/** The pattern must be found in the text or, with `inverseMatch`, must not. Code: `invalid`. */
export class RegexValidator extends CallableValidator<string> {
  constructor(regex: RegExp | string, options?: ValidatorOptions & { readonly inverseMatch?: boolean }) {
    super(regexRule(regex, options?.inverseMatch), options);
  }
}

/** Counts the code points of text, or the items of a list. Code: `min_length`. */
export class MinLengthValidator extends CallableValidator<string | ArrayLike<unknown>> {
  constructor(min: number, options?: ValidatorOptions) {
    ensureCounts({ min: min ?? -1 }, 'min');
    super(minLengthRule(min), options);
  }
}

/** Counts the code points of text, or the items of a list. Code: `max_length`. */
export class MaxLengthValidator extends CallableValidator<string | ArrayLike<unknown>> {
  constructor(max: number, options?: ValidatorOptions) {
    ensureCounts({ max: max ?? -1 }, 'max');
    super(maxLengthRule(max), options);
  }
}

/** Code: `null_characters_not_allowed`. */
export class ProhibitNullCharactersValidator extends CallableValidator<string> {
  constructor(options?: ValidatorOptions) {
    super((value) => noNullCharacter(String(value)), options);
  }
}

/** ASCII letters, digits, hyphens and underscores. Code: `invalid`. */
export const validateSlug: (value: string) => void = /* @__PURE__ */ toValidator(/* @__PURE__ */ slugRule(false));

/** Letters and digits of any script, hyphens and underscores. Code: `invalid`. */
export const validateUnicodeSlug: (value: string) => void = /* @__PURE__ */ toValidator(/* @__PURE__ */ slugRule(true));

/** Makes a validator for text such as `1,2,3`. Code: `invalid`. */
export function intListValidator(
  options: ValidatorOptions & { readonly sep?: string; readonly allowNegative?: boolean } = {},
): (value: string) => void {
  const { sep = ',', allowNegative } = options;
  const integer = allowNegative ? /^-?\d+$/ : /^\d+$/;
  const holds = (value: string): boolean =>
    String(value)
      .split(sep)
      .every((item) => integer.test(item));
  return toValidator(rule(holds, messages.notIntList, undefined, { sep }), options);
}
