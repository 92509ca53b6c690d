// A whole route: its sources, its responses and its client.
import * as f from 'fetch-api-forms';
import { apiForm, apiOperation } from 'fetch-api-forms/hono';
import { type Context, Hono } from 'hono';
import { hc, type InferRequestType, type InferResponseType } from 'hono/client';
import { expectType } from './helpers.ts';

class Key extends f.Form.define({ id: new f.IntegerField() }) {}
class Version extends f.Form.define({ version: new f.IntegerField() }, { mapping: { 'x-version': 'version' } }) {}
class Session extends f.Form.define({ session: new f.CharField({ required: false }) }) {}
class Search extends f.Form.define({
  ids: new f.FieldList({ field: new f.IntegerField(), separator: ',' }),
  tags: new f.FieldList({ field: new f.CharField(), required: false }),
}) {}
class Song extends f.Form.define({ title: new f.CharField() }) {}
class Album extends f.Form.define(
  {
    id: new f.BigIntegerField({ readOnly: true }),
    releasedOn: new f.DateField(),
    coverFile: new f.FileField({ required: false }),
    scans: new f.FieldList({ field: new f.FileField(), required: false }),
    songs: new f.FormFieldList({ form: Song, required: false }),
    notes: new f.AnyField({ required: false }),
  },
  { keyCase: 'snake' },
) {}
class Wrapped extends Song.extend({}, { envelope: 'song' }) {}
const row = { id: 1n, releasedOn: new Date() };

const app = new Hono<{ Bindings: { USER: string } }>()
  .put(
    '/labels/:label/albums/:id',
    apiForm(Key, { source: 'param' }),
    apiForm(Version, { source: 'header' }),
    apiForm(Album),
    apiOperation({
      summary: 'Change',
      responses: { 200: Album, 404: null, 409: { description: 'Taken', form: Song } },
    }),
    async (c) => {
      expectType(c.req.valid('param')).toBe<{ id: number }>();
      expectType(c.req.valid('header')).toBe<{ version: number }>();
      expectType(c.var.form).toBe<Album>();
      expectType(c.env.USER).toBe<string>();
      // @ts-expect-error: no such status
      c.var.respond(row, 201);
      // @ts-expect-error: the value of another status
      c.var.respond(row, 409);
      // @ts-expect-error: no body
      c.var.respond(row, 404);
      // @ts-expect-error: a body
      c.var.respond(null, 200);
      if (c.req.param('label') === '') return c.var.respond(null, 404);
      if (c.env.USER === '') return c.var.respond({ title: 'a', more: 1 }, 409);
      return c.var.respond({ ...c.req.valid('json'), id: 1n }, 200);
    },
  )
  .get(
    '/albums',
    apiOperation({ responses: { 200: [Album], 204: { description: 'None' } } }),
    apiForm(Search, { source: 'query' }),
    apiForm(Session, { source: 'cookie' }),
    (c) => (c.req.valid('cookie').session ? c.var.respond([row], 200) : c.var.respond(null, 204)),
  )
  .post('/albums', apiForm(Album), (c) => c.body(null, 204))
  .patch('/song', apiForm(Wrapped, { partial: true }), (c) => c.body(null, 204));

const client = hc<typeof app>('/');
const { $put } = client.labels[':label'].albums[':id'];
const where = { param: { label: 'a', id: '1' }, header: { 'x-version': '1' } };
const response = await $put({ ...where, json: { released_on: '2020-01-01' } });
expectType(response.status).toBe<200 | 404 | 409 | 400 | 413 | 415 | 422>();
if (response.status === 200) expectType(await response.json()).toBe<f.Serialized<typeof Album>>();
if (response.status === 409) expectType(await response.json()).toBe<{ title: string }>();
if (response.status === 422) expectType((await response.json()).source).toBe<f.Problem['source']>();
expectType<InferRequestType<typeof $put>['json']>().toBe<f.Input<typeof Album>>();
// @ts-expect-error: a header is text
await $put({ ...where, header: { 'x-version': 1 }, json: { released_on: '' } });
// @ts-expect-error: the body is missing
await $put(where);

await client.albums.$get({ query: { ids: '1,2' }, cookie: {} });
await client.albums.$get({ query: { ids: ['1'], tags: ['a'] }, cookie: { session: 'a' } });
// @ts-expect-error: the tags have no separator
await client.albums.$get({ query: { ids: '1', tags: 'a,b' }, cookie: {} });
expectType<InferResponseType<typeof client.albums.$get, 200>>().toBe<f.Serialized<typeof Album>[]>();

