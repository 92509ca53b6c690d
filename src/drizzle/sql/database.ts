import type { Column, SQL, Table } from 'drizzle-orm';
import { ensure } from '../../errors/definition-error.ts';
import type { Dict } from '../../objects.ts';

/** A query builder. The three dialects share these methods, though not their types. */
export interface Query extends PromiseLike<Dict[]> {
  from(source: Table | SQL): Query;
  where(condition: SQL | undefined): Query;
  values(rows: Dict[]): Query;
  select(rows: SQL): Query;
  set(values: Dict): Query;
  returning(fields?: Dict): Query;
  leftJoin(table: Table, on: SQL | undefined): Query;
  innerJoin(table: Table, on: SQL | undefined): Query;
  limit(count: number): Query;
  offset(count: number): Query;
  groupBy(...columns: Column[]): Query;
  orderBy(...terms: readonly (Column | SQL)[]): Query;
  for(strength: string): Query;
  toSQL(): { params: unknown[] };
  all(): Dict[];
  run(): unknown;
}

export interface Database {
  select(fields?: Dict): Query;
  insert(table: Table): Query;
  update(table: Table): Query;
  delete(table: Table): Query;
  transaction(work: (transaction: Database) => unknown): unknown;
  batch?(queries: Query[]): Promise<Dict[][]>;
  readonly resultKind?: 'sync' | 'async';
  readonly session?: object;
  readonly $client?: object;
}

export interface Statement {
  readonly query: Query;
  /** Takes the rows, for a statement that returns any. */
  readonly take?: (rows: Dict[]) => void;
  /** How many rows it has to insert or update. A trigger may pass over some without an error. */
  readonly writes?: number;
}

export function databaseIn(extras: object): Database {
  const { db } = extras as { db?: Database };
  ensure(typeof db?.select === 'function', 'The form needs a Drizzle database in extras.db.');
  return db;
}

/** Whether the database is a transaction that the program has begun. */
export function isTransaction(db: Database): boolean {
  return 'rollback' in db;
}

/** Whether writes go as one batch, in which no statement sees another's result. D1 has no other kind of transaction. */
export function takesBatches(db: Database): boolean {
  // Drizzle's proxy driver has the method even if it was given no way to batch.
  const unbatchedProxy = db.session && 'batchCLient' in db.session && !db.session.batchCLient;
  return db.resultKind === 'async' && !!db.batch && !unbatchedProxy;
}

/** Runs statements one after another. The generator is resumed once the one before has taken its rows. */
export async function runEach(statements: Iterable<Statement>): Promise<void> {
  for (const { query, take } of statements) {
    const rows = await query;
    take?.(rows);
  }
}

/** Runs statements so that all take effect or none does. None gets its rows until all have run. */
export async function runBatch(db: Database, planned: Iterable<Statement>): Promise<void> {
  const statements = [...planned];
  const results = statements.length > 0 ? await db.batch?.(statements.map(({ query }) => query)) : [];
  for (const [index, { take }] of statements.entries()) take?.(results?.[index] as Dict[]);
}

/** Runs statements one after another in a transaction, which anything that they throw rolls back. */
export async function runTransaction(
  db: Database,
  plan: (transaction: Database) => Iterable<Statement>,
): Promise<void> {
  if (db.resultKind !== 'sync') await db.transaction((transaction) => runEach(plan(transaction)));
  else {
    // A synchronous driver commits as soon as the callback returns, so it must not wait for anything.
    db.transaction((transaction) => {
      for (const { query, take } of plan(transaction)) take ? take(query.all()) : query.run();
    });
  }
}
