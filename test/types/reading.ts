// find, load, listForm and defineApi.
import { eq, sql } from 'drizzle-orm';
import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import * as f from 'fetch-api-forms';
import { InlineFormSet, type Loaded, listForm, ModelForm, modelFormSet } from 'fetch-api-forms/drizzle';
import { defineApi } from 'fetch-api-forms/hono';
import { type Context, Hono } from 'hono';
import { hc } from 'hono/client';
import { expectType } from './helpers.ts';

const artists = sqliteTable('artists', { id: integer().primaryKey(), name: text().notNull() });
const albums = sqliteTable('albums', {
  id: integer().primaryKey(),
  labelId: integer().notNull(),
  title: text().notNull(),
  year: integer(),
  kind: text({ enum: ['cd', 'lp'] }),
  artistId: integer().notNull(),
  producerId: integer(),
});
const songs = sqliteTable('songs', {
  id: integer().primaryKey(),
  albumId: integer().notNull(),
  title: text().notNull(),
});
const links = sqliteTable('links', { albumId: integer(), artistId: integer() });

type Extras = { labelId: number };
type Env = { Bindings: { DB: object }; Variables: { labelId: number } };

export class ArtistForm extends ModelForm.define(artists, { readOnly: ['id', 'name'] }) {}
export class SongForm extends ModelForm.define(songs, { fields: ['title'], readOnly: ['id'] }) {}

export class AlbumForm extends ModelForm.define(albums, {
  fields: ['title', 'year', 'artistId'],
  readOnly: ['id', 'guests'],
  verbatim: true,
  scope: ({ labelId }: Extras) => ({ labelId }),
  manyToMany: {
    guestIds: { through: links, to: artists },
    guests: { through: links, to: artists, form: ArtistForm, orderBy: 'name' },
  },
  overrides: {
    songs: new InlineFormSet({ form: SongForm, orderBy: '-title' }),
    artist: new f.FormField({ form: ArtistForm, readOnly: true }),
    producer: new f.FormField({ form: ArtistForm, readOnly: true }),
    likes: new f.IntegerField({ readOnly: true }),
  },
  annotations: { likes: () => sql`1` },
}) {}

type Artist = { id: number; name: string };
declare const album: Loaded<AlbumForm>;
declare const row: typeof albums.$inferSelect;
declare const extras: { db: object; labelId: number };

expectType(album.songs).toBe<{ id: number; albumId: number; title: string }[]>();
expectType(album.artist).toBe<Artist>();
expectType(album.producer).toBe<Artist | null>();
expectType(album.guests).toBe<Artist[]>();
expectType(album.guestIds).toBe<Artist[]>();
expectType(album.likes).toBe<number>();
expectType(AlbumForm.serialize(album).guests).toBe<Artist[]>();
expectType(AlbumForm.serialize(album).producer).toBe<Artist | null>();
expectType(await AlbumForm.find({ id: '1' }, { extras, where: eq(albums.year, 1) })).toBe<
  Loaded<AlbumForm> | undefined
>();
expectType(await AlbumForm.load([row], { extras })).toBe<Loaded<AlbumForm>[]>();
expectType((await AlbumForm.load({ ...row, mine: true }, { extras })).mine).toBe<boolean>();
expectType(await new (modelFormSet(AlbumForm))([]).save({ load: true })).toBe<Loaded<AlbumForm>[]>();
// @ts-expect-error: the scope's extras are missing
AlbumForm.find({ id: 1 }, { extras: { db: {} } });
// @ts-expect-error: no such column
AlbumForm.find({ di: 1 }, { extras });
// @ts-expect-error: it has not been loaded
AlbumForm.serialize(await new AlbumForm().save());

export class Summary extends AlbumForm.extend({ songs: null }) {}
expectType<keyof NonNullable<Awaited<ReturnType<typeof summary>>> & ('songs' | 'likes')>().toBe<'likes'>();
const summary = () => Summary.find({ id: 1 }, { extras });
Summary.serialize(await new Summary().save({ load: true }));

