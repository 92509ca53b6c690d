// A JSON column is written whole, so what a partial nested form was not sent has to be taken from the stored value.

import { readEntry, withoutEnvelope } from '../../engine/cleaning/payload.ts';
import type { Run } from '../../engine/cleaning/run.ts';
import type { Field } from '../../engine/field.ts';
import { ComboField } from '../../fields/container/composite.ts';
import { type Dict, getOwn, isDict, mapValues } from '../../objects.ts';
import { ChosenField } from '../columns/chosen-field.ts';

/** The run of each row, by its cleaned data. For the rows of a set, saving has only that data to find the run by. */
const runs = new WeakMap<object, Run>();

export function rememberRun(run: Run): void {
  if (run.cleaned) runs.set(run.cleaned, run);
}

export function runOfRow(data: Dict): Run | undefined {
  return runs.get(data);
}

/** The value of a row's field, with the stored keys that the request has not named. */
export function withUnsentKeys(data: Dict, name: string, field: Field | undefined, stored: unknown): unknown {
  const run = runs.get(data);
  const entry = run?.plan.byName.get(name);
  // A merge patch has made the value whole already, and may have removed keys.
  return run?.merges
    ? data[name]
    : fillIn(field, data[name], run && entry && readEntry(entry, withoutEnvelope(run.plan, run.data)), stored);
}

function fillIn(given: Field | undefined, cleaned: unknown, sent: unknown, stored: unknown): unknown {
  if (given instanceof ChosenField) return fillIn(given.inner, cleaned, sent, stored);
  const field =
    given instanceof ComboField
      ? (given.options as { fields?: Field[] }).fields?.findLast(({ $shape }) => $shape.plan)
      : given;
  if (!field || !isDict(cleaned) || !isDict(stored)) return cleaned;
  const [plan, storedPlan] = [cleaned, stored].map((value) => field.$shape.plan?.((key) => getOwn(value, key)));
  // If a union's tag has changed, the stored keys have not met the new form's rules, and are not kept.
  if (plan !== storedPlan) return cleaned;
  const sentAt = (key: string | number): unknown => {
    const entry = plan?.byName.get(key);
    return plan ? entry && readEntry(entry, withoutEnvelope(plan, sent)) : getOwn(sent, key);
  };
  const filled = mapValues(cleaned, (value, key) =>
    fillIn(plan ? plan.byName.get(key)?.field : field.$shape.item?.(key), value, sentAt(key), getOwn(stored, key)),
  ) as Dict;
  if (!(field.options as { partial?: boolean }).partial) return filled;
  // A key that was sent and is not in the cleaned value is one that a hook has removed.
  const kept = Object.entries(stored).filter(([key]) => getOwn(filled, key) === undefined && sentAt(key) === undefined);
  return { ...filled, ...Object.fromEntries(kept) };
}
