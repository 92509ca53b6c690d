import { sql } from 'drizzle-orm';
import { ModelForm } from '../../src/drizzle/index.ts';
import { codes } from '../support/forms.ts';
import { assert } from '../support/harness.ts';

/** `columns` maps a name to [the column, a value to send, the value that is read back, ...values to refuse]. */
export async function assertColumns(db, makeTable, columns) {
  const entries = Object.entries(columns);
  const table = makeTable('things', Object.fromEntries(entries.map(([name, [column]]) => [name, column])));
  const definitions = entries.map(
    ([name]) => `${name} ${table[name].getSQLType()}${table[name].primary ? ' primary key' : ''}`,
  );
  await db.execute(sql`drop table if exists things`);
  await db.execute(sql.raw(`create table things (${definitions})`));
  const Thing = ModelForm.define(table, { fields: '__all__' });
  const options = { extras: { db } };
  const sent = Object.fromEntries(entries.map(([name, [, value]]) => [name, value]));
  assert.deepEqual(
    await new Thing(sent, options).save(),
    Object.fromEntries(entries.map(([name, [, , stored]]) => [name, stored])),
  );
  for (const [name, [, , , ...refused]] of entries) {
    for (const value of refused)
      assert.match(
        codes(await new Thing({ [name]: value }, options).validate()).join(),
        new RegExp(`^\\w+@${name}`),
        `${name}: ${value}`,
      );
  }
}
