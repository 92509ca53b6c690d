// MYSQL_URL names an empty database, whose tables these tests drop and make.

import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { bigint, int, mysqlTable } from 'drizzle-orm/mysql-core';
import { drizzle } from 'drizzle-orm/mysql2';
import { createPool } from 'mysql2/promise';
import { InlineFormSet, ModelForm, modelFormSet } from '../../src/drizzle/index.ts';
import { schemaFor } from '../drizzle/schema.ts';
import { codes } from '../support/forms.ts';

assert.ok(process.env.MYSQL_URL, 'Set MYSQL_URL.');
const pool = createPool({ uri: process.env.MYSQL_URL });
after(() => pool.end());

test('MySQL: uniqueness follows the collation', async () => {
  for (const statement of schemaFor('mysql').statements) await pool.query(statement);
  const Artists = modelFormSet(ModelForm.define(schemaFor('mysql').artists, { fields: ['name'] }));
  assert.deepEqual(
    codes(await new Artists([{ name: 'Zed' }, { name: 'ÁNN' }], { extras: { db: drizzle(pool) } }).validate()),
    ['unique@1.name'],
  );
});

test('MySQL: ids above 2^53 keep their links and children, though the driver would round them', async () => {
  await pool.query('drop table if exists big, big_links');
  await pool.query(
    'create table big (id bigint primary key auto_increment, parent bigint) auto_increment = 9007199254740993',
  );
  await pool.query('create table big_links (id integer primary key auto_increment, a bigint, b bigint)');
  const large = () => bigint({ mode: 'bigint' });
  const big = mysqlTable('big', { id: large().primaryKey().autoincrement(), parent: large().references(() => big.id) });
  const links = mysqlTable('big_links', {
    id: int().primaryKey(),
    a: large().references(() => big.id),
    b: large().references(() => big.id),
  });
  const F = ModelForm.define(big, {
    fields: [],
    manyToMany: { peers: { through: links, to: big, fkName: 'a', required: false } },
    overrides: {
      children: new InlineFormSet({ form: ModelForm.define(big, { fields: [] }), maxNum: 1, required: false }),
    },
  });
  const extras = { db: drizzle(pool) };
  const instance = await new F({ children: [{}] }, { extras }).save();
  assert.deepEqual(codes(await new F({ children: [{}] }, { extras, instance }).validate()), [
    'too_many_forms@children',
  ]);
  for (const peer of ['9007199254740993', '9007199254740994'])
    await new F({ peers: [peer] }, { extras, instance }).save();
  assert.deepEqual((await pool.query('select cast(b as char) as b from big_links'))[0], [{ b: '9007199254740994' }]);
});
