// Runs the tests of model forms on D1 or inside a Durable Object, and answers with the result.
import { drizzle as onD1 } from 'drizzle-orm/d1';
import { drizzle as onStorage } from 'drizzle-orm/durable-sqlite';
import { columnTests } from '../drizzle/columns.ts';
import { modelFormScenarios } from '../drizzle/scenarios.ts';
import { runTests, test } from '../support/harness.ts';

const open = (env, logger) => env.openSqlite(logger);
modelFormScenarios(test, 'SQLite', 'sqlite', open);
columnTests(test, 'SQLite', 'sqlite', open);

const run = async (request, openSqlite) =>
  Response.json(await runTests({ openSqlite, only: new URL(request.url).searchParams.get('only') }));

export class Store {
  #storage;

  constructor(state) {
    this.#storage = state.storage;
  }

  fetch(request) {
    return run(request, (logger) => onStorage(this.#storage, { logger }));
  }
}

export default {
  fetch(request, env) {
    const driver = new URL(request.url).searchParams.get('driver');
    if (driver === 'd1') return run(request, (logger) => onD1(env.D1, { logger }));
    return driver ? env.STORE.get(env.STORE.newUniqueId()).fetch(request) : Response.json({});
  },
};
