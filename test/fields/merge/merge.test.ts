import * as v from 'valibot';
import { compile } from '../../../src/compile/index.ts';
import * as f from '../../../src/index.ts';
import { codes, json } from '../../support/forms.ts';
import { assert, test } from '../../support/harness.ts';

const required = false;
const MERGE = { 'Content-Type': 'application/merge-patch+json; charset=utf-8' };
const patched = (F, initial, patch) => F.createFromRequest(json(patch, MERGE), { partial: true, initial });

/** The cleaned value of one field, or the codes of its errors. The current value must come out of it untouched. */
async function merged(field, current, patch) {
  const before = structuredClone(current);
  const form = await patched(f.Form.define({ v: field }), { v: current }, { v: patch });
  assert.deepEqual(current, before);
  return form.isValid() ? form.cleanedData.v : codes(form);
}

// The original, the patch and the result: appendix A of RFC 7396, and then its section 3.
const EXAMPLES = [
  [{ a: 'b' }, { a: 'c' }, { a: 'c' }],
  [{ a: 'b' }, { b: 'c' }, { a: 'b', b: 'c' }],
  [{ a: 'b' }, { a: null }, {}],
  [{ a: 'b', b: 'c' }, { a: null }, { b: 'c' }],
  [{ a: ['b'] }, { a: 'c' }, { a: 'c' }],
  [{ a: 'c' }, { a: ['b'] }, { a: ['b'] }],
  [{ a: { b: 'c' } }, { a: { b: 'd', c: null } }, { a: { b: 'd' } }],
  [{ a: [{ b: 'c' }] }, { a: [1] }, { a: [1] }],
  [
    ['a', 'b'],
    ['c', 'd'],
    ['c', 'd'],
  ],
  [{ a: 'b' }, ['c'], ['c']],
  [{ a: 'foo' }, null, null],
  [{ a: 'foo' }, 'bar', 'bar'],
  [{ e: null }, { a: 1 }, { e: null, a: 1 }],
  [[1, 2], { a: 'b', c: null }, { a: 'b' }],
  [{}, { a: { bb: { ccc: null } } }, { a: { bb: {} } }],
  [
    {
      title: 'Goodbye!',
      author: { givenName: 'John', familyName: 'Doe' },
      tags: ['example', 'sample'],
      content: 'This will be unchanged',
    },
    { title: 'Hello!', phoneNumber: '+01-123-456-7890', author: { familyName: null }, tags: ['example'] },
    {
      title: 'Hello!',
      author: { givenName: 'John' },
      tags: ['example'],
      content: 'This will be unchanged',
      phoneNumber: '+01-123-456-7890',
    },
  ],
];

test('merge: the examples of RFC 7396, as a member and as the whole body', async () => {
  const Whole = f.fieldForm(new f.JSONField(), { verbatim: true });
  for (const [original, patch, result] of EXAMPLES) {
    for (const field of [new f.AnyField({ required }), new f.JSONField({ required, strict: true })])
      assert.deepEqual(await merged(field, original, patch), result);
    assert.deepEqual((await patched(Whole, original, patch)).cleanedData, result);
  }
});

test('merge: it takes a partial call, the media type and current values', async () => {
  const F = f.Form.define({ v: new f.JSONField() });
  const [initial, patch] = [{ v: { a: 1 } }, { v: { b: null } }];
  for (const [headers, options] of [
    [{}, { partial: true, initial }],
    [MERGE, { initial }],
    [MERGE, { partial: true }],
  ])
    assert.deepEqual((await F.createFromRequest(json(patch, headers), options)).cleanedData, patch);
  const form = await F.createFromRequest(json(patch, MERGE), { partial: true, instance: initial });
  assert.deepEqual([form.cleanedData, form.changedData], [initial, []]);
  assert.notStrictEqual(form.cleanedData.v, initial.v);
});

