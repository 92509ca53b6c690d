import { test } from 'node:test';
import { Validator } from '@seriousme/openapi-schema-validator';
import Ajv2020 from 'ajv/dist/2020.js';
import { Hono } from 'hono';
import { Hono as Hono4 } from 'hono4';
import { InlineFormSet, ModelForm, modelFormSet } from '../../src/drizzle/index.ts';
import { apiForm, apiOperation } from '../../src/hono/index.ts';
import * as f from '../../src/index.ts';
import { toOpenApi } from '../../src/openapi/index.ts';
import { schemaFor } from '../drizzle/schema.ts';
import { assert } from '../support/harness.ts';
import { Everything, info, Song, Tree } from './described-forms.ts';
import { generateClient } from './generated-client.ts';

const ok = (c) => c.text('ok');
const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const integer = { type: 'integer' };
class Key extends f.Form.define({ id: new f.IntegerField(), other: new f.CharField({ required: false }) }) {}

const assertOpenApi = async (document) =>
  assert.deepEqual(await new Validator().validate(structuredClone(document)), { valid: true });

async function documentOf(app, options = {}) {
  const document = toOpenApi(app, { info, ...options });
  await assertOpenApi(document);
  return document;
}

const mediaTypes = ({ responses }) =>
  Object.fromEntries(Object.entries(responses).map(([status, { content = {} }]) => [status, Object.keys(content)]));
const PROBLEM = 'application/problem+json';

for (const App of [Hono, Hono4]) {
  test('OpenAPI: a valid document from the routes alone', async () => {
    const { albums, songs } = schemaFor('sqlite');
    const Albums = modelFormSet(
      ModelForm.define(albums, {
        exclude: [],
        overrides: { songs: new InlineFormSet({ form: ModelForm.define(songs, { exclude: [] }) }) },
      }),
    );
    const Search = f.Form.define({
      page: new f.IntegerField({ default: 1 }),
      tags: new f.FieldList({ field: new f.CharField() }),
      song: new f.FormField({ form: Song }),
    });
    const inner = new App()
      .onError(ok)
      .patch(
        '/:id{[0-9]{1,3}}/:part?',
        apiForm(Song, { partial: true, settings: { invalidStatus: 409, parsers: { 'multipart/form-data': null } } }),
        ok,
      );
    const app = new App()
      .get('/plain', ok)
      .post('/all', apiForm(Everything), ok)
      .put('/bulk', apiForm(Albums), ok)
      .route('/songs', inner);
    app.use('/trees/*', apiForm(Search, { source: 'query' })).post('/trees/new', apiForm(Tree), ok);
    const document = toOpenApi(app, { info, servers: [{ url: '/' }] });
    await assertOpenApi(document);
    const { paths } = document;
    assert.sameMembers(Object.keys(paths), ['/all', '/bulk', '/songs/{id}', '/songs/{id}/{part}', '/trees/new']);
    const { parameters, requestBody, responses } = paths['/songs/{id}'].patch;
    assert.deepEqual(parameters, [
      { name: 'id', in: 'path', required: true, schema: { type: 'string', pattern: '^(?:[0-9]{1,3})$' } },
    ]);
    assert.deepEqual(Object.keys(responses), ['400', '409', '413', '415', '2XX']);
    assert.containsAllKeys(requestBody.content, [
      'application/json',
      'application/msgpack',
      'application/x-www-form-urlencoded',
    ]);
    assert.deepEqual([requestBody.required, requestBody.content['multipart/form-data']], [false, undefined]);
    assert.deepEqual(
      paths['/trees/new'].post.parameters.map(({ name, required }) => [name, required]),
      [
        ['page', false],
        ['tags', true],
        ['song', true],
      ],
    );
    assert.equal(
      paths['/all'].post.requestBody.content['multipart/form-data'].schema.properties.FileField.format,
      'binary',
    );
    assert.isTrue(
      new Ajv2020({ strictTypes: false }).validate(
        document.components.schemas['Problem.Details'],
        new Song({ name: 'too long' }).problem,
      ),
    );
  });
}

