// A merge patch for a nested form. The stored object is keyed by field names, and the patch by keys on the wire.

import { runNestedForm } from '../../engine/cleaning/clean-form.ts';
import { readEntry, withoutEnvelope } from '../../engine/cleaning/payload.ts';
import type { NestedOptions, Run } from '../../engine/cleaning/run.ts';
import type { Entry, Plan } from '../../engine/declaring/plan.ts';
import { writesNull } from '../../engine/writing/nulls.ts';
import { type Outcome, onValue } from '../../errors/failure.ts';
import { type Dict, isDict } from '../../objects.ts';
import { recheckKeptMembers } from './kept.ts';

/** The form cleans only the members that the patch names. The others are in its cleaned data from the start. */
export function runPatchedForm(plan: Plan, patch: Dict, parent: Run, options: NestedOptions): Outcome<Dict> {
  const stored = isDict(parent.initial) ? parent.initial : {};
  const content = withoutEnvelope(plan, patch);
  const named = content === undefined ? {} : content;
  if (!isDict(named)) return runNestedForm(plan, patch, parent, options);
  const staying = Object.entries(stored).filter(([name, value]) => isKept(plan, name, value, named));
  return onValue(recheckKeptMembers(plan, Object.fromEntries(staying), parent), (kept) => {
    const sent = Object.fromEntries(
      Object.entries(named).filter(([key]) => !isWithheld(plan.byKey.get(key), named, kept)),
    );
    const data = plan.envelope === undefined ? sent : { ...patch, [plan.envelope]: sent };
    return runNestedForm(plan, data, parent.with({ initial: stored }), { ...options, $kept: kept });
  });
}

/** Whether to hide a member of the patch from the form: one that null removes, or a disabled one that keeps its stored value. */
function isWithheld(entry: Entry | undefined, named: Dict, kept: Dict): boolean {
  return !!entry && (readEntry(entry, named) === null || Object.hasOwn(kept, entry.name));
}

/** Whether a stored member stays. A patch cannot change or remove one that is disabled, read-only or undeclared. */
function isKept(plan: Plan, name: string, value: unknown, named: Dict): boolean {
  const entry = plan.byName.get(name);
  if (!entry || value === undefined) return value !== undefined;
  if (readEntry(entry, named) !== undefined && !entry.recipe.disabled) return false;
  return value !== null || writesNull(entry.field, plan);
}
