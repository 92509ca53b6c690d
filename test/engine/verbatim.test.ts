import * as f from '../../src/index.ts';
import { toJsonSchema } from '../../src/openapi/index.ts';
import { codes, plain } from '../support/forms.ts';
import { assert, test } from '../support/harness.ts';
import { responseSchema } from '../support/responses.ts';
import { samples } from '../support/samples.ts';

const Base = f.Form.define({}, { verbatim: true });
const required = false;
/** The cleaned value, or the codes of the errors. */
function outcome(field, v) {
  const form = new (Base.extend({ v: field }))({ v });
  return form.isValid() ? { v: form.cleanedData.v } : form.errors.map(({ code }) => code).join();
}

test('verbatim: text stays as it is, and an empty value meets the rules', () => {
  const [list, dictionary] = [{ field: new f.CharField() }, { valueField: new f.CharField() }];
  class Own extends f.CharField {
    toValue(value, context) {
      return super.toValue(value, context);
    }
  }
  for (const [field, sent, expected] of [
    [new f.CharField(), ' a ', { v: ' a ' }],
    [new f.CharField({ strip: true }), ' a ', { v: 'a' }],
    [new f.CharField({ strip: true, emptyValue: null, required }), ' ', { v: '' }],
    [new Own(), '', { v: '' }],
    [new f.CharField({ convert: (text) => text.length }), '', { v: 0 }],
    [new f.CharField({ minLength: 1, required }), '', 'min_length'],
    [new f.EmailField({ required }), '', 'invalid'],
    [new f.URLField(), 'example.com', 'invalid'],
    [new f.FieldList(list), [], { v: [] }],
    [new f.FieldList(list), ['', ' '], { v: ['', ' '] }],
    [new f.FieldList({ ...list, minLength: 1, required }), [], 'min_length'],
    [new f.FieldList({ ...list, required }), {}, 'not_list'],
    [new f.DictionaryField(dictionary), {}, { v: {} }],
    [new f.DictionaryField({ ...dictionary, required }), [], 'not_dict'],
    [new f.ComboField({ fields: [new f.CharField(), new f.CharField()] }), '', { v: '' }],
    [new f.MultiValueField({ fields: [new f.CharField()] }), [''], { v: [''] }],
    [new f.JSONField(), '[1]', { v: '[1]' }],
    [new f.AnyField(), null, { v: null }],
    [new f.IntegerField(), '7', 'invalid'],
    [new f.IntegerField({ strict: false }), '7', { v: 7 }],
    [new f.BooleanField({ required }), 'nope', 'invalid'],
    [new f.FormField({ form: f.Form.define({ a: new f.CharField() }) }), { a: ' a ' }, { v: { a: 'a' } }],
  ])
    assert.deepEqual(outcome(field, sent), expected, `${field.constructor.name} ${JSON.stringify(sent)}`);
});

test('verbatim: required: false allows absence alone, in every field', async () => {
  for (const [name, { make }] of Object.entries(samples)) {
    const clean = (options, data) => new (Base.extend({ v: make(options) }))(data).validate();
    assert.deepEqual((await clean({ required }, {})).cleanedData, {}, name);
    assert.deepEqual((await clean({ nullable: true }, { v: null })).cleanedData, { v: null }, name);
    if (!/^(Any|JSON|NullBoolean)Field/.test(name))
      assert.deepEqual(codes(await clean({ required }, { v: null })), ['null@v'], name);
    for (const v of ['', [], {}]) {
      const form = await clean({ required, nullable: true }, { v });
      if (form.isValid()) assert.deepEqual(plain(form.cleanedData), { v }, name);
    }
  }
});

test('verbatim: a blank in a query is text for a text field, and else absent', () => {
  const F = Base.extend({
    text: new f.CharField(),
    page: new f.IntegerField({ default: 1 }),
    on: new f.DateField({ required, nullable: true }),
    tags: new f.FieldList({ field: new f.CharField(), required }),
    live: new f.BooleanField(),
  });
  const form = new F(new URLSearchParams('text=&page=&on=+&tags=&live=on'));
  assert.deepEqual([form.cleanedData, form.dirty], [{ text: '', page: 1, live: true }, ['text', 'live']]);
  assert.deepEqual(codes(new F(new URLSearchParams('text=a&live='))), ['required@live']);
});

test('verbatim: a response leaves out a null that could not be sent back', () => {
  const F = Base.extend({
    n: new f.IntegerField({ required }),
    m: new f.IntegerField({ required, nullable: true }),
    any: new f.AnyField(),
    fixed: new f.CharField({ required, disabled: true }),
  });
  const row = { n: null, m: null, any: null, fixed: null };
  assert.deepEqual(F.serialize(row), { m: null, any: null });
  assert.deepEqual(new F(F.serialize(row), { initial: row }).cleanedData, { m: null, any: null });
  const { n, m } = responseSchema(F).properties;
  assert.deepEqual([n, m], [{ type: 'integer' }, { type: ['integer', 'null'] }]);
  assert.deepEqual(F['~standard'].jsonSchema.output({ target: 'draft-07' }).properties.n, n);
});

test('verbatim: a field that two forms share follows each, in cleaning, in changedData and in its schema', () => {
  const fields = { v: new f.CharField() };
  const [Exact, Lenient] = [Base.extend(fields), Base.extend(fields, { verbatim: false })];
  const changed = (F) => new F({ v: 'a ' }, { initial: { v: 'a' } }).changedData;
  assert.deepEqual([changed(Exact), changed(Lenient)], [['v'], []]);
  const Both = Lenient.extend({ inner: new f.FormField({ form: Exact }), after: fields.v });
  const { v, inner, after } = toJsonSchema(Both).properties;
  assert.deepEqual([v.minLength, inner.properties.v, after.minLength], [1, { type: 'string' }, 1]);
  assert.deepEqual(new Both({ inner: { v: 'a ' } }, { initial: { inner: { v: 'a' } } }).changedData, ['inner']);
});
