import * as mysql from 'drizzle-orm/mysql-core';
import * as pg from 'drizzle-orm/pg-core';

const uuid = '550e8400-e29b-41d4-a716-446655440000';

/** By dialect and name: [the column, a value to send, the value that is read back, ...values to refuse]. */
export const serverColumns = {
  pg: () => ({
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
    at_text: [pg.timestamp({ mode: 'string' }), '2006-10-25T14:30:00.125+01:00', '2006-10-25 13:30:00.125'],
    length: [pg.interval(), '-P1DT1.5S', '-1 days -00:00:01.5', 'x', '1 mon -1 days'],
    data: [pg.jsonb(), { a: [] }, { a: [] }, { a: '\0' }, { '\ud800': 1 }],
    tags: [pg.varchar({ length: 2 }).array(), ['a', '', '"'], ['a', '', '"'], ['abc'], [null], 'a'],
    grid: [pg.integer().array().array('[][]'), [[1], ['2']], [[1], [2]], [[1], [1, 2]], [[]]],
    address: [pg.inet(), '::0:1', '::1', 'x', '10.0.0.1/33'],
    none: [pg.integer().array(), [], []],
    zoned: [pg.time({ withTimezone: true }), '4:05+05:30', '04:05:00+05:30', '4:05+16'],
  }),
  mysql: () => ({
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
  }),
};
