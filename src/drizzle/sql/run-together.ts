import { type Database, runBatch, type Statement, takesBatches } from './database.ts';
import { inTurn } from './turns.ts';

/** Runs statements that do not depend on each other: as one batch where there are batches, and else all at once. */
export async function runTogether(db: Database, statements: readonly Statement[]): Promise<void> {
  if (takesBatches(db) && statements.length > 1) return runBatch(db, statements);
  const results = await inTurn(db, () => Promise.all(statements.map(({ query }) => query)));
  for (const [index, { take }] of statements.entries()) take?.(results[index] ?? []);
}

export async function runRounds(db: Database, rounds: Iterable<readonly Statement[]>): Promise<void> {
  for (const round of rounds) await runTogether(db, round);
}
