// Runs the tests of model forms with the driver that the argument names, and prints the result as JSON.
import process from 'node:process';
import { columnTests } from '../drizzle/columns.ts';
import { modelFormScenarios } from '../drizzle/scenarios.ts';
import { assert, runTests, test } from '../support/harness.ts';

function urlIn(name) {
  assert.ok(process.env[name], `Set ${name}.`);
  return process.env[name];
}

// Each gives its dialect, Drizzle's module and, for a server, a pool.
const drivers = {
  libsql: async () => ['sqlite', await import('drizzle-orm/libsql')],
  'bun-sqlite': async () => ['sqlite', await import('drizzle-orm/bun-sqlite')],
  pg: async () => {
    const { Pool } = await import('pg');
    return ['pg', await import('drizzle-orm/node-postgres'), new Pool({ connectionString: urlIn('POSTGRES_URL') })];
  },
  'postgres-js': async () => {
    const { default: postgres } = await import('postgres');
    return ['pg', await import('drizzle-orm/postgres-js'), postgres(urlIn('POSTGRES_URL'), { onnotice() {} })];
  },
  'bun-sql': async () => [
    'pg',
    await import('drizzle-orm/bun-sql'),
    new Bun.SQL(urlIn('POSTGRES_URL'), { bigint: true }),
  ],
  mysql: async () => {
    const { createPool } = await import('mysql2/promise');
    const pool = createPool({ uri: urlIn('MYSQL_URL'), supportBigNumbers: true });
    return ['mysql', await import('drizzle-orm/mysql2'), pool];
  },
};

const name = process.argv[2];
const [dialect, { drizzle }, client] = await drivers[name]();
const open = (_env, logger) => (client ? drizzle({ client, logger }) : drizzle(':memory:', { logger }));
modelFormScenarios(test, name, dialect, open);
columnTests(test, name, dialect, open);
console.log(JSON.stringify(await runTests({ only: process.env.ONLY })));
await client?.end();
