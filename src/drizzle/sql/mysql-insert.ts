// MySQL returns no rows, so a new one is read back by its key. Drizzle's `$returningId()` knows only some keys.

import { type Column, is, SQL, sql } from 'drizzle-orm';
import { ensure } from '../../errors/definition-error.ts';
import type { Dict } from '../../objects.ts';
import { typeOf } from '../columns/column-type.ts';
import { selected, toParameters } from '../columns/driver-values.ts';
import { columnOf, isAutomatic, type Model } from '../model.ts';
import type { Database, Statement } from './database.ts';

/** Inserts one row, and adds its primary key to `values`. MySQL promises nothing about the ids of several. */
export function* insertOne(db: Database, model: Model, values: Dict): Generator<Statement> {
  const open = model.primary.filter((key) => (values[key] ?? null) === null || is(values[key], SQL));
  const numbered = model.primary.find((key) => isAutomatic(columnOf(model, key)) && !values[key]);
  for (const key of open.filter((each) => each !== numbered)) {
    const column = columnOf(model, key);
    const given = values[key] ?? column.default;
    if (is(given, SQL))
      yield* evaluate(db, selected(column, given), (value) => Object.assign(values, { [key]: value }));
    else if (given !== undefined) values[key] = given;
  }
  let id: unknown;
  yield {
    query: db.insert(model.table).values([toParameters(model, values)]),
    take: (result) => {
      id = Array.isArray(result) ? result[0]?.insertId : undefined;
    },
  };
  if (!numbered) return;
  // A driver may have rounded a large id, or keep it elsewhere.
  if (!Number.isSafeInteger(id) || (id as number) <= 0) {
    yield* evaluate(db, sql`cast(last_insert_id() as char)`, (value) => {
      id = value;
    });
  }
  values[numbered] = asHeld(String(id), columnOf(model, numbered), model);
}

function* evaluate(db: Database, value: SQL, take: (value: unknown) => void): Generator<Statement> {
  yield { query: db.select({ value }).from(sql`dual`), take: ([row]) => take(row?.value) };
}

function asHeld(digits: string, column: Column, model: Model): unknown {
  const { holds } = typeOf(column);
  if (holds !== 'number') return holds === 'bigint' ? BigInt(digits) : digits;
  ensure(
    Number.isSafeInteger(Number(digits)),
    `A number cannot hold the id ${digits} of ${model.name}. Declare its column as a bigint in the mode "bigint".`,
  );
  return Number(digits);
}
