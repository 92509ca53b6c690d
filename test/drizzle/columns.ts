import { sql } from 'drizzle-orm';
import * as mysql from 'drizzle-orm/mysql-core';
import * as pg from 'drizzle-orm/pg-core';
import * as sqlite from 'drizzle-orm/sqlite-core';
import fc from 'fast-check';
import { typeOf } from '../../src/drizzle/columns/column-type.ts';
import { readBlob } from '../../src/drizzle/columns/column-value.ts';
import { selectionOf, toParameters } from '../../src/drizzle/columns/driver-values.ts';
import { fingerprintOf } from '../../src/drizzle/columns/fingerprint.ts';
import { ModelForm } from '../../src/drizzle/index.ts';
import { modelOf } from '../../src/drizzle/model.ts';
import { BooleanField, DateField, DurationField, IntegerField } from '../../src/index.ts';
import { bigintAsText } from '../../src/objects.ts';
import { check } from '../support/arbitraries.ts';
import { codes, json, jsonText, msgpack, urlEncoded } from '../support/forms.ts';
import { assert } from '../support/harness.ts';
import { serverColumns } from './server-columns.ts';
import { storedValues } from './stored-values.ts';

const kits = {
  sqlite: { core: sqlite, table: sqlite.sqliteTable, id: sqlite.integer, json: () => sqlite.text({ mode: 'json' }) },
  pg: { core: pg, table: pg.pgTable, id: pg.serial, json: pg.jsonb },
  mysql: { core: mysql, table: mysql.mysqlTable, id: mysql.serial, json: mysql.json },
};

