// Clients that know the example only by its document, or by its type, against the running example.

import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { after, test } from 'node:test';
import { encode } from '@msgpack/msgpack';
import { Validator } from '@seriousme/openapi-schema-validator';
import Ajv2020 from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { toOpenApi } from 'fetch-api-forms/openapi';
import SwaggerClient from 'swagger-client';
import album from '../../examples/album.json' with { type: 'json' };
import { api } from '../../examples/app/routes.ts';
import { examples } from '../../scripts/examples.ts';
import { startServer } from '../../scripts/server.ts';
import { image } from '../image/make.ts';
import { toBase64 } from '../support/forms.ts';
import { run, TSC } from './commands.ts';
import * as honoClient from './example-hono-client.ts';
import { generateClient } from './generated-client.ts';

const server = await startServer(examples.bun);
after(() => server.stop());
const document = await (await fetch(`${server.url}/openapi.json`)).json();
const bytes = image('plain.jpeg');
const cover = new File([bytes], 'cover.jpg');

test('the example’s document is valid, and says that a cover is an image', async () => {
  assert.deepEqual(await new Validator().validate(structuredClone(document)), { valid: true });
  const { parameters, responses } = document.paths['/albums/{id}/cover'].get;
  assert.deepEqual(responses[200].content, { 'image/*': { schema: { type: 'string', format: 'binary' } } });
  assert.deepEqual(Object.keys(responses), ['200', '304', '404', '413', '422']);
  assert.deepEqual(
    parameters.map(({ name }) => name),
    ['id', 'If-None-Match'],
  );
});

test('the example’s document lists paths in the order of the routes', () => {
  assert.deepEqual(Object.keys(document.paths), [
    '/albums',
    '/albums/search',
    '/albums/import',
    '/albums/{id}',
    '/albums/{id}/cover',
    '/recordings',
    '/recordings/{id}',
    '/audio/{name}',
  ]);
});

/** Both typed programs take the same steps. */
async function assertUses({ use }) {
  const { id, ...seen } = await use(server.url, cover);
  assert.deepEqual(seen, {
    refused: ['#/year'],
    songs: [['EBB', 'PT4M48S']],
    path: `/albums/${id}/cover`,
    years: [1980],
    bytes: await cover.arrayBuffer(),
  });
}

const PROGRAM = `
import createClient from 'openapi-fetch';
import type { paths } from './api.ts';

export async function use(baseUrl: string, cover: File) {
  const client = createClient<paths>({ baseUrl });
  const body = {
    title: 'Low Tide',
    year: 1979,
    artist: { name: 'Cold Harbour', genres: ['rock'], members: 4 },
    songs: [{ title: 'Ebb', duration: '4:48' }],
    metadata: { pressed: '2020-01-02T03:04:05Z' },
  };
  const bodySerializer = (parts: object) => {
    const data = new FormData();
    for (const [key, value] of Object.entries(parts))
      data.append(key, value instanceof Blob || typeof value === 'string' ? value : JSON.stringify(value));
    return data;
  };
  const created = await client.POST('/albums', { body: { ...body, type: 'vinyl' }, bodySerializer });
  if (created.error) throw new Error(created.error.detail);
  const { id, songs = [] } = created.data;
  const params = { path: { id } };

  const refused = await client.POST('/albums', { body: { ...body, type: 'cd', year: 1879 } });
  const changed = await client.PATCH('/albums/{id}', {
    params,
    body: { year: 1980, songs: songs.map((song) => ({ id: song.id, title: song.title.toUpperCase() })) },
  });
  const uploaded = await client.PUT('/albums/{id}/cover', {
    params,
    body: { cover },
    bodySerializer,
  });
  const listed = await client.GET('/albums', { params: { query: { type: 'vinyl', ids: [id, 99999] } } });
  const downloaded = await client.GET('/albums/{id}/cover', { params, parseAs: 'arrayBuffer' });
  return {
    id,
    refused: refused.error?.errors.map((error) => error.pointer),
    songs: changed.data?.songs?.map((song) => [song.title, song.duration]),
    path: uploaded.data?.cover,
    years: listed.data?.map((album) => album.year),
    bytes: downloaded.data,
  };
}

export async function onlyChecked(client: ReturnType<typeof createClient<paths>>) {
  const params = { path: { id: 1 } };
  // @ts-expect-error
  await client.POST('/albums', { body: { title: 'Low Tide' } });
  // @ts-expect-error
  await client.PATCH('/albums/{id}', { params, body: { type: 'tape' } });
  // @ts-expect-error
  await client.PUT('/albums/{id}/cover', { params, body: {} });
  // @ts-expect-error
  (await client.GET('/albums/{id}', { params })).data?.coverKey;
}
`;

