import { Hono as Hono5 } from 'hono';
import { Hono as Hono4 } from 'hono4';
import { apiForm } from '../../src/hono/index.ts';
import { CharField, FieldList, FileField, Form, FormDefinitionError, IntegerField } from '../../src/index.ts';
import {
  bytes,
  compress,
  formData,
  inChunks,
  json,
  jsonText,
  msgpack,
  noise,
  post,
  sameBytes,
  toBase64,
  urlEncoded,
} from '../support/forms.ts';
import { assert, test } from '../support/harness.ts';

const Song = Form.define({ title: new CharField(), plays: new IntegerField({ default: 0 }) });
const echo = (c) => c.json(c.req.valid('json'), 201);
const answer = async (response) => [(await response).status, await (await response).json()];
const CREATED = [201, { title: 'ž', plays: 0 }];

for (const [version, Hono] of Object.entries({ 4: Hono4, 5: Hono5 })) {
  test(`hono ${version}: data for the handler, whatever the media type, or a problem`, async () => {
    const app = new Hono();
    app.use(async (c, next) => {
      c.header('X-Id', '7');
      c.header('Vary', 'Origin');
      await next();
    });
    app.post('/', apiForm(Song), echo);
    for (const request of [
      json({ title: 'ž' }),
      msgpack({ title: 'ž' }),
      urlEncoded('title=%C5%BE'),
      formData([['title', 'ž']]),
    ]) {
      assert.deepEqual(await answer(app.fetch(request)), CREATED);
    }
    const response = await app.fetch(json({}));
    assert.deepEqual(
      [response.status, ...['Content-Type', 'X-Id', 'Vary'].map((name) => response.headers.get(name))],
      [422, 'application/problem+json', '7', 'Origin, Accept-Language'],
    );
    assert.equal((await response.json()).errors[0].pointer, '#/title');
    assert.equal((await app.fetch(jsonText('{'))).status, 400);
    assert.equal((await app.fetch(post('x', 'text/xml'))).status, 415);
  });

  test(`hono ${version}: options`, async () => {
    const Search = Form.define({ tags: new FieldList({ field: new CharField() }) });
    const app = new Hono()
      .get('/', apiForm(Search, { source: 'query' }), (c) => c.json(c.req.valid('query')))
      .post(
        '/',
        apiForm(Song, {
          partial: true,
          extras: async (c) => ({ method: c.req.method }),
          initial: () => ({ plays: 1 }),
        }),
        (c) => c.json([c.var.form.extras, c.var.form.changedData]),
      );
    assert.deepEqual(await answer(app.request('/?tags=a')), [200, { tags: ['a'] }]);
    assert.deepEqual(await answer(app.fetch(json({ plays: 1 }))), [200, [{ method: 'POST' }, []]]);
    const send = (options, request = json({})) => new Hono().post('/', apiForm(Song, options), echo).fetch(request);
    assert.deepEqual(await answer(send({ onError: (form, c) => c.json(form.errors.length, 409) })), [409, 1]);
    assert.equal((await send({ onError: () => {} })).status, 422);
    assert.equal((await send({ settings: { maxBodyBytes: 1 } })).status, 413);
    assert.equal((await send({ instance: () => undefined })).status, 404);
    assert.throws(() => apiForm({}), FormDefinitionError);
  });

  test(`hono ${version}: middleware may read the body before`, async () => {
    const send = (method, request, options?) =>
      new Hono()
        .use(async (c, next) => {
          await c.req[method]();
          await next();
        })
        .post('/', apiForm(Song, options), echo)
        .fetch(request);
    for (const method of ['json', 'text', 'arrayBuffer', 'blob'])
      assert.deepEqual(await answer(send(method, json({ title: 'ž' }))), CREATED, method);
    for (const method of ['arrayBuffer', 'blob'])
      assert.deepEqual(await answer(send(method, msgpack({ title: 'ž' }))), CREATED, method);
    for (const method of ['formData', 'parseBody']) {
      for (const request of [formData([['title', 'ž']]), urlEncoded('title=%C5%BE')])
        assert.deepEqual(await answer(send(method, request)), CREATED, method);
    }
    assert.equal((await send('text', json({ title: 'ž' }), { settings: { maxBodyBytes: 5 } })).status, 413);
    assert.equal((await send('text', jsonText(bytes('{"title":"', [0xe9], '"}')))).status, 400);
    assert.equal((await send('text', msgpack({ title: 'ž' }))).status, version === '5' ? 201 : 400);
  });

  test(`hono ${version}: middleware may read the body after`, async () => {
    const send = async (request, read) =>
      (
        await new Hono().post('/', apiForm(Song), apiForm(Song), async (c) => c.json(await read(c.req))).fetch(request)
      ).json();
    assert.deepEqual(await send(json({ title: 'ž', x: 1 }), (req) => req.json()), { title: 'ž', x: 1 });
    assert.deepEqual(await send(formData([['title', 'ž']]), (req) => req.parseBody()), { title: 'ž' });
    assert.deepEqual(await send(msgpack({ title: 'a' }), async (req) => [...new Uint8Array(await req.arrayBuffer())]), [
      ...bytes([0x81, 0xa5], 'title', [0xa1], 'a'),
    ]);
  });

  test(`hono ${version}: a body with files is the same for whoever reads it after`, async () => {
    const Upload = Song.extend({ files: new FieldList({ field: new FileField() }) });
    const files = [noise(200_000), noise(98_304), noise(70_001)];
    const digits = files.map(toBase64);
    const text = JSON.stringify({ title: 'ž', files: [`data:a/b;base64,${digits[0]}`, digits[1], `${digits[2]}\n`] });
    const encoder = new TextEncoder();
    const packed = await compress(text, 'gzip');
    for (const [sent, headers] of [
      [encoder.encode(text), {}],
      [encoder.encode(`\ufeff${text}`), {}],
      [packed, { 'Content-Encoding': 'gzip' }],
    ]) {
      const handler = async (c) => {
        if (sent !== packed) assert.isTrue((await c.req.text()) === text);
        for (const [index, file] of c.req.valid('json').files.entries())
          assert.isTrue(sameBytes(await file.arrayBuffer(), files[index]));
        return c.body(await c.req.arrayBuffer());
      };
      for (const checks of [[apiForm(Upload)], [apiForm(Upload), apiForm(Upload)]]) {
        const response = await new Hono().post('/', ...checks, handler).fetch(jsonText(inChunks(sent), headers));
        assert.isTrue(sameBytes(await response.arrayBuffer(), sent));
      }
    }
  });
}

test('hono: the handler gets the data of each form that reads one part', async () => {
  const query = (name) => apiForm(Form.define({ [name]: new CharField() }), { source: 'query' });
  const app = new Hono5().get('/', query('a'), query('b'), (c) => c.json(c.req.valid('query')));
  assert.deepEqual(await (await app.request('/?a=1&b=2&c=3')).json(), { a: '1', b: '2' });
});
