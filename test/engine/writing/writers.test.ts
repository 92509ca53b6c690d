import * as z from 'zod';
import { GeoJSONField } from '../../../src/geojson/index.ts';
import * as f from '../../../src/index.ts';
import { assert, test } from '../../support/harness.ts';
import { responseSchema, written, writtenSchema } from '../../support/responses.ts';

const User = f.Form.define({ name: new f.CharField(), password: new f.CharField({ writeOnly: true }) });
const row = { name: 'Ann', password: 'secret', admin: true };
const ann = { name: 'Ann' };
const same = (value) => value;
const user = () => new f.FormField({ form: User });
const subclassOf = (Class, change = same) =>
  class extends Class {
    toValue(value, context) {
      return change(super.toValue(value, context));
    }
  };

test('writing: a form keeps its keys private through any container and any convert', () => {
  for (const convert of [undefined, same]) {
    for (const [field, value, expected] of [
      [new f.ComboField({ fields: [new f.JSONField(), user()], convert }), row, ann],
      [new f.ComboField({ fields: [user(), new f.AnyField()], convert }), row, ann],
      [
        new f.ComboField({ fields: [user(), new f.DictionaryField({ valueField: new f.CharField() })], convert }),
        row,
        ann,
      ],
      [
        new f.ComboField({
          fields: [user(), new f.SchemaField({ schema: z.object({ password: z.string() }) })],
          convert,
        }),
        row,
        ann,
      ],
      [new f.SchemaField({ schema: User, convert }), row, ann],
      [new f.SchemaField({ schema: f.formSet(User), convert }), [row], [ann]],
      [new f.MultiValueField({ fields: [new f.CharField(), user()], convert }), ['a', row], ['a', ann]],
      [new f.MultiValueField({ fields: [new f.CharField(), user()], compress: same }), ['a', row], ['a', ann]],
    ]) {
      assert.deepEqual(written(field, value), expected);
      const deep = new f.DictionaryField({ valueField: new f.FieldList({ field, convert }), convert });
      assert.deepEqual(written(deep, { k: [value] }), { k: [expected] });
    }
  }
});

test('writing: a result of another shape is written if it has no keys, and else refused', () => {
  const parts = new f.MultiValueField({ fields: [new f.CharField(), user()], compress: same });
  assert.deepEqual([written(parts, 'Ann'), written(parts, new Date(0))], ['Ann', '1970-01-01T00:00:00.000Z']);
  assert.throws(() => written(parts, { user: row }), TypeError, '"v" must be a list of its parts');
  assert.deepEqual(written(new f.MultiValueField({ fields: [new f.CharField()], compress: same }), row), row);
});

test('writing: nothing goes around a serialize of the program’s', () => {
  class Masked extends f.CharField {
    serialize(text) {
      return super.serialize(text).replace(/.(?=..)/g, '*');
    }
  }
  class Shouting extends User {
    static serialize(value) {
      return { name: User.serialize(value).name.toUpperCase() };
    }
  }
  assert.deepEqual(written(new f.FieldList({ field: new Masked(), convert: same }), ['1234']), ['**34']);
  assert.deepEqual(written(new f.SchemaField({ schema: Shouting }), row), { name: 'ANN' });
  assert.throws(() => written(new f.SchemaField({ schema: Shouting }), {}), TypeError, '"v.name" is missing');
  assert.deepEqual(writtenSchema(new Masked({ maxLength: 4 })), {});
  class Described extends Masked {
    jsonSchema(context) {
      return { ...super.jsonSchema(context), description: 'Masked.' };
    }
  }
  assert.deepEqual(writtenSchema(new Described({ maxLength: 4 })), { type: 'string', description: 'Masked.' });
});

test('writing: a subclass writes as its parent does, unless its value is of another type', () => {
  const [Upload, Price] = [subclassOf(f.FileField), subclassOf(f.DecimalField)];
  const facts = { name: '', type: 'application/octet-stream', size: 2 };
  assert.deepEqual(written(new Upload(), new Uint8Array(2)), facts);
  assert.deepEqual(written(new Upload(), { ...facts, key: 'secret' }), facts);
  assert.equal(written(new Upload(), 'covers/1'), 'covers/1');
  assert.deepEqual([written(new Price(), 1.5), written(new Price(), { cents: 150 })], ['1.5', { cents: 150 }]);
  assert.isFalse(written(new (subclassOf(f.BooleanField))(), 0));
  const Nested = subclassOf(f.FormField);
  assert.equal(written(new Nested({ form: User }), 'Ann'), 'Ann');
  assert.throws(() => written(new Nested({ form: User }), { ...row, name: {} }), TypeError, '"v.name"');
});

test('writing: a writeOnly tag of a union is left out', () => {
  const Hidden = User.extend({ kind: new f.CharField({ writeOnly: true }) });
  const field = new f.UnionField({ discriminator: 'kind', forms: { hidden: Hidden, open: User } });
  assert.deepEqual(written(field, { ...row, kind: 'hidden' }), ann);
  assert.deepEqual(written(field, { ...row, kind: 'open' }), { kind: 'open', ...ann });
  assert.hasAllKeys(writtenSchema(field), ['anyOf']);
  const forms = { a: f.Form.define({ kind: new f.CharField({ readOnly: true, from: () => 'A' }) }) };
  assert.throws(
    () => written(new f.UnionField({ discriminator: 'kind', forms }), { kind: 'a' }),
    TypeError,
    '"v.kind"',
  );
});

