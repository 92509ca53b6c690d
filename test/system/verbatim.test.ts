// A verbatim form accepts exactly what its JSON Schema does, and gives it back unchanged.
import { test } from 'node:test';
import Ajv from 'ajv/dist/2020.js';
import fc from 'fast-check';
import { compile } from '../../src/compile/index.ts';
import * as f from '../../src/index.ts';
import { toJsonSchema } from '../../src/openapi/index.ts';
import { check } from '../support/arbitraries.ts';
import { assert } from '../support/harness.ts';

const some = (options) => fc.record(options, { requiredKeys: [] });
const [small, flag] = [fc.nat(3), fc.boolean()];
const common = some({ required: flag, nullable: flag, allowEmpty: flag });
const lengths = some({ minLength: small, maxLength: small });
const range = some({ minValue: fc.integer({ min: -2, max: 1 }), maxValue: small });

// Each node has a field, and values that are near to what it takes.
const texts = fc.constantFrom('', ' ', 'a', ' a ', 'ab\n', '🎉🎉', '7', 'true', 'null', '[]');
const numbers = fc.constantFrom(0, 1, -1, 2, 3, 4, 1.5, -2.5, 1e15);
const stray = fc.oneof(texts, numbers, flag, fc.constantFrom(null, [], {}, [null], { a: 1 }));
const nodeOf = (Class, own, value) =>
  fc.tuple(own, common).map((options) => ({
    field: new Class(Object.assign({}, ...options)),
    value: fc.oneof({ weight: 6, arbitrary: value }, stray),
  }));
const formOf = (a, b) => ({
  form: f.Form.define({ a: a.field, b: b.field }, { verbatim: true, unknownKeys: 'reject' }),
  value: fc.oneof(
    { weight: 5, arbitrary: fc.record({ a: a.value, b: b.value }) },
    some({ a: a.value, b: b.value, c: flag }),
  ),
});
const none = fc.constant({});
const { node } = fc.letrec((tie) => ({
  node: fc.oneof(
    { maxDepth: 3 },
    nodeOf(f.CharField, lengths, texts),
    nodeOf(f.RegexField, fc.constant({ regex: /^a?$/ }), texts),
    nodeOf(f.EnumField, fc.constant({ enum: ['', 'a', 1] }), fc.oneof(texts, numbers)),
    nodeOf(f.IntegerField, range, numbers),
    nodeOf(f.FloatField, range, numbers),
    nodeOf(f.BooleanField, none, flag),
    nodeOf(f.JSONField, none, stray),
    tie('node').chain(({ field, value }) =>
      nodeOf(
        f.FieldList,
        lengths.map((own) => ({ ...own, field })),
        fc.array(value, { maxLength: 3 }),
      ),
    ),
    tie('node').chain(({ field, value }) =>
      nodeOf(f.DictionaryField, fc.constant({ valueField: field }), fc.dictionary(texts, value, { maxKeys: 2 })),
    ),
    fc
      .tuple(tie('node'), tie('node'))
      .map((pair) => formOf(...pair))
      .chain(({ form, value }) => nodeOf(f.FormField, fc.constant({ form }), value)),
  ),
}));

test('a verbatim form accepts exactly what its JSON Schema accepts, and gives it back unchanged', () => {
  const counts = { true: 0, false: 0 };
  const property = fc.property(node, node, flag, fc.integer(), (a, b, compiled, seed) => {
    const { form: F, value } = formOf(a, b);
    const accepts = new Ajv({ strict: false }).compile(toJsonSchema(compiled ? compile(F) : F));
    for (const text of fc.sample(value, { numRuns: 30, seed }).map((each) => JSON.stringify(each))) {
      const [form, data] = [new F(JSON.parse(text)), JSON.parse(text)];
      assert.equal(form.isValid(), accepts(data), text);
      counts[form.isValid()]++;
      if (form.isValid()) assert.deepEqual([form.cleanedData, F.serialize(form.cleanedData)], [data, data]);
    }
  });
  check(property, 600);
  assert.isAbove(Math.min(counts.true, counts.false), 2000);
});
