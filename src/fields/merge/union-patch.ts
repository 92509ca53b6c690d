// A merge patch that changes a union's tag. The stored members have met the old form's rules, and not the new one's.

import { readEntry, withoutEnvelope } from '../../engine/cleaning/payload.ts';
import { hookName } from '../../engine/declaring/hooks.ts';
import type { Plan } from '../../engine/declaring/plan.ts';
import { recipeOf } from '../../engine/declaring/recipe.ts';
import type { Field } from '../../engine/field.ts';
import { writerOf } from '../../engine/writing/field-writer.ts';
import { type Dict, getOwn, isDict, setOwn } from '../../objects.ts';

const fieldOf = ({ definition }: Plan, name: string): Field | undefined =>
  getOwn(definition.fields, name) as Field | undefined;
const hookOf = ({ form }: Plan, name: string): unknown => (form.prototype as Dict)[hookName('clean', name)];

/** Whether a member means the same in both forms, as one from a common base does. */
function isShared(name: string, from: Plan, to: Plan): boolean {
  const [before, after] = [fieldOf(from, name), fieldOf(to, name)];
  if (before?.options.readOnly && after?.options.readOnly) return true;
  return !!before && before === after && hookOf(from, name) === hookOf(to, name);
}

/** Whether the stored value is one that the client could have read, and sent to the new form itself. */
function canBeResent(name: string, from: Plan, to: Plan): boolean {
  const before = fieldOf(from, name);
  if (!before || before.options.writeOnly || to.byName.get(name)?.recipe.disabled !== false) return false;
  return !recipeOf(before).changesType && writerOf(before).keys !== 'declared';
}

/** Gives the stored members that survive the change of tag, and the patch plus those that the new form must clean again. */
export function carryOver(stored: Dict, patch: Dict, from: Plan | undefined, to: Plan): { initial: Dict; patch: Dict } {
  const [initial, resent]: [Dict, Dict] = [{}, {}];
  const named = withoutEnvelope(to, patch) ?? {};
  if (!from || !isDict(named)) return { initial, patch };
  for (const [name, value] of Object.entries(stored)) {
    const entry = to.byName.get(name);
    if (isShared(name, from, to)) setOwn(initial, name, value);
    else if (entry && canBeResent(name, from, to)) {
      setOwn(initial, name, value);
      if (readEntry(entry, named) === undefined) setOwn(resent, entry.key, value);
    }
  }
  const content = { ...named, ...resent };
  return { initial, patch: to.envelope === undefined ? content : { ...patch, [to.envelope]: content } };
}
