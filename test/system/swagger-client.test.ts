// Swagger's client knows nothing but the document, so what it sends shows whether the document is true.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { after, test } from 'node:test';
import { Hono } from 'hono';
import SwaggerClient from 'swagger-client';
import { apiForm, apiOperation } from '../../src/hono/index.ts';
import * as f from '../../src/index.ts';
import { toOpenApi } from '../../src/openapi/index.ts';

const [JSON_TYPE, URL_ENCODED, MULTIPART] = [
  'application/json',
  'application/x-www-form-urlencoded',
  'multipart/form-data',
];
const optional = { required: false };
const texts = (options = {}) => new f.FieldList({ field: new f.CharField(), ...optional, ...options });
const Song = f.Form.define({ title: new f.CharField(), tags: texts() });
const Talk = f.Form.define({ minutes: new f.IntegerField() });
const fields = () => ({
  fullTitle: new f.CharField(optional),
  live: new f.BooleanField(optional),
  tags: texts({ nullable: true }),
  commas: texts({ separator: ',' }),
  pipes: texts({ separator: '|' }),
  spaces: texts({ separator: ' ' }),
  semicolons: texts({ separator: ';' }),
  numbers: new f.FieldList({ field: new f.IntegerField(), ...optional }),
  grid: new f.FieldList({ field: new f.FieldList({ field: new f.IntegerField() }), ...optional }),
  moods: new f.MultipleChoiceField({ choices: ['calm', 'a,b'], ...optional }),
  song: new f.FormField({ form: Song, ...optional }),
  songs: new f.FormFieldList({ form: Song, ...optional }),
  counts: new f.DictionaryField({ valueField: new f.IntegerField(), ...optional }),
  track: new f.UnionField({ discriminator: 'kind', forms: { song: Song, talk: Talk }, ...optional }),
  extra: new f.JSONField(optional),
  starts: new f.SplitDateTimeField(optional),
});
const files = () => ({
  cover: new f.FileField(optional),
  scans: new f.FieldList({ field: new f.FileField(), ...optional }),
});

const VALUES = [
  { fullTitle: 'Ebb & flow, 100% ü', live: false },
  { tags: ['p'], numbers: [1], moods: ['a,b'] },
  { tags: ['p,q', 'r s'], numbers: [1, 2], moods: ['calm', 'a,b'] },
  { commas: ['a', 'b'], pipes: ['a,b', 'c'], spaces: ['a', 'b'], semicolons: ['a', 'b'] },
  {
    grid: [
      [1, 2],
      [3, 4],
    ],
  },
  { song: { title: 'a,b', tags: ['c', 'd'] }, songs: [{ title: 'e' }] },
  { songs: [{ title: 'a', tags: [] }, { title: 'b' }] },
  { counts: { 'a.b': 1, c: 2 }, track: { kind: 'talk', minutes: 3 } },
  { extra: { a: [1, null], b: 'c' } },
  { extra: ['a', 'b'] },
  { starts: ['2020-01-02', '03:04:05'] },
];
const EMPTY = { tags: [], commas: [], moods: [], songs: [], counts: {} };

let received = {};
const app = new Hono();
const forms = {};
function route(id, path, form, source = 'body') {
  forms[id] = form;
  app.post(path, apiForm(form, { source }), apiOperation({ operationId: id, responses: { 204: null } }), (c) => {
    received = c.req.valid(source === 'body' ? 'json' : source);
    return c.var.respond(null, 204);
  });
}
const envelope = { envelope: 'album' };
route('plain', '/plain', f.Form.define({ ...fields(), ...files() }));
route('wrapped', '/wrapped', f.Form.define(fields(), envelope));
route('wrappedFiles', '/wrapped-files', f.Form.define({ ...fields(), ...files() }, envelope));
for (const source of ['query', 'header', 'cookie']) {
  route(source, `/${source}`, f.Form.define(fields()), source);
  route(`${source}Wrapped`, `/${source}/wrapped`, f.Form.define(fields(), envelope), source);
}
for (const key of Object.keys(fields())) route(`path${key}`, `/path/${key}/:${key}`, f.Form.define(fields()), 'param');

const server = createServer(async (request, response) => {
  const { url, method, headers } = request;
  const answer = await app.request(url, { method, headers, body: await buffer(request) });
  response.writeHead(answer.status, Object.fromEntries(answer.headers)).end(await answer.text());
}).listen(0, '127.0.0.1');
await once(server, 'listening');
after(() => server.close());

const { spec } = await SwaggerClient.resolve({
  spec: toOpenApi(app, {
    info: { title: 'Test', version: '1' },
    servers: [{ url: `http://127.0.0.1:${server.address().port}` }],
  }),
});

async function send(operationId, request) {
  try {
    await SwaggerClient.execute({ spec, operationId, ...request });
  } catch (error) {
    assert.fail(`${operationId} ${JSON.stringify(request)}: ${error.response?.text ?? error.stack}`);
  }
  return received;
}

function cleaned(id, data) {
  const form = new forms[id](data);
  assert.deepEqual(form.errors, []);
  return form.cleanedData;
}

const inBrackets = (value) => Object.fromEntries(Object.entries(value).map(([key, each]) => [`album[${key}]`, each]));

for (const type of [JSON_TYPE, URL_ENCODED, MULTIPART]) {
  const post = (id, requestBody) => send(id, { requestContentType: type, requestBody });
  const wrap = (value) => (type === MULTIPART ? inBrackets(value) : { album: value });

  test(`swagger-client: lists and nested values in ${type}`, async () => {
    // URL-encoded text has no way to say null.
    for (const value of [...VALUES, EMPTY, ...(type === URL_ENCODED ? [] : [{ tags: null }])]) {
      const expected = cleaned('plain', value);
      assert.deepEqual(await post('plain', value), expected);
      assert.deepEqual(await post('wrapped', { album: value }), expected);
      assert.deepEqual(await post('wrappedFiles', wrap(value)), expected);
    }
  });

  test(`swagger-client: files in ${type}`, async () => {
    const file = (text) => (type === MULTIPART ? new File([text], 'a.txt') : btoa(text));
    for (const scans of [[], ['one'], ['one', '["two"]']]) {
      const value = { cover: file('front'), scans: scans.map(file), tags: ['p,q'] };
      for (const data of [await post('plain', value), await post('wrappedFiles', wrap(value))]) {
        const contents = await Promise.all([data.cover, ...data.scans].map((each) => each.text()));
        assert.deepEqual([contents, data.tags], [['front', ...scans], ['p,q']]);
      }
    }
  });
}

test('swagger-client: query, header, cookie and path parameters', async () => {
  // One at a time, as the client sends only the last of several cookies.
  for (const [key, value] of VALUES.flatMap(Object.entries)) {
    const parameters = { [key]: value };
    const expected = cleaned('plain', parameters);
    for (const id of ['query', 'header', 'cookie', `path${key}`])
      assert.deepEqual(await send(id, { parameters }), expected, `${id} ${key}`);
    assert.deepEqual(await send('queryWrapped', { parameters: inBrackets(parameters) }), expected, key);
    for (const id of ['headerWrapped', 'cookieWrapped'])
      assert.deepEqual(await send(id, { parameters: { album: parameters } }), expected, `${id} ${key}`);
  }
});
