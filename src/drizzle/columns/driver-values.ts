// On PostgreSQL, Drizzle 0.45 parses a JSON text that the driver has parsed already, which makes a number of "90210", and
// Bun's driver encodes what Drizzle has encoded already. A value that travels as plain text is safe from such faults.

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

/** JSON has NaN and the infinities as text. */
const asNumber = (_key: string, item: unknown): unknown => (typeof item === 'string' ? Number(item) : item);

/** How to read a column from its JSON, if it is one that a driver gets wrong. */
function readerOf(column: Column): ((text: string) => unknown) | undefined {
  if (isPostgresJson(column)) return (text) => JSON.parse(text);
  // Bun's driver gives typed arrays, which `JSON.stringify` writes as objects, and a real with digits that it never had.
  const { name, depth } = typeOf(column);
  return name === 'PgReal' || (name === 'PgInteger' && depth > 0) ? (text) => JSON.parse(text, asNumber) : undefined;
}

/** All the columns, for `select()` and `returning()`. */
export function selectionOf(model: Model): Dict {
  const entries = Object.entries(model.columns).map(([key, column]) => {
    const { name, depth } = typeOf(column);
    // From Bun's driver, Drizzle 0.45 drops the microseconds, and puts the host's offset after a time in UTC.
    if (name === 'PgTimestampString' && depth === 0) return [key, sql`${column}::text`];
    const read = readerOf(column);
    return [key, read ? sql`to_json(${column})::text`.mapWith(read) : column];
  });
  return Object.fromEntries(entries);
}
