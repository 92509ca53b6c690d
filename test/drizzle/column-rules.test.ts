import * as mysql from 'drizzle-orm/mysql-core';
import * as pg from 'drizzle-orm/pg-core';
import * as sqlite from 'drizzle-orm/sqlite-core';
import { Temporal } from 'temporal-polyfill';
import { checkColumnValue } from '../../src/drizzle/columns/column-rules.ts';
import { readBlob, toColumnValue } from '../../src/drizzle/columns/column-value.ts';
import { fingerprintOf } from '../../src/drizzle/columns/fingerprint.ts';
import { FormDefinitionError } from '../../src/index.ts';
import { assert, errorOf, test } from '../support/harness.ts';

const onPg = (column) => pg.pgTable('t', { column }).column;
const onMysql = (column) => mysql.mysqlTable('t', { column }).column;
const onSqlite = (column) => sqlite.sqliteTable('t', { column }).column;
const file = (size) => new Blob([new Uint8Array(size)]);

test('columns: a declared field’s value is held to the column’s rules', () => {
  const day = Temporal.PlainDate.from('2006-10-25');
  // The column, the values that it takes, and by code those that it refuses.
  const cases = [
    [
      onSqlite(sqlite.text({ length: 4 }).notNull()),
      ['', ' a ', '    ', 1234, undefined],
      {
        max_length: ['abcd ', 12345, day],
        required: [null],
        null_characters_not_allowed: ['a\0'],
        invalid: ['\ud800'],
      },
    ],
    [onSqlite(sqlite.text({ enum: ['a', '1'] })), ['a', 1, null], { invalid: ['b', ' a'], required: [''] }],
    [onSqlite(sqlite.integer().primaryKey()), [null, true, '5'], { invalid: ['x', 1.5] }],
    [onSqlite(sqlite.numeric()), [0.1 + 0.2], { invalid: ['1.0000000000000001'] }],
    [onPg(pg.smallint()), [32767, 5n], { max_value: [32768], min_value: [-32769n] }],
    [onPg(pg.numeric({ precision: 4, scale: 2 })), ['1.500', 1.25], { max_decimal_places: ['1.005'] }],
    [onPg(pg.varchar({ length: 1 }).array()), [[], ['', null]], { max_length: [['a', 'bc']], not_list: ['a'] }],
    [onPg(pg.integer().array().array()), [[[1], [2]]], { invalid: [[[1], [1, 2]]] }],
    [onPg(pg.jsonb()), ['', { a: 1n, day }], { invalid: [{ a: '\0' }] }],
    [onPg(pg.uuid()), [crypto.randomUUID()], { invalid: ['x'] }],
    [onPg(pg.date()), [day, 'infinity'], { required: [''] }],
    [onPg(pg.customType({ dataType: () => 'citext' })()), ['', {}, file(1)], {}],
    [onMysql(mysql.tinytext()), ['ž'.repeat(127)], { max_length: ['ž'.repeat(128)] }],
    [onMysql(mysql.varbinary({ length: 2 })), [file(2)], { max_length: [file(3)] }],
    [onMysql(mysql.binary({ length: 2 })), [file(2)], { invalid: [file(1)] }],
    [onMysql(mysql.timestamp()), [new Date('2020-01-01')], { max_value: [new Date('2040-01-01')] }],
  ];
  for (const [column, taken, refused] of cases) {
    const faults = (value) => checkColumnValue(value, column)?.faults.map(({ code, path }) => [code, path]);
    for (const [at, value] of taken.entries()) assert.isUndefined(faults(value), `${column.getSQLType()} ${at}`);
    for (const [code, values] of Object.entries(refused)) {
      for (const value of values) assert.deepEqual(faults(value), [[code, []]], `${column.getSQLType()} ${code}`);
    }
  }
});

test('columns: a file needs a column of bytes', async () => {
  const content = file(1);
  for (const column of [sqlite.text(), sqlite.blob({ mode: 'json' }), sqlite.blob({ mode: 'bigint' })].map(onSqlite)) {
    assert.strictEqual(toColumnValue(content, column), content);
    assert.instanceOf(await errorOf(() => readBlob(content, column)), FormDefinitionError);
  }
  assert.throws(() => toColumnValue({ content }, onPg(pg.jsonb())), FormDefinitionError);
});

test('columns: fingerprints are equal for the same stored value, and only for it', () => {
  const cases = [
    [pg.jsonb(), { a: 1, b: 2 }, { b: 2, a: 1 }, { a: '1', b: 2 }],
    [pg.jsonb(), '1', '1', 1],
    [pg.numeric().array(), ['1.50'], ['1.5'], ['15']],
    [pg.uuid(), 'AB-CD', 'abcd', 'abce'],
    [pg.time({ withTimezone: true }), '04:05:00.50+02:00', '04:05:00.5+02', '04:05:00.5+03'],
    [pg.timestamp({ mode: 'string' }), '2006-10-25T13:30:00.000Z', '2006-10-25 13:30:00', '2006-10-25 13:30:00.000001'],
    [pg.interval(), '1 days 3600 seconds 0 microseconds', '1 day 01:00:00', '1 mon 1 day 01:00:00'],
    [pg.text(), null, null, 'null'],
  ];
  for (const [builder, ...values] of cases) {
    const column = onPg(builder);
    const [written, read, other] = values.map((value) => fingerprintOf(value, column));
    assert.equal(written, read);
    assert.notEqual(written, other);
  }
});