export class AlbumList extends listForm(AlbumForm, {
  filters: { year: ['exact', 'gte', 'isnull'], kind: ['in'], guestIds: ['in'], artist__name: ['contains', 'exact'] },
  search: ['title'],
  ordering: ['year', 'title'],
}).extend({ mine: new f.BooleanField({ required: false }) }) {
  override where() {
    expectType(this.cleanedData.year__gte).toBe<number | null | undefined>();
    expectType(this.cleanedData.artist__name).toBe<string | null | undefined>();
    return this.cleanedData.mine ? eq(albums.producerId, this.extras.labelId) : undefined;
  }
}

export const ByOffset = listForm(SongForm, { pagination: 'offset', mapping: { size: 'limit' } });
expectType<keyof f.Input<typeof ByOffset>>().toBe<'size' | 'offset'>();
expectType<keyof f.Serialized<typeof ByOffset.Page>>().toBe<'results' | 'count'>();
// @ts-expect-error: no such column
listForm(AlbumForm, { filters: { year: ['exact'], yaer: ['exact'] } });
// @ts-expect-error: no such lookup
listForm(AlbumForm, { filters: { year: ['like'] } });
// @ts-expect-error: no such column
listForm(AlbumForm, { ordering: ['yaer'] });

export const { apiForm, apiOperation } = defineApi({
  extras: (c: Context<Env>) => ({ db: c.env.DB, labelId: c.var.labelId }),
});
const one = apiOperation({ responses: { 200: AlbumForm, 404: null } });

export const app = new Hono<Env>()
  .get(
    '/albums',
    apiForm(AlbumList, { source: 'query' }),
    apiOperation({ responses: { 200: AlbumList.Page } }),
    async (c) => c.var.respond(await c.var.form.page(), 200),
  )
  .post('/albums', apiForm(AlbumForm), one, async (c) => {
    // @ts-expect-error: it has not been loaded
    c.var.respond(await c.var.form.save(), 200);
    return c.var.respond(await c.var.form.save({ load: true }), 200);
  })
  .get('/albums/:id', one, async (c) => {
    const found = await AlbumForm.find(c.req.param(), { extras: c.var.extras });
    return found ? c.var.respond(found, 200) : c.var.respond(null, 404);
  })
  .patch(
    '/albums/:id',
    apiForm(AlbumForm, {
      partial: true,
      extras: () => ({ role: 'admin' }),
      instance: (c, own) => {
        expectType(c.var.labelId).toBe<number>();
        expectType(own.role).toBe<string>();
        return AlbumForm.find(c.req.param(), { extras: own });
      },
    }),
    one,
    async (c) => {
      expectType(c.var.form.instance.id).toBe<number>();
      return c.var.respond(await c.var.form.save({ load: true }), 200);
    },
  );

// @ts-expect-error: the app lacks the scope's extras
defineApi({ extras: () => ({ db: {} }) }).apiForm(AlbumForm);
defineApi({ extras: () => ({ db: {} }) }).apiForm(AlbumForm, { extras: () => ({ labelId: 1 }) });
// @ts-expect-error: no such option
apiForm(AlbumForm, { parital: true });

const client = hc<typeof app>('/');
const listed = await client.albums.$get({
  query: { year__gte: '1970', kind__in: ['cd'], ordering: '-year,title', mine: '1' },
});
expectType(listed.status).toBe<200 | 400 | 413 | 415 | 422>();
if (listed.status === 200) {
  const page = await listed.json();
  expectType(page.next).toBe<string | null>();
  expectType(page.results[0].songs).toBe<{ id: number; title: string }[]>();
}
// @ts-expect-error: that lookup is not listed
client.albums.$get({ query: { year__lte: '1970' } });

const own = defineApi({ onError: (form, c) => c.json({ count: form.errors.length }, 409) });
const other = new Hono().post('/', own.apiForm(f.Form.define({})), (c) => c.json({}, 200));
expectType((await hc<typeof other>('/').index.$post({ json: {} })).status).toBe<200 | 409>();

export class Counted extends ModelForm.define(albums, {
  fields: [],
  overrides: { n: new f.IntegerField({ readOnly: true }), m: new f.IntegerField({ readOnly: true }) },
  annotations: { n: () => sql`1`, m: () => sql`1` },
}) {}
