// One filter: the field that cleans its value, and its condition.

import { type Column, eq, gt, gte, inArray, isNotNull, isNull, lt, lte, or, type SQL, sql } from 'drizzle-orm';
import type { Field } from '../../engine/field.ts';
import { ensure } from '../../errors/definition-error.ts';
import { FieldList } from '../../fields/container/list.ts';
import type { Dict } from '../../objects.ts';
import { chosenFor, type FieldFor, withOptions } from '../columns/chosen-field.ts';
import { makeField, specOf } from '../columns/column-field.ts';
import { isInstant, isSinglePrecision, isText, typeOf } from '../columns/column-type.ts';
import { toColumnValue } from '../columns/column-value.ts';
import { BooleanColumnField } from '../columns/value-fields.ts';
import { columnOf } from '../model.ts';
import { sortedValue } from '../reading/order.ts';
import { matchAny } from '../sql/match.ts';
import { containing } from '../sql/text-search.ts';
import { compareTime, InstantFilterField, spanOf, withinSpans } from './instants.ts';
import { textField } from './search.ts';
import type { Target } from './target.ts';

export const LOOKUPS = ['exact', 'in', 'gt', 'gte', 'lt', 'lte', 'contains', 'isnull'] as const;

export type Lookup = (typeof LOOKUPS)[number];

export interface Filter extends Target {
  /** The name of its field. */
  readonly name: string;
  readonly lookup: Lookup;
}

const MOST_VALUES = 1000;

const OPTIONAL = { required: false, emptyValue: null, strict: false };

/** Whether a database can say of two of the column's values which comes first. */
export function isComparable(column: Column): boolean {
  const { depth, holds, kind } = typeOf(column);
  return depth === 0 && !/^(json|array|point|line|geometry)$/.test(holds) && !/Vector|Geometry|Point|Line/.test(kind);
}

export function ensureText({ model, key }: Target): void {
  const type = typeOf(columnOf(model, key));
  ensure(isText(type) && type.depth === 0, `${model.name}.${key} is no text, so it cannot be searched.`);
}

function valueField({ model, key }: Target, fieldFor: FieldFor | undefined, options: Dict): Field {
  const column = columnOf(model, key);
  ensure(isComparable(column), `The values of ${model.name}.${key} cannot be compared. Only isnull can filter it.`);
  if (isInstant(typeOf(column))) return makeField([InstantFilterField, {}], options);
  const spec = specOf(column);
  if (spec) return makeField(spec, options);
  const chosen = chosenFor(column, fieldFor);
  ensure(chosen, `No field is known for ${model.name}.${key}. To filter by it, choose one in the form's fieldFor.`);
  return withOptions(chosen, { ...options, readOnly: false, writeOnly: false, default: () => undefined });
}

export function filterField(filter: Filter, fieldFor: FieldFor | undefined): Field {
  const options = { ...OPTIONAL, strip: filter.strips };
  if (filter.lookup === 'isnull') return makeField([BooleanColumnField, {}], OPTIONAL);
  if (filter.lookup === 'contains') {
    ensureText(filter);
    return textField(options);
  }
  const field = valueField(filter, fieldFor, options);
  return filter.lookup === 'in'
    ? makeField([FieldList, { field, maxLength: MOST_VALUES }], { required: false })
    : field;
}

const isBlank = (value: unknown): boolean =>
  (value ?? null) === null || (typeof value === 'string' && value.trim() === '');

/** A filter's values. A blank is none. */
export function valuesOf({ lookup }: Filter, cleaned: unknown): unknown[] {
  return (lookup === 'in' && Array.isArray(cleaned) ? cleaned : [cleaned]).filter((value) => !isBlank(value));
}

const COMPARISONS = { exact: eq, gt, gte, lt, lte };

/** Matches the rows of the filter's own table that meet it. */
export function conditionFor({ model, key, lookup }: Filter, values: unknown[], timeZone: string): SQL {
  const column = columnOf(model, key);
  const type = typeOf(column);
  if (lookup === 'isnull') return values[0] ? isNull(column) : isNotNull(column);
  if (lookup === 'contains') return containing(model.dialect, column, String(values[0]));
  if (isInstant(type)) {
    const spans = values.map((value) => spanOf(value, column, timeZone));
    if (lookup === 'exact' || lookup === 'in') return withinSpans(column, spans);
    return compareTime(
      column,
      lookup.startsWith('lt'),
      spans[0]?.[lookup === 'gt' || lookup === 'lte' ? 1 : 0] as bigint,
    );
  }
  // A single-precision column may be compared as a double, so the value is rounded as the column would round it.
  const stored = values.map((value) =>
    isSinglePrecision(type) ? Math.fround(value as number) : toColumnValue(value, column),
  );
  if (type.name === 'SQLiteBigInt') {
    const digits = stored.map((value) => sql.raw(String(BigInt(value as bigint))));
    const number = sortedValue(model, key);
    return lookup === 'in' ? inArray(number, digits) : COMPARISONS[lookup](number, digits[0]);
  }
  if (lookup !== 'in') return COMPARISONS[lookup](column, stored[0]);
  const wanted = stored.map((value) => ({ [key]: value }));
  return or(...matchAny(model, [key], wanted)) as SQL;
}
