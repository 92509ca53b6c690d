import { and, type Column, eq, type SQL, sql } from 'drizzle-orm';
import { ensure } from '../../errors/definition-error.ts';
import type { Dict } from '../../objects.ts';
import { selectionOf, toParameters } from '../columns/driver-values.ts';
import { columnOf, type Model, rowIdOf } from '../model.ts';
import { type Database, type Query, type Statement, takesBatches } from './database.ts';
import { Computed, packRows } from './json-rows.ts';
import { inChunks, matchAny, matchInParts, matchOne } from './match.ts';
import { insertOne } from './mysql-insert.ts';
import { pairByKey, pairInserted } from './returned-rows.ts';

/** Values to write, and what to do with the row that comes of them. */
export interface RowChange {
  readonly values: Dict;
  readonly take?: (row: Dict | undefined) => void;
}

const valuesOf = (change: RowChange): Dict => change.values;

const inlined = (values: Dict): Dict =>
  Object.fromEntries(
    Object.entries(values).map(([key, value]) => [key, value instanceof Computed ? value.inline() : value]),
  );

/** Makes the statements that write many rows of a table, in as few as each dialect allows. */
export class RowWriter {
  readonly #db: Database;
  readonly #inserted = new Map<Model, number>();
  /** By table: how many rows had been inserted, up to and including the last one that brought its own rowid. */
  readonly #runStart = new Map<Model, number>();

  constructor(db: Database) {
    this.#db = db;
  }

  /** How many rows the statements so far insert into the table. */
  insertedInto(model: Model): number {
    return this.#inserted.get(model) ?? 0;
  }

