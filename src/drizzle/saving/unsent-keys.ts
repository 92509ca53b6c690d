// A JSON column is written whole, so what a partial nested form was not sent has to be taken from the stored value.

import type { Field } from '../../engine/field.ts';
import { getOwn, isDict, mapValues } from '../../objects.ts';

export function withUnsentKeys(field: Field | undefined, cleaned: unknown, stored: unknown): unknown {
  if (!field || !isDict(cleaned) || !isDict(stored)) return cleaned;
  const { plan: planFor, item } = field.$shape;
  const plan = planFor?.((key) => getOwn(cleaned, key));
  const innerField = (key: string | number): Field | undefined => (plan ? plan.byName.get(key)?.field : item?.(key));
  const inner = mapValues(cleaned, (value, key) => withUnsentKeys(innerField(key), value, getOwn(stored, key)));
  return (field.options as { partial?: boolean }).partial ? { ...stored, ...(inner as object) } : inner;
}
