import { ensure } from '../../errors/definition-error.ts';
import { after, Failure, gather, type Outcome, type Path } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { attempt } from '../../errors/validation-error.ts';
import type { FieldRule, Rule } from '../../validators/rules.ts';
import type { FieldContext } from '../declaring/options.ts';
import type { Run } from './run.ts';

/** A valibot validation action, such as `v.emoji()`. */
interface ValibotAction {
  readonly kind: 'validation';
  readonly type: string;
  readonly '~run': (dataset: never, config: never) => unknown;
}

/** A function that throws a `ValidationError`, at once or through a promise, or a valibot validation action. */
export type Validator<T = unknown> = ((value: T, context: FieldContext) => unknown) | ValibotAction;

/** A built-in validator brings its rule. Any other is wrapped, so that what it throws is returned. */
export function ruleOf(validator: Validator<never>): FieldRule {
  if (typeof validator === 'function') {
    return (validator as { $rule?: FieldRule }).$rule ?? ((value, run) => attempt(() => validator(value, run as Run)));
  }
  ensure(validator?.kind === 'validation', 'A validator must be a function or a valibot validation action.');
  return (value) =>
    after(
      // Valibot's default messages quote the value. Asking for an empty message lets `fromValibot` use ours.
      attempt(() => validator['~run']({ typed: true, value } as never, { message: '' } as never)),
      (dataset) => (dataset instanceof Failure ? dataset : fromValibot(dataset as ValibotDataset)),
    );
}

interface ValibotDataset {
  issues?: { type: string; message: string; path?: { key: Path[number] }[] }[];
}

function fromValibot({ issues }: ValibotDataset): Failure | undefined {
  const faults = issues?.map(({ type, message, path = [] }) => ({
    code: type,
    message: message || messages.failedRule,
    path: path.map((item) => item.key),
    params: message ? undefined : { rule: type },
  }));
  return faults && new Failure(faults);
}

/** Runs every rule in order, and gives all their failures as one, or undefined. */
export function runRules(
  rules: readonly FieldRule[],
  value: unknown,
  run: Run,
  from: number,
  earlier?: Failure,
): Outcome<undefined> {
  let failure = earlier;
  for (let index = from; index < rules.length; index++) {
    const outcome = (rules[index] as Rule<unknown, Outcome>)(value, run);
    if (outcome === undefined) continue;
    if (outcome instanceof Failure) failure = gather(failure, outcome);
    else if (outcome instanceof Promise) {
      return outcome.then((late) =>
        runRules(rules, value, run, index + 1, late instanceof Failure ? gather(failure, late) : failure),
      );
    }
  }
  return failure;
}