  /**
   * SQL for a column of the `serial`th inserted row, which a batch cannot read before it is over. SQLite gives the new
   * rows of one transaction consecutive rowids, so the row is found by counting back from the highest.
   */
  reference(model: Model, key: string, serial: number): Computed {
    const column = columnOf(model, key);
    ensure(
      serial > (this.#runStart.get(model) ?? 0),
      `In a batch, new rows of ${model.name} cannot bring their own ids after a parent that the database has numbered.`,
    );
    return new Computed(column, [serial], (place) => {
      const rowid = sql`(select max(_rowid_) from ${model.table}) - ${sql.raw(String(this.insertedInto(model)))} + ${place}`;
      return sql`(select ${column} from ${model.table} where _rowid_ = ${rowid})`;
    });
  }

  /** `onLeft` gets the rows that PostgreSQL has not deleted. A policy or a trigger can skip a row without an error. */
  *delete(
    model: Model,
    keys: readonly string[],
    rows: readonly Dict[],
    where: SQL | undefined,
    onLeft?: (rows: Dict[]) => void,
  ): Generator<Statement> {
    for (const { match, part } of matchInParts(model, keys, rows)) {
      const query = this.#db.delete(model.table).where(and(match, where));
      if (model.dialect !== 'pg' || !onLeft) {
        yield { query };
        continue;
      }
      const deleted: Dict[] = [];
      yield { query: query.returning({ one: sql`1` }), take: (gone) => Object.assign(deleted, gone) };
      if (deleted.length >= part.length) continue;
      yield {
        query: this.#db.select(selectionOf(model, keys)).from(model.table).where(and(match, where)),
        take: (left) => left.length > 0 && onLeft(left),
      };
    }
  }

  /** `onSkipped` is called if a trigger drops rows that have no `take`. In a batch, a guard checks that instead. */
  *insert(model: Model, changes: readonly RowChange[], onSkipped?: () => void): Generator<Statement> {
    const wanted = changes[0]?.take !== undefined;
    if (model.dialect === 'mysql' && wanted) return yield* this.#insertAndRead(model, changes);
    const rowId = rowIdOf(model);
    let done = 0;
    for (const [query, count] of this.#inserts(model, changes.map(valuesOf))) {
      const group = changes.slice(done, done + count);
      const take = (rows: Dict[]): void => {
        handOut(group, pairInserted(model, group.map(valuesOf), rows));
      };
      done += count;
      const last = group.findLastIndex(({ values }) => rowId !== undefined && values[rowId] !== undefined);
      if (last >= 0) this.#runStart.set(model, this.insertedInto(model) + last + 1);
      this.#inserted.set(model, this.insertedInto(model) + count);
      if (wanted) yield { query: query.returning(selectionOf(model)), take, writes: count };
      else if (model.dialect === 'mysql' || takesBatches(this.#db)) yield { query, writes: count };
      else yield { query: query.returning({ one: sql`1` }), take: (rows) => rows.length < count && onSkipped?.() };
    }
  }

  *#inserts(model: Model, rows: Dict[]): Generator<[Query, count: number]> {
    const columns = Object.entries(model.columns).filter(([, column]) => !column.generated);
    const chunks = inChunks(model, rows, columns.length);
    const cellsOf = (row: Dict): unknown[] =>
      columns.map(([key, column]) => (key in row ? row[key] : (column.default ?? null)));
    const packed =
      model.dialect === 'sqlite' &&
      chunks.length > 1 &&
      packRows(
        columns.map(([, column]) => column),
        rows.map(cellsOf),
      );
    if (packed) {
      for (const { source, cells, count } of packed) {
        yield [
          this.#db
            .insert(model.table)
            .select(sql`select ${sql.join(cells(), sql`, `)} from ${source} order by "_each"."key"`),
          count,
        ];
      }
    } else
      for (const chunk of chunks)
        yield [
          this.#db.insert(model.table).values(chunk.map((row) => toParameters(model, inlined(row)))),
          chunk.length,
        ];
  }

  *#insertAndRead(model: Model, changes: readonly RowChange[]): Generator<Statement> {
    const keyed = changes.map(({ values, take }) => ({ values: { ...values }, take }));
    for (const { values } of keyed) yield* insertOne(this.#db, model, values);
    if (model.primary.length === 0) return handOut(keyed, keyed.map(valuesOf));
    const unknown = model.primary.find((key) => keyed.some(({ values }) => values[key] === undefined));
    ensure(
      !unknown,
      `MySQL does not tell the key of a new row, so ${model.name}.${unknown} needs a value, or a default that the table declares.`,
    );
    yield* this.#readBack(model, keyed);
  }

  *#readBack(model: Model, changes: readonly RowChange[]): Generator<Statement> {
    const found: Dict[][] = [];
    for (const match of matchAny(model, model.primary, changes.map(valuesOf))) {
      yield {
        query: this.#db.select(selectionOf(model)).from(model.table).where(match),
        take: (rows) => found.push(rows),
      };
    }
    handOut(changes, pairByKey(model, changes.map(valuesOf), found.flat()));
  }

  /** The changes all set the same columns. `instance` has the primary key of the row before the change. */
  *update(model: Model, changes: readonly (RowChange & { readonly instance: Dict })[]): Generator<Statement> {
    const keys = Object.keys(changes[0]?.values ?? {});
    const columns = [...model.primary, ...keys].map((key) => columnOf(model, key));
    const matching = (cells: unknown[]): SQL | undefined =>
      and(...model.primary.map((_, index) => eq(columns[index] as Column, cells[index])));
    const rows = changes.map(({ instance, values }) => [
      ...model.primary.map((key) => instance[key]),
      ...keys.map((key) => values[key]),
    ]);
    const results = changes.map(({ instance, values, take }) => ({ values: { ...instance, ...values }, take }));
    const packed = model.dialect === 'sqlite' && changes.length > 1 && packRows(columns, rows);
    let done = 0;
    for (const { source, cells, count } of packed || []) {
      const read = cells();
      const values = Object.fromEntries(keys.map((key, index) => [key, read[model.primary.length + index]]));
      const group = results.slice(done, done + count);
      done += count;
      yield {
        query: this.#db
          .update(model.table)
          .set(values)
          .from(source)
          .where(matching(read))
          .returning(selectionOf(model)),
        take: (updated) => handOut(group, pairByKey(model, group.map(valuesOf), updated)),
        writes: count,
      };
    }
    if (packed) return;
    for (const { instance, values, take } of changes) {
      const query = this.#db
        .update(model.table)
        .set(toParameters(model, values))
        .where(matchOne(model, model.primary, instance));
      yield model.dialect === 'mysql'
        ? { query }
        : { query: query.returning(selectionOf(model)), take: ([row]) => take?.(row), writes: 1 };
    }
    if (model.dialect === 'mysql') yield* this.#readBack(model, results);
  }
}

function handOut(changes: readonly RowChange[], rows: readonly (Dict | undefined)[]): void {
  for (const [index, { take }] of changes.entries()) take?.(rows[index]);
}
