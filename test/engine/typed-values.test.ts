// The values whose types test/types/values.ts asserts.
import * as v from 'valibot';
import * as f from '../../src/index.ts';
import { assert, test } from '../support/harness.ts';

const field = new f.CharField();
const choices = ['a', 'b'];
const convert = () => 1;
const Notes = f.Form.define({ note: new f.CharField({ required: false }) });

async function cleaned(field, data = {}) {
  const form = await new (f.Form.define({ value: field }))(data).validate();
  assert.deepEqual(form.errors, []);
  return form.cleanedData;
}

test('typed values: an empty value skips convert', async () => {
  for (const [make, empty] of [
    [(options) => new f.FieldList({ field, ...options }), []],
    [(options) => new f.FormFieldList({ form: Notes, ...options }), []],
    [(options) => new f.DictionaryField({ valueField: field, ...options }), {}],
    [(options) => new f.MultipleChoiceField({ choices, ...options }), []],
    [(options) => new f.TypedMultipleChoiceField({ choices, ...options }), []],
    [(options) => new f.ModelMultipleChoiceField({ queryset: [{ id: 1 }], ...options }), []],
    [(options) => new f.ComboField({ fields: [new f.FieldList({ field, convert })], ...options }), []],
    [(options) => new f.CharField(options), ''],
    [(options) => new f.CharField({ emptyValue: undefined, ...options }), ''],
    [(options) => new f.AnyField(options), ''],
    [(options) => new f.AnyField(options), []],
    [(options) => new f.JSONField(options), {}],
    [(options) => new f.NullBooleanField(options), null],
  ]) {
    const data = { value: empty };
    assert.deepEqual(await cleaned(make({ convert, default: empty })), data);
    assert.deepEqual(await cleaned(make({ convert, default: () => empty })), data);
    assert.deepEqual(await cleaned(make({ convert, required: false }), data), data);
    assert.deepEqual(await cleaned(make({ convert, allowEmpty: true }), data), data);
    assert.deepEqual(await cleaned(make({ convert, default: null })), { value: null });
  }
});

test('typed values: a default that its field does not take as empty is converted', async () => {
  for (const filled of [
    new f.CharField({ default: 'a', convert }),
    new f.FieldList({ field, default: ['a'], convert }),
    new f.AnyField({ default: 5, convert }),
    new f.FormField({ form: Notes, default: {}, convert }),
    new f.SchemaField({ schema: v.array(v.string()), default: [], convert }),
    new f.EnumField({ enum: ['', 'a'], default: '', convert }),
  ]) {
    assert.deepEqual(await cleaned(filled), { value: 1 });
  }
});

test('typed values: an empty or null default can give null', async () => {
  for (const nulled of [
    new f.IntegerField({ default: '' }),
    new f.DecimalField({ default: '' }),
    new f.DateField({ default: '' }),
    new f.CharField({ default: '', emptyValue: null }),
    new f.TypedMultipleChoiceField({ choices, default: [], emptyValue: null }),
    new f.IntegerField({ default: null }),
    new f.IntegerField({ default: () => null }),
    new f.IntegerField({ default: async () => null }),
  ]) {
    assert.deepEqual(await cleaned(nulled), { value: null });
  }
});

test('typed values: an undefined default leaves the key out', async () => {
  assert.deepEqual(await cleaned(new f.IntegerField({ default: () => undefined })), {});
  assert.deepEqual(await cleaned(new f.IntegerField({ default: async () => undefined })), {});
  assert.deepEqual(await cleaned(new f.IntegerField({ default: undefined, required: false })), {});
  assert.equal(new f.IntegerField({ default: () => undefined }).clean(undefined), undefined);
});

test('typed values: a union’s tag is as it was sent, or as the form’s own field cleans it', () => {
  const tagOf = (kind, fields) =>
    new f.UnionField({ discriminator: 'kind', forms: { [kind]: f.Form.define(fields) } }).clean({ kind }).kind;
  assert.equal(tagOf(1, {}), 1);
  assert.equal(tagOf('1', {}), '1');
  assert.equal(tagOf('1', { kind: new f.IntegerField() }), 1);
  assert.equal(tagOf(2, { kind: new f.CharField() }), '2');
  assert.equal(tagOf('true', { kind: new f.BooleanField() }), true);
  assert.equal(tagOf('a', { kind: new f.CharField({ convert: (kind) => kind.toUpperCase() }) }), 'A');
});
