import type { SQL, Table } from 'drizzle-orm';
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
  $returningId(): Query;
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
}

export interface Statement {
  readonly query: Query;
  /** Takes the rows, for a statement that returns any. */
  readonly take?: (rows: Dict[]) => void;
}

export function databaseIn(extras: object): Database {
  const { db } = extras as { db?: Database };
  ensure(typeof db?.select === 'function', 'The form needs a Drizzle database in extras.db.');
  return db;
}

/**
 * Runs statements so that all take effect or none does. `plan` is resumed after each one has run, except where they go as
 * one batch: there it gets no rows until it has ended.
 */
export async function runAtomically(db: Database, plan: (db: Database) => Iterable<Statement>): Promise<void> {
  // Drizzle's proxy driver has the method even if it was given no way to batch.
  const unbatchedProxy = db.session && 'batchCLient' in db.session && !db.session.batchCLient;
  if (db.resultKind === 'async' && db.batch && !unbatchedProxy) {
    const statements = [...plan(db)];
    const results = statements.length > 0 ? await db.batch(statements.map((statement) => statement.query)) : [];
    for (const [index, { take }] of statements.entries()) take?.(results[index] as Dict[]);
  } else if (db.resultKind === 'sync') {
    // A synchronous driver commits as soon as the callback returns, so it must not wait for anything.
    db.transaction((transaction) => {
      for (const { query, take } of plan(transaction)) take ? take(query.all()) : query.run();
    });
  } else {
    await db.transaction(async (transaction) => {
      for (const { query, take } of plan(transaction)) {
        const rows = await query;
        take?.(rows);
      }
    });
  }
}
