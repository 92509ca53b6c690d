import { Hono } from 'hono';
import { apiForm, apiOperation, type Env } from './api.ts';
import {
  AlbumForm,
  AlbumKey,
  AlbumList,
  AlbumSummary,
  CacheHeaders,
  CoverForm,
  ImportForm,
  NewAlbumForm,
  Preferences,
  SearchForm,
} from './forms.ts';
import { notFound } from './not-found.ts';
import { recordings } from './recordings.ts';

const ALBUM = '/albums/:id{[0-9]{1,15}}';
const albumKey = apiForm(AlbumKey, { source: 'param' });
const noAlbum = { description: 'There is no such album.' };
const coverImage = {
  description: 'The cover.',
  content: { 'image/*': { schema: { type: 'string', format: 'binary' } } },
  headers: { ETag: { description: 'Send it back in If-None-Match.', schema: { type: 'string' } } },
};

export const api = new Hono<Env>()
  .post(
    '/albums',
    apiForm(NewAlbumForm),
    apiOperation({ operationId: 'createAlbum', summary: 'Create an album', responses: { 201: AlbumForm } }),
    async (c) => c.var.respond(await c.var.form.save({ load: true }), 201),
  )
  .get(
    '/albums',
    apiForm(SearchForm, { source: 'query' }),
    apiForm(Preferences, { source: 'cookie' }),
    apiOperation({ operationId: 'listAlbums', summary: 'List the newest albums', responses: { 200: [AlbumSummary] } }),
    async (c) => {
      const { type, ids, limit } = c.req.valid('query');
      const query = { type, id__in: ids, limit: limit ?? c.req.valid('cookie').pageSize };
      return c.var.respond((await new AlbumList(query, { extras: c.var.extras }).page()).results, 200);
    },
  )
  .get(
    '/albums/search',
    apiForm(AlbumList, { source: 'query' }),
    apiOperation({
      operationId: 'searchAlbums',
      summary: 'Search albums, by pages',
      responses: { 200: AlbumList.Page },
    }),
    async (c) => c.var.respond(await c.var.form.page(), 200),
  )
  .post(
    '/albums/import',
    apiForm(ImportForm),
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
      const album = await AlbumForm.find(c.req.param(), { extras: c.var.extras });
      return album ? c.var.respond(album, 200) : notFound(c);
    },
  )
  .patch(
    ALBUM,
    albumKey,
    apiForm(AlbumForm, { partial: true, instance: (c, extras) => AlbumForm.find(c.req.param(), { extras }) }),
    apiOperation({
      operationId: 'changeAlbum',
      summary: 'Change an album and its songs',
      responses: { 200: AlbumForm, 404: noAlbum },
    }),
    async (c) => c.var.respond(await c.var.form.save({ load: true }), 200),
  )
  .put(
    `${ALBUM}/cover`,
    albumKey,
    apiForm(CoverForm, { instance: (c, extras) => CoverForm.find(c.req.param(), { extras }) }),
    apiOperation({
      operationId: 'uploadCover',
      summary: 'Upload a cover',
      responses: { 200: AlbumForm, 404: noAlbum },
    }),
    async (c) => c.var.respond(await AlbumForm.load(await c.var.form.save(), { extras: c.var.extras }), 200),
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
      const key = (await AlbumSummary.find(c.req.param(), { extras: c.var.extras }))?.cover;
      if (!key) return notFound(c);
      c.header('ETag', `"${key}"`);
      if (c.req.valid('header')['If-None-Match']?.includes(`"${key}"`)) return c.var.respond(null, 304);
      const file = await c.env.files.get(key);
      // A cover that was stored without its type has the format at the end of its key.
      const type = key.includes('.') ? `image/${key.split('.')[1]}` : (file?.type ?? 'application/octet-stream');
      const headers = { 'Content-Type': type, 'X-Content-Type-Options': 'nosniff' };
      return file ? c.newResponse(file.body, 200, headers) : notFound(c);
    },
  )
  .route('/', recordings);
