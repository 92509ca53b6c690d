// A field's own `strict` option overrules that of its form.

import type { Field } from '../field.ts';
import type { Run } from './run.ts';

/** Whether a value must have the field's own JSON type. */
export function isStrict(field: Pick<Field, 'options'>, run: Run): boolean {
  return (field.options.strict ?? run.strict) && !run.textual;
}

/** The run for a field's items or parts, which inherit the field's `strict` option. */
export function innerRun(field: Pick<Field, 'options'>, run: Run): Run {
  const { strict = run.strict } = field.options;
  return strict === run.strict ? run : run.with({ strict });
}
