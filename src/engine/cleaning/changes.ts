import { bigintAsText, getOwn, isDict } from '../../objects.ts';
import type { Field } from '../field.ts';
import { readEntry, withoutEnvelope } from './payload.ts';
import type { Run } from './run.ts';

/** Whether what was sent for a field means something other than its initial value. No hook or validator runs. */
export function differs(field: Field, initial: unknown, data: unknown, run: Run): boolean {
  if (field.options.disabled) return false;
  const sent = run.merges && isDict(data) ? field.$merge(data, run.with({ initial })) : data;
  const plan = isDict(sent) && field.$shape.plan?.((key) => sent[key]);
  if (plan) {
    return (
      !isDict(initial) ||
      plan.entries.some((entry) => {
        const value = readEntry(entry, withoutEnvelope(plan, sent));
        return (
          value !== undefined &&
          entry.field.hasChanged(getOwn(initial, entry.name), value, run.with({ verbatim: plan.verbatim }))
        );
      })
    );
  }
  const { item, parts } = field.$shape;
  if (!item || !sent || !initial || typeof sent !== 'object' || parts) {
    return fingerprint(field.$meaning(initial, run)) !== fingerprint(field.$meaning(sent, run));
  }
  const keys = Object.keys(sent);
  return (
    keys.length !== Object.keys(initial).length ||
    keys.some((key) => item(key)?.hasChanged(getOwn(initial, key), getOwn(sent, key), run))
  );
}

/** Equal values have equal fingerprints, whatever the order of their keys. */
function fingerprint(meaning: unknown): string {
  return JSON.stringify(meaning, (key, value) =>
    isDict(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : bigintAsText(key, value),
  );
}
