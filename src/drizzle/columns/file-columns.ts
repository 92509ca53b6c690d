import type { Column } from 'drizzle-orm';
import type { Plan } from '../../engine/declaring/plan.ts';
import type { Field } from '../../engine/field.ts';
import { fileKeyOf, hasStorage } from '../../fields/file/stored.ts';
import { remember } from '../../objects.ts';
import { bindingOf, columnFor } from '../binding.ts';
import { typeOf } from './column-type.ts';

const byPlan = new WeakMap<Plan, [key: string, field: Field][]>();

/** The columns of a form that may name stored files, with their fields. */
export function fileColumnsOf(plan: Plan): [key: string, field: Field][] {
  return remember(byPlan, plan, () =>
    Object.entries(plan.definition.fields).flatMap(([name, field]): [string, Field][] => {
      const key = field.options.from ? undefined : columnFor(bindingOf(plan.definition).model, name, field);
      return key && hasStorage(field.$shape) ? [[key, field]] : [];
    }),
  );
}

/** Reduces stored files to their keys for a column of text, or an array of text. A JSON column keeps the whole objects. */
export function asFileColumn(value: unknown, field: Field | undefined, column: Column): unknown {
  const shape = field?.$shape.item?.(0)?.$shape ?? field?.$shape;
  if (!shape?.storage || typeOf(column).holds !== 'string') return value;
  return Array.isArray(value) ? value.map(fileKeyOf) : fileKeyOf(value);
}
