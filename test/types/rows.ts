// Model forms in requests and responses.
import { sql } from 'drizzle-orm';
import * as pg from 'drizzle-orm/pg-core';
import * as f from 'fetch-api-forms';
import { InlineFormSet, ModelForm, modelFormSet, queryset } from 'fetch-api-forms/drizzle';
import { apiForm } from 'fetch-api-forms/hono';
import { Hono } from 'hono';
import { hc } from 'hono/client';
import { expectType } from './helpers.ts';

declare const request: Request;
declare const db: object;

const tags = pg.pgTable('tags', { id: pg.serial().primaryKey(), name: pg.text().notNull() });
const links = pg.pgTable('links', { albumId: pg.integer().notNull(), tagId: pg.integer().notNull() });
const albums = pg.pgTable('albums', {
  id: pg.serial().primaryKey(),
  twice: pg.integer().generatedAlwaysAs(sql`2`),
  title: pg.text().notNull(),
  releasedOn: pg.date().notNull(),
  createdAt: pg.timestamp().notNull().defaultNow(),
  plays: pg.bigint({ mode: 'bigint' }),
  mainTagId: pg.integer().notNull(),
  credits: pg.jsonb().notNull(),
});
const songs = pg.pgTable('songs', {
  id: pg.serial().primaryKey(),
  albumId: pg.integer().notNull(),
  songTitle: pg.text().notNull(),
});
declare const row: typeof albums.$inferSelect;

class Credits extends f.Form.define({ by: new f.CharField() }) {}
class Song extends ModelForm.define(songs, { fields: ['songTitle', 'albumId'], readOnly: ['id'], keyCase: 'pascal' }) {}
class Album extends ModelForm.define(albums, {
  fields: ['title', 'releasedOn', 'plays', 'createdAt'],
  readOnly: ['id', 'twice', 'createdAt', 'related'],
  manyToMany: {
    tags: { through: links, to: tags, toFieldName: 'name', create: true },
    related: { through: links, to: tags },
  },
  overrides: {
    mainTag: new f.ModelChoiceField({ queryset: queryset(tags) }),
    credits: new f.FormField({ form: Credits }),
    songs: new InlineFormSet({ form: Song, fkName: 'albumId' }),
  },
  keyCase: 'snake',
  envelope: 'album',
}) {}
expectType<keyof f.Output<typeof Album>>().toBe<
  'title' | 'releasedOn' | 'plays' | 'tags' | 'mainTag' | 'credits' | 'songs'
>();
const sent: f.Input<typeof Album> = {
  album: {
    title: 'a',
    released_on: '2020-01-01',
    tags: ['a'],
    main_tag: 1,
    credits: { by: 'a' },
    songs: [{ SongTitle: 'a' }, { Id: 1, DELETE: true }],
  },
};
expectType<f.Serialized<typeof Album>['album']>().toBe<{
  id: number;
  twice?: number | null;
  title: string;
  released_on: string;
  created_at: string;
  plays?: string | null;
  tags?: string[];
  related?: number[];
  main_tag: number;
  credits: { by: string };
  songs?: { Id: number; SongTitle: string }[];
}>();
expectType([row].map(Album.serialize)).toBe<f.Serialized<typeof Album>[]>();
Album.serialize({ ...row, tags: ['a', { name: 'b' }], related: [{ albumId: 1, tagId: 1 }, { tag: { id: 1 } }] });
Album.serialize({ ...row, songs: [{ id: 1, albumId: 1, songTitle: 'a' }] });
const { mainTagId, ...untagged } = row;
Album.serialize({ ...untagged, mainTag: { id: mainTagId, name: 'a' } });
// @ts-expect-error: neither the tag nor its key
Album.serialize(untagged);
// @ts-expect-error: a song needs its title
Album.serialize({ ...row, songs: [{ id: 1 }] });
// @ts-expect-error: only a model form trusts its table's column
f.Form.define({ credits: new f.FormField({ form: Credits }) }).serialize(row);
// @ts-expect-error: there is no such column
ModelForm.define(albums, { fields: ['title'], readOnly: ['di'] });

