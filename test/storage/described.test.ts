import { Hono } from 'hono';
import { hc } from 'hono/client';
import { apiForm, apiOperation } from '../../src/hono/index.ts';
import { CharField, Form, fieldForm } from '../../src/index.ts';
import { toOpenApi } from '../../src/openapi/index.ts';
import { StoredFileField } from '../../src/storage/index.ts';
import { assert, test } from '../support/harness.ts';
import { LARGE } from './bodies.ts';
import { memoryBucket } from './buckets.ts';

const { store } = memoryBucket();
const audio = new StoredFileField({ store: () => store, maxLength: 1e6, mime: 'audio/*' });
const Take = Form.define({ title: new CharField(), audio });
const sizeOf = (c) => c.json(c.req.valid('json').audio?.size ?? c.req.valid('json').size);
const app = new Hono()
  .post('/parts', apiForm(Take), apiOperation({ responses: { 200: Take } }), sizeOf)
  .put('/raw', apiForm(fieldForm(audio)), sizeOf);

test('stored files: OpenAPI describes the multipart and the raw body, and the key in a response', () => {
  const binary = { format: 'binary', contentMediaType: 'application/octet-stream' };
  const info = { title: 'a', version: '1' };
  const { paths, components } = toOpenApi(app, { info });
  const contentAt = (path, method) => paths[path][method].requestBody.content;
  assert.deepEqual(contentAt('/parts', 'post')['multipart/form-data'].schema.properties.audio, binary);
  assert.deepEqual(contentAt('/raw', 'put')['audio/*'], { schema: binary });
  assert.containsAllKeys(contentAt('/raw', 'put'), ['application/json']);
  const { schema } = paths['/parts'].post.responses[200].content['application/json'];
  assert.deepEqual((components.schemas[schema.$ref?.split('/').at(-1)] ?? schema).properties.audio, { type: 'string' });
  assert.hasAllKeys(toOpenApi(app, { info, mediaTypes: 'preferred' }).paths['/raw'].put.requestBody.content, [
    'audio/*',
  ]);
});

test('stored files: hc sends both bodies, also after a middleware that has read them', async () => {
  const file = new File([LARGE], 'a.ogg', { type: 'audio/ogg' });
  const reading = new Hono().use(async (c, next) => (await c.req.arrayBuffer()) && next()).route('/', app);
  for (const each of [app, reading]) {
    const client = hc('http://localhost', { fetch: each.request });
    assert.equal(await (await client.parts.$post({ form: { title: 'a', audio: file } })).json(), LARGE.length);
    assert.equal(await (await client.raw.$put({}, { init: { body: file } })).json(), LARGE.length);
  }
});
