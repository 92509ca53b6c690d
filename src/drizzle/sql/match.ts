import { and, type Column, eq, gte, inArray, lt, or, type SQL, sql } from 'drizzle-orm';
import type { Dict } from '../../objects.ts';
import { isFineKey, selectionOf, toParameter } from '../columns/driver-values.ts';
import { fingerprintOf } from '../columns/fingerprint.ts';
import { exactTextOf } from '../columns/time-fields.ts';
import { columnOf, type Model } from '../model.ts';
import { complaintOf, sizeOf } from './complaint.ts';
import type { Database } from './database.ts';
import { Computed, packRows } from './json-rows.ts';
import { inTurn } from './turns.ts';

/** Splits rows so that a statement stays within the dialect's limit on parameters. */
export function inChunks<T>(model: Model, rows: readonly T[], width: number, spare = 0): T[][] {
  const size = Math.max(1, Math.floor((model.dialect === 'sqlite' ? 100 - spare : 10_000) / width));
  return Array.from({ length: Math.ceil(rows.length / size) }, (_, index) =>
    rows.slice(index * size, (index + 1) * size),
  );
}

/** A condition, and those of the wanted rows that it matches. */
export interface Match {
  readonly match: SQL;
  readonly part: readonly Dict[];
}

/** Conditions that, between them, match the rows whose `keys` have the values of one of `wanted`. */
export function matchAny(model: Model, keys: readonly string[], wanted: readonly Dict[]): SQL[] {
  return matchInParts(model, keys, wanted).map(({ match }) => match);
}

/** Matches the rows whose `keys` have these values. A `Date` from the program stands for its whole millisecond. */
export function matchOne(model: Model, keys: readonly string[], values: Dict): SQL {
  const conditions = keys.map((key) => {
    const [column, value] = [columnOf(model, key), values[key]];
    if (value instanceof Computed) return eq(column, value.inline());
    if (!isFineKey(model, key) || !(value instanceof Date)) return eq(column, value);
    return exactTextOf(value)
      ? eq(column, toParameter(value, column))
      : and(gte(column, value), lt(column, new Date(+value + 1)));
  });
  return and(...conditions) as SQL;
}

export function matchInParts(model: Model, keys: readonly string[], wanted: readonly Dict[]): Match[] {
  const columns = keys.map((key) => columnOf(model, key));
  const tupleOf = (values: Dict): unknown[] => keys.map((key) => values[key]);
  const packed = model.dialect === 'sqlite' && wanted.length > 1 && packRows(columns, wanted.map(tupleOf));
  if (packed) {
    const left = [...wanted];
    return packed.map(({ source, cells, count }) => ({
      match: sql`(${sql.join(columns, sql`, `)}) in (select ${sql.join(cells(), sql`, `)} from ${source})`,
      part: left.splice(0, count),
    }));
  }
  const [first] = columns as [Column];
  const equals = (values: Dict): SQL => matchOne(model, keys, values);
  // Half of SQLite's parameters are left for a queryset's own condition.
  return inChunks(model, wanted, keys.length, 50).map((part) => ({
    match:
      columns.length === 1 &&
      !isFineKey(model, keys[0] as string) &&
      !part.some((values) => tupleOf(values)[0] instanceof Computed)
        ? inArray(
            first,
            part.map((values) => tupleOf(values)[0]),
          )
        : (or(...part.map(equals)) as SQL),
    part,
  }));
}

/** D1's limit on the bytes of a value. No row can have a longer one, so there is no need to look it up. */
export const LONGEST_VALUE = 2_000_000;

/** The rows that `matchAny` matches, and that meet `where`. */
export async function selectMatching(
  db: Database,
  model: Model,
  keys: readonly string[],
  wanted: readonly Dict[],
  where?: SQL,
): Promise<Dict[]> {
  const select = async (rows: readonly Dict[]): Promise<Dict[]> => {
    const queries = matchAny(model, keys, rows).map((match) =>
      db.select(selectionOf(model)).from(model.table).where(and(match, where)),
    );
    return (await inTurn(db, () => Promise.all(queries))).flat();
  };
  try {
    return await select(wanted);
  } catch (error) {
    if (complaintOf(error)?.kind !== 'size') throw error;
    return select(wanted.filter((values) => keys.every((key) => sizeOf(values[key]) <= LONGEST_VALUE)));
  }
}

/** A text that is equal for rows with the same values at `keys`. */
export function identify(model: Model, keys: readonly string[], row: Dict): string {
  return keys.map((key) => fingerprintOf(row[key], columnOf(model, key))).join();
}

/** As `identify`, for a collation that ignores letter case, accents and trailing spaces. */
export function identifyLoosely(model: Model, keys: readonly string[], row: Dict): string {
  return identify(model, keys, row)
    .normalize('NFD')
    .replace(/\p{M}| (?= *")/gu, '')
    .toLowerCase();
}

/** Gives a function from a found row to the id of the `wanted` entry that matched it, even under another spelling. */
export function finderOf(model: Model, keys: readonly string[], wanted: readonly Dict[]): (row: Dict) => string {
  const exact = new Set(wanted.map((values) => identify(model, keys, values)));
  let loose: Map<string, string> | undefined;
  return (row) => {
    const id = identify(model, keys, row);
    if (exact.has(id)) return id;
    if (exact.size === 1) return [...exact][0] as string;
    loose ??= new Map(wanted.map((values) => [identifyLoosely(model, keys, values), identify(model, keys, values)]));
    return loose.get(identifyLoosely(model, keys, row)) ?? id;
  };
}
