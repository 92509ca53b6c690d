// MYSQL_URL names an empty database, whose tables these tests drop and make.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import * as mysql from 'drizzle-orm/mysql-core';
import { drizzle } from 'drizzle-orm/mysql2';
import { createPool } from 'mysql2/promise';
import { ModelForm, modelFormSet } from '../../src/drizzle/index.ts';
import { modelFormScenarios } from '../drizzle/scenarios.ts';
import { schemaFor } from '../drizzle/schema.ts';
import { assertColumns } from '../drizzle/server-columns.ts';
import { codes } from '../support/forms.ts';

assert.ok(process.env.MYSQL_URL, 'Set MYSQL_URL.');
const pool = createPool({ uri: process.env.MYSQL_URL, supportBigNumbers: true });
after(() => pool.end());

modelFormScenarios(test, 'MySQL', 'mysql', (_env, logger) => drizzle(pool, { logger }));

test('MySQL: uniqueness follows the collation', async () => {
  const Artists = modelFormSet(ModelForm.define(schemaFor('mysql').artists, { fields: ['name'] }));
  assert.deepEqual(
    codes(await new Artists([{ name: 'Zed' }, { name: 'ÁNN' }], { extras: { db: drizzle(pool) } }).validate()),
    ['unique@1.name'],
  );
});

test('MySQL: each column gives its field', () =>
  assertColumns(drizzle(pool), mysql.mysqlTable, {
    id: [mysql.serial().primaryKey(), 9, 1],
    tiny: [mysql.tinyint({ unsigned: true }), 255, 255, 256, -1],
    medium: [mysql.mediumint(), -8388608, -8388608, 8388608],
    big: [
      mysql.bigint({ mode: 'bigint', unsigned: true }),
      '18446744073709551615',
      2n ** 64n - 1n,
      '18446744073709551616',
    ],
    price: [mysql.decimal({ precision: 5, scale: 2 }), 1.5, '1.50', '1.005'],
    bare: [mysql.decimal(), 2, '2', '1.5'],
    note: [mysql.tinytext(), 'ž'.repeat(127), 'ž'.repeat(127), 'ž'.repeat(128)],
    flag: [mysql.boolean(), 1, true, 'maybe'],
    feeling: [mysql.mysqlEnum(['glad', 'sad']), 'sad', 'sad', 'mad'],
    day: [mysql.date({ mode: 'string' }), '10/25/2006', '2006-10-25', 'x'],
    day_object: [mysql.date(), '2006-10-25', new Date('2006-10-25')],
    clock: [mysql.time(), '4:05', '04:05:00'],
    at: [mysql.datetime({ fsp: 3 }), '2006-10-25T14:30:00.5+01:00', new Date('2006-10-25T13:30:00.5Z')],
    at_text: [mysql.datetime({ mode: 'string' }), '2006-10-25T14:30+01:00', '2006-10-25 13:30:00'],
    stamp: [mysql.timestamp(), '2006-10-25T14:30Z', new Date('2006-10-25T14:30Z'), '1960-01-01', '2040-01-01'],
    made: [mysql.year(), 1979, 1979, 1900],
  }));
