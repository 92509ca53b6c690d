// On PostgreSQL, Drizzle 0.45 parses a JSON text that the driver has parsed already, which makes a number of "90210", and
// Bun's driver encodes what Drizzle has encoded already. A value that travels as plain text is safe from such faults.

import { type Column, is, SQL, sql } from 'drizzle-orm';
import { parseIsoDateTime, wallTime } from '../../formats/calendar.ts';
import type { Dict } from '../../objects.ts';
import { columnOf, type Model } from '../model.ts';
import { isFinerThanDate, typeOf } from './column-type.ts';
import { exactTextOf, keepingText } from './time-fields.ts';

const isPostgresJson = (column: Column): boolean => /^PgJson/.test(typeOf(column).name);

/** A key's timestamp has to be matched to the microsecond, so its `Date` keeps the database's own text. */
export const isFineKey = (model: Model, key: string): boolean =>
  model.primary.includes(key) && isFinerThanDate(typeOf(columnOf(model, key)));

/** Casts text to the column's type. The type's precision is left out, so that the cast does not round the value. */
export function asColumnType(text: string, column: Column): SQL {
  const { name, sqlType } = typeOf(column);
  return name.startsWith('Pg')
    ? sql`${text}::text::${sql.raw(sqlType.replace(/(?<=^(time|numeric|decimal|interval)[a-z ]*)\([\d, ]+\)|\s+collate\s.*/gi, ''))}`
    : sql`${text}`;
}

export function toParameter(value: unknown, column: Column): unknown {
  if (typeOf(column).depth > 0 || value === null || value === undefined || is(value, SQL)) return value;
  if (isPostgresJson(column)) return asColumnType(JSON.stringify(value), column);
  const text = isFinerThanDate(typeOf(column)) ? exactTextOf(value) : undefined;
  return text === undefined ? value : asColumnType(text, column);
}

/** A row's values, for `values()` and `set()`. */
export function toParameters(model: Model, values: Dict): Dict {
  const entries = Object.entries(values).map(([key, value]) => [key, toParameter(value, columnOf(model, key))]);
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

/** A value as the database spells it. */
export function asText(value: Column | SQL, column: Column): SQL {
  return typeOf(column).name.startsWith('Pg') ? sql`${value}::text` : sql`cast(${value} as char)`;
}

function toExactDate(text: string): Date {
  const moment = parseIsoDateTime(text);
  return keepingText(new Date(moment ? wallTime(moment) - (moment.offset ?? 0) : Number.NaN), text);
}

/** Selects a column or an expression, and decodes it without loss as a value of the key column `column`. */
export function selected(column: Column, value: Column | SQL): SQL {
  const type = typeOf(column);
  if (isFinerThanDate(type)) return asText(value, column).mapWith(toExactDate);
  // Unless it is told otherwise, MySQL's driver rounds a number above 2^53.
  return type.name === 'MySqlBigInt64' ? asText(value, column).mapWith(BigInt) : sql`${value}`.mapWith(column);
}

/** Selects a column under a name of our own. */
export function selectedAs(alias: string, model: Model, key: string): unknown {
  const column = columnOf(model, key);
  if (model.dialect !== 'sqlite') return selectedColumn(model, key, column);
  const value = typeOf(column).name === 'SQLiteNumericBigInt' ? sql`cast(${column} as text)` : sql`${column}`;
  return value.mapWith(column).as(alias);
}

function selectedColumn(model: Model, key: string, column: Column): unknown {
  const { name, depth } = typeOf(column);
  // From Bun's driver, Drizzle 0.45 drops the microseconds, and puts the host's offset after a time in UTC.
  if (name === 'PgTimestampString' && depth === 0) return asText(column, column);
  if (isFineKey(model, key) || name === 'MySqlBigInt64') return selected(column, column);
  // Drizzle needs Node's byte class to decode a bigint blob, and a Worker on D1 may lack it. So the value is read as text.
  if (name === 'SQLiteBigInt') return sql`cast(${column} as text)`.mapWith(BigInt).as(`column ${key}`);
  // In a batch, D1 gives each row as an object, where a numeric column name would move to the front and shift the values.
  if (model.dialect === 'sqlite' && !/\p{L}/u.test(column.name)) return selectedAs(`column ${key}`, model, key);
  const read = readerOf(column);
  return read ? sql`to_json(${column})::text`.mapWith(read) : column;
}

/** The columns, all by default, for `select()` and `returning()`. */
export function selectionOf(model: Model, keys: readonly string[] = Object.keys(model.columns)): Dict {
  return Object.fromEntries(keys.map((key) => [key, selectedColumn(model, key, columnOf(model, key))]));
}

/**
 * Selects a table's columns under prefixed keys, which `partOf` reads back. A nested selection would not do: in a left
 * join, Drizzle 0.45 takes it for a missing row whenever its first column is null.
 */
export function selectionAs(part: string, model: Model, keys?: readonly string[]): Dict {
  return Object.fromEntries(Object.entries(selectionOf(model, keys)).map(([key, value]) => [`${part} ${key}`, value]));
}

export function partOf(row: Dict, part: string): Dict {
  const own = Object.entries(row).filter(([key]) => key.startsWith(`${part} `));
  return Object.fromEntries(own.map(([key, value]) => [key.slice(part.length + 1), value]));
}