test('OpenAPI: typed parameters of every source, from several forms', async () => {
  const list = (separator) => new f.FieldList({ field: new f.IntegerField(), separator });
  const Filter = f.Form.define(
    { pageSize: new f.IntegerField({ default: 5 }), ids: list('|'), total: new f.IntegerField({ readOnly: true }) },
    { keyCase: 'snake', envelope: 'filter' },
  );
  const app = new Hono()
    .use('/labels/:id/*', apiForm(Key, { source: 'param' }))
    .get(
      '/labels/:label/songs/:slug',
      apiForm(Filter, { source: 'query' }),
      apiForm(f.Form.define({ 'X-Ids': list(','), 'X-Max': new f.IntegerField() }), { source: 'header' }),
      apiForm(f.Form.define({ 'x-max': new f.IntegerField({ maxValue: 9, required: false }) }), { source: 'header' }),
      apiForm(f.Form.define({ seen: list() }), { source: 'cookie' }),
      ok,
    );
  const schema = { type: 'array', items: integer, minItems: 1 };
  assert.deepEqual((await documentOf(app)).paths['/labels/{label}/songs/{slug}'].get.parameters, [
    { name: 'label', in: 'path', required: true, schema: integer },
    { name: 'slug', in: 'path', required: true, schema: { type: 'string' } },
    { name: 'filter[page_size]', in: 'query', required: false, schema: { ...integer, default: 5 } },
    { name: 'filter[ids]', in: 'query', required: true, style: 'pipeDelimited', explode: false, schema },
    { name: 'X-Ids', in: 'header', required: true, style: 'simple', explode: false, schema },
    { name: 'x-max', in: 'header', required: true, schema: { allOf: [integer, { ...integer, maximum: 9 }] } },
    { name: 'seen', in: 'cookie', required: true, content: { 'application/json': { schema } } },
  ]);
});

test('OpenAPI: a body suits each of its forms, and a partial one has no defaults', async () => {
  const app = new Hono()
    .post('/', apiForm(Song), apiForm(Key, { settings: { parsers: { 'multipart/form-data': null } } }), ok)
    .patch('/', apiForm(Song, { partial: true }), ok);
  const { paths, components } = await documentOf(app);
  const { content } = paths['/'].post.requestBody;
  assert.deepEqual(content['application/json'].schema, { allOf: [ref('Song'), ref('Key')] });
  assert.notProperty(content, 'multipart/form-data');
  assert.deepEqual(components.schemas.Song.properties.plays, { allOf: [{ ...integer, default: 0 }] });
  assert.deepEqual(components.schemas.PartialSong.properties.plays, integer);
});

for (const App of [Hono, Hono4]) {
  test('OpenAPI: the operations that a request passes are merged, the later winning', async () => {
    const own = { summary: 'List', operationId: 'list', responses: { 200: [Song], 403: { description: 'No.' } } };
    const app = new App()
      .use(apiOperation({ summary: 'Any', tags: ['all'], responses: { 401: null, 403: Key } }))
      .route('/songs', new App().onError(ok).get('/:page?', apiOperation(own), ok))
      .get('/plain', ok)
      .use(apiOperation({ summary: 'Never reached', responses: { 500: null } }));
    const { paths } = await documentOf(app);
    const { responses, ...members } = paths['/songs'].get;
    assert.deepEqual(members, { summary: 'List', tags: ['all'], operationId: 'list' });
    assert.deepEqual(responses[200].content['application/json'].schema, { type: 'array', items: ref('SongResponse') });
    assert.deepEqual([Object.keys(responses), responses[403]], [['200', '401', '403'], { description: 'No.' }]);
    assert.equal(paths['/songs/{page}'].get.operationId, 'list2');
    assert.deepEqual(mediaTypes(paths['/plain'].get), { 401: [], 403: ['application/json'], '2XX': ['*/*'] });
  });
}

