// MYSQL_URL names an empty database, whose tables these tests drop and make.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { drizzle } from 'drizzle-orm/mysql2';
import { createPool } from 'mysql2/promise';
import { ModelForm, modelFormSet } from '../../src/drizzle/index.ts';
import { schemaFor } from '../drizzle/schema.ts';
import { codes } from '../support/forms.ts';

assert.ok(process.env.MYSQL_URL, 'Set MYSQL_URL.');
const pool = createPool({ uri: process.env.MYSQL_URL, supportBigNumbers: true });
after(() => pool.end());

test('MySQL: uniqueness follows the collation', async () => {
  for (const statement of schemaFor('mysql').statements) await pool.query(statement);
  const Artists = modelFormSet(ModelForm.define(schemaFor('mysql').artists, { fields: ['name'] }));
  assert.deepEqual(
    codes(await new Artists([{ name: 'Zed' }, { name: 'ÁNN' }], { extras: { db: drizzle(pool) } }).validate()),
    ['unique@1.name'],
  );
});
