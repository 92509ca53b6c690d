import {
  AnyField,
  BooleanField,
  CharField,
  DateTimeField,
  DecimalField,
  FieldList,
  Form,
  FormDefinitionError,
  FormField,
  FormFieldList,
  IntegerField,
  ValidationError,
} from '../../src/index.ts';
import { codes, json } from '../support/forms.ts';
import { assert, errorOf, test } from '../support/harness.ts';

class Song extends Form.define({ title: new CharField(), plays: new IntegerField({ default: 0 }) }) {}

test('form: cleanedData has the sent and the defaulted fields, and the data is left alone', () => {
  const F = Form.define({
    a: new CharField(),
    b: new CharField({ required: false }),
    songs: new FormFieldList({ form: Song }),
  });
  const data = Object.freeze({ extra: 1, songs: Object.freeze([Object.freeze({ title: ' x ' })]), a: 1 });
  const form = new F(data);
  assert.deepEqual(form.cleanedData, { a: '1', songs: [{ title: 'x', plays: 0 }] });
  assert.deepEqual(form.dirty, ['a', 'songs']);
  assert.deepEqual(Object.keys(form.fields), ['a', 'b', 'songs']);
  assert.strictEqual(form.fields, new F({}).fields);
  assert.isUndefined(form.problem);
  assert.throws(() => form.toResponse(), /valid/);
});

test('form: an invalid form has partialData and no cleanedData', () => {
  const form = new Song({ plays: '3' });
  assert.throws(() => form.cleanedData, /not valid/);
  assert.deepEqual(form.partialData, { plays: 3 });
  assert.deepEqual(form.errors, [{ code: 'required', message: 'A value is required.', path: ['title'] }]);
});

test('form: data that is no object', () => {
  for (const data of [null, [], 'x', 5, true, new Date(), new Uint8Array(1)]) {
    assert.deepEqual(codes(new Song(data)), ['not_dict@$body']);
    assert.deepEqual(new Song(data).dirty, []);
  }
  assert.deepEqual(codes(new Song()), ['required@title']);
  assert.isTrue(new Song(Object.assign(Object.create(null), { title: 'x' })).isValid());
});

test('form: a field named like a member of Object is absent unless it was sent', () => {
  const F = Form.define({ constructor: new CharField({ required: false }), toString: new AnyField() });
  assert.deepEqual(codes(new F({})), ['required@toString']);
  assert.deepEqual(new F({}).dirty, []);
  assert.deepEqual(Object.entries(new F({ constructor: 'a', toString: 'b' }).cleanedData), [
    ['constructor', 'a'],
    ['toString', 'b'],
  ]);
});

test('form: mapping', () => {
  const F = Form.define(
    { name: new CharField(), age: new IntegerField() },
    { mapping: { _name: 'name', alias: 'name' } },
  );
  assert.deepEqual(new F({ _name: 'a', age: 1 }).cleanedData, { name: 'a', age: 1 });
  assert.deepEqual(new F({ alias: 'b', age: 1 }).dirty, ['name', 'age']);
  assert.equal(new F({ name: 'c', age: 1 }).cleanedData.name, 'c');
  assert.equal(new F({ name: 'c', _name: 'a', age: 1 }).cleanedData.name, 'a');
  const Swapped = Form.define({ a: new CharField(), b: new CharField() }, { mapping: { a: 'b', b: 'a' } });
  assert.deepEqual(new Swapped({ a: '1', b: '2' }).cleanedData, { a: '2', b: '1' });
});

test('form: unknown keys can be rejected, in that form alone', () => {
  const F = Form.define({ song: new FormField({ form: Song }) }, { unknownKeys: 'reject', mapping: { track: 'song' } });
  assert.deepEqual(codes(new F({ z: 1, track: { x: 1 }, constructor: 1 })), [
    'required@song.title',
    'unknown_field@z',
    'unknown_field@constructor',
  ]);
});

test('form: partial holds for one form', () => {
  const F = Form.define({
    year: new IntegerField({ default: 1 }),
    a: new FormField({ form: Song }),
    b: new FormField({ form: Song, partial: true }),
  });
  assert.deepEqual(new F({}, { partial: true }).cleanedData, {});
  assert.deepEqual(new F({ b: {} }, { partial: true }).cleanedData, { b: {} });
  assert.deepEqual(codes(new F({ year: null, a: {} }, { partial: true })), ['required@year', 'required@a.title']);
});

test('form: strict holds for its fields and their items, unless a field says otherwise', () => {
  const F = Form.define(
    {
      a: new IntegerField(),
      b: new CharField(),
      c: new BooleanField(),
      d: new FieldList({ field: new IntegerField() }),
      e: new IntegerField({ strict: false }),
      f: new FormField({ form: Song }),
    },
    { strict: true },
  );
  const form = new F({ a: '1', b: 1, c: 1, d: [1, '2'], e: '1', f: { title: 5 } });
  assert.deepEqual(codes(form), ['invalid@a', 'invalid@b', 'invalid@c', 'invalid@d.1']);
});