const Plays = ModelForm.define(albums, { fields: [] }).extend({ plays: new f.BigIntegerField() });
expectType(Plays.serialize(row)).toBe<{ plays: string | null }>();

class Songs extends modelFormSet(Song.extend({}, { envelope: 'song' }), { canDelete: true }) {}
const changes: f.Input<typeof Songs> = [{ song: { SongTitle: 'a', AlbumId: 1 } }, { song: { Id: 1, DELETE: true } }];
expectType(Songs.serialize(await new Songs(changes).save())).toBe<
  { song: { Id: number; AlbumId: number; SongTitle: string } }[]
>();

// In a partial set, an item with an id needs only what changes
const bulk = new Hono()
  .patch('/plain', apiForm(modelFormSet(Song), { extras: () => ({ db }), partial: true }), (c) => c.body(null, 204))
  .patch('/wrapped', apiForm(Songs, { extras: () => ({ db }), partial: true }), (c) => c.body(null, 204));
const { plain, wrapped } = hc<typeof bulk>('/');
await plain.$patch({
  json: [
    { Id: 1, SongTitle: 'a' },
    { SongTitle: 'b', AlbumId: 1 },
  ],
});
await wrapped.$patch({ json: [{ song: { Id: 1, AlbumId: 2 } }, { song: { Id: 2, DELETE: true } }] });
// @ts-expect-error: a new row needs all its fields
await plain.$patch({ json: [{ SongTitle: 'a' }] });
// @ts-expect-error: null names no row
await plain.$patch({ json: [{ Id: null, SongTitle: 'a' }] });
// @ts-expect-error: a title is text
await plain.$patch({ json: [{ Id: 1, SongTitle: 1 }] });

// A nested model form needs the database
class Box extends f.Form.define({ albums: new f.FormFieldList({ form: Album }) }) {}
class Crate extends f.Form.define({ boxes: new f.FieldList({ field: new f.FormField({ form: Box }) }) }) {}
class Shown extends f.Form.define({ album: new f.FormField({ form: Album, readOnly: true }) }) {}
await Crate.createFromRequest(request, { extras: { db, sent } });
await Shown.createFromRequest(request);
apiForm(Box, { extras: (c) => ({ db: c.env.DB }) });
// @ts-expect-error: no extras
await Box.createFromRequest(request);
// @ts-expect-error: no extras
await Crate.createFromRequest(request, { partial: true });
// @ts-expect-error: no extras
apiForm(f.formSet(Box));
// @ts-expect-error: no extras
apiForm(Box, { locale: (c) => c.req.query('language') });

declare const find: (id: string | undefined) => Promise<typeof row | undefined>;
new Hono()
  .post('/', apiForm(Album, { extras: () => ({ db }) }), (c) => {
    expectType(c.var.form.instance).toBe<typeof row | undefined>();
    return c.body(null, 204);
  })
  .put('/:id', apiForm(Album, { extras: () => ({ db }), instance: (c) => find(c.req.param('id')) }), (c) =>
    c.text(c.var.form.instance.title),
  )
  .patch('/:id', apiForm(Album, { extras: () => ({ db }), instance: () => row, partial: true }), async (c) =>
    c.json([c.var.form.instance.title, (await c.var.form.save()).id]),
  );

// A foreign key's field takes the related row, as it must where clients know that by another column
const Named = ModelForm.define(albums, {
  fields: [],
  overrides: { mainTagId: new f.ModelChoiceField({ queryset: queryset(tags), toFieldName: 'name' }) },
});
declare const tag: typeof tags.$inferSelect;
expectType(Named.serialize({ ...row, mainTagId: tag })).toBe<{ mainTagId: string }>();
