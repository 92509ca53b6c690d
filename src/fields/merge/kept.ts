// What a merge patch does not name stays as it is. It is checked again, and must come out of that unchanged.

import { cleanItems } from '../../engine/clean-items.ts';
import { cleanValue } from '../../engine/clean-value.ts';
import type { Field } from '../../engine/field.ts';
import { NEVER } from '../../engine/quick.ts';
import { recipeOf } from '../../engine/recipe.ts';
import type { Run } from '../../engine/run.ts';
import { writerOf } from '../../engine/writing/field-writer.ts';
import { currentWriting } from '../../engine/writing/writing.ts';
import { type Outcome, onValue } from '../../errors/failure.ts';
import { Unwritable } from '../../formats/json-value.ts';
import { copyData, isDict } from '../../objects.ts';

/** The cleaned value for a stored one. `run` has the rules of the form that the field stands in. */
export function cleanKept(field: Field, stored: unknown, run: Run): Outcome {
  // The program's code has had its turn with this value. A second one might hash a hash.
  if (stored === null || recipeOf(field).changesType) return copyData(stored);
  const { kind, plan, item, parts } = field.$shape;
  if (kind === 'object' && (plan || item) && isDict(stored))
    return cleanValue(field, {}, run.with({ initial: stored, merges: true }));
  const itemField = kind === 'list' && !parts ? item?.(0) : undefined;
  if (itemField && Array.isArray(stored))
    return cleanItems({ quick: NEVER, clean: (each, scope) => cleanKept(itemField, each, scope) }, stored, run);
  return kind || field['~holds'].keys ? copyData(stored) : cleanScalar(field, stored, run);
}

/** Cleaning gives a stored date its type back. Where it would also strip text, or read it by a locale, the stored one stays. */
function cleanScalar(field: Field, stored: unknown, run: Run): Outcome {
  const cleaned = cleanValue(field, stored, run.with({ strict: false, merges: false }));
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
