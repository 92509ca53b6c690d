import { ModelForm } from '../../src/drizzle/index.ts';
import { CharField, FieldList, FormDefinitionError, IntegerField, JSONField } from '../../src/index.ts';
import { codes } from '../support/forms.ts';
import { assert, test } from '../support/harness.ts';
import { kits } from './schema.ts';

function formOf(dialect, sqlType, parameters, options) {
  const { core, table } = kits[dialect];
  const value = core
    .customType({ dataType: () => sqlType, ...parameters })()
    .notNull();
  return ModelForm.define(table('things', { value }), { fields: '__all__', ...options });
}

test('customType: one that maps no values has the field and the rules of its SQL type', () => {
  for (const [dialect, sqlType, good, bad, code] of [
    ['mysql', 'varchar(3) CHARACTER SET ascii COLLATE ascii_bin', 'abc', 'abcd', 'max_length'],
    ['pg', 'character varying(3) COLLATE "C"', 'abc', 'abcd', 'max_length'],
    ['sqlite', 'VARCHAR (3)', 'abc', 'abcd', 'max_length'],
    ['pg', 'char', 'a', 'ab', 'max_length'],
    ['mysql', 'tinytext', 'é'.repeat(127), 'é'.repeat(128), 'max_length'],
    ['pg', 'citext', 'a', [1], 'invalid'],
    ['pg', 'uuid', crypto.randomUUID(), 'a', 'invalid'],
    ['pg', 'numeric(4, 2)', '12.34', '1.234', 'max_decimal_places'],
    ['mysql', 'decimal(4,2) unsigned', '1.5', '-1', 'min_value'],
    ['mysql', 'tinyint(3) UNSIGNED', 255, 256, 'max_value'],
    ['pg', 'int4', 2 ** 31 - 1, 2 ** 31, 'max_value'],
    ['pg', 'bigint', '9223372036854775807', '9223372036854775808', 'max_value'],
    ['mysql', "enum('a','it''s')", "it's", 'b', 'invalid'],
    ['pg', 'boolean', true, 'maybe', 'invalid'],
    ['pg', 'timestamp(3) with time zone', '2020-01-02T03:04:05.678Z', 'soon', 'invalid'],
    ['pg', 'jsonb', { a: [] }, '\0', 'invalid'],
  ]) {
    const F = formOf(dialect, sqlType);
    assert.deepEqual(F.serialize(new F({ value: good }).cleanedData), { value: good }, sqlType);
    assert.deepEqual(codes(new F({ value: bad })), [`${code}@value`], sqlType);
  }
});

test('customType: one whose values cannot be known leads to fieldFor', () => {
  const same = (value) => value;
  for (const [sqlType, parameters] of [
    ['text', { toDriver: same }],
    ['text', { fromDriver: same }],
    ['tsvector'],
    ['text[]'],
  ]) {
    assert.throws(() => formOf('pg', sqlType, parameters), FormDefinitionError, /fieldFor/);
    const field = new CharField();
    assert.strictEqual(formOf('pg', sqlType, parameters, { fieldFor: () => field }).fields.value, field);
  }
  assert.throws(() => formOf('pg', 'text', {}, { fieldFor: () => CharField }), FormDefinitionError, /fieldFor/);
});

test('fieldFor: its field is held to the column, and gives way to overrides and fieldClasses', () => {
  const fieldFor = () => new CharField();
  assert.deepEqual(codes(new (formOf('pg', 'varchar(1)', {}, { fieldFor }))({ value: 'ab' })), ['max_length@value']);
  for (const options of [{ overrides: { value: new IntegerField() } }, { fieldClasses: { value: IntegerField } }])
    assert.instanceOf(formOf('pg', 'integer', {}, { fieldFor, ...options }).fields.value, IntegerField);
});

test('ModelForm: readOnly alone leaves nothing to write, and references must name columns', () => {
  const { table, id, text } = kits.sqlite;
  const things = table('things', { id: id(), name: text(5), secret: text(5) });
  const F = ModelForm.define(things, { readOnly: ['id', 'name'] });
  assert.deepEqual(new F({ name: 'a', secret: 'b' }).cleanedData, {});
  assert.deepEqual(F.serialize({ id: 1, name: 'a', secret: 'b' }), { id: 1, name: 'a' });
  for (const references of [{ nmae: things.id }, { name: things }, { name: undefined }])
    assert.throws(() => ModelForm.define(things, { fields: [], references }), FormDefinitionError);
});

test('fieldFor: on a nullable column, an empty object or list is a value, and a merge patch is merged', async () => {
  const { core, table } = kits.pg;
  const things = table('things', { value: core.jsonb() });
  const formWith = (field) => ModelForm.define(things, { fields: '__all__', fieldFor: () => field });
  for (const [field, value] of [
    [new JSONField(), {}],
    [new FieldList({ field: new CharField() }), []],
    [new CharField({ allowEmpty: true }), ''],
  ])
    assert.deepEqual(new (formWith(field))({ value }).cleanedData, { value });
  const headers = { 'Content-Type': 'application/merge-patch+json' };
  for (const [patch, value] of [
    [{}, { a: 1 }],
    [{ b: 2 }, { a: 1, b: 2 }],
    [{ a: null }, {}],
  ]) {
    const request = new Request('http://localhost/', {
      method: 'PATCH',
      headers,
      body: JSON.stringify({ value: patch }),
    });
    const form = await formWith(new JSONField()).createFromRequest(request, {
      partial: true,
      instance: { value: { a: 1 } },
    });
    assert.deepEqual(form.cleanedData, { value });
  }
});
