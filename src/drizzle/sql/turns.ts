// Two saves on one connection would share a transaction, and the failure of one would take back the other.

import { ignore } from '../../objects.ts';
import { type Database, isTransaction, takesBatches } from './database.ts';

/** The end of the queue, by connection. */
const queues = new WeakMap<object, Promise<unknown>>();

/** The connection, if all of a database's transactions go through the same one. */
function soleConnection(db: Database): object | undefined {
  if (db.resultKind === 'sync' || takesBatches(db)) return undefined;
  if (isTransaction(db) || db.resultKind === 'async') return db.session;
  const client = db.$client ?? {};
  const isPgClient = 'connectionParameters' in client;
  const isMysqlConnection = 'beginTransaction' in client && !('getConnection' in client);
  return isPgClient || isMysqlConnection ? client : undefined;
}

/** Does work on a database once our earlier work on the same connection is over. */
export function inTurn<T>(db: Database, work: () => Promise<T>): Promise<T> {
  const connection = soleConnection(db);
  if (!connection) return work();
  const result = (queues.get(connection) ?? Promise.resolve()).then(work);
  queues.set(connection, result.catch(ignore));
  return result;
}
