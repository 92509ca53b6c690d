// A `disabled` field only repeats the stored value, and writing that could undo a newer one. But a value that the program has
// made, through `initial`, a hook or `cleanedData`, is meant to be written.

import type { Run } from '../../engine/cleaning/run.ts';
import type { Entry } from '../../engine/declaring/plan.ts';
import type { Outcome } from '../../errors/failure.ts';
import { bigintAsText, type Dict, getOwn, remember } from '../../objects.ts';

/** By run and name: each disabled field's value before any hook. It is kept as text, so that changes in place show too. */
const repeated = new WeakMap<Run, Map<string, string>>();

const print = (value: unknown): string =>
  JSON.stringify(value, (key, item) =>
    item instanceof Set || item instanceof Map ? [...item] : bigintAsText(key, item),
  );

export function noteDisabled(run: Run, name: string, outcome: Outcome): Promise<unknown> | undefined {
  if (outcome instanceof Promise) return outcome.then((settled) => noteDisabled(run, name, settled) ?? settled);
  remember(repeated, run, () => new Map()).set(name, print(outcome));
  return undefined;
}

export function isEcho({ name, field }: Entry, value: unknown, instance: Dict, run: Run | undefined): boolean {
  if (!field.options.disabled || !run) return false;
  const given = getOwn(run.options.initial, name);
  if (given !== undefined && print(given) !== print(instance[name])) return false;
  return repeated.get(run)?.get(name) === print(value);
}