test('OpenAPI: problems are listed where they can happen', async () => {
  const declared = apiOperation({ responses: { 204: null, 422: Key } });
  const app = new Hono()
    .get('/:id', apiForm(Key, { source: 'param' }), ok)
    .put('/', apiForm(Song, { onError: () => new Response() }), declared, ok)
    .post('/', apiForm(Key, { source: 'cookie' }), declared, ok);
  const { paths, components } = await documentOf(app);
  assert.deepEqual(mediaTypes(paths['/{id}'].get), { 422: [PROBLEM], '2XX': ['*/*'] });
  assert.deepEqual(mediaTypes(paths['/'].put), { 204: [], 400: [], 413: [], 415: [], 422: ['application/json'] });
  assert.deepEqual(mediaTypes(paths['/'].post), { 204: [], 400: [PROBLEM], 422: [PROBLEM, 'application/json'] });
  const problem = await (await app.request('/x')).json();
  assert.include(components.schemas['Problem.Details'].properties.source.enum, problem.source);
});

test('OpenAPI: an instance that is looked up can give a 404', async () => {
  const app = new Hono().put('/', apiForm(Song, { instance: () => undefined }), ok).post('/', apiForm(Song), ok);
  const { put, post } = (await documentOf(app)).paths['/'];
  assert.deepEqual([mediaTypes(put)[404], mediaTypes(post)[404]], [[], undefined]);
});

test('OpenAPI: the paths and schemas that are passed are kept', async () => {
  const other = { name: 'other', in: 'query', schema: { const: 'x' } };
  const header = { name: 'id', in: 'header', schema: integer };
  const responses = { 200: { description: 'Done.' }, 413: { description: 'Too much.' } };
  const given = {
    paths: {
      '/': { summary: 'Root', post: { summary: 'Add', parameters: [other, header], responses } },
      '/up': { get: { responses } },
    },
    components: { schemas: { Song: integer, 'Problem.Details': integer } },
  };
  const before = structuredClone(given);
  const app = new Hono().post('/', apiForm(Key, { source: 'query' }), apiForm(Song), ok);
  const { paths, components } = await documentOf(app, given);
  const { post } = paths['/'];
  assert.deepEqual(given, before);
  assert.deepEqual([paths['/up'], paths['/'].summary, post.summary], [given.paths['/up'], 'Root', 'Add']);
  assert.deepEqual(post.parameters, [{ name: 'id', in: 'query', required: true, schema: integer }, other, header]);
  assert.deepEqual(mediaTypes(post), { 200: [], 400: [PROBLEM], 413: [], 415: [PROBLEM], 422: [PROBLEM] });
  assert.deepInclude(components.schemas, given.components.schemas);
  assert.deepEqual(post.requestBody.content['application/json'].schema, ref('Song2'));
  assert.deepEqual(post.responses[422].content[PROBLEM].schema, ref('Problem.Details2'));
});

test('OpenAPI: a passed parameter wins from the level of the path, and as a reference', async () => {
  const id = { name: 'id', in: 'path', required: true, description: 'Mine', schema: integer };
  const other = { name: 'other', in: 'query', description: 'Mine', schema: integer };
  const toOther = { $ref: '#/components/parameters/Other' };
  const app = new Hono()
    .use(apiForm(Key, { source: 'query' }))
    .on(['GET', 'PUT'], ['/a/:id', '/b/:id'], apiForm(Key, { source: 'param' }), ok);
  const { paths } = await documentOf(app, {
    paths: {
      '/a/{id}': { parameters: [id, toOther], put: { parameters: [other] } },
      '/b/{id}': { get: { parameters: [id, toOther] } },
    },
    components: { parameters: { Other: other } },
  });
  const generated = { name: 'id', in: 'query', required: true, schema: integer };
  const { parameters, get, put } = paths['/a/{id}'];
  assert.deepEqual([parameters, get.parameters, put.parameters], [[id, toOther], [generated], [generated, other]]);
  assert.deepEqual(paths['/b/{id}'].get.parameters, [id, generated, toOther]);
});