test('form: extend keeps hooks and meta, and removes fields', () => {
  class Parent extends Form.define(
    { a: new CharField(), b: new CharField() },
    { mapping: { _a: 'a' }, settings: { invalidStatus: 400 } },
  ) {
    cleanA(value) {
      return `${value}!`;
    }
    cleanB(value) {
      return value;
    }
  }
  class Child extends Parent.extend(
    { b: null, c: new IntegerField() },
    { mapping: { _c: 'c' }, settings: { maxErrors: 5 } },
  ) {}
  assert.deepEqual(new Parent({ _a: 'x', b: 'y' }).cleanedData, { a: 'x!', b: 'y' });
  assert.deepEqual(new Child({ _a: 'x', b: 'y', _c: 1 }).cleanedData, { a: 'x!', c: 1 });
  assert.include(new Child({}).settings, { invalidStatus: 400, maxErrors: 5 });
  assert.instanceOf(new Child({}), Parent);
  assert.deepEqual(Object.keys(Parent.fields), ['a', 'b']);
});

test('form: extras and the request reach nested forms and validators', async () => {
  const seen = [];
  class Inner extends Form.define({
    a: new CharField({ validators: [(_value, context) => seen.push(context.extras)] }),
  }) {
    clean() {
      seen.push(this.extras, this.request);
    }
  }
  const Middle = Form.define({ inner: new FormField({ form: Inner }) });
  const extras = { db: 1 };
  const request = json({ list: [{ inner: { a: 'x' } }] });
  await Form.define({ list: new FormFieldList({ form: Middle }) }).createFromRequest(request, { extras });
  assert.sameOrderedMembers(seen, [extras, extras, request]);
});

test('form: each nested object gets one instance of its form', () => {
  let made = 0;
  class Counted extends Song {
    constructor(...args) {
      super(...args);
      made++;
    }
  }
  assert.isTrue(
    new (Form.define({ songs: new FormFieldList({ form: Counted }) }))({ songs: [{ title: 'a' }] }).isValid(),
  );
  assert.equal(made, 1);
});

test('form: addError after validation', () => {
  const form = new Song({ title: 'a' });
  assert.isTrue(form.isValid());
  form.addError(null, 'Whole.');
  form.addError(['plays', 0], new ValidationError('At most {max}.', { code: 'max', params: { max: 3 } }));
  form.addError('title', 'Taken.');
  assert.isFalse(form.isValid());
  assert.deepEqual(codes(form), ['invalid@title', 'max@plays.0', 'invalid@$body']);
  assert.equal(form.errors[1].message, 'At most 3.');
  assert.deepEqual(form.partialData, {});
});

test('form: changedData compares meanings, for the sent fields', () => {
  const F = Form.define({
    year: new IntegerField(),
    price: new DecimalField(),
    at: new DateTimeField(),
    note: new CharField({ required: false }),
    songs: new FormFieldList({ form: Song }),
    any: new AnyField(),
    kind: new CharField({ initial: 'cd' }),
  });
  const initial = {
    year: 1979,
    price: '1.5',
    at: new Date(0),
    note: null,
    songs: [{ title: 'a', plays: 1 }],
    any: { a: 1, b: 2 },
  };
  const same = {
    year: '1979',
    price: '1.50',
    at: '1970-01-01T01:00+01:00',
    note: '',
    songs: [{ title: ' a', plays: '1' }],
    any: { b: 2, a: 1 },
    kind: 'cd',
  };
  assert.deepEqual(new F(same, { initial }).changedData, []);
  assert.isFalse(new F({}, { initial, partial: true }).hasChanged());
  const other = {
    year: 'x',
    price: '15',
    at: '1970-01-02',
    note: 'n',
    songs: [{ title: 'b' }],
    any: { a: 1 },
    kind: 'lp',
  };
  assert.deepEqual(new F(other, { initial }).changedData, Object.keys(other));
  assert.isTrue(new IntegerField().hasChanged(1, '2'));
  assert.isFalse(new IntegerField({ disabled: true }).hasChanged(1, '2'));
});

test('form: a wrong definition is refused when it is made', () => {
  const a = new CharField();
  const wrong = [
    () => Form.define({ a: CharField }),
    () => Form.define({ a }, { mapping: { x: 'b' } }),
    () => Form.define({ a }, { unknownKeys: 'strip' }),
    () => Form.define({ a }, { settings: { maxErors: 1 } }),
    () => Form.define({ a }, { settings: { maxDepth: -1 } }),
    () => Form.define({ a }).extend({ b: null }),
    () => Form.define({ ['__proto__']: a }),
  ];
  for (const define of wrong) assert.throws(define, FormDefinitionError);
});

test('form: createFromRequest says that it needs a Request', async () => {
  for (const given of [{ url: 'http://localhost/', raw: json({}) }, undefined]) {
    assert.match(
      (await errorOf(() => Form.define({}).createFromRequest(given))).message,
      /Pass a Request.*c\.req\.raw/,
    );
  }
});
