import * as v from 'valibot';
import * as z from 'zod';
import * as mini from 'zod/mini';
import * as z3 from 'zod/v3';
import * as f from '../../../src/index.ts';
import { assert, test } from '../../support/harness.ts';
import { written, writtenSchema } from '../../support/responses.ts';

const by = (schema, value) => written(new f.SchemaField({ schema }), value);
const admin = true;
const transform = (lib, schema, change) =>
  lib === v
    ? v.pipe(schema, v.transform(change))
    : lib === mini
      ? mini.pipe(schema, mini.transform(change))
      : schema.transform(change);

for (const [name, lib] of Object.entries({ zod: z, 'zod/mini': mini, 'zod 3': z3, valibot: v })) {
  const item = lib.object({ a: lib.number() });

  test(`${name}: a response has the declared keys`, () => {
    const schema = lib.object({
      at: lib.date(),
      big: lib.bigint(),
      length: transform(lib, lib.string(), (text) => text.length),
      set: lib.set(item),
      list: lib.optional(lib.array(lib.nullable(item))),
      absent: lib.optional(item),
    });
    const value = {
      at: new Date(0),
      big: 1n,
      length: 2,
      set: new Set([{ a: 1, admin }]),
      list: [null, { a: 2, admin }],
      admin,
    };
    const json = { at: '1970-01-01T00:00:00.000Z', big: '1', length: 2, set: [{ a: 1 }], list: [null, { a: 2 }] };
    assert.deepEqual([by(schema, value), by(schema, { ...json, admin })], [json, json]);
    assert.deepEqual(writtenSchema(new f.SchemaField({ schema })).required, ['at', 'big', 'set']);
    assert.throws(() => by(item, { admin }), TypeError, '"v.a" is missing');
    assert.throws(() => by(item, { a: { admin } }), TypeError, '"v.a" must be');
  });

  test(`${name}: a union writes by the part that the value has`, () => {
    const parts = [
      lib.object({ kind: lib.literal('a'), x: lib.number() }),
      lib.object({ kind: lib.literal('b'), y: item }),
    ];
    const tagged = lib === v ? v.variant('kind', parts) : lib.discriminatedUnion('kind', parts);
    assert.deepEqual(by(tagged, { kind: 'b', x: 1, y: { a: 1, admin } }), { kind: 'b', y: { a: 1 } });
    assert.throws(() => by(tagged, { kind: 'c' }), TypeError);
    const strictFirst = lib.union([
      lib.strictObject({ a: lib.number() }),
      lib.object({ a: lib.number(), b: lib.number() }),
    ]);
    assert.deepEqual(by(strictFirst, { a: 1, b: 2, admin }), { a: 1, b: 2 });
    const [narrow, wide] = [lib.strictObject({ a: lib.optional(lib.number()) }), lib.object({ b: lib.number() })];
    assert.deepEqual(by(lib.union([lib.array(narrow), lib.array(wide)]), [{ b: 1, admin }]), [{ b: 1 }]);
    assert.deepEqual(by(lib.union([lib.object({ d: narrow }), lib.object({ d: wide })]), { d: { b: 1 } }), {
      d: { b: 1 },
    });
    assert.deepEqual(by(lib.union([narrow, lib.record(lib.string(), lib.number())]), { x: 1 }), { x: 1 });
    const textOrItem = lib.union([transform(lib, lib.string(), Number), item]);
    assert.deepEqual([by(textOrItem, 5), by(textOrItem, { a: 1, admin })], [5, { a: 1 }]);
    assert.throws(() => by(textOrItem, { admin }), TypeError);
    const other = lib.object({ b: lib.number() });
    const both = lib === v ? v.intersect([item, other]) : lib.intersection(item, other);
    assert.deepEqual(by(both, { a: 1, b: 2, admin }), { a: 1, b: 2 });
  });

  test(`${name}: a transform in or around a union does not confuse its parts`, () => {
    const [text, same] = [lib.string(), (value) => value];
    const contact = lib.union([lib.object({ mail: transform(lib, text, same) }), lib.object({ phone: text })]);
    assert.deepEqual(by(contact, { phone: '1', admin }), { phone: '1' });
    const staff = transform(lib, lib.object({ t: lib.literal('staff'), mail: text }), same);
    assert.deepEqual(by(lib.union([staff, lib.object({ t: lib.literal('guest') })]), { t: 'guest', mail: 'a' }), {
      t: 'guest',
    });
    const sized = lib.union([lib.object({ n: text }), lib.object({ n: lib.number(), unit: text })]);
    assert.deepEqual(by(transform(lib, sized, same), { n: 1, unit: 'm', admin }), { n: 1, unit: 'm' });
    const owned = lib.union([lib.object({ by: transform(lib, text, Number) }), lib.object({ by: item })]);
    assert.deepEqual([by(owned, { by: { a: 1, admin } }), by(owned, { by: 5 })], [{ by: { a: 1 } }, { by: 5 }]);
    assert.throws(() => by(owned, { by: { admin } }), TypeError);
    const filter = lib.lazy(() => lib.union([lib.object({ not: filter }), item]));
    assert.deepEqual(by(filter, { not: { a: 1, admin } }), { not: { a: 1 } });
    const parts = [lib.object({ a: lib.optional(text) }), lib.object({ b: text })];
    const both = lib === v ? v.intersect(parts) : lib.intersection(...parts);
    assert.deepEqual(by(transform(lib, both, same), { b: '2' }), { b: '2' });
    assert.throws(() => by(lib.map(item, text), new Map([[{ a: 1 }, 'a']])), TypeError, 'key');
  });

  test(`${name}: after a transform, keys may be gone but not renamed`, () => {
    const changed = transform(lib, lib.object({ a: lib.number(), b: lib.number() }), (value) => value);
    assert.deepEqual(
      [by(changed, { a: '1', b: 2, admin }), by(changed, { a: 1 }), by(changed, 3)],
      [{ a: '1', b: 2 }, { a: 1 }, 3],
    );
    assert.throws(() => by(changed, { a: 1, c: 2 }), TypeError, 'Pipe the transform');
    const result = lib.object({ c: lib.number() });
    assert.deepEqual(by(lib.pipe ? lib.pipe(changed, result) : changed.pipe(result), { c: 2, admin }), { c: 2 });
  });
}

test('a schema that allows any key, or shows none, is written whole', () => {
  const opaque = { '~standard': { version: 1, vendor: 'own', validate: (value) => ({ value }) } };
  for (const schema of [z.looseObject({}), z3.object({}).passthrough(), v.looseObject({}), v.any(), z.json(), opaque])
    assert.deepEqual(by(schema, { admin }), { admin });
  assert.deepEqual(by(v.record(v.picklist(['a']), v.number()), { a: 1, admin }), { a: 1 });
});

test('a schema that nests itself keeps its keys private at each level', () => {
  const ofZod = z.object({
    get next() {
      return ofZod.optional();
    },
  });
  const ofValibot = v.object({ next: v.optional(v.lazy(() => ofValibot)) });
  const described = { type: 'object', properties: { next: { $ref: '#' } } };
  const ofOthers = { '~standard': { vendor: 'own', validate: () => ({}), jsonSchema: { output: () => described } } };
  for (const schema of [ofZod, ofValibot, ofOthers]) {
    assert.deepEqual(by(schema, { next: { next: { admin }, admin }, admin }), { next: { next: {} } });
    assert.hasAllKeys(writtenSchema(new f.SchemaField({ schema })).properties, ['next']);
  }
});
