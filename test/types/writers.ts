// What `from`, schemas and composite fields give a response.
import * as pg from 'drizzle-orm/pg-core';
import * as f from 'fetch-api-forms';
import { InlineFormSet, ModelForm } from 'fetch-api-forms/drizzle';
import { apiOperation } from 'fetch-api-forms/hono';
import { Hono } from 'hono';
import * as v from 'valibot';
import { expectType } from './helpers.ts';

class User extends f.Form.define({ name: new f.CharField(), password: new f.CharField({ writeOnly: true }) }) {}
class Hidden extends User.extend({ kind: new f.CharField({ writeOnly: true }) }) {}

class Holders extends f.Form.define({
  combo: new f.ComboField({ fields: [new f.JSONField(), new f.FormField({ form: User })], convert: (user) => user }),
  schema: new f.SchemaField({ schema: User, convert: (user) => user }),
  parts: new f.MultiValueField({ fields: [new f.DateField(), new f.FormField({ form: User })] }),
  joined: new f.MultiValueField({ fields: [new f.FormField({ form: User })], compress: () => new Date() }),
  foreign: new f.SchemaField({ schema: v.object({ at: v.date() }) }),
  union: new f.UnionField({ discriminator: 'kind', forms: { hidden: Hidden } }),
}) {}
expectType<f.Serialized<typeof Holders>>().toBe<{
  combo: { name: string };
  schema: { name: string };
  parts: [string, { name: string }];
  joined: string;
  foreign: { at: string };
  union: { name: string };
}>();
Holders.serialize(new Holders({}).cleanedData);

class Song extends f.Form.define(
  {
    title: new f.CharField({ docs: { examples: ['Ebb'], deprecated: true } }),
    url: new f.CharField({ readOnly: true, from: (song: { id: number }, { extras }) => `${extras.base}/${song.id}` }),
    owner: new f.FormField({ form: User, readOnly: true, from: (song: { user: { name: string } }) => song.user }),
    loud: new f.CharField({ readOnly: true, from: (song) => song.title.toUpperCase() }),
  },
  { docs: { name: 'Track' } },
) {}
const song = { id: 1, title: 'Ebb', user: { name: 'Ann' } };
expectType(Song.serialize(song, { extras: { base: '' } })).toBe<{
  title: string;
  url: string;
  owner: { name: string };
  loud: string;
}>();
expectType([song].map(Song.serialize)).toBe<f.Serialized<typeof Song>[]>();
expectType<f.Output<typeof Song>>().toBe<{ title: string }>();
// @ts-expect-error: the url needs the id
Song.serialize({ title: 'Ebb', user: song.user });
// @ts-expect-error: and so it does in a nested form
f.Form.define({ songs: new f.FormFieldList({ form: Song }) }).serialize({ songs: [{ title: 'Ebb', user: song.user }] });

const albums = pg.pgTable('albums', { id: pg.serial().primaryKey(), cover: pg.text() });
class Album extends ModelForm.define(albums, {
  fields: [],
  manyToMany: { similar: { through: albums, to: albums, required: false } },
  overrides: {
    parts: new InlineFormSet({ form: ModelForm.define(albums, { fields: [], readOnly: ['id'] }), required: false }),
    cover: new f.BooleanField({ readOnly: true, from: (album: { cover: string | null }) => album.cover !== null }),
  },
}) {}
expectType(Album.serialize({ id: 1, cover: null, parts: null })).toBe<{
  similar?: number[];
  parts?: { id: number }[];
  cover: boolean;
}>();

const content = { 'image/png': {} };
new Hono().get('/', apiOperation({ responses: { 200: { content }, 201: { form: Song, headers: {} } } }), (c) => {
  // @ts-expect-error: no form writes an image
  c.var.respond(null, 200);
  return c.var.respond(song, 201);
});
