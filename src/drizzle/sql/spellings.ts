// A collation may ignore letter case, accents or trailing spaces, so only the database knows which texts are equal.

import { and, eq, type SQL, sql } from 'drizzle-orm';
import type { Dict } from '../../objects.ts';
import { isText, typeOf } from '../columns/column-type.ts';
import { partOf, selectionAs } from '../columns/driver-values.ts';
import { columnOf, type Model } from '../model.ts';
import type { Database, Statement } from './database.ts';
import { packRows } from './json-rows.ts';
import { identify, matchAny } from './match.ts';

/** What a table has for one value of a column. */
export interface Spelling {
  /** The first of the values asked for that the database holds equal to this one. */
  readonly first: unknown;
  /** The stored row that has the value, if it meets `allowed`. */
  row?: Dict;
  /** Whether a row has the value that does not meet `allowed`. */
  isHeld?: true;
}

export interface SpellingQuestion {
  readonly model: Model;
  readonly key: string;
  readonly values: readonly unknown[];
  /** The rows to look among. */
  readonly among?: SQL | undefined;
  readonly allowed?: SQL | undefined;
  readonly lock?: boolean;
}

/** Each value is a branch of a UNION, and PostgreSQL's stack limits the number of branches. */
const MOST_VALUES = 500;

export const hasCollation = (model: Model, key: string): boolean => {
  const type = typeOf(columnOf(model, key));
  return isText(type) && type.depth === 0 && !type.enumValues?.length;
};

/** Reads into `found`, by each value's text, what the table has for it. */
export function* readSpellings(
  db: Database,
  question: SpellingQuestion,
  found: Map<string, Spelling>,
): Generator<Statement> {
  const { model, key, among, allowed, lock } = question;
  const values = [...new Map(question.values.map((value) => [String(value), value])).values()];
  const isAllowed = allowed ? sql`case when ${allowed} then 1 else 0 end` : sql`1`;
  const selection = { ...selectionAs('row', model), allowed: isAllowed.mapWith(Number) };
  const keep = (spelling: Spelling | undefined, each: Dict): void => {
    if (spelling && each.allowed) spelling.row ??= partOf(each, 'row');
    else if (spelling) spelling.isHeld = true;
  };
  for (const value of values) found.set(String(value), { first: value });

  const lists = hasCollation(model, key) && listsOf(model, key, values);
  for (const { list, part } of lists || []) {
    const query = db
      .select({ ...selection, ...ASKED })
      .from(sql`(${list}) as ${sql.identifier('_asked')}`)
      .leftJoin(model.table, and(eq(columnOf(model, key), sql`_spelling`), among));
    const take = (rows: Dict[]): void => {
      for (const { place, first } of rows) found.set(String(part[place as number]), { first: part[first as number] });
      for (const each of rows)
        if (partOf(each, 'row')[key] !== null) keep(found.get(String(part[each.place as number])), each);
    };
    yield { query: lock ? query.for('update') : query, take };
  }
  if (lists) return;

  const wanted = values.map((value) => ({ [key]: value }));
  const byId = new Map(wanted.map((each) => [identify(model, [key], each), found.get(String(each[key]))]));
  for (const match of matchAny(model, [key], wanted)) {
    const query = db.select(selection).from(model.table).where(and(match, among));
    const take = (rows: Dict[]): void => {
      for (const each of rows) keep(byId.get(identify(model, [key], partOf(each, 'row'))), each);
    };
    yield { query: lock ? query.for('update') : query, take };
  }
}

const ASKED = {
  place: /* @__PURE__ */ sql`_place`.mapWith(Number),
  first: /* @__PURE__ */ sql`min(_place) over (partition by _spelling)`.mapWith(Number),
};

/** The values as rows of a query. Its first branch has no rows, and lends the others the column's type and collation. */
function listsOf(model: Model, key: string, values: unknown[]): { list: SQL; part: unknown[] }[] | undefined {
  const column = columnOf(model, key);
  const head = sql`select ${column} as _spelling, 0 as _place from ${model.table} where 1 = 0`;
  const left = [...values];
  if (model.dialect === 'sqlite') {
    return packRows(
      [column],
      values.map((value) => [value]),
    )?.map(({ source, cells, count }) => ({
      list: sql`${head} union all select ${cells()[0]}, "_each"."key" from ${source}`,
      part: left.splice(0, count),
    }));
  }
  return Array.from({ length: Math.ceil(values.length / MOST_VALUES) }, () => {
    const part = left.splice(0, MOST_VALUES);
    const branches = part.map((value, place) => sql`select ${value}, ${sql.raw(String(place))}`);
    return { list: sql.join([head, ...branches], sql` union all `), part };
  });
}
