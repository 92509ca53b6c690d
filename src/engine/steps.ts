import { after, Failure, fail, type Outcome, onValue } from '../errors/failure.ts';
import * as messages from '../errors/messages.ts';
import { attempt } from '../errors/validation-error.ts';
import { toPlainData } from '../formats/long-number.ts';
import { getOwn } from '../objects.ts';
import { runChecks } from './checks.ts';
import type { Field } from './field.ts';
import { callOverride } from './overrides.ts';
import type { Run } from './run.ts';

/** Returned by `$parse` for a value that turns out to be empty, such as text of spaces alone. */
export const EMPTY: unique symbol = Symbol();

export type Step = (value: unknown, run: Run) => Outcome;

/** The ways to clean a value with one field. None of them throws for an invalid value. */
export interface Steps {
  /** As the member of a form: an absent value may get a default, or stay undefined. */
  readonly member: Step;
  /** As an item of a list. */
  readonly item: Step;
  /** As `Field.clean` does it, which an override may be calling. */
  readonly alone: Step;
  readonly toValue: Step;
  /** Whether the field is no more than its class: nothing of the program's runs in it. */
  readonly plain: boolean;
}

/** Puts a field's steps together. They are closures because reading options off fields of many classes is slow. */
export function stepsOf(field: Field, base: Field): Steps {
  const { required, $checks, $refusesEmpty, options } = field;
  const { nullable, convert, errorMessages, disabled, validators, default: fallback } = options;
  const [ownClean, ownToValue, ownValidate] = (['clean', 'toValue', 'validate'] as const).map(
    (name): Step | undefined =>
      field[name] === base[name] ? undefined : (value, run) => callOverride(field, field[name], value, run),
  );
  const { $isEmpty, $parse } = field;
  // Only a falsy value or an object can be empty.
  const isEmpty = (value: unknown, run: Run): boolean =>
    (!value || typeof value === 'object') && $isEmpty.call(field, value, run);
  const toValue: Step = ownToValue
    ? (value, run) => after(ownToValue(value, run), (parsed) => ((parsed ?? '') === '' ? EMPTY : parsed))
    : (value, run) => $parse.call(field, value, run);

  const blank = (value: unknown): Outcome => {
    if (value === null && nullable) return value;
    return (value === null || value === undefined ? required : $refusesEmpty)
      ? fail(messages.required)
      : field.$empty(value);
  };
  const finish: Step = (value, run) => {
    const failure = $checks.length > 0 ? runChecks($checks, value, run) : undefined;
    return convert || failure instanceof Promise ? convertAfter(failure, value) : (failure ?? value);
  };
  const convertAfter = (checked: Outcome, value: unknown): Outcome =>
    onValue(checked, () => (convert ? attempt(() => convert(value)) : value));
  const validated: Step = ownValidate
    ? (value, run) => onValue(ownValidate(value, run), () => finish(value, run))
    : finish;
  const check: Step = (parsed, run) => {
    if (parsed instanceof Promise) return checkLater(parsed, run);
    return parsed instanceof Failure ? parsed : parsed === EMPTY ? blank('') : validated(parsed, run);
  };
  const checkLater = (pending: Promise<Outcome>, run: Run): Outcome => pending.then((parsed) => check(parsed, run));
  const clean: Step = (value, run) => (isEmpty(value, run) ? blank(value) : check(toValue(value, run), run));

  /** Puts the program's `errorMessages` in place of ours. The errors of inner fields keep their own. */
  const reworded = (step: Step): Step =>
    !errorMessages
      ? step
      : (value, run) =>
          after(step(value, run), (outcome) => {
            for (const fault of outcome instanceof Failure ? outcome.faults : []) {
              const own = fault.path.length === 0 || !(field.$item || field.$plan);
              if (own) fault.message = (getOwn(errorMessages, fault.code) as string | undefined) ?? fault.message;
            }
            return outcome;
          });

  // A default that is data is copied, so that no request can change it for the next.
  const fromDefault = (step: Step, run: Run): Outcome =>
    onValue(typeof fallback === 'function' ? attempt(() => fallback(run)) : toPlainData(fallback), (value) =>
      value === null || value === undefined ? value : isEmpty(value, run) ? field.$empty(value) : step(value, run),
    );

  const item = reworded(ownClean ?? clean);
  const unwrapped = reworded(clean);
  return {
    member(sent, run) {
      const value = disabled ? field.$initial(run.initial) : sent;
      if (value === undefined && fallback !== undefined) return fromDefault(item, run);
      return value !== undefined || required ? item(value, run) : undefined;
    },
    item,
    alone: (value, run) =>
      value === undefined && fallback !== undefined ? fromDefault(unwrapped, run) : unwrapped(value, run),
    toValue,
    plain: !(validators?.length || convert || disabled || ownClean || ownToValue || ownValidate),
  };
}
