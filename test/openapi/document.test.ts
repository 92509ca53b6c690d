import { Hono } from 'hono';
import { apiForm, apiOperation } from '../../src/hono/index.ts';
import * as f from '../../src/index.ts';
import { toJsonSchema, toOpenApi } from '../../src/openapi/index.ts';
import { assert, test } from '../support/harness.ts';
import { info, ref } from '../support/responses.ts';

const ok = (c) => c.text('ok');
const text = () => new f.CharField();
const named = (name, fields, meta = {}) => f.Form.define(fields, { ...meta, docs: { name } });
const documentOf = (app, options = {}) => toOpenApi(app, { info, ...options });
const posting = (F) => new Hono().post('/', apiForm(F), apiOperation({ responses: { 200: F } }), ok);
const [JSON_TYPE, MULTIPART] = ['application/json', 'multipart/form-data'];

test('OpenAPI: a nested form is one component, and takes no name from a route’s form', () => {
  const [Inner, Outer] = [named('Address', { street: text() }), named('Address', { city: text() })];
  const [twice, once] = [f.Form.define({ a: text() }), f.Form.define({ b: text() })];
  const nested = (form) => new f.FormField({ form });
  const Order = named('Order', {
    to: nested(Inner),
    stops: new f.FormFieldList({ form: Inner }),
    via: new f.SchemaField({ schema: Inner }),
    first: nested(twice),
    second: nested(twice),
    third: nested(once),
  });
  const { schemas } = documentOf(posting(Order).put('/', apiForm(Outer), ok)).components;
  const { to, stops, via, first, second, third } = schemas.Order.properties;
  assert.deepEqual([to, stops.items, via], Array(3).fill(ref('Address2')));
  assert.deepEqual([first, second, third.required], [ref('Form'), ref('Form'), ['b']]);
  assert.deepEqual([schemas.Address.required, schemas.OrderResponse.properties.to], [['city'], ref('AddressResponse')]);
  assert.deepEqual(toJsonSchema(Order).properties.to.required, ['street']);
});

test('OpenAPI: a union has a discriminator, and a branch that rejects unknown keys takes its tag', () => {
  const Card = named('Card', { number: text() }, { unknownKeys: 'reject' });
  const forms = {
    card: Card,
    bank: named('Bank', {}),
    cash: named('Cash', { kind: new f.EnumField({ enum: ['cash'] }) }),
  };
  const Payment = named('Payment', {
    by: new f.UnionField({ discriminator: 'kind', forms }),
    numbered: new f.UnionField({ discriminator: 'version', forms: { 1: Card } }),
  });
  const { schemas } = documentOf(posting(Payment).put('/', apiForm(Card), ok)).components;
  const branches = { card: ref('CardAsCard'), bank: ref('BankAsBank'), cash: ref('Cash') };
  assert.deepEqual(schemas.Payment.properties.by, {
    oneOf: Object.values(branches),
    discriminator: {
      propertyName: 'kind',
      mapping: Object.fromEntries(Object.entries(branches).map(([tag, { $ref }]) => [tag, $ref])),
    },
  });
  assert.deepEqual(schemas.CardAsCard, {
    ...schemas.Card,
    properties: { ...schemas.Card.properties, kind: { type: 'string', enum: ['card'] } },
    required: ['kind', 'number'],
  });
  assert.deepEqual(schemas.BankAsBank.allOf[0], ref('Bank'));
  assert.property(schemas.PaymentResponse.properties.by, 'discriminator');
  assert.notProperty(schemas.Payment.properties.numbered, 'discriminator');
  assert.notProperty(toJsonSchema(Payment).properties.by, 'discriminator');
});

test('OpenAPI: templates that differ only by their names are one path', () => {
  const app = new Hono()
    .get('/a/:id', apiOperation({ summary: 'Read' }), ok)
    .put('/a/:slug', apiForm(f.Form.define({ slug: new f.IntegerField() }), { source: 'param' }), ok);
  const own = { parameters: [{ name: 'key', in: 'path', required: true, schema: {} }] };
  const { paths } = documentOf(app, {
    paths: { '/a/{slug}': { put: { summary: 'Write' } }, '/a/{key}': { delete: own } },
  });
  assert.hasAllKeys(paths, ['/a/{id}']);
  const { put, delete: remove } = paths['/a/{id}'];
  assert.deepEqual(put.parameters, [{ name: 'id', in: 'path', required: true, schema: { type: 'integer' } }]);
  assert.deepEqual([put.summary, remove.parameters[0].name], ['Write', 'id']);
});

