import { sql } from 'drizzle-orm';
import { ValidationError } from '../../src/index.ts';
import { codes, json } from '../support/forms.ts';
import { assert, errorOf } from '../support/harness.ts';

export const range = (length) => Array.from({ length }, (_, index) => index);

/** Gives the function that declares a test on a database that `statements` have set up. */
export function scenarioRunner(test, name, dialect, open, statements) {
  return (title, run) =>
    test(`${name}: ${title}`, async (env) => {
      const log = [];
      /** A test may set `onQuery`, which sees each statement before it runs. */
      const spy = {};
      const logQuery = (query, params) => {
        log.push({ query, params });
        spy.onQuery?.(query);
      };
      const db = await open(env, { logQuery });
      const execute = async (...all) => {
        for (const each of all) await (dialect === 'sqlite' ? db.run(sql.raw(each)) : db.execute(sql.raw(each)));
      };
      await execute(...statements);
      log.length = 0;
      const form = (F, data, options = {}) =>
        F.createFromRequest(json(data), { ...options, extras: { db, ...options.extras } });
      await run({
        env,
        db,
        log,
        spy,
        execute,
        form,
        rows: async (table) => (await db.select().from(table)).sort((a, b) => a.id - b.id),
        save: async (...args) => (await form(...args)).save(),
        errors: async (...args) => codes(await form(...args)),
      });
      if (dialect === 'sqlite') assert.isAtMost(Math.max(...log.map(({ params }) => params.length)), 100);
    });
}

/** The errors that a valid form gets when it is saved. */
export async function refusalOf(form) {
  assert.deepEqual(codes(form), []);
  const error = await errorOf(() => form.save());
  if (!(error instanceof ValidationError)) throw error;
  return codes(form);
}
