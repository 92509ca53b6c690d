import { type Outcome, onValue } from '../errors/failure.ts';
import { attempt } from '../errors/validation-error.ts';
import { Form } from '../form/form.ts';
import { toPlainData } from '../formats/long-number.ts';
import { Run } from './run.ts';

/**
 * Set only while a custom field's method runs synchronously, so that `super.toValue(value)` finds the form's settings,
 * and the exact digits of a long number, without being handed them.
 */
let current: { run: Run; sent: unknown; plain: unknown } | undefined;

/** Calls a method that a custom field has overridden. */
export function callOverride(
  field: object,
  method: (value: never, run: Run) => unknown,
  sent: unknown,
  run: Run,
): Outcome {
  return onValue(run.hasLongNumbers ? toPlainData(sent) : sent, (plain) => {
    const outer = current;
    current = { run, sent, plain };
    try {
      return attempt(() => method.call(field, plain as never, run));
    } finally {
      current = outer;
    }
  });
}

/** The value as it was parsed, if an override is passing on the one that it was given. */
export function originalOf(value: unknown): unknown {
  return current && current.plain === value ? current.sent : value;
}

/** The run that a public method of a field is part of, or a new one when the field is used alone. */
export function contextRun(context: object | undefined): Run {
  if (context instanceof Run) return context;
  return (!context && current?.run) || new Form({}, context).$run;
}