/** The tests of columns that every database must pass. `open(env)` gives a Drizzle database. */
export function columnTests(test, name, dialect, open) {
  const kit = kits[dialect];
  const execute = (db, text) => (dialect === 'sqlite' ? db.run(sql.raw(text)) : db.execute(sql.raw(text)));

  // Each table has its own name, as a driver may keep a prepared statement for a table that is gone.
  async function create(db, tableName, columns) {
    const table = kit.table(tableName, { id: kit.id().primaryKey(), ...columns });
    const definitions = Object.entries(modelOf(table).columns).map(([key, column]) => {
      const { sqlType, depth } = typeOf(column);
      return `${key} ${sqlType}${'[]'.repeat(depth)}${column.primary ? ' primary key' : ''}`;
    });
    await execute(db, `drop table if exists ${tableName}`);
    await execute(db, `create table ${tableName} (${definitions})`);
    return table;
  }

  if (serverColumns[dialect]) {
    test(`${name}: each column gives its field`, async (env) => {
      const db = await open(env);
      if (dialect === 'pg') {
        await execute(db, 'drop type if exists mood cascade');
        await execute(db, "create type mood as enum ('glad', 'sad')");
      }
      const entries = Object.entries(serverColumns[dialect]());
      const part = (index) => Object.fromEntries(entries.map(([key, parts]) => [key, parts[index]]));
      const Thing = ModelForm.define(await create(db, 'things', part(0)), { fields: '__all__' });
      const options = { extras: { db } };
      const saved = await new Thing(part(1), options).save();
      for (const [key, stored] of Object.entries(part(2))) assert.deepEqual(saved[key], stored, key);
      for (const [key, [, , , ...refused]] of entries) {
        for (const value of refused) {
          const found = codes(await new Thing({ [key]: value }, options).validate());
          assert.match(found.join(), new RegExp(`^\\w+@${key}`), `${key}: ${value}`);
        }
      }
    });
  }

  test(`${name}: a row of any columns, sent back as JSON, is stored the same`, async (env) => {
    const db = await open(env);
    const part = (index) => Object.fromEntries(storedValues[dialect]().map((parts, at) => [`c${at}`, parts[index]]));
    const table = await create(db, 'round_trips', part(0));
    const model = modelOf(table);
    const Row = ModelForm.define(table, { fields: '__all__' });
    const rows = fc.record(part(1), { requiredKeys: [], noNullPrototype: true });
    const property = fc.asyncProperty(rows, fc.constantFrom('UTC', 'America/New_York'), async (values, timeZone) => {
      await db.delete(table);
      await db.insert(table).values(toParameters(model, { ...values, id: 1000 }));
      const [row] = await db.select(selectionOf(model)).from(table);
      // Only its own row shows that a timestamp without a zone is in UTC, so in another zone the row is updated.
      const instance = timeZone === 'UTC' ? undefined : row;
      if (!instance) await db.delete(table);
      const request = jsonText(JSON.stringify(row, bigintAsText));
      const form = await Row.createFromRequest(request, { extras: { db }, instance, settings: { timeZone } });
      assert.deepEqual(codes(form), [], JSON.stringify(row, bigintAsText));
      const written = await form.save({ commit: false });
      const saved = await form.save();
      for (const [key, value] of Object.entries(written)) {
        const column = model.columns[key];
        assert.deepEqual(saved[key], row[key], `${key} ${column.getSQLType()}`);
        assert.equal(fingerprintOf(value, column), fingerprintOf(row[key], column), `${key} ${column.getSQLType()}`);
      }
    });
    await check(property, 40);
  });

  test(`${name}: a JSON column stores text as text, unless a flat form sends it`, async (env) => {
    const db = await open(env);
    const table = await create(db, 'documents', { data: kit.json() });
    const Document = ModelForm.define(table, { fields: ['data'] });
    const asText = dialect === 'mysql' ? sql`concat('=', ${table.data})` : sql`'=' || cast(${table.data} as text)`;
    const cases = [
      ...['90210', 'dark', '', '[1]', 90210, true, [1]].flatMap((data) => [
        [json({ data }), data],
        [msgpack({ data }), data],
      ]),
      [urlEncoded('data=90210'), 90210],
      [urlEncoded('data="dark"'), 'dark'],
    ];
    for (const [request, expected] of cases) {
      await db.delete(table);
      const { data } = await (await Document.createFromRequest(request, { extras: { db } })).save();
      const [{ text }] = await db.select({ text: asText }).from(table);
      assert.deepEqual([data, text], [expected, `=${JSON.stringify(expected)}`]);
    }
    const flat = await Document.createFromRequest(urlEncoded('data=dark'), { extras: { db } });
    assert.deepEqual(codes(flat), ['invalid@data']);
  });

  test(`${name}: a text column stores the text of any declared field`, async (env) => {
    const db = await open(env);
    const fieldClasses = { a: DateField, b: IntegerField, c: BooleanField, d: DurationField };
    const table = await create(db, 'texts', Object.fromEntries([...'abcd'].map((key) => [key, kit.core.text()])));
    const Texts = ModelForm.define(table, { fields: '__all__', fieldClasses });
    assert.deepEqual(await new Texts({ a: '10/25/2006', b: '5', c: 1, d: 90 }, { extras: { db } }).save(), {
      id: 1,
      a: '2006-10-25',
      b: '5',
      c: 'true',
      d: 'PT1M30S',
    });
  });

  test(`${name}: the bytes of a file reach a column of bytes`, async (env) => {
    const db = await open(env);
    const custom = kit.core.customType({ dataType: () => (dialect === 'pg' ? 'bytea' : 'blob') })();
    const own = kit.core.bytea?.() ?? kit.core.blob?.({ mode: 'buffer' }) ?? kit.core.varbinary?.({ length: 9 });
    const table = await create(db, 'uploads', { custom, ...(own && { own }) });
    const { id: _, ...columns } = modelOf(table).columns;
    for (const [key, column] of Object.entries(columns)) {
      await db.delete(table);
      await db.insert(table).values({ [key]: await readBlob(new Blob([Uint8Array.of(0, 255, 39, 128)]), column) });
      const hex = dialect === 'pg' ? sql`upper(encode(${column}, 'hex'))` : sql`hex(${column})`;
      assert.deepEqual(await db.select({ hex }).from(table), [{ hex: '00FF2780' }]);
    }
  });
}
