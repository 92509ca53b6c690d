import { sql } from 'drizzle-orm';
import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import { modelOf } from '../../src/drizzle/model.ts';
import { pairInserted } from '../../src/drizzle/sql/returned-rows.ts';
import { assert, test } from '../support/harness.ts';

test('inserted rows are found in any order: by their key, their values, and their number', () => {
  const numbered = modelOf(sqliteTable('t', { id: integer().primaryKey(), name: text(), price: text() }));
  const written = [{ id: 90 }, { name: 'b', price: '1' }, { name: 'a', price: '2' }, { name: 'b', price: '3' }];
  const rows = written.map((values, index) => ({ id: 90 + index, name: values.name, price: `${values.price}.0` }));
  assert.deepEqual(pairInserted(numbered, written, rows.toReversed()), rows);
  const random = modelOf(
    sqliteTable('t', { id: text().primaryKey().default(sql`(hex(randomblob(4)))`), name: text() }),
  );
  const made = [
    { id: 'z', name: 'a' },
    { id: 'x', name: 'b' },
    { id: 'y', name: 'c' },
  ];
  assert.deepEqual(
    pairInserted(
      random,
      made.map(({ name }) => ({ name })),
      made.toReversed(),
    ),
    made,
  );
});
