import type { Entry } from '../../engine/plan.ts';
import type { Run } from '../../engine/run.ts';
import { bigintAsText, type Dict, getOwn } from '../../objects.ts';

/**
 * Whether a `disabled` field only repeats its stored row. Written, that value would undo a newer one. One that the program
 * has made, through `initial` or a hook, is meant to be written.
 */
export function isEcho({ name, field, hook }: Entry, value: unknown, instance: Dict, run: Run | undefined): boolean {
  if (!field.options.disabled) return false;
  if (!run) return true;
  const isGiven = getOwn(run.options.initial, name) !== undefined;
  if (!isGiven && !run.hooks.has(hook) && !run.hooks.has('clean')) return true;
  // A row lacks its links, which validation has put among the initial values.
  const stored = name in instance || isGiven ? instance[name] : getOwn(run.initial, name);
  const meaning = (each: unknown): string => JSON.stringify(field.$meaning(field.$initial(each), run), bigintAsText);
  return stored !== undefined && meaning(stored) === meaning(value);
}