test('OpenAPI: routes that differ only by their patterns share an operation, which loses neither', () => {
  const [ById, BySlug] = [named('ById', { a: text() }), named('BySlug', { b: text() })];
  const route = (F, summary) => [
    apiForm(F),
    apiOperation({ summary, operationId: summary, tags: [summary], responses: { 200: F } }),
    ok,
  ];
  const app = new Hono()
    .put('/a/:id{[0-9]+}', apiForm(ById, { source: 'query' }), ...route(ById, 'id'))
    .put('/a/:slug{[a-z]+}', ...route(BySlug, 'slug'));
  const { put } = documentOf(app).paths['/a/{id}'];
  assert.deepInclude(put, { summary: 'id / slug', tags: ['id', 'slug'], operationId: 'id' });
  assert.deepEqual(
    put.parameters[0].schema.anyOf.map(({ pattern }) => pattern),
    ['^(?:[0-9]+)$', '^(?:[a-z]+)$'],
  );
  assert.deepInclude(put.parameters[1], { name: 'a', required: false });
  assert.deepEqual(put.requestBody.content[JSON_TYPE].schema.anyOf, [ref('ById'), ref('BySlug')]);
  assert.deepEqual(put.responses[200].content[JSON_TYPE].schema.anyOf, [ref('ByIdResponse'), ref('BySlugResponse')]);
  assert.deepEqual(
    put['x-routes'].map(({ path, operationId }) => `${operationId} ${path}`),
    ['id /a/:id{[0-9]+}', 'slug /a/:slug{[a-z]+}'],
  );
});

test('OpenAPI: a shared operation allows what a route leaves undeclared, and keeps the document’s security', () => {
  const app = new Hono()
    .get('/:id{[0-9]+}', apiOperation({ security: [{ admin: [] }], responses: { 200: named('Song', {}) } }), ok)
    .get('/:slug{[a-z]+}', apiOperation({}), ok);
  const { get } = documentOf(app, { security: [{ user: [] }] }).paths['/{id}'];
  assert.deepEqual(get.security, [{ admin: [] }, { user: [] }]);
  assert.deepEqual(get.responses[200].content[JSON_TYPE].schema, { anyOf: [ref('SongResponse'), {}] });
});

test('OpenAPI: Authorization is a security scheme, and Accept and Content-Type are no parameters', () => {
  const headers = (required) => {
    const fields = { authorization: new f.CharField({ required }), Accept: text(), 'X-Trace': text() };
    return apiForm(f.Form.define({ ...fields, 'Content-Type': new f.EnumField({ enum: [JSON_TYPE] }) }), {
      source: 'header',
    });
  };
  const app = new Hono()
    .post('/', headers(true), apiForm(named('Song', {})), ok)
    .get('/', headers(false), ok)
    .put('/', headers(true), apiOperation({ security: [] }), ok);
  const { paths, components } = documentOf(app);
  const { post, get, put } = paths['/'];
  assert.deepEqual(
    [post.parameters.map(({ name }) => name), Object.keys(post.requestBody.content)],
    [['X-Trace'], [JSON_TYPE]],
  );
  assert.deepEqual(components.securitySchemes, {
    Authorization: { type: 'apiKey', in: 'header', name: 'Authorization' },
  });
  assert.deepEqual(
    [post.security, get.security, put.security],
    [[{ Authorization: [] }], [{ Authorization: [] }, {}], []],
  );
  const securitySchemes = {
    jwt: { type: 'http', scheme: 'bearer' },
    session: { type: 'apiKey', in: 'cookie', name: 's' },
  };
  const under = (security) => documentOf(app, { security, components: { securitySchemes } }).paths['/'].post.security;
  assert.deepEqual([under([{ jwt: [] }]), under([{ session: [] }])], [undefined, [{ session: [], jwt: [] }]]);
});

test('OpenAPI: docs reach the schemas, and each side shows the examples that it could be', () => {
  const [sent, answered] = [
    { title: 'Ebb', length: 90 },
    { id: 1, title: 'Ebb', length: 'PT1M30S' },
  ];
  const Song = f.Form.define(
    {
      id: new f.IntegerField({ readOnly: true }),
      title: new f.CharField({ docs: { examples: ['Ebb'], deprecated: true } }),
      length: new f.DurationField({ docs: { examples: [90, 'PT1M30S'] } }),
    },
    { docs: { name: 'Track', description: 'A song.', examples: [sent, answered, { title: 'Neap' }] } },
  );
  const app = posting(Song)
    .patch('/', apiForm(Song, { partial: true }), ok)
    .get('/', apiForm(Song, { source: 'query' }), ok);
  const { paths, components } = documentOf(app.put('/', apiForm(Song.extend({ title: null })), ok));
  const { Track, PartialTrack, TrackResponse, Form: variant } = components.schemas;
  assert.deepEqual(
    [Track.examples, PartialTrack.examples.length, TrackResponse.examples],
    [[sent, answered], 3, [answered]],
  );
  assert.deepEqual(TrackResponse.properties.title, { type: 'string', deprecated: true, examples: ['Ebb'] });
  assert.deepEqual(TrackResponse.properties.length.examples, ['PT1M30S']);
  assert.deepEqual([variant.description, variant.examples], ['A song.', undefined]);
  assert.isTrue(paths['/'].get.parameters[0].deprecated);
  assert.deepInclude(toJsonSchema(Song).properties.title, { examples: ['Ebb'], deprecated: true });
  assert.deepInclude(toJsonSchema(Song, { target: 'openapi-3.0' }), { description: 'A song.', example: sent });
  const password = new f.CharField({ writeOnly: true });
  const Login = f.Form.define({ password }, { docs: { examples: [{ password: 'x' }] } });
  assert.notProperty(documentOf(posting(Login)).components.schemas.FormResponse, 'examples');
  assert.throws(() => documentOf(posting(named('A song', {}))), f.FormDefinitionError, 'docs.name');
  const Node = f.Form.define(
    { next: new f.FormField({ form: () => Node, required: false }) },
    { docs: { name: 'a/b' } },
  );
  const { properties, $defs } = Node['~standard'].jsonSchema.input({ target: 'draft-2020-12' });
  assert.include(JSON.stringify(properties.next), '"#/$defs/ab"');
  assert.hasAllKeys($defs, ['ab']);
});

