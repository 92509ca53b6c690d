// Finds the stored files in a value. It follows the declared fields, because any other text may come from a client.

import { streaming } from '../../engine/cleaning/uploads.ts';
import type { Plan } from '../../engine/declaring/plan.ts';
import { recipeOf } from '../../engine/declaring/recipe.ts';
import type { Shape } from '../../engine/declaring/shape.ts';
import type { Field } from '../../engine/field.ts';
import { getOwn, isDict } from '../../objects.ts';

/** The UUID at the end of every key that a `StoredFileField` makes. */
export const RANDOM_PART: RegExp = /[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}/;

export interface FileAt {
  readonly storage: NonNullable<Shape['storage']>;
  readonly key: string;
  /** The key alone, or the object that has it. */
  readonly value: unknown;
}

/** A stored file is given as its key alone, or as an object that has the key. */
export function fileKeyOf(value: unknown): unknown {
  return isDict(value) ? value.key : value;
}

export function filesIn(field: Field, value: unknown): FileAt[] {
  const shape = field.$shape;
  const { storage, item } = shape;
  if (storage) {
    const key = fileKeyOf(value);
    return typeof key === 'string' && key !== '' ? [{ storage, key, value }] : [];
  }
  // `convert`, an override or `compress` may have put a client's text in a file's place, and it must not be taken for a key.
  if (recipeOf(field).changesType || shape.isReshaped?.()) return [];
  const plan = isDict(value) && shape.plan?.((name) => getOwn(value, name));
  if (plan) {
    const files = Object.entries(plan.definition.fields).flatMap(([name, each]) => filesIn(each, getOwn(value, name)));
    // A stored file is an object here. Bare text has been put there by a hook, and may be a client's.
    return plan.hooks.size > 0 ? files.filter((file) => isDict(file.value)) : files;
  }
  if (!item || !(shape.kind === 'list' ? Array.isArray(value) : isDict(value))) return [];
  return Object.values(value as object).flatMap((each, index) => {
    const inner = item(index);
    return inner ? filesIn(inner, each) : [];
  });
}

/** Ends the search if a `form` function makes a new class on each call, and so nests without end. */
const MOST_PLANS = 200;

/** Whether there may be a `StoredFileField` anywhere in a shape. */
export function hasStorage(shape: Shape): boolean {
  const seen = new Set<Plan>();
  const shapes = [shape];
  for (const { storage, parts = 1, item, plan, plans } of shapes) {
    if (storage) return true;
    if (seen.size > MOST_PLANS) return streaming.take !== undefined;
    const items = Array.from({ length: parts }, (_, index) => item?.(index) ?? []).flat();
    const fresh = (plans?.() ?? [plan?.(() => undefined) ?? []].flat()).filter((each) => !seen.has(each));
    for (const each of fresh) seen.add(each);
    const fields = [...items, ...fresh.flatMap((each) => Object.values(each.definition.fields))];
    shapes.push(...fields.map((field) => field.$shape));
  }
  return false;
}
