// What a merge patch does not name stays as it is. It is checked again, and must come out of that unchanged.

import { cleanItems } from '../../engine/cleaning/clean-items.ts';
import { cleanValue } from '../../engine/cleaning/clean-value.ts';
import type { Run } from '../../engine/cleaning/run.ts';
import type { Plan } from '../../engine/declaring/plan.ts';
import { NEVER } from '../../engine/declaring/quick.ts';
import { recipeOf } from '../../engine/declaring/recipe.ts';
import type { Field } from '../../engine/field.ts';
import { writerOf } from '../../engine/writing/field-writer.ts';
import { currentWriting } from '../../engine/writing/writing.ts';
import { after, Failure, type Outcome, onValue } from '../../errors/failure.ts';
import { Unwritable } from '../../formats/json-value.ts';
import { copyData, type Dict, getOwn, isDict } from '../../objects.ts';

/** The cleaned value for a stored one. `run` has the rules of the form that the field stands in. */
export function recheckKept(field: Field, stored: unknown, run: Run): Outcome {
  // The program's code has already converted this value. Running it again might hash a hash.
  if (stored === null || recipeOf(field).changesType) return copyData(stored);
  const { kind, item, parts } = field.$shape;
  const plan = isDict(stored) && field.$shape.plan?.((key) => getOwn(stored, key));
  if (plan) return recheckKeptMembers(plan, stored, run);
  const itemField = parts ? undefined : item?.(0);
  if (!itemField || !(kind === 'list' ? Array.isArray(stored) : isDict(stored)))
    return kind || field['~holds'].keys ? copyData(stored) : recheckScalar(field, stored, run);
  const clean = (each: unknown): Outcome => recheckKept(itemField, each, run);
  return Array.isArray(stored)
    ? cleanItems({ quick: NEVER, clean }, stored, run)
    : mapOutcomes(stored as Dict, clean, run);
}

/** The same for the members of a form's object. No hook runs, and no default is added. */
export function recheckKeptMembers(plan: Plan, stored: Dict, parent: Run): Outcome<Dict> {
  const run = parent.emptyChild(plan);
  const clean = (value: unknown, name: string): Outcome => {
    const entry = plan.byName.get(name);
    if (!entry || value === undefined) return copyData(value);
    const cleaned = recheckKept(entry.field, value, run);
    // A hook's result need not meet the field's rules: a hash may be longer than the password's `maxLength`.
    return plan.hooks.has(entry.hook)
      ? after(cleaned, (each) => (each instanceof Failure ? copyData(value) : each))
      : cleaned;
  };
  return mapOutcomes(stored, clean, run);
}

function mapOutcomes(object: Dict, clean: (value: unknown, key: string) => Outcome, run: Run): Outcome<Dict> {
  const keys = Object.keys(object);
  const values = cleanItems(
    { quick: NEVER, keys, clean: (value, _run, index) => clean(value, keys[index] as string) },
    Object.values(object),
    run,
  );
  return onValue(values, (cleaned) => Object.fromEntries(keys.map((key, index) => [key, cleaned[index]])));
}

/** Cleans a stored scalar to restore its type, as for a date. If stripping or a locale would change it, the stored one stays. */
function recheckScalar(field: Field, stored: unknown, run: Run): Outcome {
  const cleaned = cleanValue(field, field.$revive?.(stored) ?? stored, run.with({ strict: false, merges: false }));
  return onValue(cleaned, (value) => (isSame(field, value, stored, run) ? value : stored));
}

function isSame(field: Field, cleaned: unknown, stored: unknown, { settings: { timeZone } }: Run): boolean {
  const write = (value: unknown): unknown => writerOf(field).write(value, { ...currentWriting(), timeZone });
  try {
    return cleaned !== null && write(cleaned) === write(stored);
  } catch (error) {
    if (error instanceof Unwritable) return false;
    throw error;
  }
}
