import * as f from '../../src/index.ts';
import { toJsonSchema } from '../../src/openapi/index.ts';
import { codes } from '../support/forms.ts';
import { assert, test } from '../support/harness.ts';

const formOf = (field) => f.Form.define({ v: field });
const messageFor = (field, v) =>
  new (formOf(field))({ v }).errors.map(({ code, message }) => `${code}: ${message}`).join();
const required = false;

test('a field whose default is empty takes that value back', () => {
  const field = new f.CharField();
  for (const [make, empty] of [
    [(options) => new f.FieldList({ field, ...options }), []],
    [(options) => new f.DictionaryField({ valueField: field, ...options }), {}],
    [(options) => new f.EmailField(options), ''],
    [(options) => new f.JSONField(options), {}],
  ]) {
    for (const fallback of [empty, () => empty]) {
      const F = formOf(make({ default: fallback }));
      assert.deepEqual(new F(F.serialize(new F({}).cleanedData)).cleanedData, { v: empty });
      assert.deepEqual(codes(new F({ v: null })), ['required@v']);
    }
  }
  assert.notProperty(toJsonSchema(formOf(new f.FieldList({ field, default: [] }))).properties.v, 'minItems');
  for (const other of [
    new f.CharField({ default: 'a' }),
    new f.CharField({ default: () => undefined }),
    new f.FormField({ form: f.Form.define({}), default: {} }),
  ])
    assert.match(messageFor(other, ''), /^required/);
});

test('{} for a file is refused with its cause, and so is a stray BASE64 mark', () => {
  for (const options of [{}, { required }, { allowEmpty: true }])
    assert.match(messageFor(new f.FileField(options), {}), /^invalid: .*multipart/);
  assert.match(messageFor(new f.FieldList({ field: new f.FileField({ required }) }), [{}]), /multipart/);
  assert.match(messageFor(new f.FieldList({ field: new f.FileField(), required }), {}), /^not_list/);
  assert.match(messageFor(new f.ComboField({ fields: [new f.FileField()], required }), {}), /multipart/);
  for (const header of [
    'image/png,base64,',
    'image/png,base64;',
    'image/png,name=a;base64,',
    'image/png;base-64,',
    'image/png;b64,',
  ])
    assert.match(messageFor(new f.FileField(), `data:${header}aGk=`), /^invalid_uri: .*;base64,/);
  assert.equal(new f.FileField().clean('data:text/plain,in base64, too').size, 14);
});

test('text with half of a surrogate pair is invalid, whatever its length', () => {
  for (const v of ['\ud83c', 'a\udf89b', `${'a'.repeat(40)}\ud83c${'a'.repeat(40)}`])
    for (const field of [new f.CharField(), new f.RegexField({ regex: /./ })])
      assert.match(messageFor(field, v), /^invalid: .*surrogate/);
  assert.equal(new f.CharField().clean('🎉'), '🎉');
});

test('a disabled field’s value is a copy', () => {
  const [initial, prefs] = [{ b: { list: [] } }, { list: [] }];
  const F = f.Form.define({
    a: new f.JSONField({ disabled: true, initial: prefs }),
    b: new f.JSONField({ disabled: true }),
  });
  for (const value of Object.values(new F({}, { initial }).cleanedData)) value.list.push(1);
  assert.deepEqual(new F({}, { initial }).cleanedData, { a: { list: [] }, b: { list: [] } });
});