test('OpenAPI: mediaTypes chooses what is listed, and the server still takes all', async () => {
  const [Song, Cover] = [named('Song', { title: text() }), named('Cover', { file: new f.FileField() })];
  const app = new Hono()
    .post('/', apiForm(Song), ok)
    .put('/', apiForm(Cover), ok)
    .patch('/', apiForm(f.formSet(Song)), ok);
  const listed = (mediaTypes) =>
    Object.values(documentOf(app, { mediaTypes }).paths['/']).map(({ requestBody }) =>
      Object.keys(requestBody.content),
    );
  assert.deepEqual(listed('preferred'), [[JSON_TYPE], [MULTIPART], [JSON_TYPE]]);
  assert.deepEqual(listed([MULTIPART]), [[MULTIPART], [MULTIPART], [JSON_TYPE]]);
  assert.deepEqual(listed([MULTIPART, JSON_TYPE])[1], [MULTIPART, JSON_TYPE]);
  const document = documentOf(app, { mediaTypes: 'preferred' });
  assert.deepEqual(
    [document.mediaTypes, document.components.schemas.Cover.properties.file.format],
    [undefined, 'binary'],
  );
  const { paths, components } = documentOf(
    app.get('/', apiForm(named('Box', { cover: new f.FormField({ form: Cover }) })), ok),
    { mediaTypes: 'preferred' },
  );
  assert.equal(components.schemas.Cover.properties.file.contentEncoding, 'base64');
  assert.equal(paths['/'].put.requestBody.content[MULTIPART].schema.properties.file.format, 'binary');
  assert.equal((await app.request('/', { method: 'POST', body: new URLSearchParams('title=Ebb') })).status, 200);
  for (const wrong of [[], 'all', ['application/jsno']])
    assert.throws(() => listed(wrong), f.FormDefinitionError, 'mediaTypes');
});

test('OpenAPI: a response may have content and headers, and respond has the extras of the route', async () => {
  const Song = named('Song', {
    url: new f.CharField({ readOnly: true, from: ({ id }, { extras }) => extras.base + id }),
  });
  const [content, headers] = [
    { 'text/event-stream': { schema: { type: 'string' } } },
    { ETag: { schema: { type: 'string' } } },
  ];
  const app = new Hono()
    .onError((error, c) => c.text(error.message))
    .get(
      '/:status',
      apiForm(f.Form.define({}), { source: 'query', extras: () => ({ base: '/songs/' }) }),
      apiOperation({ responses: { 200: { form: [Song], content, headers }, 202: { content }, 204: { headers } } }),
      (c) => c.var.respond([{ id: 1 }], Number(c.req.param('status'))),
    );
  const { responses } = documentOf(app).paths['/{status}'].get;
  assert.hasAllKeys(responses[200].content, [JSON_TYPE, 'text/event-stream']);
  assert.deepEqual(
    [responses[200].headers, responses[202].content, responses[204].headers],
    [headers, content, headers],
  );
  assert.deepEqual(await (await app.request('/200')).json(), [{ url: '/songs/1' }]);
  assert.include(await (await app.request('/202')).text(), 'return a Response of your own');
  assert.throws(() => apiOperation({ responses: { 204: { content } } }), f.FormDefinitionError);
});

test('JSON Schema: of two limits the tighter one stands, and two patterns both do', () => {
  const validators = [new f.MaxLengthValidator(10), new f.RegexValidator(/a/)];
  const { v } = toJsonSchema(
    f.Form.define({ v: new f.RegexField({ regex: /b/, minLength: 0, maxLength: 20, validators }) }),
  ).properties;
  assert.deepEqual(v, { type: 'string', minLength: 1, maxLength: 10, pattern: 'a', allOf: [{ pattern: 'b' }] });
});
