// Random forms of all containers, with a private value planted at every level. None gets out, and each response meets
// its own schema.
import { test } from 'node:test';
import Ajv from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { type } from 'arktype';
import fc from 'fast-check';
import { Hono } from 'hono';
import * as v from 'valibot';
import * as z from 'zod';
import * as z3 from 'zod/v3';
import { apiOperation } from '../../src/hono/index.ts';
import * as f from '../../src/index.ts';
import { toOpenApi } from '../../src/openapi/index.ts';
import { check } from '../support/arbitraries.ts';
import { assert } from '../support/harness.ts';
import { info } from './described-forms.ts';

const SECRET = 'not for the client';
const same = (value) => value;
const spoiled = (object) => ({ ...object, admin: SECRET, password: SECRET });
const epoch = '1970-01-01T00:00:00.000Z';

// A schema comes in each library, with a stored value and the JSON that is due for it.
const schemaLeaf = fc.constantFrom(
  { in: (lib) => lib.string(), stored: 'text', json: 'text' },
  { in: (lib) => lib.date(), stored: new Date(0), json: epoch },
  { in: (lib) => lib.bigint(), stored: 5n, json: '5' },
  { in: (lib) => lib.nullable(lib.number()), stored: null, json: null },
);
const transformed = (lib, schema) => (lib === v ? v.pipe(schema, v.transform(same)) : schema.transform(same));
const { schema } = fc.letrec((tie) => ({
  schema: fc.oneof(
    { maxDepth: 4 },
    schemaLeaf,
    ...[
      (a) => ({ in: (lib) => lib.object({ a: a.in(lib) }), stored: spoiled({ a: a.stored }), json: { a: a.json } }),
      (a) => ({ in: (lib) => lib.array(a.in(lib)), stored: [a.stored], json: [a.json] }),
      (a) => ({ in: (lib) => lib.set(a.in(lib)), stored: new Set([a.stored]), json: [a.json] }),
      (a) => ({ in: (lib) => lib.tuple([lib.number(), a.in(lib)]), stored: [1, a.stored], json: [1, a.json] }),
      (a) => ({ in: (lib) => lib.record(lib.string(), a.in(lib)), stored: { k: a.stored }, json: { k: a.json } }),
      (a) => ({
        in: (lib) => lib.map(lib.string(), a.in(lib)),
        stored: new Map([['k', a.stored]]),
        json: { k: a.json },
      }),
      (a) => ({ ...a, in: (lib) => lib.optional(a.in(lib)) }),
      (a) => ({ ...a, in: (lib) => lib.lazy(() => a.in(lib)) }),
      (a) => ({ ...a, in: (lib) => lib.union([lib.boolean(), lib.object({ tag: lib.literal('x') }), a.in(lib)]) }),
      (a) => ({ ...a, in: (lib) => transformed(lib, a.in(lib)) }),
    ].map((wrap) => tie('schema').map(wrap)),
  ),
}));

// A node makes its field from a function that picks the class, and from common options.
const leaf = (Class, own, stored, json = stored) => ({ Class, own: () => own, stored, json });
const leaves = fc.constantFrom(
  leaf(f.CharField, { maxLength: 2 }, 'too long'),
  leaf(f.EmailField, {}, ''),
  leaf(f.IntegerField, { minValue: 5 }, 0),
  leaf(f.ChoiceField, { choices: ['a'] }, 'retired'),
  leaf(f.DecimalField, { decimalPlaces: 2 }, '1.505'),
  leaf(f.DateTimeField, {}, new Date(0), epoch),
  leaf(f.FileField, {}, new File([SECRET], 'a', { type: 'a/b' }), { name: 'a', type: 'a/b', size: SECRET.length }),
  leaf(f.ModelChoiceField, { queryset: [] }, spoiled({ id: 1 }), 1),
  leaf(f.ModelMultipleChoiceField, { queryset: [] }, [spoiled({ id: 1 })], [1]),
  leaf(f.FieldList, { field: new f.IntegerField(), minLength: 2 }, []),
  leaf(f.SchemaField, { schema: type({ a: 'Date' }) }, spoiled({ a: new Date(0) }), { a: epoch }),
);
const schemas = fc
  .tuple(schema, fc.constantFrom(z, z3, v))
  .map(([each, lib]) =>
    leaf(f.SchemaField, { schema: lib.object({ s: each.in(lib) }) }, spoiled({ s: each.stored }), { s: each.json }),
  );

