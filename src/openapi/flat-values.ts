// How a field's value travels where there are only keys and text.

import type { Field } from '../engine/field.ts';
import { JSONField } from '../fields/container/any.ts';
import type { JsonSchema } from '../validators/keywords.ts';

export const JSON_TYPE = 'application/json';

const SCALAR_TYPES: readonly unknown[] = ['string', 'number', 'integer', 'boolean', 'null'];

/** Whether a field reads JSON text as the list or object that it stands for. */
export function readsJson(field: Field, { type }: JsonSchema): boolean {
  const { kind } = field.$shape;
  if (kind === 'any') return ![type].flat().every((each) => SCALAR_TYPES.includes(each));
  return kind === 'list' || kind === 'object' || field instanceof JSONField;
}

/** The fields of a list's items: one, or one for each place. The items of a multiple choice have none. */
export function itemsOf({ $shape }: Field): Field[] {
  return Array.from({ length: $shape.parts ?? 1 }, (_, place) => $shape.item?.(place) ?? []).flat();
}

/** The flat key of a field, which for one in an envelope is `album[title]`. */
export function flatKey(envelope: string | undefined, key: string): string {
  return envelope === undefined ? key : `${envelope}[${key}]`;
}
