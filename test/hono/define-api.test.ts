import { Hono } from 'hono';
import { defineApi } from '../../src/hono/index.ts';
import { CharField, Form, FormDefinitionError } from '../../src/index.ts';
import de from '../../src/locales/de.ts';
import { toOpenApi } from '../../src/openapi/index.ts';
import { json } from '../support/forms.ts';
import { assert, test } from '../support/harness.ts';

const Named = Form.define({ name: new CharField() });
const Shown = Form.define({
  seen: new CharField({ readOnly: true, from: (_, { extras }) => `${extras.user} ${extras.role}` }),
});

test('defineApi: extras run once a request, and reach instance, the form, the handler and respond', async () => {
  let runs = 0;
  const { apiForm, apiOperation } = defineApi({ extras: async () => ({ user: `u${++runs}`, role: 'guest' }) });
  const shown = apiOperation({ responses: { 200: Shown } });
  const own = apiForm(Named, { extras: () => ({ role: 'admin' }), instance: (_, extras) => ({ name: extras.role }) });
  const answer = (c) => {
    assert.deepEqual([c.var.form.extras.role, c.var.extras.role, c.var.form.changedData], ['admin', 'admin', []]);
    return c.var.respond({}, 200);
  };
  const header = apiForm(Form.define({}), { source: 'header' });
  const app = new Hono()
    .post('/a', header, own, shown, answer)
    .post('/b', shown, own, header, answer)
    .post('/c', shown, (c) => c.var.respond({}, 200));
  const answers = [];
  for (const path of ['/a', '/b', '/c'])
    answers.push((await (await app.request(path, json({ name: 'admin' }))).json()).seen);
  assert.deepEqual(answers, ['u1 admin', 'u2 admin', 'u3 guest']);
  assert.containsAllKeys(toOpenApi(app, { info: { title: 'a', version: '1' } }).paths['/a'].post.responses, [
    '200',
    '422',
  ]);
});

test('defineApi: a route’s own options win over the app’s', async () => {
  const { apiForm } = defineApi({
    locale: () => 'de',
    settings: { locales: { de }, invalidStatus: 400 },
    onError: (form, c) => c.text(form.errors[0].message, form.problem.status),
  });
  const app = new Hono()
    .post('/app', apiForm(Named))
    .post('/own', apiForm(Named, { locale: 'en' }))
    .post('/status', apiForm(Named, { settings: { invalidStatus: 409 } }))
    .post('/answer', apiForm(Named, { onError: (_, c) => c.text('mine', 418) }));
  const answers = [];
  for (const path of ['/app', '/own', '/status', '/answer']) {
    const response = await app.request(path, json({}));
    answers.push([response.status, await response.text()]);
  }
  assert.deepEqual(answers, [
    [400, de.required],
    [400, 'A value is required.'],
    [409, de.required],
    [418, 'mine'],
  ]);
  assert.throws(() => defineApi({ settings: { nope: 1 } }), FormDefinitionError);
});

test('defineApi: extras keep their class, and a later form has those that the route has added', async () => {
  class Extras {
    id = 7;
    get user() {
      return `u${this.id}`;
    }
  }
  const { apiForm, apiOperation } = defineApi({ extras: () => new Extras() });
  const first = apiForm(Form.define({}), { source: 'header', extras: { role: 'admin' } });
  const app = new Hono().post('/', first, apiForm(Named), apiOperation({ responses: { 200: Shown } }), (c) => {
    assert.deepEqual([c.var.form.extras.user, c.var.form.extras.role], ['u7', 'admin']);
    return c.var.respond({}, 200);
  });
  assert.deepEqual(await (await app.request('/', json({ name: 'a' }))).json(), { seen: 'u7 admin' });
});
