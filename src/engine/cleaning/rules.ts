import { ensure } from '../../errors/definition-error.ts';
import { after, Failure, gather, type Outcome, type Path } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { attempt } from '../../errors/validation-error.ts';
import type { JsonSchema } from '../../validators/rules.ts';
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

/** A validator that returns its `Failure`; any other outcome is a pass. `keywords` describe it in JSON Schema. */
export interface Check<T> {
  (value: T, run: Run): Outcome;
  keywords?: JsonSchema;
}

export function toCheck(validator: Validator<never>): Check<never> {
  if (typeof validator === 'function') {
    return (validator as { $check?: Check<never> }).$check ?? ((value, run) => attempt(() => validator(value, run)));
  }
  ensure(validator?.kind === 'validation', 'A validator must be a function or a valibot validation action.');
  return (value) =>
    after(
      // Valibot's default messages quote the value, so an empty one asks for ours.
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

/** Runs every check in order, and gives all their failures as one, or undefined. */
export function runChecks(
  checks: readonly Check<never>[],
  value: unknown,
  run: Run,
  from: number,
  earlier?: Failure,
): Outcome<undefined> {
  let failure = earlier;
  for (let index = from; index < checks.length; index++) {
    const outcome = (checks[index] as Check<unknown>)(value, run);
    if (outcome === undefined) continue;
    if (outcome instanceof Failure) failure = gather(failure, outcome);
    else if (outcome instanceof Promise) {
      return outcome.then((late) =>
        runChecks(checks, value, run, index + 1, late instanceof Failure ? gather(failure, late) : failure),
      );
    }
  }
  return failure;
}
