// Runs the suite on Node, Deno or Bun, and prints the result as JSON.
import process from 'node:process';
import { suite } from '../../.cache/suite.ts';
import { runTests } from '../support/harness.ts';

// One driver of each kind: Bun's is synchronous, Deno's goes through Drizzle's proxy, and libSQL takes batches.
async function openSqlite(logger) {
  if (globalThis.Bun) return (await import('drizzle-orm/bun-sqlite')).drizzle({ logger });
  if (globalThis.Deno) return (await import('../../examples/deno/database.ts')).openDatabase(':memory:', logger);
  return (await import('drizzle-orm/libsql')).drizzle(':memory:', { logger });
}

console.log(JSON.stringify({ files: suite.length, ...(await runTests({ only: process.env.ONLY, openSqlite })) }));
