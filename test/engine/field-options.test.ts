import * as v from 'valibot';
import * as f from '../../src/index.ts';
import { codes, outcome, plain, table } from '../support/forms.ts';
import { assert, errorOf, test } from '../support/harness.ts';
import { samples } from '../support/samples.ts';

for (const [name, { make, sent }] of Object.entries(samples)) {
  test(`options: every common one works on ${name}`, async () => {
    const run = async (options, data, formOptions?) =>
      new (f.Form.define({ v: make(options) }))(data, formOptions).validate();
    const cleaned = async (...args) => plain((await run(...args)).cleanedData);
    const expected = await cleaned({}, { v: sent });
    assert.deepEqual(await cleaned({ required: false }, {}), {});
    assert.deepEqual(await cleaned({ nullable: true }, { v: null }), { v: null });
    assert.deepEqual(await cleaned({ allowEmpty: true }, { v: '' }), await cleaned({ required: false }, { v: '' }));
    assert.deepEqual(await cleaned({ default: sent }, {}), expected);
    assert.deepEqual(await cleaned({ default: () => sent }, {}), expected);
    assert.deepEqual(await cleaned({ strict: true }, { v: sent }), expected);
    assert.deepEqual(await cleaned({ localize: true }, { v: sent }), expected);
    assert.deepEqual(await cleaned({ convert: (value) => [value] }, { v: sent }), { v: [expected.v] });
    assert.deepEqual(await cleaned({ disabled: true, initial: sent }, { v: 'ignored' }), expected);
    const { v: value } = (await run({}, { v: sent })).cleanedData;
    assert.deepEqual(
      await cleaned({ disabled: true }, {}, { initial: { v: value } }),
      expected,
      'a cleaned value as initial',
    );
    assert.equal((await run({}, { v: sent }, { initial: { v: value } })).hasChanged(), /^(File|Image)Field/.test(name));
    assert.isTrue((await run({}, { v: sent })).hasChanged());
    const refuse = () => Promise.reject(new f.ValidationError('No.', { code: 'no' }));
    const refused = await run({ validators: [refuse, refuse], errorMessages: { no: 'Own.' } }, { v: sent });
    assert.deepEqual(refused.errors, Array(2).fill({ code: 'no', message: 'Own.', path: ['v'] }));
    if (name === 'NullBooleanField') return assert.deepEqual(await cleaned({}, {}), { v: null });
    assert.deepEqual(codes(await run({ nullable: true }, {})), ['required@v']);
    assert.deepEqual(codes(await run({ allowEmpty: true }, { v: null })), ['required@v']);
  });
}

test('options: an empty default passes, and no request can change a default', () => {
  assert.deepEqual(
    [outcome(new f.CharField({ default: '' })), outcome(new f.CharField({ default: null }))],
    ['', null],
  );
  const F = f.Form.define({
    a: new f.AnyField({ default: { list: [] } }),
    b: new f.FieldList({ field: new f.CharField(), default: [] }),
  });
  const first = new F({}).cleanedData;
  first.a.list.push(1);
  first.b.push('x');
  assert.deepEqual(new F({}).cleanedData, { a: { list: [] }, b: [] });
  assert.equal(new f.IntegerField({ default: 3 }).clean(undefined), 3);
});

test('options: a disabled field in a nested form takes the nested initial value', () => {
  const Inner = f.Form.define({ id: new f.IntegerField({ disabled: true }) });
  const F = f.Form.define({ id: new f.IntegerField({ disabled: true }), inner: new f.FormField({ form: Inner }) });
  assert.deepEqual(new F({ id: 9, inner: { id: 9 } }, { initial: { id: 1, inner: { id: 2 } } }).cleanedData, {
    id: 1,
    inner: { id: 2 },
  });
  assert.deepEqual(codes(new F({ inner: { id: 9 } }, { initial: { id: 1 } })), ['required@inner.id']);
});

test('options: errorMessages fill their placeholders, and leave inner fields alone', async () => {
  const field = new f.CharField({ maxLength: 2, errorMessages: { max_length: '{length} > {max}' } });
  const list = new f.FieldList({ field, errorMessages: { max_length: 'List.', required: 'List.' } });
  const error = await errorOf(() => list.clean(['abc', null]));
  assert.instanceOf(error, f.ValidationError);
  assert.deepEqual(
    error.errors.map((item) => [item.message, item.path]),
    [
      ['3 > 2', [0]],
      ['A value is required.', [1]],
    ],
  );
});

