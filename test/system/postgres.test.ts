import { after, test } from 'node:test';
import { PGlite } from '@electric-sql/pglite';
import * as pg from 'drizzle-orm/pg-core';
import { drizzle } from 'drizzle-orm/pglite';
import { modelFormScenarios } from '../drizzle/scenarios.ts';
import { assertColumns } from '../drizzle/server-columns.ts';

const client = new PGlite();
after(() => client.close());

modelFormScenarios(test, 'PostgreSQL', 'pg', (_env, logger) => drizzle(client, { logger }));

test('PostgreSQL: each column gives its field', async () => {
  await client.exec("set time zone 'UTC'; create type mood as enum ('glad', 'sad')");
  const uuid = '550e8400-e29b-41d4-a716-446655440000';
  await assertColumns(drizzle(client), pg.pgTable, {
    id: [pg.serial().primaryKey(), 9, 1],
    small: [pg.smallint(), -32768, -32768, 32768],
    whole: [pg.integer(), '2147483647', 2147483647, 2147483648],
    big: [pg.bigint({ mode: 'bigint' }), '9223372036854775807', 2n ** 63n - 1n, '9223372036854775808'],
    price: [pg.numeric({ precision: 5, scale: 2 }), 1.5, '1.50', '1.005', '1000'],
    amount: [pg.numeric({ mode: 'number' }), '1.25', 1.25, '1.0000000000000001'],
    single: [pg.real(), 0.5, 0.5, 1e39, 1e-50],
    name: [pg.varchar({ length: 2 }), '😀😀', '😀😀', 'abc', 'a\0'],
    flag: [pg.boolean(), 'false', false, 'maybe'],
    feeling: [pg.pgEnum('mood', ['glad', 'sad'])(), 'sad', 'sad', 'mad'],
    token: [pg.uuid(), uuid.toUpperCase(), uuid, 'x'],
    day: [pg.date(), '10/25/2006', '2006-10-25', '2006-02-30'],
    day_object: [pg.date({ mode: 'date' }), '2006-10-25', new Date('2006-10-25')],
    clock: [pg.time(), '4:05', '04:05:00', '25:00'],
    at: [pg.timestamp({ withTimezone: true }), '2006-10-25T14:30+01:00', new Date('2006-10-25T13:30Z'), 'x'],
    at_text: [pg.timestamp({ mode: 'string' }), '2006-10-25T14:30+01:00', '2006-10-25 13:30:00'],
    length: [pg.interval(), '-P1DT1.5S', '-1 days -00:00:01.5', 'x'],
    data: [pg.jsonb(), { a: [] }, { a: [] }, '{', { a: '\0' }, { '\ud800': 1 }],
    tags: [pg.varchar({ length: 2 }).array(), ['a', '', '"'], ['a', '', '"'], ['abc'], [null], 'a'],
    grid: [pg.integer().array().array(), [[1], ['2']], [[1], [2]], [[1], [1, 2]], [[]]],
    address: [pg.inet(), '::0:1', '::1', 'x'],
  });
});
