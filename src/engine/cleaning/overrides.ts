// Calls a method that a custom field has overridden, and resumes our own steps when that method calls `super`.

import { type Outcome, onValue } from '../../errors/failure.ts';
import { attempt } from '../../errors/validation-error.ts';
import { LongNumber, toPlainData } from '../../formats/long-number.ts';
import { getOwn, isObject, mapValues } from '../../objects.ts';
import type { FormOptions } from '../declaring/options.ts';
import { blankPlan } from '../declaring/plan.ts';
import { mergeSettings } from '../declaring/settings.ts';
import type { Field } from '../field.ts';
import { Run } from './run.ts';

/** A call to an override. The override gets plain data, while `sent` keeps any `LongNumber` with its exact digits. */
export interface Call {
  readonly field: Field;
  readonly sent: unknown;
  /** What `super.toValue` gave for an empty value. Without it, the program's `emptyValue` would pass for a real value. */
  empty?: unknown;
}

/** Programs may call `super.toValue(value)` without the context. So it is kept here while an override runs synchronously. */
let current: Run | undefined;

/** A value for the program's code, which never sees a `LongNumber`. */
export function plainValue(value: unknown, run: Run): Outcome {
  return run.budget?.hasLongNumbers ? toPlainData(value) : value;
}

export function callOverride(call: Call, method: 'clean' | 'toValue' | 'validate', run: Run): Outcome {
  return onValue(plainValue(call.sent, run), (plain) => {
    const context = run.with({ call });
    const outer = current;
    current = context;
    try {
      return attempt<unknown>(() => (call.field[method] as Field['validate'])(plain, context));
    } finally {
      current = outer;
    }
  });
}

/** The run that a public method of a field is part of, or a new one when the field is used alone. */
export function contextRun(context: FormOptions | undefined): Run {
  if (context instanceof Run) return context;
  if ((context as Partial<Run> | undefined)?.root instanceof Run) return fromCopy(context as FormOptions);
  return (!context && current) || new Run(blankPlan(), undefined, context ?? {});
}

/** Rebuilds a run from a copy such as `{ ...context, locale }`, which has the run's state and has lost its getters. */
function fromCopy({ extras, locale, settings, ...state }: FormOptions): Run {
  const run: Run = Object.setPrototypeOf(state, Run.prototype);
  const options = {
    extras: extras ?? run.extras,
    locale: locale ?? run.locale,
    settings: mergeSettings(run.settings, settings),
  };
  // Extras, locale and settings are read from the root run, so the copy becomes its own root.
  return Object.assign(run, { options, root: run, parent: undefined, ownSettings: undefined });
}

/** The value and the run for a public call of `clean` or `toValue`: from an override's `super`, or on a helper field. */
export function resumeCall(
  field: Field,
  value: unknown,
  context: FormOptions | undefined,
): { sent: unknown; run: Run } {
  const run = contextRun(context);
  const { call, strict, verbatim, merges, budget } = run;
  return {
    sent: call && budget?.hasLongNumbers ? withLongNumbers(value, call.sent) : value,
    // These modes apply to what the client sent. A helper field gets its value from the program.
    run:
      (strict || verbatim || merges) && call?.field !== field
        ? run.with({ strict: false, verbatim: false, merges: false })
        : run,
  };
}

/** Puts the long numbers of `sent` back into `value`, wherever the override has left them as it got them. */
function withLongNumbers(value: unknown, sent: unknown): unknown {
  if (sent instanceof LongNumber) return Object.is(value, toPlainData(sent)) ? sent : value;
  if (!isObject(sent)) return value;
  return mapValues(value, (item, key) => withLongNumbers(item, getOwn(sent, key)));
}