const PROGRAM = `
import createClient from 'openapi-fetch';
import type { components, paths } from './api.ts';

export async function use(fetch: (request: Request) => Promise<Response>) {
  const client = createClient<paths>({ baseUrl: 'http://localhost', fetch });
  const created = await client.POST('/songs', { body: { name: 'Ebb' } });
  const plays: number | undefined = created.data?.plays;
  const refused = await client.POST('/songs', { body: { name: 'Too long', plays: 1 } });
  const listed = await client.GET('/songs', { params: { query: { id: 2 } } });
  const uploaded = await client.PUT('/cover', {
    body: { cover: new File(['abc'], 'a.txt'), scans: [new Blob(['d'])] },
    bodySerializer(body) {
      const data = new FormData();
      for (const [key, value] of Object.entries(body))
        for (const item of [value].flat()) data.append(key, item instanceof Blob ? item : String(item));
      return data;
    },
  });
  const size: number | undefined = uploaded.data?.cover.size;
  return [plays, refused.error?.errors[0]?.params?.max, listed.data?.map((song) => song.name.toUpperCase()), size];
}

export async function onlyChecked(client: ReturnType<typeof createClient<paths>>) {
  const params = { path: { id: 1 } };
  const songs = [{ track: 3 }, { id: 1, track: 2 }, { id: 2, DELETE: true }];
  const changed = await client.PATCH('/albums/{id}', { params, body: { songs } });
  await client.PATCH('/albums', { body: [{ id: 1, songs: [{ id: 2, DELETE: true }] }] });
  // An answer that is not declared is unknown, and not never.
  const anything: typeof changed.data = 'text';
  // @ts-expect-error
  await client.PATCH('/albums/{id}', { params, body: { songs: [{ id: 1, track: 'two' }] } });
  // @ts-expect-error
  await client.PATCH('/albums/{id}', { params: { path: { id: 'one' } } });
  // @ts-expect-error
  await client.POST('/songs', { body: { name: 'Ebb', plays: 'many' } });
  // @ts-expect-error
  await client.PUT('/cover', { body: { scans: [] } });
  type Changes = components['schemas']['PartialWrapped'];
  await client.PATCH('/cover', { body: { art: { note: 'a' } } satisfies Changes });
  // @ts-expect-error
  await client.PATCH('/cover', { body: { art: { note: 1 } } satisfies Changes });
  // @ts-expect-error
  await client.PATCH('/cover', { body: { art: { typo: 'a' } } satisfies Changes });
  return anything;
}
`;

test('OpenAPI: a generated client needs no cast', async () => {
  const { albums, songs } = schemaFor('sqlite');
  const set = new InlineFormSet({ form: ModelForm.define(songs, { fields: ['track'] }), canDelete: true });
  class Album extends ModelForm.define(albums, { fields: ['title'], overrides: { songs: set } }) {}
  class Cover extends f.Form.define({
    cover: new f.FileField(),
    scans: new f.FieldList({ field: new f.FileField() }),
  }) {}
  class Wrapped extends Cover.extend({ note: new f.CharField() }, { envelope: 'art' }) {}
  const echo = (status) => (c) => c.var.respond(c.req.valid('json'), status);
  const app = new Hono()
    .post('/songs', apiForm(Song), apiOperation({ responses: { 201: Song } }), echo(201))
    .get('/songs', apiForm(Key, { source: 'query' }), apiOperation({ responses: { 200: [Song] } }), (c) =>
      c.var.respond([{ title: 'Ebb', plays: c.req.valid('query').id }], 200),
    )
    .put('/cover', apiForm(Cover), apiOperation({ responses: { 200: Cover } }), echo(200))
    .patch('/cover', apiForm(Wrapped, { partial: true }), ok)
    .patch('/albums/:id', apiForm(Key, { source: 'param' }), apiForm(Album, { partial: true }), ok)
    .patch('/albums', apiForm(modelFormSet(Album), { partial: true }), ok)
    .post('/all', apiForm(Everything), apiOperation({ responses: { 200: Everything } }), ok);
  const { use } = await (await generateClient(await documentOf(app))).load(PROGRAM);
  assert.deepEqual(await use(async (request) => app.fetch(request)), [0, 5, ['EBB'], 3]);
});
