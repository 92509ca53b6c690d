// A page begins after a place in the order. The place goes out and comes back in the database's own text, as JavaScript
// would lose microseconds and digits.

import { and, type Column, isNull, or, type SQL, sql } from 'drizzle-orm';
import { holdsBytes, isDecimal, isText, typeOf } from '../columns/column-type.ts';
import { asColumnType } from '../columns/driver-values.ts';
import { columnOf, type Model } from '../model.ts';
import { isNumbered, mayBeNull, type Sort, sortedValue } from '../reading/order.ts';
import type { Place } from './cursor.ts';

type Value = NonNullable<Place[number]>;

/** How a dialect puts a column's value into a cursor, and back. `read` gives undefined for what `write` cannot have made. */
interface Spelling {
  write(value: SQL, column: Column): SQL;
  read(value: Value, column: Column): SQL | undefined;
}

const HEX = /^([\dA-F]{2})*$/;

/** Any SQLite column may hold any type, so a letter marks it. A real stays a number, as SQLite may read its text one bit off. */
const SQLITE: Spelling = {
  write: (value) =>
    sql`case typeof(${value}) when 'integer' then 'i' || ${value} when 'text' then 't' || ${value} when 'blob' then 'b' || hex(${value}) else ${value} end`,
  read(value) {
    if (typeof value === 'number') return sql`${value}`;
    const [type, text] = [value[0], value.slice(1)];
    if (type === 'i') return sql`(cast(${text} as integer) + 0)`;
    if (type === 'b') return HEX.test(text) ? sql.raw(`x'${text}'`) : undefined;
    return type === 't' ? sql`${text}` : undefined;
  },
};

const POSTGRES: Spelling = {
  write: (value) => sql`${value}::text`,
  read(value, column) {
    const type = typeOf(column);
    if (typeof value !== 'string' || value.includes('\0')) return undefined;
    // Without a type of its own, the parameter gets the column's, and its collation.
    if (isText(type) || type.enumValues?.length) return sql`${value}`;
    return /Serial/.test(type.kind) ? sql`${value}::text::int8` : asColumnType(value, column);
  },
};

function mysqlKindOf(column: Column): 'bytes' | 'float' | 'exact' | 'text' {
  const own = typeOf(column);
  const type = own.underlying ?? own;
  if (holdsBytes({ ...own, holds: 'buffer' })) return 'bytes';
  if (/^(Real|Float|Double)/.test(type.kind)) return 'float';
  return isDecimal(type) || /Int|Serial|Year|Boolean/.test(type.kind) || isNumbered(column) ? 'exact' : 'text';
}

/** MySQL would compare a number with text as two doubles. */
const MYSQL: Spelling = {
  write(value, column) {
    const kind = mysqlKindOf(column);
    if (kind === 'bytes') return sql`hex(${value})`;
    return kind === 'float' ? sql`cast(cast(${value} as double) as char)` : sql`cast(${value} as char)`;
  },
  read(value, column) {
    const kind = mysqlKindOf(column);
    if (typeof value !== 'string') return undefined;
    if (kind === 'bytes') return HEX.test(value) ? sql`unhex(${value})` : undefined;
    if (kind === 'float') return sql`cast(${value} as double)`;
    if (kind === 'text') return sql`${value}`;
    return /^-?\d{1,65}(\.\d{1,38})?$/.test(value) ? sql.raw(value) : undefined;
  },
};

const SPELLINGS = { sqlite: SQLITE, pg: POSTGRES, mysql: MYSQL };

/** What to select for a row's place. */
export function placeSelection(model: Model, sorts: readonly Sort[]): [alias: string, selected: unknown][] {
  return sorts.map(({ key }, index) => {
    const alias = `_place_${index}`;
    return [alias, SPELLINGS[model.dialect].write(sortedValue(model, key), columnOf(model, key)).as(alias)];
  });
}

/** Matches the rows that come after a place. Undefined if no row can have had that place. */
export function afterPlace(model: Model, sorts: readonly Sort[], place: Place): SQL | undefined {
  let later: SQL | undefined;
  for (const [index, { key, descending }] of [...sorts.entries()].reverse()) {
    const [own, value] = [sortedValue(model, key), place[index] ?? null];
    if (value === null) {
      later = and(isNull(own), later ?? sql`1 = 0`);
      continue;
    }
    const bound = SPELLINGS[model.dialect].read(value, columnOf(model, key));
    if (!bound) return undefined;
    const sign = descending ? '<' : '>';
    const beyond = sql`${own} ${sql.raw(sign)} ${bound}`;
    // The `>=` or `<=` term gives the database a range that it can seek in an index.
    const from = later ? and(sql`${own} ${sql.raw(`${sign}=`)} ${bound}`, or(beyond, later)) : beyond;
    later = mayBeNull(model, key) ? or(from, isNull(own)) : from;
  }
  return later;
}