const file = new File([], 'a.png');
await $put({ ...where, form: { released_on: '2020-01-01', cover_file: file } });
await client.albums.$post({ form: { released_on: '', scans: [file, new Blob()], 'songs[0][title]': 'a' } });
// @ts-expect-error: the date is missing
await client.albums.$post({ form: { cover_file: file } });
// @ts-expect-error: a date is no file
await client.albums.$post({ form: { released_on: file } });
// @ts-expect-error: JSON cannot hold a file
await client.albums.$post({ json: { released_on: '', cover_file: file } });
// @ts-expect-error: there is no such key
await client.albums.$post({ json: { released_on: '', year: 1 } });
// @ts-expect-error: the body is missing
await client.albums.$post({});
// @ts-expect-error: the body is missing
await client.albums.$post();

await client.song.$patch({ json: { song: {} } });
// @ts-expect-error: the envelope is needed even so
await client.song.$patch({ json: {} });

// A partial set, an envelope in a query, and a path that names its parameters in its own way
class Filter extends Search.extend(
  { pageSize: new f.IntegerField({ default: 10 }) },
  { envelope: 'filter', keyCase: 'snake' },
) {}
class PostKey extends f.Form.define(
  { postId: new f.IntegerField(), kind: new f.ChoiceField({ choices: ['a', 'b'], required: false }) },
  { keyCase: 'snake' },
) {}
const more = new Hono()
  .patch('/songs', apiForm(f.formSet(Song), { partial: true }), (c) => c.body(null, 204))
  .put('/songs', apiForm(f.formSet(Song)), (c) => c.body(null, 204))
  .patch('/wrapped', apiForm(f.formSet(Wrapped), { partial: true }), (c) => c.body(null, 204))
  .get('/whole', apiForm(Filter, { source: 'query' }), (c) => c.body(null, 204))
  .get('/part', apiForm(Filter, { source: 'query', partial: true }), (c) => c.body(null, 204))
  .get('/posts/:postId', apiForm(PostKey, { source: 'param' }), (c) => c.json(c.req.valid('param').postId))
  .get('/kinds/:kind/:post_id', apiForm(PostKey, { source: 'param' }), (c) => c.body(null, 204));
const { songs, wrapped, whole, part, posts, kinds } = hc<typeof more>('/');

expectType<InferRequestType<typeof songs.$patch>['json']>().toBe<{ title?: string }[]>();
await songs.$patch({ json: [{}, { title: 'a' }] });
// @ts-expect-error: this route is not partial
await songs.$put({ json: [{}] });
await wrapped.$patch({ json: [{ song: {} }] });
// @ts-expect-error: each item needs its envelope
await wrapped.$patch({ json: [{}] });

await whole.$get({ query: { 'filter[ids]': '1,2', 'filter[page_size]': '5', 'filter[tags]': ['a'] } });
await whole.$get({ query: { 'filter[ids]': ['1'] } });
await part.$get({ query: {} });
// @ts-expect-error: the ids are missing
await whole.$get({ query: { 'filter[page_size]': '5' } });
// @ts-expect-error: the key is outside the envelope
await part.$get({ query: { page_size: '5' } });

await posts[':postId'].$get({ param: { postId: '1' } });
// @ts-expect-error: the path has no such parameter
await posts[':postId'].$get({ param: { post_id: '1' } });
// @ts-expect-error: the parameter is missing
await posts[':postId'].$get();
await kinds[':kind'][':post_id'].$get({ param: { kind: 'a', post_id: '1' } });
// @ts-expect-error: there is no such choice
await kinds[':kind'][':post_id'].$get({ param: { kind: 'c', post_id: '1' } });
// @ts-expect-error: the path needs what the form does not
await kinds[':kind'][':post_id'].$get({ param: { post_id: '1' } });

// The same routes below a path with a parameter of its own
const outer = hc<ReturnType<typeof mount>>('/').shops[':shop'];
function mount() {
  return new Hono().route('/shops/:shop', app);
}
await outer.albums.$post({ param: { shop: 'a' }, form: { released_on: '' } });
await outer.labels[':label'].albums[':id'].$put({
  ...where,
  param: { ...where.param, shop: 'a' },
  json: { released_on: '' },
});

// @ts-expect-error: the shop is missing
await outer.labels[':label'].albums[':id'].$put({ ...where, json: { released_on: '' } });

// The Env that `extras` or `instance` names reaches the other functions
type Env = { Bindings: { USER: string }; Variables: { language: string } };
const extras = (c: Context<Env>) => ({ user: c.env.USER });
apiForm(Song, {
  // @ts-expect-error: a typo
  initial: (c) => ({ title: c.env.USR }),
  extras,
  // @ts-expect-error: a typo
  instance: (c) => ({ title: c.env.USR }),
  // @ts-expect-error: a typo
  locale: (c) => c.var.langage,
  // @ts-expect-error: a typo
  onError: (_form, c) => c.text(c.env.USR, 400),
});
apiForm(Song, {
  instance: (c: Context<Env>) => ({ title: c.env.USER }),
  locale: (c) => void expectType(c.var.language).toBe<string>(),
});
apiForm(Song, { extras, locale: (c: Context<{ Bindings: { LOCALE: string } }>) => c.env.LOCALE });
