import { orThrow } from '../errors/validation-error.ts';
import type { Rule } from './rules.ts';

/** Replaces what a validator reports. */
export interface ValidatorOptions {
  /** It may have `{name}` placeholders for the error's `params`. */
  readonly message?: string;
  readonly code?: string;
}

/** Makes a function that throws when it is called alone. A field takes its `$rule`, and so throws nothing. */
export function toValidator<T>(rule: Rule<T>, { message, code }: ValidatorOptions = {}): (value: T) => void {
  const $rule: Rule<T> = (value) => {
    const failure = rule(value);
    for (const fault of failure?.faults ?? []) {
      fault.message = message ?? fault.message;
      fault.code = code ?? fault.code;
    }
    return failure;
  };
  $rule.keywords = rule.keywords;
  return Object.assign((value: T): void => void orThrow($rule(value)), { $rule });
}

/** A validator is called with the value, and throws a `ValidationError` if that fails. */
export interface CallableValidator<T> {
  // biome-ignore lint/style/useShorthandFunctionType: only an interface merges with the class
  (value: T): void;
}

// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: the constructor does return a function
export class CallableValidator<T> {
  /** @internal */
  constructor(rule: Rule<T>, options: ValidatorOptions | undefined) {
    // biome-ignore lint/correctness/noConstructorReturn: this is what makes an instance callable
    return Object.setPrototypeOf(toValidator(rule, options), new.target.prototype);
  }

  static {
    // `extends Function` would need `super()`, which compiles code.
    Object.setPrototypeOf(CallableValidator.prototype, Function.prototype);
  }
}
