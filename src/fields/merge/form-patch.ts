// A merge patch for a nested form, whose stored object has the names of fields where the patch has keys.

import { cleanNested } from '../../engine/clean-form.ts';
import { cleanItems } from '../../engine/clean-items.ts';
import { contentOf, type Entry, type Plan, readEntry } from '../../engine/plan.ts';
import { NEVER } from '../../engine/quick.ts';
import { type NestedOptions, Run } from '../../engine/run.ts';
import { writesNull } from '../../engine/writing/field-writer.ts';
import { after, Failure, type Outcome } from '../../errors/failure.ts';
import { copyData, type Dict, isDict } from '../../objects.ts';
import { cleanKept } from './kept.ts';

/** The form cleans what the patch names, and finds all else in its cleaned data from the start. */
export function cleanPatched(plan: Plan, patch: Dict, parent: Run, options: NestedOptions): Outcome<Dict> {
  const stored = isDict(parent.initial) ? parent.initial : {};
  const named = contentOf(plan, patch) === undefined ? {} : contentOf(plan, patch);
  if (!isDict(named)) return cleanNested(plan, patch, parent, options);
  const sent = withoutRemovals(plan, named);
  const data = plan.envelope === undefined ? sent : { ...patch, [plan.envelope]: sent };
  const unnamed = Object.entries(stored).filter(([name, value]) => isKept(plan.byName.get(name), value, named));
  const keys = unnamed.map(([name]) => name);
  const clean = (value: unknown, run: Run, index: number): Outcome => {
    const entry = plan.byName.get(keys[index]);
    return entry && !plan.hooks.has(entry.hook) ? cleanKept(entry.field, value, run) : copyData(value);
  };
  const values = unnamed.map(([, value]) => value);
  return after(
    cleanItems({ quick: NEVER, clean, keys }, values, new Run(plan, undefined, {}).nestIn(parent)),
    (checked) => {
      if (checked instanceof Failure) return checked;
      const kept = Object.fromEntries(keys.map((name, index) => [name, checked[index]]));
      return cleanNested(plan, data, parent.with({ initial: stored }), { ...options, $kept: kept });
    },
  );
}

/** A removed member is an absent one: it takes its default, or is `required`. */
function withoutRemovals({ byKey }: Plan, named: Dict): Dict {
  const isRemoved = (key: string): boolean => byKey.has(key) && readEntry(byKey.get(key) as Entry, named) === null;
  return Object.fromEntries(Object.entries(named).filter(([key]) => !isRemoved(key)));
}

/** A client can neither change nor remove what is no field of a request. */
function isKept(entry: Entry | undefined, value: unknown, named: Dict): boolean {
  if (!entry || value === undefined) return value !== undefined;
  const sent = readEntry(entry, named);
  if (sent !== undefined && !(sent === null && entry.recipe.disabled)) return false;
  return value !== null || writesNull(entry.field);
}
