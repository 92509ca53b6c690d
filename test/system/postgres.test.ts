import { after, test } from 'node:test';
import { PGlite } from '@electric-sql/pglite';
import { citext } from '@electric-sql/pglite/contrib/citext';
import { drizzle } from 'drizzle-orm/pglite';
import { columnTests } from '../drizzle/columns.ts';
import { modelFormScenarios } from '../drizzle/scenarios.ts';

const client = new PGlite({ extensions: { citext } });
await client.exec("set time zone 'UTC'");
after(() => client.close());

const open = (_env, logger) => drizzle(client, { logger });
modelFormScenarios(test, 'PGlite', 'pg', open);
columnTests(test, 'PGlite', 'pg', open);
