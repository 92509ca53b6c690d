import { desc, eq } from 'drizzle-orm';
import { apiForm } from 'fetch-api-forms/hono';
import { toOpenApi } from 'fetch-api-forms/openapi';
import { type Context, Hono } from 'hono';
import { type Album, createAlbum, findAlbum, present, summarize, withCover } from './albums.ts';
import { AlbumForm, CoverForm, ImportForm, NewAlbumForm, SearchForm } from './forms.ts';
import { page } from './page/routes.ts';
import type { Database, Storage } from './storage.ts';
import { albums } from './tables.ts';

type Env = { Bindings: Storage };

const ALBUM = '/albums/:id{[0-9]{1,15}}';
const extras = (c: Context<Env>): { db: Database } => ({ db: c.env.db });
const instance = (c: Context<Env>): Promise<Album | undefined> => findAlbum(c.env.db, c.req.param('id'));

export const app = new Hono<Env>();

app.post('/albums', apiForm(NewAlbumForm, { extras }), async (c) => c.json(await createAlbum(c.env, c.var.form), 201));

app.get('/albums', apiForm(SearchForm, { source: 'query' }), async (c) => {
  const { type, limit } = c.req.valid('query');
  const found = await c.env.db
    .select()
    .from(albums)
    .where(type ? eq(albums.type, type) : undefined)
    .orderBy(desc(albums.id))
    .limit(limit);
  return c.json(found.map(summarize));
});

app.post('/albums/import', apiForm(ImportForm, { extras }), async (c) =>
  c.json((await c.var.form.save()).map(summarize), 201),
);

app.get(ALBUM, async (c) => {
  const album = await instance(c);
  return album ? c.json(await present(c.env.db, album)) : c.notFound();
});

app.patch(ALBUM, apiForm(AlbumForm, { extras, instance, partial: true }), async (c) =>
  c.json(await present(c.env.db, await c.var.form.save())),
);

app.put(`${ALBUM}/cover`, apiForm(CoverForm), async (c) => {
  const album = await findAlbum(c.env.db, c.req.param('id'));
  if (!album) return c.notFound();
  const coverKey = await withCover(c.env, c.req.valid('json').cover, async (key) => {
    await c.env.db.update(albums).set({ coverKey: key }).where(eq(albums.id, album.id));
    return key;
  });
  if (album.coverKey) await c.env.covers.delete(album.coverKey);
  return c.json(await present(c.env.db, { ...album, coverKey }));
});

app.get(`${ALBUM}/cover`, async (c) => {
  const key = (await instance(c))?.coverKey;
  const file = key && (await c.env.covers.get(key));
  return file
    ? c.newResponse(file.body, 200, {
        'Content-Type': `image/${key.split('.')[1]}`,
        'X-Content-Type-Options': 'nosniff',
      })
    : c.notFound();
});

app.get('/openapi.json', (c) => c.json(toOpenApi(app, { info: { title: 'Albums', version: '1' } })));

app.route('/', page);

app.notFound((c) =>
  c.json({ type: 'about:blank', title: 'Not Found', status: 404 }, 404, { 'Content-Type': 'application/problem+json' }),
);
