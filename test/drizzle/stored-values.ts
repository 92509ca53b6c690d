import * as mysql from 'drizzle-orm/mysql-core';
import * as pg from 'drizzle-orm/pg-core';
import * as sqlite from 'drizzle-orm/sqlite-core';
import fc from 'fast-check';

const int = (min, max) => fc.integer({ min, max });
const two = (max) => int(0, max).map((n) => String(n).padStart(2, '0'));
const joined = (...parts) =>
  fc.tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part))).map((all) => all.join(''));

// A field strips the ends of a text, and takes an empty one for none.
const word = fc.string({ unit: fc.constantFrom(...'aZ9ž"\'\\,{}%'), minLength: 1, maxLength: 5 });
const choice = fc.constantFrom('a', 'b');
const safe = fc.maxSafeInteger();
const long = fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n });
const quarter = int(-4000, 4000).map((n) => n / 4);
const double = int(-1e9, 1e9).map((n) => n / 7);
const decimal = joined(int(-999, 999), '.', two(99));
const instant = fc.date({ min: new Date('1971-01-01'), max: new Date('2037-01-01'), noInvalidDate: true });
const day = instant.map((date) => date.toISOString().slice(0, 10));
const clock = joined(two(23), ':', two(59), ':', two(59), '.', int(0, 999_999));
const stamp = joined(day, ' ', clock);
const offset = joined(fc.constantFrom('+', '-'), two(14), fc.constantFrom('', ':30', ':45'));
const interval = fc.oneof(
  joined(int(-40, 40), ' days ', int(-1e6, 1e6), ' seconds ', int(0, 999_999), ' microseconds'),
  joined(int(0, 40), ' mons ', int(0, 40), ' days ', clock, fc.constantFrom('', ' ago')),
);
const json = fc.oneof(
  word,
  fc.constantFrom('90210', 'true', '{"a":1}', '', false, [], {}),
  quarter,
  fc.dictionary(word, fc.array(fc.oneof(word, quarter, fc.constant(null))), { maxKeys: 3, noNullPrototype: true }),
);
const list = (item) => fc.array(item, { maxLength: 3 });

/** By dialect: each type of column that has a field, and the values that a program may have stored in it. */
export const storedValues = {
  sqlite: () => [
    [sqlite.text(), word],
    [sqlite.text({ enum: ['a', 'b'] }), choice],
    [sqlite.text({ mode: 'json' }), json],
    [sqlite.integer(), safe],
    [sqlite.integer({ mode: 'boolean' }), fc.boolean()],
    [sqlite.integer({ mode: 'timestamp' }), instant],
    [sqlite.integer({ mode: 'timestamp_ms' }), instant],
    [sqlite.real(), double],
    [sqlite.numeric(), decimal],
    [sqlite.numeric({ mode: 'number' }), quarter],
    [sqlite.numeric({ mode: 'bigint' }), fc.bigInt({ min: -(2n ** 50n), max: 2n ** 50n })],
    // Drizzle needs Buffer for these.
    ...(globalThis.Buffer
      ? [
          [sqlite.blob({ mode: 'json' }), json],
          [sqlite.blob({ mode: 'bigint' }), long],
        ]
      : []),
  ],
  pg: () => [
    [pg.text(), word],
    [pg.varchar({ length: 5 }), word],
    [pg.char({ length: 6 }), word],
    [pg.text({ enum: ['a', 'b'] }), choice],
    [pg.smallint(), int(-32768, 32767)],
    [pg.integer(), fc.integer()],
    [pg.bigint({ mode: 'number' }), safe],
    [pg.bigint({ mode: 'bigint' }), long],
    [pg.numeric({ precision: 6, scale: 3 }), decimal],
    [pg.numeric({ mode: 'number' }), quarter],
    [pg.numeric({ mode: 'bigint' }), long],
    [pg.real(), double],
    [pg.doublePrecision(), double],
    [pg.boolean(), fc.boolean()],
    [pg.uuid(), fc.uuid()],
    [pg.inet(), fc.oneof(fc.ipV4(), joined(fc.ipV4(), '/', int(0, 32)), fc.constant('2001:db8::1/64'))],
    [pg.date(), day],
    [pg.date({ mode: 'date' }), day.map((text) => new Date(text))],
    [pg.time(), clock],
    [pg.time({ withTimezone: true }), joined(clock, offset)],
    [pg.timestamp(), instant],
    [pg.timestamp({ withTimezone: true, precision: 0 }), instant],
    [pg.timestamp({ mode: 'string' }), stamp],
    [pg.timestamp({ mode: 'string', withTimezone: true }), joined(stamp, offset)],
    [pg.interval(), interval],
    [pg.json(), json],
    [pg.jsonb(), json],
    [pg.text().array(), list(word)],
    [pg.integer().array(), list(fc.integer())],
    [pg.real().array(), list(quarter)],
    [pg.date({ mode: 'date' }).array(), list(day.map((text) => new Date(text)))],
    [pg.timestamp({ withTimezone: true }).array(), list(instant)],
  ],
  mysql: () => [
    [mysql.text(), word],
    [mysql.varchar({ length: 5 }), word],
    [mysql.char({ length: 6 }), word],
    [mysql.binary({ length: 12 }), word],
    [mysql.varbinary({ length: 12 }), word],
    [mysql.mysqlEnum(['a', 'b']), choice],
    [mysql.tinyint(), int(-128, 127)],
    [mysql.smallint({ unsigned: true }), int(0, 65535)],
    [mysql.mediumint(), int(-8388608, 8388607)],
    [mysql.int(), fc.integer()],
    [mysql.bigint({ mode: 'number' }), safe],
    [mysql.bigint({ mode: 'bigint' }), long],
    [mysql.decimal({ precision: 6, scale: 3 }), decimal],
    [mysql.decimal({ precision: 6, scale: 2, mode: 'number' }), quarter],
    [mysql.float(), quarter],
    [mysql.double(), double],
    [mysql.real(), double],
    [mysql.boolean(), fc.boolean()],
    [mysql.year(), int(1901, 2155)],
    [mysql.date({ mode: 'string' }), day],
    [mysql.date(), day],
    [mysql.time({ fsp: 6 }), clock],
    [mysql.datetime({ fsp: 3 }), instant],
    [mysql.datetime({ fsp: 6, mode: 'string' }), stamp],
    [mysql.timestamp({ fsp: 3 }), instant],
    [mysql.timestamp({ fsp: 6, mode: 'string' }), stamp],
    [mysql.json(), json],
  ],
};
