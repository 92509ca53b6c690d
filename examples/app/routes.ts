import { and, desc, eq, inArray } from 'drizzle-orm';
import type { Output } from 'fetch-api-forms';
import { apiForm, apiOperation } from 'fetch-api-forms/hono';
import { type Context, Hono } from 'hono';
import { type Album, createAlbum, findAlbum, withCover, withSongs } from './albums.ts';
import {
  AlbumForm,
  AlbumKey,
  AlbumSummary,
  CacheHeaders,
  CoverForm,
  ImportForm,
  NewAlbumForm,
  Preferences,
  SearchForm,
} from './forms.ts';
import { notFound } from './not-found.ts';
import type { Database, Storage } from './storage.ts';
import { albums } from './tables.ts';

export type Env = { Bindings: Storage };

/** Hono tells only the handler what `albumKey` has validated, so a middleware's function has to name it. */
type WithAlbumKey = Context<Env, string, { out: { param: Output<typeof AlbumKey> } }>;

const ALBUM = '/albums/:id{[0-9]{1,15}}';
const albumKey = apiForm(AlbumKey, { source: 'param' });
const extras = (c: Context<Env>): { db: Database } => ({ db: c.env.db });
const instance = (c: WithAlbumKey): Promise<Album | undefined> => findAlbum(c.env.db, c.req.valid('param').id);
const noAlbum = { description: 'There is no such album.' };
const coverImage = {
  description: 'The cover.',
  content: { 'image/*': { schema: { type: 'string', format: 'binary' } } },
  headers: { ETag: { description: 'Send it back in If-None-Match.', schema: { type: 'string' } } },
};

export const api = new Hono<Env>()
  .post(
    '/albums',
    apiForm(NewAlbumForm, { extras }),
    apiOperation({ operationId: 'createAlbum', summary: 'Create an album', responses: { 201: AlbumForm } }),
    async (c) => c.var.respond(await createAlbum(c.env, c.var.form), 201),
  )
  .get(
    '/albums',
    apiForm(SearchForm, { source: 'query' }),
    apiForm(Preferences, { source: 'cookie' }),
    apiOperation({ operationId: 'listAlbums', summary: 'List the newest albums', responses: { 200: [AlbumSummary] } }),
    async (c) => {
      const { type, ids, limit } = c.req.valid('query');
      const found = await c.env.db
        .select()
        .from(albums)
        .where(and(type ? eq(albums.type, type) : undefined, ids?.length ? inArray(albums.id, ids) : undefined))
        .orderBy(desc(albums.id))
        .limit(limit ?? c.req.valid('cookie').pageSize);
      return c.var.respond(found, 200);
    },
  )
  .post(
    '/albums/import',
    apiForm(ImportForm, { extras }),
    apiOperation({
      operationId: 'importAlbums',
      summary: 'Create or change many albums',
      responses: { 201: [AlbumSummary] },
    }),
    async (c) => c.var.respond(await c.var.form.save(), 201),
  )
  .get(
    ALBUM,
    albumKey,
    apiOperation({ operationId: 'readAlbum', summary: 'Read an album', responses: { 200: AlbumForm, 404: noAlbum } }),
    async (c) => {
      const album = await findAlbum(c.env.db, c.req.valid('param').id);
      return album ? c.var.respond(await withSongs(c.env.db, album), 200) : notFound(c);
    },
  )
  .patch(
    ALBUM,
    albumKey,
    apiForm(AlbumForm, { extras, instance, partial: true }),
    apiOperation({
      operationId: 'changeAlbum',
      summary: 'Change an album and its songs',
      responses: { 200: AlbumForm, 404: noAlbum },
    }),
    async (c) => c.var.respond(await withSongs(c.env.db, await c.var.form.save()), 200),
  )
  .put(
    `${ALBUM}/cover`,
    albumKey,
    apiForm(CoverForm),
    apiOperation({
      operationId: 'uploadCover',
      summary: 'Upload a cover',
      responses: { 200: AlbumForm, 404: noAlbum },
    }),
    async (c) => {
      const album = await findAlbum(c.env.db, c.req.valid('param').id);
      if (!album) return notFound(c);
      const coverKey = await withCover(c.env, c.req.valid('json').cover, async (key) => {
        await c.env.db.update(albums).set({ coverKey: key }).where(eq(albums.id, album.id));
        return key;
      });
      if (album.coverKey) await c.env.covers.delete(album.coverKey);
      return c.var.respond(await withSongs(c.env.db, { ...album, coverKey }), 200);
    },
  )
  .get(
    `${ALBUM}/cover`,
    albumKey,
    apiForm(CacheHeaders, { source: 'header' }),
    apiOperation({
      operationId: 'downloadCover',
      summary: 'Download a cover',
      responses: { 200: coverImage, 304: null, 404: { description: 'There is no such cover.' } },
    }),
    async (c) => {
      const key = (await findAlbum(c.env.db, c.req.valid('param').id))?.coverKey;
      if (!key) return notFound(c);
      c.header('ETag', `"${key}"`);
      if (c.req.valid('header')['If-None-Match']?.includes(`"${key}"`)) return c.var.respond(null, 304);
      const file = await c.env.covers.get(key);
      const headers = { 'Content-Type': `image/${key.split('.')[1]}`, 'X-Content-Type-Options': 'nosniff' };
      return file ? c.newResponse(file.body, 200, headers) : notFound(c);
    },
  );
