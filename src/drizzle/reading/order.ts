import { asc, Column, is, SQL, sql } from 'drizzle-orm';
import { ensure } from '../../errors/definition-error.ts';
import { isText, typeOf } from '../columns/column-type.ts';
import { columnOf, type Model } from '../model.ts';

/** The order of related rows: the names of columns, with `-` for descending, or Drizzle's own terms. */
export type OrderBy<Name extends string = string> = OrderTerm<Name> | readonly OrderTerm<Name>[];

type OrderTerm<Name extends string> = Name | `-${Name}` | Column | SQL;

/** One column of an order. Its nulls come last in either direction. */
export interface Sort {
  readonly key: string;
  readonly descending: boolean;
}

export function sortOf(model: Model, term: string): Sort {
  const descending = term.startsWith('-');
  const key = descending ? term.slice(1) : term;
  columnOf(model, key);
  return { key, descending };
}

export function mayBeNull(model: Model, key: string): boolean {
  return !columnOf(model, key).notNull && !model.primary.includes(key);
}

/** MySQL sorts an enum, a set or a bit column by its number, but would compare it as text. */
export const isNumbered = (column: Column): boolean => /^(enum|set|bit)\b/i.test(typeOf(column).sqlType);

/** MariaDB sorts by no more than the first 1,024 bytes, but would compare the whole. */
const SORTED_CHARACTERS = 255;

/** What a column is sorted and compared by. */
export function sortedValue(model: Model, key: string): SQL {
  const column = columnOf(model, key);
  const own = typeOf(column);
  const type = own.underlying ?? own;
  // Drizzle stores a SQLite bigint as a blob of its digits.
  if (type.name === 'SQLiteBigInt') return sql`cast(cast(${column} as text) as integer)`;
  if (model.dialect !== 'mysql') return sql`${column}`;
  if (isNumbered(column)) return sql`(${column} + 0)`;
  const isLong =
    isText(type) && (type.length ?? type.maxBytes ?? 0) > SORTED_CHARACTERS && !model.primary.includes(key);
  return isLong ? sql`left(${column}, ${sql.raw(String(SORTED_CHARACTERS))})` : sql`${column}`;
}

export function sortSql(model: Model, { key, descending }: Sort): SQL {
  const column = columnOf(model, key);
  const value = model.dialect === 'mysql' && isNumbered(column) ? sql`${column}` : sortedValue(model, key);
  const term = descending ? sql`${value} desc` : value;
  if (!mayBeNull(model, key)) return term;
  return model.dialect === 'mysql' ? sql`${column} is null, ${term}` : sql`${term} nulls last`;
}

/** The primary key ends an order, so that no two rows tie. */
export function withKey(model: Model, sorts: readonly Sort[]): Sort[] {
  const all = [...sorts, ...model.primary.map((key) => ({ key, descending: false }))];
  return all.filter(({ key }, index) => all.findIndex((other) => other.key === key) === index);
}

export function orderOf(model: Model, orderBy: OrderBy | undefined): SQL[] {
  const terms = [orderBy ?? []].flat().map((term: unknown) => {
    if (typeof term === 'string') return sortSql(model, sortOf(model, term));
    ensure(is(term, Column) || is(term, SQL), 'orderBy takes the names of columns, columns, or SQL.');
    return is(term, Column) ? asc(term) : term;
  });
  return [...terms, ...withKey(model, []).map((sort) => sortSql(model, sort))];
}
