import { sql } from 'drizzle-orm';
import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import { InlineFormSet, ModelForm, modelFormSet } from '../../src/drizzle/index.ts';
import * as f from '../../src/index.ts';
import { codes, json } from '../support/forms.ts';
import { assert, test } from '../support/harness.ts';
import { responseSchema } from '../support/responses.ts';

const users = sqliteTable('patched_users', {
  id: integer().primaryKey(),
  bio: text(),
  prefs: text({ mode: 'json' }).notNull(),
});
const posts = sqliteTable('patched_posts', {
  id: integer().primaryKey(),
  userId: integer().references(() => users.id),
  body: text().notNull(),
});
const prefs = { theme: 'dark', mail: { daily: true, weekly: true }, legacy: 1 };

async function open(env) {
  const db = await env.openSqlite();
  for (const table of [posts, users]) await db.run(sql`drop table if exists ${table}`);
  await db.run(sql`create table patched_users (id integer primary key, bio text, prefs text not null)`);
  await db.run(
    sql`create table patched_posts (id integer primary key, userId integer references patched_users, body text not null)`,
  );
  const [instance] = await db.insert(users).values({ prefs }).returning();
  return { extras: { db }, instance, partial: true };
}

const partial = (fields) => new f.FormField({ form: f.Form.define(fields), partial: true });
const mail = partial({ daily: new f.BooleanField(), weekly: new f.BooleanField() });
const Prefs = ModelForm.define(users, {
  fields: [],
  overrides: { prefs: partial({ theme: new f.CharField(), mail }) },
});
const MERGE = { 'Content-Type': 'application/merge-patch+json' };

test('model forms: a partial nested form keeps the stored keys that were not sent', async (env) => {
  const options = await open(env);
  const expected = { ...prefs, mail: { daily: false, weekly: true } };
  for (const data of [{ prefs: { mail: { daily: false } } }, new URLSearchParams('prefs[mail][daily]=0')])
    assert.deepEqual((await new Prefs(data, options).save()).prefs, expected);
  const [row] = await new (modelFormSet(Prefs))([{ id: 1, prefs: { theme: 'light' } }], {
    extras: options.extras,
  }).save();
  assert.deepEqual(row.prefs, { ...expected, theme: 'light' });
});

test('model forms: a merge patch changes a JSON column, and removes keys from it', async (env) => {
  const options = await open(env);
  for (const F of [Prefs, ModelForm.define(users, { fields: ['prefs'] })]) {
    const form = await F.createFromRequest(json({ prefs: { theme: null, mail: { daily: false } } }, MERGE), options);
    assert.deepEqual((await form.save()).prefs, { mail: { daily: false, weekly: true }, legacy: 1 });
  }
});

test('model forms: a verbatim one stores what was sent, and needs its rows for a response', async (env) => {
  const { extras } = await open(env);
  const Post = ModelForm.define(posts, { fields: ['body'], readOnly: ['id'], verbatim: true });
  const overrides = { posts: new InlineFormSet({ form: Post }) };
  const User = ModelForm.define(users, { fields: ['bio', 'prefs'], overrides, verbatim: true });
  const row = await new User({ bio: '', prefs: {}, posts: [{ body: '    code' }] }, { extras }).save();
  const written = User.serialize({ ...row, posts: await extras.db.select().from(posts) });
  assert.deepEqual(written, { bio: '', prefs: {}, posts: [{ id: 1, body: '    code' }] });
  assert.deepEqual(await new User({ ...written, bio: null }, { extras, instance: row }).save(), { ...row, bio: null });
  assert.deepEqual(codes(await new User({ prefs: null, posts: [] }, { extras }).validate()), ['null@prefs']);
  assert.throws(() => User.serialize(row), TypeError, '"posts" is missing');
  assert.include(responseSchema(User).required, 'posts');
});

test('model forms: the rows of a set are merged into, and so is an instance beside an initial', async (env) => {
  const options = await open(env);
  const F = ModelForm.define(users, { fields: ['prefs'] });
  const patch = { prefs: { mail: null } };
  const form = await F.createFromRequest(json(patch, MERGE), { ...options, initial: { bio: 'a' } });
  assert.deepEqual(form.cleanedData.prefs, { theme: 'dark', legacy: 1 });
  const set = await modelFormSet(Prefs).createFromRequest(json([{ id: 1, ...patch }], MERGE), {
    ...options,
    instance: undefined,
  });
  assert.deepEqual((await set.save())[0].prefs, { theme: 'dark', legacy: 1 });
});

test('model forms: no stored key comes back that a hook has removed, or that another form of a union has cleaned', async (env) => {
  const options = await open(env);
  class Pruned extends Prefs {
    cleanPrefs({ theme, ...rest }) {
      return rest;
    }
  }
  assert.hasAllKeys((await new Pruned({ prefs: { theme: 'none' } }, options).save()).prefs, ['mail', 'legacy']);
  const branch = () => f.Form.define({ mail });
  const union = new f.UnionField({ discriminator: 'theme', forms: { dark: branch(), light: branch() } });
  const saved = async (field, sent) =>
    (await new (ModelForm.define(users, { fields: [], overrides: { prefs: field } }))({ prefs: sent }, options).save())
      .prefs;
  assert.deepEqual((await saved(union, { theme: 'dark', mail: {} })).mail, prefs.mail);
  assert.deepEqual((await saved(union, { theme: 'light', mail: {} })).mail, {});
  assert.deepEqual(
    await saved(new f.ComboField({ fields: [new f.JSONField(), partial({ mail })] }), { mail: {} }),
    prefs,
  );
});