test('writing: a Date is the day that reading gives, in the zone of its form or of one around it', () => {
  const tokyo = { settings: { timeZone: 'Asia/Tokyo' } };
  const Day = f.Form.define({ on: new f.DateField() });
  const on = new Date('2024-03-04T15:00:00Z');
  assert.equal(String(new (Day.extend({}, tokyo))({ on }).cleanedData.on), '2024-03-05');
  assert.equal(written(new f.DateField(), on, tokyo), '2024-03-05');
  assert.deepEqual(written(new f.FormFieldList({ form: Day }), [{ on }], tokyo), [{ on: '2024-03-05' }]);
  assert.deepEqual(Day.serialize({ on }), { on: '2024-03-04' });
  const west = { settings: { timeZone: 'America/Los_Angeles' } };
  assert.equal(written(new f.DateField(), new Date('2024-03-05'), west), '2024-03-05');
});

test('writing: a double is rounded to the field’s places, and text never is', () => {
  const price = new f.DecimalField({ decimalPlaces: 2 });
  const values = [0.1 + 0.2, 1.005, -1.005, -0.001, 99.999, 1e-7, 1.5, '1.005'];
  assert.deepEqual(
    values.map((value) => written(price, value)),
    ['0.30', '1.01', '-1.01', '0.00', '100.00', '0.00', '1.5', '1.005'],
  );
  assert.equal(written(new f.DecimalField({ decimalPlaces: 0 }), 2.5), '3');
  assert.equal(written(new f.DecimalField({ decimalPlaces: 2, convert: Number }), 0.1 + 0.2), 0.3);
});

test('writing: a cycle is a TypeError with its path, and a row that is met twice is none', () => {
  class Node extends f.Form.define({ next: new f.FormFieldList({ form: () => Node, required: false }) }) {}
  const Link = z.object({ next: z.array(z.lazy(() => Link)) });
  const first = { next: [{ next: [] }] };
  first.next[0].next.push(first);
  assert.throws(() => Node.serialize(first), TypeError, '"next.0.next.0" leads back');
  for (const field of [new f.AnyField(), new f.SchemaField({ schema: Link }), new f.SchemaField({ schema: Node })])
    assert.throws(() => written(field, first), TypeError, '"v.next.0.next.0" leads back');
  const leaf = { next: [] };
  assert.deepEqual(Node.serialize({ next: [leaf, leaf] }), { next: [leaf, leaf] });
  assert.deepEqual(written(new f.AnyField(), [leaf, leaf]), [leaf, leaf]);
  const Shallow = f.Form.define({ next: new f.FormFieldList({ form: f.Form.define({}) }) });
  assert.deepEqual(Shallow.serialize(first), { next: [{}] });
});

test('writing: a response’s schema has only what serialize guarantees', () => {
  const [text, integer] = [{ type: 'string' }, { type: 'integer' }];
  for (const [field, schema] of [
    [new f.EmailField({ minLength: 3 }), text],
    [new f.UUIDField(), text],
    [new f.ChoiceField({ choices: ['a'] }), text],
    [new f.EnumField({ enum: ['a'] }), { ...text, enum: ['a'] }],
    [new f.IntegerField({ minValue: 1, stepSize: 2 }), integer],
    [new f.IntegerField({ default: () => null }), { type: ['integer', 'null'] }],
    [new f.FieldList({ field: new f.SlugField(), maxLength: 1 }), { type: 'array', items: text }],
    [
      new f.DictionaryField({ keyField: new f.SlugField(), valueField: new f.IntegerField() }),
      { type: 'object', additionalProperties: integer },
    ],
    [new f.CharField({ allowEmpty: true, convert: Number }), { anyOf: [{ type: 'number' }, { enum: [''] }] }],
    [new f.SchemaField({ schema: z.email().max(5) }), text],
  ])
    assert.deepEqual(writtenSchema(field), schema, field.constructor.name);
  assert.notProperty(responseSchema(User.extend({}, { unknownKeys: 'reject' })), 'additionalProperties');
  const point = new GeoJSONField({ types: ['Point'] });
  assert.deepEqual(written(point, { type: 'Point', coordinates: [], title: 'a' }), {
    type: 'Point',
    coordinates: [],
    title: 'a',
  });
  assert.throws(() => written(point, { type: 'Point', coordinates: ['1'] }), TypeError, '"v.coordinates.0"');
});

test('writing: from computes a member, with the extras, through its field', () => {
  class Wrapped extends f.FormField {
    serialize(value) {
      return super.serialize(value);
    }
  }
  const Song = f.Form.define({
    url: new f.CharField({ readOnly: true, from: ({ id }, { extras }) => `${extras.base ?? ''}/${id}` }),
    owner: new f.FormField({ form: User, readOnly: true, required: false, from: (song) => song.user }),
  });
  const Album = f.Form.define({
    first: new Wrapped({ form: Song }),
    last: new f.SchemaField({ schema: Song }),
    songs: new f.FormFieldList({ form: Song }),
  });
  const [song, json] = [
    { id: 1, url: 'stale', user: row },
    { url: 'a/1', owner: ann },
  ];
  const extras = { base: 'a' };
  assert.deepEqual(Album.serialize({ first: song, last: song, songs: [song] }, { extras }), {
    first: json,
    last: json,
    songs: [json],
  });
  assert.deepEqual(f.formSet(Song).serialize([song], { extras }), [json]);
  assert.deepEqual([{ id: 1 }, { id: 2 }].map(Song.serialize), [{ url: '/1' }, { url: '/2' }]);
  const computed = (from) => written(new f.AnyField({ readOnly: true, from }), 1);
  assert.throws(() => computed(async () => 1), TypeError, 'must be synchronous');
  assert.throws(() => computed(() => undefined), TypeError, '"v" is missing');
  assert.throws(() => new f.CharField({ from: same }), f.FormDefinitionError, 'readOnly');
});
