import * as v from 'valibot';
import { z } from 'zod';
import * as f from '../../../src/index.ts';
import { outcome, table } from '../../support/forms.ts';
import { assert, errorOf, test } from '../../support/harness.ts';

test('lists: the length is checked before any item', () => {
  const field = new f.IntegerField({ validators: [() => assert.fail('An item was cleaned.')] });
  table(new f.FieldList({ field, maxLength: 1 }), [[[1, 2], '!max_length']]);
});

test('dictionaries: keys are cleaned, stay plain data, and may not collide', () => {
  const field = new f.DictionaryField({ valueField: new f.AnyField(), keyField: new f.IntegerField(), strict: true });
  table(field, [
    [{ '01': 'a' }, { 1: 'a' }],
    [{ 1: 'a', '01': 'b' }, '!duplicate_key@01'],
    [{ x: 1 }, '!invalid@x'],
  ]);
  const cleaned = new f.DictionaryField({ valueField: new f.AnyField() }).clean(JSON.parse('{"__proto__":{"a":1}}'));
  assert.deepEqual(Object.keys(cleaned), ['__proto__']);
  assert.isUndefined(cleaned.a);
});

test('unions: the tag chooses the form', () => {
  const Card = f.Form.define({ number: new f.IntegerField() }, { unknownKeys: 'reject' });
  const Bank = f.Form.define({ kind: new f.CharField(), iban: new f.CharField() });
  table(new f.UnionField({ discriminator: 'kind', forms: { card: Card, bank: () => Bank } }), [
    [
      { kind: 'card', number: '1' },
      { kind: 'card', number: 1 },
    ],
    [
      { kind: 'bank', iban: 'x' },
      { kind: 'bank', iban: 'x' },
    ],
    [{ kind: 'bank' }, '!required@iban'],
    [{}, '!required@kind'],
    [{ kind: 'constructor' }, '!invalid_choice@kind'],
    [{ kind: ['card'] }, '!invalid_choice@kind'],
    ['card', '!not_dict'],
  ]);
});

test('recursion: a form may nest itself, to maxDepth', () => {
  class Tree extends f.Form.define({
    name: new f.CharField(),
    children: new f.FormFieldList({ form: () => Tree, required: false }),
  }) {}
  const field = new f.FormField({ form: Tree });
  table(field, [[{ name: 'a', children: [{ name: 'b', children: [{}] }] }, '!required@children.0.children.0.name']]);
  const loop = { name: 'a', children: [] };
  loop.children.push(loop);
  assert.match(outcome(field, loop), /^!too_deep@/);
});

test('JSONField: text is parsed, within the limits', () => {
  table(new f.JSONField(), [
    ['{"a":[1]}', { a: [1] }],
    [{ a: 1 }, { a: 1 }],
    ['{a}', '!invalid'],
    ['[]', '!required'],
    ['false', false],
    ['['.repeat(1e5), '!invalid'],
  ]);
  table(new f.JSONField({ required: false }), [
    [[], []],
    ['{}', {}],
    ['', null],
    ['null', null],
  ]);
  table(new f.JSONField({ strict: true }), [['text', 'text']]);
});

test('SchemaField: any Standard Schema, with its paths and without the value', async () => {
  const schemas = [v.object({ list: v.array(v.number()) }), z.object({ list: z.array(z.number()) })];
  for (const schema of schemas) {
    table(new f.SchemaField({ schema }), [
      [{ list: [1], x: 1 }, { list: [1] }],
      [{ list: [1, 'a'] }, '!invalid@list.1'],
      [{}, '!invalid@list'],
    ]);
    assert.notInclude(
      (await errorOf(() => new f.SchemaField({ schema }).clean({ list: ['secret'] }))).message,
      'secret',
    );
  }
  assert.equal(await new f.SchemaField({ schema: z.string().transform(async (text) => text.length) }).clean('ab'), 2);
});

test('MultiValueField: parts, compress and requireAllFields', () => {
  const fields = [new f.IntegerField(), new f.IntegerField(), new f.CharField({ required: false })];
  class Phone extends f.MultiValueField {
    compress(parts) {
      return parts.join('-');
    }
  }
  table(new Phone({ fields }), [
    [[1, '2', 'x'], '1-2-x'],
    [[1, 2], '!required'],
    [['a', 'b', 'x'], '!invalid'],
    [[1, 2, 'x', 4], '!invalid'],
  ]);
  table(new Phone({ fields, requireAllFields: false }), [
    [[1, 2], '1-2-'],
    [['', '', 'x'], '!incomplete'],
    [[], '!required'],
  ]);
  table(new f.ComboField({ fields: [new f.CharField(), new f.IntegerField()], required: false }), [
    [' 1 ', 1],
    [' ', null],
  ]);
});
