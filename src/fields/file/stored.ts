// The stored files in a value. Only the declared fields can say which they are: any other text may be a client's.

import type { Field } from '../../engine/field.ts';
import type { Plan } from '../../engine/plan.ts';
import type { Shape } from '../../engine/shape.ts';
import { getOwn, isDict } from '../../objects.ts';

export interface FileAt {
  readonly storage: NonNullable<Shape['storage']>;
  readonly key: string;
  /** The key alone, or the object that has it. */
  readonly value: unknown;
}

export function filesIn({ $shape: shape }: Field, value: unknown): FileAt[] {
  const { storage, item } = shape;
  if (storage) {
    const key = isDict(value) ? value.key : value;
    return typeof key === 'string' && key !== '' ? [{ storage, key, value }] : [];
  }
  const plan = isDict(value) && shape.plan?.((name) => getOwn(value, name));
  if (plan)
    return Object.entries(plan.definition.fields).flatMap(([name, field]) => filesIn(field, getOwn(value, name)));
  if (!item || !(Array.isArray(value) || isDict(value))) return [];
  return Object.values(value).flatMap((each, index) => {
    const field = item(index);
    return field ? filesIn(field, each) : [];
  });
}

/** Whether there is a `StoredFileField` anywhere in a shape. */
export function hasStorage(shape: Shape, seen: Set<Plan> = new Set()): boolean {
  if (shape.storage) return true;
  const items = Array.from({ length: shape.parts ?? 1 }, (_, index) => shape.item?.(index) ?? []).flat();
  const plans = (shape.plans?.() ?? [shape.plan?.(() => undefined) ?? []].flat()).filter((plan) => !seen.has(plan));
  for (const plan of plans) seen.add(plan);
  const fields = [...items, ...plans.flatMap((plan) => Object.values(plan.definition.fields))];
  return fields.some((field) => hasStorage(field.$shape, seen));
}
