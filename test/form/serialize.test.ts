import * as z from 'zod';
import * as f from '../../src/index.ts';
import { codes } from '../support/forms.ts';
import { assert, test } from '../support/harness.ts';

const required = false;
const User = f.Form.define(
  {
    id: new f.BigIntegerField({ readOnly: true }),
    fullName: new f.CharField(),
    password: new f.CharField({ writeOnly: true }),
  },
  { keyCase: 'snake', unknownKeys: 'reject' },
);
const user = { id: 2n ** 60n, fullName: 'Ann', password: 'secret', salt: 'x' };
const written = { id: '1152921504606846976', full_name: 'Ann' };
const one = (field, value) => f.Form.define({ v: field }).serialize({ v: value }).v;

test('serialize: declared fields only, under their wire keys, at any depth', () => {
  assert.deepEqual([user].map(User.serialize), [written]);
  assert.deepEqual(f.formSet(User).serialize([user]), [written]);
  assert.deepEqual(one(new f.FormFieldList({ form: User, convert: (list) => list }), [user]), [written]);
  assert.deepEqual(one(new f.DictionaryField({ valueField: new f.FormField({ form: User }) }), { a: user }), {
    a: written,
  });
  assert.deepEqual(one(new f.UnionField({ discriminator: 'kind', forms: { user: User } }), { ...user, kind: 'user' }), {
    kind: 'user',
    ...written,
  });
  assert.deepEqual(one(new f.FormField({ form: User, partial: true }), { password: 'x' }), {});
  assert.deepEqual(one(new f.ModelMultipleChoiceField({ queryset: [] }), [user, 5]), [written.id, 5]);
});

test('serialize: a readOnly field is never read, and may be sent back', () => {
  const form = new User({ id: 'not a number', full_name: 'Ann', password: 'x' });
  assert.deepEqual([form.cleanedData, form.dirty], [{ fullName: 'Ann', password: 'x' }, ['fullName', 'password']]);
  assert.deepEqual(codes(new User({ ...written, password: 'x', other: 1 })), ['unknown_field@other']);
  assert.throws(
    () => f.Form.define({ v: new f.CharField({ readOnly: true, writeOnly: true }) }),
    f.FormDefinitionError,
  );
  assert.throws(() => new f.FieldList({ field: new f.CharField({ writeOnly: true }) }), f.FormDefinitionError);
});

test('serialize: values as drivers give them', () => {
  for (const [field, value, expected] of [
    [new f.IntegerField(), '12', 12],
    [new f.IntegerField(), 12n, 12],
    [new f.DecimalField(), 1e21, '1000000000000000000000'],
    [new f.BooleanField(), 0, false],
    [new f.CharField({ maxLength: 1, validators: [() => assert.fail()] }), ' long ', ' long '],
    [new f.CharField({ required }), null, null],
    [new f.DateField({ inputFormats: ['%d.%m.%Y'] }), '2006-10-25', '2006-10-25'],
    [new f.DateField(), new Date('2006-10-25'), '2006-10-25'],
    [new f.DateTimeField(), '2006-10-25 13:30:00.123456', '2006-10-25T13:30:00.123456Z'],
    [new f.DateTimeField(), '2006-10-25 13:30:00+01', '2006-10-25T12:30:00.000Z'],
    [new f.DurationField(), 90, 'PT1M30S'],
    [new f.FileField(), new File(['hi'], 'a.bin', { type: 'a/b' }), { name: 'a.bin', type: 'a/b', size: 2 }],
    [
      new f.AnyField(),
      { a: [1n, new Date(0), new Set([1])], b: undefined },
      { a: ['1', '1970-01-01T00:00:00.000Z', [1]] },
    ],
    [new f.URLField({ convert: (text) => new URL(text) }), new URL('https://example.com'), 'https://example.com/'],
  ]) {
    assert.deepEqual(one(field, value), expected, field.constructor.name);
  }
});

test('serialize: a value that is missing or of another type is the program’s error, with its path', () => {
  const Team = f.Form.define({ members: new f.FormFieldList({ form: User }) });
  assert.throws(() => Team.serialize({ members: [user, { id: 1n }] }), TypeError, '"members.1.fullName" is missing');
  assert.throws(() => Team.serialize(Promise.resolve({})), TypeError, 'must be an object');
  for (const [field, value] of [
    [new f.CharField(), user],
    [new f.CharField(), null],
    [new f.IntegerField(), 2n ** 60n + 1n],
    [new f.FloatField(), Number.NaN],
    [new f.DateTimeField(), new Date(Number.NaN)],
    [new f.EnumField({ enum: ['a'] }), 'b'],
    [new f.ModelChoiceField({ queryset: [] }), { name: 'a' }],
    [new f.AnyField(), [() => 1]],
  ]) {
    assert.throws(() => one(field, value), TypeError, /"v/);
  }
});

test('serialize: a custom field writes its own values', () => {
  class Hex extends f.CharField {
    toValue(value) {
      return Number.parseInt(value, 16);
    }
  }
  class WrittenHex extends Hex {
    serialize(value) {
      return value.toString(16);
    }
  }
  assert.deepEqual([one(new Hex(), 255), one(new f.FieldList({ field: new WrittenHex() }), [255])], [255, ['ff']]);
});

test('serialize: a SchemaField leaves out the keys that a form or a closed JSON Schema does not have', () => {
  assert.deepEqual(one(new f.SchemaField({ schema: User }), user), written);
  const item = z.object({ a: z.number() });
  const schema = z.object({ list: z.array(item.nullable()), byName: z.record(z.string(), item), open: item.loose() });
  const spoiled = { a: 1, salt: 'x' };
  assert.deepEqual(
    one(new f.SchemaField({ schema }), { list: [spoiled, null], byName: { n: spoiled }, open: spoiled, salt: 'x' }),
    { list: [{ a: 1 }, null], byName: { n: { a: 1 } }, open: spoiled },
  );
});

test('serialize: an IntegerField refuses a number whose digits JSON would change', () => {
  for (const value of [2n ** 60n, 2 ** 60, '1152921504606846976'])
    assert.throws(() => one(new f.IntegerField(), value), TypeError, /safe range/);
});
