import { sql } from 'drizzle-orm';
import { blob, integer, numeric, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import { InlineFormSet, ModelForm, modelFormSet } from '../../src/drizzle/index.ts';
import { CharField, EmailField, Form, FormDefinitionError } from '../../src/index.ts';
import { codes } from '../support/forms.ts';
import { assert, errorOf, test } from '../support/harness.ts';
import { columnTests } from './columns.ts';
import { modelFormScenarios } from './scenarios.ts';
import { schemaFor } from './schema.ts';

// Each launcher brings the SQLite of its runtime: D1 on workerd, and an embedded one elsewhere.
modelFormScenarios(test, 'SQLite', 'sqlite', (env, logger) => env.openSqlite(logger));
columnTests(test, 'SQLite', 'sqlite', (env, logger) => env.openSqlite(logger));

const things = sqliteTable('things', {
  id: integer().primaryKey(),
  name: text({ length: 3 }),
  kind: text({ enum: ['a', 'b'] }),
  done: integer({ mode: 'boolean' }),
  at: integer({ mode: 'timestamp_ms' }),
  price: numeric(),
  data: text({ mode: 'json' }),
  made: text().notNull().default(sql`(upper('sql'))`),
  twice: integer().generatedAlwaysAs(sql`id * 2`),
});

test('SQLite: each column gives its field, one row or many', async (env) => {
  const db = await env.openSqlite();
  await db.run(sql`drop table if exists things`);
  await db.run(
    sql`create table things (id integer primary key, name text, kind text, done integer, at integer, price numeric, data text, made text not null, twice integer as (id * 2))`,
  );
  await db.run(sql`create unique index things_name_lower on things (lower(name))`);
  const Thing = ModelForm.define(things, { fields: '__all__' });
  const options = { extras: { db } };
  assert.deepEqual(Object.keys(Thing.fields), ['name', 'kind', 'done', 'at', 'price', 'data', 'made']);
  const sent = { name: '', kind: 'a', done: 'true', at: '2020-01-02T03:04:05.678Z', price: '1.25', data: { a: [] } };
  const expected = {
    name: null,
    kind: 'a',
    done: true,
    at: new Date(sent.at),
    price: '1.25',
    data: { a: [] },
    made: 'SQL',
  };
  const rows = [
    await new Thing(sent, options).save(),
    ...(await new (modelFormSet(Thing))(Array(50).fill(sent), options).save()),
  ];
  assert.deepEqual(
    rows,
    rows.map((_, index) => ({ ...expected, id: index + 1, twice: index * 2 + 2 })),
  );
  assert.deepEqual(
    codes(
      new Thing({
        name: 'a\ud800',
        kind: 'c',
        done: 'maybe',
        at: 'x',
        price: '1.0000000000000001',
        data: [1n],
        made: null,
      }),
    ),
    ['invalid@name', 'invalid@kind', 'invalid@done', 'invalid@at', 'invalid@price', 'invalid@data', 'required@made'],
  );
  await new Thing({ name: 'abc' }, options).save();
  assert.deepInclude((await errorOf(() => new Thing({ name: 'ABC' }, options).save())).errors[0], {
    code: 'unique',
    path: ['name'],
  });
});

test('ModelForm: options, hooks and extend', () => {
  class Thing extends ModelForm.define(things, {
    fields: ['name', 'price', 'made'],
    overrides: { made: new CharField({ maxLength: 1 }) },
    fieldClasses: { name: EmailField },
    localizedFields: ['price'],
    labels: { name: 'Name' },
    helpTexts: { name: 'Help.' },
    errorMessages: { name: { invalid: 'Own.' } },
    mapping: { cost: 'price' },
  }) {
    cleanMade(made) {
      return made.toUpperCase();
    }
  }
  assert.include(Thing.fields.name, { label: 'Name', helpText: 'Help.', required: false });
  assert.deepEqual(
    new Thing({ name: 'abcd', made: 'ab' }).errors.map((error) => error.message.slice(0, 4)),
    ['Own.', 'Use ', 'Use '],
  );
  assert.deepEqual(new (Thing.extend({ name: null }))({ cost: '1,5', made: 'a' }, { locale: 'de' }).cleanedData, {
    price: '1.5',
    made: 'A',
  });
});

test('ModelForm: a wrong definition is refused', () => {
  const { albums, songs, genres } = schemaFor('sqlite');
  const form = ModelForm.define(songs, { fields: ['track'] });
  const wrong = [
    () => ModelForm.define(things),
    () => ModelForm.define(things, { overrides: {} }),
    () => ModelForm.define(things, { fields: 'name' }),
    () => ModelForm.define(things, { fields: ['nmae'] }),
    () => ModelForm.define(things, { exclude: ['nmae'] }),
    () => ModelForm.define(things, { fields: [], labels: { name: 'Name' } }),
    () => ModelForm.define({}, { fields: [] }),
    () => ModelForm.define(sqliteTable('files', { content: blob({ mode: 'buffer' }) }), { exclude: [] }),
    () => ModelForm.define(genres, { fields: [], overrides: { songs: new InlineFormSet({ form }) } }),
    () =>
      ModelForm.define(albums, { fields: [], overrides: { songs: new InlineFormSet({ form, fkName: 'guestId' }) } }),
    () => modelFormSet(Form.define({})),
  ];
  for (const define of wrong) assert.throws(define, FormDefinitionError);
});