test('merge: the merged value is what gets validated, and {} changes nothing', async () => {
  const counts = (options) => new f.DictionaryField({ valueField: new f.IntegerField({ maxValue: 5 }), ...options });
  const combo = new f.ComboField({ fields: [new f.JSONField(), counts()] });
  const schema = new f.SchemaField({
    schema: v.pipe(v.record(v.string(), v.pipe(v.number(), v.maxValue(5))), v.minEntries(1)),
  });
  for (const field of [counts(), combo, schema]) {
    assert.deepEqual(await merged(field, { a: 1, b: 2 }, { b: null, c: 3 }), { a: 1, c: 3 });
    assert.deepEqual(await merged(field, { a: 1 }, {}), { a: 1 });
    assert.match(String(await merged(field, { a: 9 }, { b: 1 })), /@v\.a$/);
    assert.match(String(await merged(field, { a: 1 }, { a: null })), /@v$/);
  }
  const nested = new f.DictionaryField({ valueField: counts() });
  assert.deepEqual(await merged(nested, { x: { a: 1 }, y: { a: 2 } }, { x: { b: 3 } }), {
    x: { a: 1, b: 3 },
    y: { a: 2 },
  });
  const list = new f.FieldList({ field: new f.AnyField() });
  assert.deepEqual(await merged(list, [{ a: 1 }], [{ b: null }]), [{ b: null }]);
  assert.deepEqual(
    await merged(new f.AnyField(), {}, JSON.parse('{"__proto__":{"a":1}}')),
    JSON.parse('{"__proto__":{"a":1}}'),
  );
});

class Stay extends f.Form.define(
  {
    checkIn: new f.DateTimeField(),
    checkOut: new f.DateTimeField(),
    guests: new f.IntegerField({ default: 1 }),
    note: new f.CharField({ required }),
    pin: new f.CharField({ required }),
    price: new f.DecimalField({ required, convert: (euros) => euros * 100 }),
    rank: new f.IntegerField({ readOnly: true, required }),
    extra: new f.JSONField({ required }),
  },
  { keyCase: 'snake' },
) {
  cleanPin(pin) {
    return `hash(${pin})`;
  }

  clean() {
    if (this.cleanedData.checkOut.getTime() < this.cleanedData.checkIn.getTime())
      this.addError('checkOut', 'Too early.');
  }
}
const [checkIn, checkOut] = [new Date('2024-03-05'), new Date('2024-03-07')];
const kept = { guests: 2, note: ' a ', pin: 'hash(1)', price: 150, rank: 3, extra: 'text', legacy: true };
const stay = { checkIn: checkIn.toJSON(), checkOut: checkOut.toJSON(), ...kept };

test('merge: a nested form keeps what the patch does not name, exactly, and its clean() sees it all', async () => {
  for (const form of [Stay, compile(class extends Stay {})]) {
    const patch = (changes) => merged(new f.FormField({ form }), stay, changes);
    assert.deepEqual(await patch({ rank: null, legacy: null }), { checkIn, checkOut, ...kept });
    assert.deepInclude(await patch({ pin: '2', price: 2, guests: null }), { pin: 'hash(2)', price: 200, guests: 1 });
    assert.notProperty(await patch({ note: null }), 'note');
    assert.deepEqual(await patch({ check_out: '2024-03-01' }), ['invalid@v.checkOut']);
    assert.deepEqual(await patch({ check_in: null }), ['required@v.checkIn']);
  }
  const Trip = f.Form.define(
    { name: new f.CharField(), first: new f.FormField({ form: Stay }), more: new f.FormFieldList({ form: Stay }) },
    { envelope: 'trip' },
  );
  const trip = await merged(
    new f.FormField({ form: Trip }),
    { name: 'a', first: stay, more: [stay] },
    { trip: { first: { guests: 3 } } },
  );
  assert.deepEqual(trip, {
    name: 'a',
    first: { checkIn, checkOut, ...kept, guests: 3 },
    more: [{ checkIn, checkOut, ...kept }],
  });
  assert.deepEqual(await merged(new f.FormField({ form: Stay }), null, { check_in: checkIn }), ['required@v.checkOut']);
});