test('options: all validators run, valibot actions among them', async () => {
  const field = new f.CharField({ minLength: 9, validators: [v.emoji(), f.validateEmail, v.startsWith('x', 'Own.')] });
  const { errors } = await errorOf(() => field.clean('secret'));
  assert.deepEqual(
    errors.map((error) => error.code),
    ['emoji', 'invalid', 'starts_with', 'min_length'],
  );
  assert.deepEqual([errors[0].message, errors[2].message], ['The value fails the "emoji" check.', 'Own.']);
  assert.equal(new f.CharField({ validators: [v.emoji()] }).clean('😀'), '😀');
  assert.equal(
    (await errorOf(() => new f.CharField({ validators: [v.checkAsync(async () => false)] }).clean('a'))).code,
    'check',
  );
});

test('custom fields: toValue, validate and clean can be overridden', async () => {
  class Even extends f.Field {
    toValue(value) {
      if (!/^\d+$/.test(value)) throw new f.ValidationError('Digits.', { code: 'digits' });
      return Number(value);
    }
    validate(value) {
      super.validate(value);
      if (value % 2) throw new f.ValidationError('Odd.', { code: 'odd' });
    }
  }
  table(new Even(), [
    ['2', 2],
    ['3', '!odd'],
    ['x', '!digits'],
    [null, '!required'],
  ]);
  class Upper extends f.CharField {
    toValue(value) {
      return super.toValue(value).toUpperCase();
    }
  }
  table(new f.FieldList({ field: new Upper({ maxLength: 2 }) }), [
    [['a'], ['A']],
    [['abc', [1], ' '], '!max_length@0 !invalid@1 !required@2'],
  ]);
  table(new Upper(), [[5, '!invalid']], {}, { strict: true });
  class Wrapped extends f.IntegerField {
    clean(value) {
      return [super.clean(value)];
    }
  }
  table(new Wrapped({ maxValue: 5 }), [
    [1, [1]],
    [6, '!max_value'],
  ]);
  class Remote extends f.Field {
    async toValue(value, context) {
      return context.extras.rows[value];
    }
  }
  assert.equal(await new Remote().clean('a', { extras: { rows: { a: 1 } } }), 1);
});

test('definitions: a wrong field is refused with its code', async () => {
  const wrong = {
    not_field: [
      () => new f.FieldList({}),
      () => new f.FieldList(),
      () => new f.DictionaryField({ valueField: f.CharField }),
      () => new f.DictionaryField({ valueField: new f.CharField(), keyField: 1 }),
      () => new f.ComboField({ fields: [1] }),
    ],
    not_enum: [
      () => new f.EnumField({}),
      () => new f.EnumField({ enum: 'ab' }),
      () => new f.EnumField({ enum: [] }),
      () => new f.EnumField({ enum: [{}] }),
    ],
    not_form: [
      () => new f.FormField({}),
      () => new f.FormFieldList({ form: class {} }),
      () => new f.UnionField({ discriminator: 't', forms: {} }),
    ],
    not_int: [() => new f.CharField({ maxLength: -1 }), () => new f.FileField({ maxLength: '1' })],
    invalid_definition: [
      () => new f.DateField({ inputFormats: ['%Q'] }),
      () => new f.TimeField({ inputFormats: ['%'] }),
      () => new f.SplitDateTimeField({ inputTimeFormats: ['%Q'] }),
      () => new f.DateTimeField({ timeZone: 'Mars/Olympus' }),
      () => new f.RegexField({}),
      () => new f.ChoiceField({}),
      () => new f.SchemaField({ schema: {} }),
      () => new f.IntegerField({ stepSize: 0 }),
      () => new f.DecimalField({ minValue: 'low' }),
      () => new f.DecimalField({ minValue: '0x10' }),
      () => new f.DecimalField({ maxDigits: 1, decimalPlaces: 2 }),
      () => new f.GenericIPAddressField({ protocol: 'IPv4', unpackIpv4: true }),
      () => new f.CharField({ validators: [v.trim()] }),
      () => new f.ModelChoiceField({}),
    ],
  };
  for (const [code, makers] of Object.entries(wrong)) {
    for (const make of makers) assert.include(await errorOf(make), { name: 'FormDefinitionError', code }, String(make));
  }
});