test('a generated client creates, lists, changes and uploads, with no cast', async () =>
  assertUses(await (await generateClient(document)).load(PROGRAM)));

test('Hono’s client creates, lists, changes and uploads, with no cast', async () => {
  mkdirSync('.cache', { recursive: true });
  const config = { extends: '../test/types/tsconfig.json', include: ['../test/system/example-hono-client.ts'] };
  writeFileSync('.cache/hono-client.json', JSON.stringify(config));
  for (const tsc of Object.values(TSC)) assert.equal(await run('node', [tsc, '-p', '.cache/hono-client.json']), '');
  await assertUses(honoClient);
});

test('the example’s document lists one media type for each body, under the names that clients know', () => {
  const bodies = Object.values(document.paths).flatMap((item) =>
    Object.values(item).flatMap((each) => each.requestBody ?? []),
  );
  assert.deepEqual(
    bodies.flatMap(({ content }) =>
      Object.entries(content).map(([type, { schema }]) => `${type} ${schema.$ref.split('/')[3]}`),
    ),
    [
      'multipart/form-data NewAlbumForm',
      'application/json ImportForm',
      'application/json PartialAlbumForm',
      'multipart/form-data CoverForm',
      'multipart/form-data RecordingForm',
      'multipart/form-data PartialRecordingForm',
    ],
  );
});

test('swagger-client creates the same album in each media type that the example takes', async () => {
  const { spec } = await SwaggerClient.resolve({
    spec: toOpenApi(api, { info: document.info, servers: [{ url: server.url }] }),
  });
  const { requestBody, responses } = spec.paths['/albums'].post;
  const isAlbum = addFormats(new Ajv2020({ strict: false })).compile(responses[201].content['application/json'].schema);
  const sent = { ...album, artist: { ...album.artist, genres: ['rock, punk', 'dub & ü'] }, cover: toBase64(bytes) };
  // The client has no encoder for MessagePack, and passes bytes on as they are.
  const packed = new Blob([encode(sent)]);
  const bodies = {
    'application/json': sent,
    'application/msgpack': packed,
    'application/x-msgpack': packed,
    'application/vnd.msgpack': packed,
    'application/x-www-form-urlencoded': sent,
    'multipart/form-data': { ...sent, cover },
  };
  assert.deepEqual(Object.keys(requestBody.content), Object.keys(bodies));

  for (const [type, body] of Object.entries(bodies)) {
    const request = { spec, pathName: '/albums', method: 'post', requestContentType: type, requestBody: body };
    const { body: created } = await SwaggerClient.execute(request).catch((error) =>
      assert.fail(`${type}: ${error.response?.text ?? error.stack}`),
    );
    assert.ok(isAlbum(created), JSON.stringify(isAlbum.errors));
    const [first, second] = created.songs;
    const expected = {
      ...sent,
      id: created.id,
      cover: `/albums/${created.id}/cover`,
      metadata: { created_at: '2019-10-21T17:57:03.000Z', updated_at: '2020-01-02T03:04:00.000Z' },
      songs: [
        { id: first.id, title: 'Slack Water', duration: 'PT3M29S', metadata: null },
        { id: second.id, title: 'Ebb', duration: 'PT4M48S', metadata: { bpm: 120, tags: [] } },
      ],
    };
    assert.deepEqual({ type, created }, { type, created: expected });
    assert.deepEqual(await (await fetch(server.url + created.cover)).arrayBuffer(), await cover.arrayBuffer(), type);
  }
});
