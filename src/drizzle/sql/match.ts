import { and, type Column, eq, inArray, or, type SQL, sql } from 'drizzle-orm';
import type { Dict } from '../../objects.ts';
import { fingerprintOf } from '../columns/column-value.ts';
import { selectionOf } from '../columns/driver-values.ts';
import { columnOf, type Model } from '../model.ts';
import type { Database } from './database.ts';
import { packRows } from './json-rows.ts';

/** Splits rows so that a statement stays within the dialect's limit on parameters. */
export function inChunks<T>(model: Model, rows: readonly T[], width: number, spare = 0): T[][] {
  const size = Math.max(1, Math.floor((model.dialect === 'sqlite' ? 100 - spare : 10_000) / width));
  return Array.from({ length: Math.ceil(rows.length / size) }, (_, index) =>
    rows.slice(index * size, (index + 1) * size),
  );
}

/** Conditions that, between them, match the rows whose `keys` have the values of one of `wanted`. */
export function matchAny(model: Model, keys: readonly string[], wanted: readonly Dict[]): SQL[] {
  const columns = keys.map((key) => columnOf(model, key));
  const tuples = wanted.map((values) => keys.map((key) => values[key]));
  const packed = model.dialect === 'sqlite' && tuples.length > 1 && packRows(columns, tuples);
  if (packed)
    return packed.map(
      ({ source, cells }) =>
        sql`(${sql.join(columns, sql`, `)}) in (select ${sql.join(cells(), sql`, `)} from ${source})`,
    );
  // Half of SQLite's parameters are left for a queryset's own condition.
  return inChunks(model, tuples, keys.length, 50).map((chunk) =>
    columns.length === 1
      ? inArray(
          columns[0] as Column,
          chunk.map(([value]) => value),
        )
      : (or(...chunk.map((tuple) => and(...columns.map((column, index) => eq(column, tuple[index]))))) as SQL),
  );
}

export async function selectMatching(
  db: Database,
  model: Model,
  keys: readonly string[],
  wanted: readonly Dict[],
  where?: SQL,
): Promise<Dict[]> {
  // The parentheses keep an OR in the program's own SQL from widening the search.
  const queries = matchAny(model, keys, wanted).map((match) =>
    db
      .select(selectionOf(model))
      .from(model.table)
      .where(and(match, where && sql`(${where})`)),
  );
  return (await Promise.all(queries)).flat();
}

/** A text that is equal for rows with the same values at `keys`. */
export function identify(model: Model, keys: readonly string[], row: Dict): string {
  return keys.map((key) => fingerprintOf(row[key], columnOf(model, key))).join();
}
