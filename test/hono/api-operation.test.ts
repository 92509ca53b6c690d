import { Hono as Hono5 } from 'hono';
import { Hono as Hono4 } from 'hono4';
import { apiForm, apiOperation } from '../../src/hono/index.ts';
import { CharField, Form, FormDefinitionError, IntegerField } from '../../src/index.ts';
import { assert, test } from '../support/harness.ts';

const Key = Form.define({ id: new IntegerField() });
const Song = Form.define({ id: new IntegerField({ readOnly: true }), title: new CharField() });
const Reason = Form.define({ reason: new CharField() });

for (const [version, Hono] of Object.entries({ 4: Hono4, 5: Hono5 })) {
  const row = { id: 1, title: 'Ebb', secret: 'x' };
  const answers = { 200: row, 201: [row], 204: null, 403: { reason: 'No.', secret: 'x' }, 409: row };
  const app = new Hono()
    .onError((error, c) => c.text(error.message, 500))
    .use(apiOperation({ responses: { 403: { description: 'Not yours.', form: Reason } } }))
    .get(
      '/answers/:id',
      apiForm(Key, { source: 'param' }),
      apiOperation({ responses: { 200: Song, 201: [Song], 204: null } }),
      (c) => {
        const { id } = c.req.valid('param');
        return c.var.respond(answers[id], id);
      },
    )
    .put('/songs/:id', apiForm(Song), ...['param', 'header', 'cookie'].map((source) => apiForm(Key, { source })), (c) =>
      c.json([c.var.form.cleanedData, ...['param', 'header', 'cookie'].map((source) => c.req.valid(source).id)]),
    );

  test(`hono ${version}: respond writes what its status declares`, async () => {
    const textFor = async (status) => {
      const response = await app.request(`/answers/${status}`);
      return `${response.status} ${await response.text()}`;
    };
    assert.deepEqual(await Promise.all(Object.keys(answers).map(textFor)), [
      '200 {"id":1,"title":"Ebb"}',
      '201 [{"id":1,"title":"Ebb"}]',
      '204 ',
      '403 {"reason":"No."}',
      '500 apiOperation declares no response for the status 409.',
    ]);
  });

  test(`hono ${version}: other sources leave the body’s form alone`, async () => {
    const put = (id) =>
      app.request(`/songs/${id}`, {
        method: 'PUT',
        body: new URLSearchParams('title=Ebb'),
        headers: { ID: '2', Cookie: 'id=3' },
      });
    assert.deepEqual(await (await put(1)).json(), [{ title: 'Ebb' }, 1, 2, 3]);
    assert.include(await (await put('x')).json(), { status: 422, source: 'param' });
  });
}

test('hono: a wrong operation or source is refused where it is declared', () => {
  for (const responses of [
    { 200: {}, 204: Song },
    { 200: [] },
    { ok: Song },
    { 200: 'Song' },
    { 200: { forms: Song } },
  ]) {
    assert.throws(() => apiOperation({ responses }), FormDefinitionError);
  }
  assert.throws(() => apiForm(Key, { source: 'json' }), FormDefinitionError, 'source');
});
