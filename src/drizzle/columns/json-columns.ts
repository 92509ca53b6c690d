// On PostgreSQL, Drizzle 0.45 parses a JSON text that the driver has parsed already, which makes a number of "90210", and
// Bun's driver encodes what Drizzle has encoded already. JSON that travels as plain text is safe from both.

import { type Column, is, SQL, sql } from 'drizzle-orm';
import type { Dict } from '../../objects.ts';
import { columnOf, type Model } from '../model.ts';
import { typeOf } from './column-type.ts';

const isPostgresJson = (column: Column): boolean => /^PgJson/.test(typeOf(column).name);

/** A row's values, for `values()` and `set()`. */
export function toParameters(model: Model, values: Dict): Dict {
  const entries = Object.entries(values).map(([key, value]) => {
    const column = columnOf(model, key);
    const { depth, sqlType } = typeOf(column);
    if (!isPostgresJson(column) || depth > 0 || value === null || value === undefined || is(value, SQL))
      return [key, value];
    return [key, sql`${JSON.stringify(value)}::text::${sql.raw(sqlType)}`];
  });
  return Object.fromEntries(entries);
}

/** All the columns, for `select()` and `returning()`. */
export function selectionOf(model: Model): Dict {
  const entries = Object.entries(model.columns).map(([key, column]) => {
    if (!isPostgresJson(column)) return [key, column];
    return [key, sql`to_json(${column})::text`.mapWith((text: string) => JSON.parse(text))];
  });
  return Object.fromEntries(entries);
}
