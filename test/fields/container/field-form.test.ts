import { Hono } from 'hono';
import { apiForm, apiOperation } from '../../../src/hono/index.ts';
import * as f from '../../../src/index.ts';
import { toJsonSchema, toOpenApi } from '../../../src/openapi/index.ts';
import { codes, json, post } from '../../support/forms.ts';
import { assert, test } from '../../support/harness.ts';
import { info, ref } from '../../support/responses.ts';

class Push extends f.Form.define({
  ref: new f.CharField(),
  token: new f.CharField({ writeOnly: true, required: false }),
}) {}
const event = () => new f.UnionField({ discriminator: 'type', forms: { push: Push, ping: f.Form.define({}) } });
class Event extends f.fieldForm(event()) {}
const push = { type: 'push', ref: 'main' };

test('fieldForm: the data is one field’s value, in a request and in a response', async () => {
  assert.deepEqual((await Event.createFromRequest(json(push))).cleanedData, push);
  assert.deepEqual(new Event(new URLSearchParams(push)).cleanedData, push);
  assert.deepEqual(Event.serialize({ ...push, token: 'x', other: 1 }), push);
  const Events = f.fieldForm(new f.FieldList({ field: event() }));
  assert.deepEqual(new Events([push, { type: 'push' }]).problem.errors[0].pointer, '#/1/ref');
  assert.deepEqual([codes(new Event(5)), codes(new Event())], [['not_dict@$body'], ['required@$body']]);
  class Count extends f.fieldForm(new f.IntegerField({ nullable: true })) {
    clean() {
      return this.cleanedData && this.cleanedData * 2;
    }
  }
  assert.deepEqual([new Count(2).cleanedData, new Count(0).cleanedData, new Count(null).cleanedData], [4, 0, null]);
  assert.deepEqual([Count.serialize(null), toJsonSchema(Count).type], [null, ['integer', 'null']]);
  assert.throws(() => f.fieldForm(Push), f.FormDefinitionError, 'must be a field');
});

test('fieldForm: an absent body is no empty object', async () => {
  const counts = (options, meta) =>
    f.fieldForm(new f.DictionaryField({ valueField: new f.IntegerField(), ...options }), meta);
  const Exact = counts({}, { verbatim: true });
  assert.deepEqual((await Exact.createFromRequest(json({}))).cleanedData, {});
  assert.deepEqual(codes(await Exact.createFromRequest(post(''))), ['required@$body']);
  assert.isUndefined((await counts({ required: false }).createFromRequest(post(''))).cleanedData);
  assert.deepEqual((await counts({ default: { a: 1 } }).createFromRequest(post(''))).cleanedData, { a: 1 });
  const form = new Exact({ a: 1 }, { initial: { a: 1 } });
  assert.deepEqual([form.hasChanged(), new Exact({ a: 2 }, { initial: { a: 1 } }).changedData], [false, ['$body']]);
});

test('formSet: it refuses {}, has a list as partialData, and knows whether it has changed', async () => {
  class Pushes extends f.formSet(Push) {
    clean() {
      if (this.cleanedData.length > 1) this.addError([1], 'One is enough.');
    }
  }
  const [a, b] = [{ ref: 'a' }, { ref: 'b' }];
  assert.deepEqual(codes(await Pushes.createFromRequest(json({}))), ['not_list@$body']);
  assert.deepEqual([new Pushes().cleanedData, new Pushes(new URLSearchParams()).cleanedData], [[], []]);
  assert.deepEqual(
    [[a], [a, b], [{}]].map((data) => new Pushes(data).partialData),
    [[a], [a], []],
  );
  class Refusing extends Pushes {
    clean() {
      return false;
    }
  }
  assert.throws(() => new Refusing([]).isValid(), f.FormDefinitionError);
  const changed = (data, initial) => new Pushes(data, { initial }).hasChanged();
  assert.deepEqual(
    [changed([a]), changed([]), changed([a], [a]), changed([b], [a]), changed([], [a])],
    [true, false, false, true, true],
  );
});

test('fieldForm: a route takes it, answers with it and describes it', async () => {
  const answers = apiOperation({ responses: { 200: Event } });
  const app = new Hono()
    .post('/', apiForm(Event), answers, (c) => c.var.respond(c.req.valid('json'), 200))
    .get('/', apiForm(Event, { source: 'query' }), answers, (c) => c.var.respond(c.req.valid('query'), 200));
  assert.deepEqual(await (await app.fetch(json({ ...push, token: 'x' }))).json(), push);
  assert.deepEqual(await (await app.request('/?type=push&ref=main')).json(), push);
  const { paths, components } = toOpenApi(app, { info, mediaTypes: 'preferred' });
  assert.deepEqual(paths['/'].post.requestBody, {
    required: true,
    content: { 'application/json': { schema: ref('Event') } },
  });
  assert.deepInclude(paths['/'].get.parameters[0], { in: 'query', style: 'form', explode: true, schema: ref('Event') });
  assert.equal(components.schemas.EventResponse.discriminator.propertyName, 'type');
});
