import { DatabaseSync, type SQLInputValue } from 'node:sqlite';
import type { Logger } from 'drizzle-orm';
import { drizzle, type SqliteRemoteDatabase } from 'drizzle-orm/sqlite-proxy';

/** Drizzle on the SQLite that Deno has built in. */
export function openDatabase(path: string, logger?: Logger): SqliteRemoteDatabase {
  const sqlite = new DatabaseSync(path);
  const execute = (sql: string, params: SQLInputValue[], method: string): { rows: unknown[] } => {
    const statement = sqlite.prepare(sql);
    statement.setReturnArrays(true);
    const rows = statement.all(...params);
    return { rows: (method === 'get' ? rows[0] : rows) as unknown[] };
  };
  return drizzle(
    async (sql, params, method) => execute(sql, params, method),
    async (queries) => {
      sqlite.exec('begin');
      try {
        const results = queries.map(({ sql, params, method }) => execute(sql, params, method));
        sqlite.exec('commit');
        return results;
      } catch (error) {
        sqlite.exec('rollback');
        throw error;
      }
    },
    { logger },
  );
}