test('merge: a union keeps its tag, and drops the old form’s members when that changes', async () => {
  const Holder = f.Form.define({ holder: new f.CharField() }, { keyCase: 'snake' });
  const forms = {
    card: Holder.extend({ number: new f.CharField() }),
    bank: Holder.extend({ iban: new f.CharField() }),
  };
  const card = { payType: 'card', holder: 'Ann', number: '1' };
  const patch = (changes) => merged(new f.UnionField({ discriminator: 'payType', forms }), card, changes);
  assert.deepEqual(await patch({ number: '2' }), { ...card, number: '2' });
  assert.deepEqual(await patch({ pay_type: 'bank', iban: 'DE' }), { payType: 'bank', holder: 'Ann', iban: 'DE' });
  assert.deepEqual(await patch({ pay_type: null }), ['required@v.payType']);
});

test('merge: after a change of the tag, a member meets the new form’s rules, and no secret comes out', async () => {
  const text = (options) => new f.CharField({ required, ...options });
  const A = f.Form.define({
    secret: text({ writeOnly: true }),
    mail: text(),
    level: text(),
    owner: text({ readOnly: true }),
  });
  const B = f.Form.define({
    secret: text(),
    mail: new f.EmailField({ convert: (mail) => mail.toLowerCase() }),
    level: text({ disabled: true }),
    owner: text({ readOnly: true }),
    legacy: text(),
  });
  const field = new f.UnionField({ discriminator: 'kind', forms: { a: A, b: B } });
  const stored = { kind: 'a', secret: 'x', mail: 'A@example.com', level: '9', owner: 'me', legacy: 'x' };
  assert.deepEqual(await merged(field, stored, { kind: 'b' }), { kind: 'b', mail: 'a@example.com', owner: 'me' });
  assert.deepEqual(await merged(field, { ...stored, mail: 'no' }, { kind: 'b' }), ['invalid@v.mail']);
  assert.deepEqual([field.hasChanged(stored, { kind: 'b' }), field.hasChanged(stored, { kind: 'a' })], [true, false]);
});

test('merge: what a patch does not name gets its type back, and meets no code again', async () => {
  class Login extends f.Form.define({ pin: new f.CharField(), tries: new f.IntegerField({ default: 3 }) }) {
    clean() {
      return { pin: `hash(${this.cleanedData.pin})` };
    }
  }
  const fields = {
    fullName: new f.CharField({ required }),
    login: new f.FormField({ form: Login }),
    seen: new f.DateTimeField(),
    born: new f.DateField({ inputFormats: ['%d.%m.%Y'] }),
    cents: new f.IntegerField({ disabled: true, convert: (euros) => euros * 100 }),
  };
  class User extends f.Form.define(fields, { keyCase: 'snake' }) {
    cleanSeen(seen) {
      return seen;
    }
  }
  const stored = { fullName: 'Ann', login: { pin: 'hash(1)' }, seen: checkIn.toJSON(), born: '1990-02-01', cents: 500 };
  for (const field of [new f.FormField({ form: User }), new f.SchemaField({ schema: User })]) {
    const { born, ...rest } = await merged(field, stored, { full_name: null, cents: 1 });
    assert.deepEqual([born.year, rest], [1990, { login: stored.login, seen: checkIn, cents: 500 }]);
  }
  const id = '550e8400-e29b-41d4-a716-446655440000';
  const byId = new f.DictionaryField({ keyField: new f.UUIDField(), valueField: new f.IntegerField(), required });
  assert.deepEqual(await merged(byId, { [id]: 1 }, { [id.toUpperCase()]: null }), {});
});

test('merge patch: a JSON parser of the program’s own is merged too', async () => {
  const parse = (bytes) => JSON.parse(new TextDecoder().decode(bytes));
  for (const type of ['application/json', 'application/merge-patch+json']) {
    const Prefs = f.Form.define({ v: new f.JSONField() }, { settings: { parsers: { [type]: parse } } });
    const form = await patched(Prefs, { v: { a: 1, b: 2 } }, { v: { b: null, c: 3 } });
    assert.deepEqual(form.cleanedData, { v: { a: 1, c: 3 } });
  }
});