const subclass = (method) => (Class) =>
  class extends Class {
    [method](...given) {
      return super[method](...given);
    }
  };
const variants = fc.record({
  pick: fc.constantFrom(
    same,
    same,
    subclass('toValue'),
    subclass('clean'),
    subclass('serialize'),
    subclass('jsonSchema'),
  ),
  options: fc.constantFrom(
    {},
    { convert: same },
    { required: false },
    { nullable: true, convert: same },
    { allowEmpty: true },
  ),
});
const make = ({ Class, own, pick, options }) => new (pick(Class))({ ...own(), ...options });

const formOf = (inner, meta) => f.Form.define({ a: make(inner), password: new f.CharField({ writeOnly: true }) }, meta);
const inForm =
  (Class, own, around = same) =>
  (inner, meta) => ({
    Class,
    own: () => own(formOf(inner, meta)),
    stored: around(spoiled({ a: inner.stored })),
    json: around(meta.envelope ? { data: { a: inner.json } } : { a: inner.json }),
  });
const inField =
  (Class, own, around = same) =>
  (inner) => ({
    Class,
    own: () => own(make(inner)),
    stored: around(inner.stored),
    json: around(inner.json),
  });
const CONTAINERS = [
  inForm(f.FormField, (form) => ({ form })),
  inForm(f.FormField, (form) => ({ form: () => form, partial: true })),
  inForm(
    f.FormFieldList,
    (form) => ({ form }),
    (item) => [item, item],
  ),
  inForm(f.SchemaField, (form) => ({ schema: form })),
  inForm(
    f.UnionField,
    (form) => ({ discriminator: 'kind', forms: { a: form, b: form } }),
    (item) => ({ kind: 'b', ...item }),
  ),
  inForm(f.ComboField, (form) => ({ fields: [new f.FormField({ form }), new f.AnyField()] })),
  inField(
    f.FieldList,
    (field) => ({ field }),
    (item) => [item],
  ),
  inField(
    f.DictionaryField,
    (valueField) => ({ valueField }),
    (item) => ({ k: item }),
  ),
  inField(f.ComboField, (field) => ({ fields: [new f.JSONField(), field] })),
  inField(
    f.MultiValueField,
    (field) => ({ fields: [new f.CharField(), field] }),
    (item) => ['x', item],
  ),
  inField(
    f.MultiValueField,
    (field) => ({ fields: [field], compress: same }),
    (item) => [item],
  ),
];
const metas = fc.constantFrom({}, { unknownKeys: 'reject' }, { envelope: 'data' }, { docs: { name: 'Named' } });
const { node } = fc.letrec((tie) => ({
  node: fc
    .tuple(
      fc.oneof({ maxDepth: 5 }, fc.oneof(leaves, schemas), {
        weight: 4,
        arbitrary: fc
          .tuple(fc.constantFrom(...CONTAINERS), tie('node'), metas)
          .map(([wrap, inner, meta]) => wrap(inner, meta)),
      }),
      variants,
    )
    .map(([shape, variant]) => ({ ...shape, ...variant })),
}));

test('no private value gets out of a random form, and its response meets its schema', () => {
  const property = fc.property(node, (root) => {
    const F = formOf(root);
    const written = F.serialize(spoiled({ a: root.stored }));
    assert.deepEqual(written, { a: root.json });
    assert.notInclude(JSON.stringify(written), SECRET);
    const { paths, components } = toOpenApi(new Hono().get('/', apiOperation({ responses: { 200: F } })), { info });
    assert.notInclude(JSON.stringify(components), 'password');
    const ajv = addFormats(new Ajv({ strict: false }));
    const { schema: described } = paths['/'].get.responses[200].content['application/json'];
    assert.isTrue(ajv.validate({ ...described, components }, written), ajv.errorsText());
  });
  check(property, 1000);
});

test('an ArkType schema keeps its keys private under a nested morph, and its open objects whole', () => {
  const user = type({ name: 'string' });
  const schema = type({ list: user.pipe(same).array(), one: user.pipe(same), open: 'object', n: 'number = 1' });
  const [row, ann] = [spoiled({ name: 'Ann' }), { name: 'Ann' }];
  const F = f.Form.define({ v: new f.SchemaField({ schema }) });
  assert.deepEqual(F.serialize({ v: { list: [row], one: row, open: { a: 1 } } }).v, {
    list: [ann],
    one: ann,
    open: { a: 1 },
  });
});
