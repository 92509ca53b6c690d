import { isObject } from '../objects.ts';
import { copyOf, Failure, type Fault, type FormError, type Outcome, toFormError } from './failure.ts';

export interface ValidationErrorOptions {
  /** `'invalid'` by default. */
  code?: string;
  /** Fills the `{name}` placeholders of the message, and is reported with it. */
  params?: Record<string, unknown>;
  /** Where the fault is, below the value that is being checked. */
  path?: readonly (string | number)[];
}

/**
 * Says that a value is not valid. Throw it from a hook, a validator or a custom field.
 *
 * @example
 * throw new ValidationError('Released after {year}.', { code: 'future', params: { year: 2100 } });
 * throw new ValidationError([tooShort, tooCommon]);
 */
export class ValidationError extends Error {
  override name = 'ValidationError';
  /** Every failure that this error stands for. */
  declare readonly errors: FormError[];
  /** The code and parameters of the first failure. */
  declare readonly code: string;
  declare readonly params: Record<string, unknown> | undefined;
  /** @internal Kept unworded, so that a form can still translate them. */
  declare readonly $faults: Fault[];

  constructor(message: string | readonly ValidationError[], options?: ValidationErrorOptions);
  /** @internal */
  constructor(failure: Failure);
  constructor(source: string | readonly ValidationError[] | Failure, options: ValidationErrorOptions = {}) {
    const { code = 'invalid', params, path = [] } = options;
    let faults: Fault[];
    if (source instanceof Failure) faults = source.faults;
    else if (Array.isArray(source) && source.length > 0) faults = source.flatMap((error) => error.$faults);
    else faults = [{ code, message: String(source), path: [...path], params }];
    const errors = faults.map((fault) => toFormError(fault, { tag: 'en' }));
    super(errors.map((error) => error.message).join(' '));
    Object.assign(this, { errors, code: errors[0]?.code, params: errors[0]?.params });
    Object.defineProperty(this, '$faults', { value: faults });
  }
}

/** A thrown `ValidationError` is a result; anything else is the program's bug. */
export function toFailure(error: unknown): Failure {
  // The faults are copied because a program may throw one error object many times.
  if (error instanceof ValidationError) return copyOf(error.$faults);
  throw error;
}

/** Runs the program's code, which may throw or return any thenable, and gives its outcome. */
export function attempt<T>(code: () => T | PromiseLike<T>): Outcome<T> {
  try {
    const result = code();
    return isThenable(result) ? Promise.resolve(result).then(unlessError, toFailure) : unlessError(result);
  } catch (error) {
    return toFailure(error);
  }
}

/** A `ValidationError` that is returned, and not thrown, must not pass for a value. */
function unlessError<T>(result: T): T | Failure {
  return result instanceof ValidationError ? toFailure(result) : result;
}

function isThenable<T>(value: T | PromiseLike<T>): value is PromiseLike<T> {
  // JavaScriptCore is slow to look for a property of a number or of text.
  return (isObject(value) || typeof value === 'function') && typeof (value as PromiseLike<T>).then === 'function';
}

/** The way back to the program: gives the value, or throws the failure. */
export function orThrow<T>(outcome: Outcome<T>): T | Promise<T> {
  if (outcome instanceof Promise) return outcome.then((settled) => orThrow<T>(settled));
  if (outcome instanceof Failure) throw new ValidationError(outcome);
  return outcome;
}
