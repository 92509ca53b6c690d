import * as f from '../../src/index.ts';
import { outcome, table } from '../support/forms.ts';
import { assert, errorOf, test } from '../support/harness.ts';

test('text: white space, code points and numbers', () => {
  table(new f.CharField({ minLength: 2, maxLength: 3 }), [
    ['\x1fab\x85', 'ab'],
    ['\u2003ab\u3000', 'ab'],
    ['😀', '!min_length'],
    ['a😀b', 'a😀b'],
    ['ab\0', '!null_characters_not_allowed'],
    [[], '!required'],
  ]);
  table(new f.CharField({ minLength: 20 }), [[`a${'😀'.repeat(10)}a`, '!min_length']]);
  table(new f.CharField(), [
    [2 ** 53, '!unsafe_integer'],
    [2n ** 64n, '18446744073709551616'],
    [Number.NaN, '!invalid'],
    [new Date(0), '!invalid'],
    [`${'a'.repeat(40)}\0a`, '!null_characters_not_allowed'],
  ]);
});

test('text: a g or y pattern gives the same answer each time', () => {
  for (const regex of [/a/g, /a/y, /a/gy])
    table(new f.RegexField({ regex }), [
      ['a', 'a'],
      ['a', 'a'],
      ['b', '!invalid'],
      ['a', 'a'],
    ]);
});

test('text: URLs', () => {
  table(new f.URLField(), [
    ['HTTP://Example.com/A?#', 'http://Example.com/A'],
    ['http://example.com:65536', '!invalid'],
    ['http://a.com\\@b.com', '!invalid'],
    ['http://exam\nple.com', '!invalid'],
    ['http://a℀b.com', '!invalid'],
    ['http://[::ffff:1.2.3.4]:80/', 'http://[::ffff:1.2.3.4]:80/'],
  ]);
  table(new f.URLField({ schemes: ['ws'], assumeScheme: 'ws' }), [
    ['a.com', 'ws://a.com'],
    ['https://a.com', '!invalid'],
  ]);
  table(new f.IPAddressField(), [
    ['1.2.3.4', '1.2.3.4'],
    ['::1', '!invalid'],
  ]);
});

test('numbers: steps count from minValue', () => {
  table(new f.IntegerField({ minValue: 1, stepSize: 3 }), [
    [4, 4],
    [3, '!step_size'],
    [-1, '!min_value !step_size'],
  ]);
  table(new f.FloatField({ stepSize: 0.1 }), [
    [0.3, 0.3],
    [0.1 + 0.2, 0.1 + 0.2],
    [0.35, '!step_size'],
    [123456789.1, 123456789.1],
  ]);
  table(new f.DecimalField({ stepSize: '0.05' }), [
    ['0.15', '0.15'],
    ['0.150000000000000000001', '!step_size'],
  ]);
  table(new f.BigIntegerField({ stepSize: 2, maxValue: 2n ** 64n }), [
    ['9007199254740993', '!step_size'],
    ['18446744073709551618', '!max_value'],
    ['4.0', '4n'],
  ]);
});

test('numbers: nothing is rounded, and a huge exponent is not written out', () => {
  table(new f.IntegerField(), [
    [2 ** 53, '!unsafe_integer'],
    [5n, 5],
    [2n ** 60n, '!unsafe_integer'],
    [Number.POSITIVE_INFINITY, '!invalid'],
    ['1_000', 1000],
    ['١٢', 12],
  ]);
  assert.isTrue(Object.is(new f.IntegerField().clean('-0'), 0));
  table(new f.FloatField(), [
    ['9007199254740993', '!unsafe_integer'],
    ['100000000000000000000000', 1e23],
    [2n ** 60n, 2 ** 60],
    [Number.NaN, '!invalid'],
  ]);
  table(new f.DecimalField(), [
    ['1e999999999', '!max_digits'],
    ['1e-999999999', '!max_digits'],
    ['9'.repeat(1e5), '!max_digits'],
    [1e-7, '0.0000001'],
    [2 ** 53, '!unsafe_integer'],
  ]);
  table(new f.BigIntegerField(), [
    [2 ** 53, '!unsafe_integer'],
    ['9'.repeat(1e5), '!max_digits'],
    [1.5, '!invalid'],
    ['1e3', '!invalid'],
    [true, '!invalid'],
  ]);
});

test('localize: numbers as the locale writes them', async () => {
  const localize = true;
  table(
    new f.DecimalField({ localize }),
    [
      ['1.234,5', '1234.5'],
      ['-1.234.567', '-1234567'],
      ['1,50', '1.50'],
      ['1.5', '1.5'],
      ['0.123', '0.123'],
      ['1.23,4', '!invalid'],
      [1.234, '1.234'],
    ],
    { locale: 'de' },
  );
  table(
    new f.FloatField({ localize }),
    [
      ['1 234,5', 1234.5],
      ['1\u202f234,5', 1234.5],
    ],
    { locale: 'fr' },
  );
  table(new f.IntegerField({ localize }), [
    ['1,234', 1234],
    ['1,5', '!invalid'],
    ['12,34,567', 1234567],
  ]);
  table(new f.IntegerField({ localize }), [['1,234', 1234]], { locale: 'not a tag' });
  assert.match((await errorOf(() => new f.FloatField().clean('1.234,5', { locale: 'de' }))).message, /1234\.5/);
  assert.match((await errorOf(() => new f.FloatField({ localize }).clean('x', { locale: 'de' }))).message, /1\.234,5/);
});

test('localize: dates and times as the locale writes them', async () => {
  const localize = true;
  const written = {
    de: ['25.10.2006', '25.10.06', '25. Oktober 2006', '2006-10-25'],
    cs: ['25. 10. 2006', '25.10.2006', '25. října 2006'],
    'en-GB': ['25/10/2006'],
    en: ['10/25/2006', 'October 25, 2006'],
    ja: ['2006/10/25', '2006年10月25日'],
    es: ['25 de octubre de 2006'],
  };
  for (const [locale, texts] of Object.entries(written))
    table(
      new f.DateField({ localize }),
      texts.map((text) => [text, '2006-10-25']),
      { locale },
    );
  table(
    new f.DateField({ localize }),
    [
      ['01/02/2006', '2006-02-01'],
      ['10/25/2006', '!invalid'],
    ],
    { locale: 'fr' },
  );
  table(new f.TimeField({ localize }), [
    ['2:30 PM', '14:30:00'],
    ['14:30', '14:30:00'],
  ]);
  table(
    new f.DateTimeField({ localize }),
    [
      ['25.10.2006, 14:30:59', '2006-10-25T14:30:59.000Z'],
      ['25.10.2006 14:30', '2006-10-25T14:30:00.000Z'],
    ],
    { locale: 'de' },
  );
  assert.match((await errorOf(() => new f.DateField().clean('25.10.2006', { locale: 'de' }))).message, /2006-10-25/);
  assert.match(
    (await errorOf(() => new f.DateField({ inputFormats: ['%d.%m.%Y'] }).clean('x'))).message,
    /25\.10\.2006/,
  );
});

test('dates: directives, timestamps and zones', () => {
  table(new f.DateField({ inputFormats: ['%Y%m%d', '%Y day %j', '%a, %d %b %Y', '%d%%%m%%%Y'] }), [
    ['20061025', '2006-10-25'],
    ['2024 day 366', '2024-12-31'],
    ['2023 day 366', '!invalid'],
    ['Wed, 25 Oct 2006', '2006-10-25'],
    ['1%2%2006', '2006-02-01'],
  ]);
  table(new f.DateTimeField({ inputFormats: ['%d.%m.%Y %H:%M %z'] }), [
    ['25.10.2006 14:30 -0130', '2006-10-25T16:00:00.000Z'],
    ['2006-10-25T14:30Z', '2006-10-25T14:30:00.000Z'],
  ]);
  table(new f.DateTimeField(), [
    [new Date(Number.NaN), '!invalid'],
    ['2019-10-21T18:57+24:00', '!invalid'],
    ['0001-01-01T00:00+01:00', '!invalid'],
    [{ epochMilliseconds: 0 }, '!invalid'],
  ]);
  table(new f.DateField(), [[new Date('2006-10-25T23:00Z'), '2006-10-26']], { settings: { timeZone: 'Asia/Tokyo' } });
  table(
    new f.SplitDateTimeField(),
    [
      [['2024-07-01', '12:00'], '2024-07-01T10:00:00.000Z'],
      [['2024-03-31', '02:30'], '!ambiguous_timezone'],
    ],
    { settings: { timeZone: 'Europe/Prague' } },
  );
});

test('durations: balanced, with days at the largest', () => {
  const text = (value) => String(new f.DurationField().clean(value));
  assert.deepEqual(['25:00:90', '-1 23:59:59.5', '-0.000001', 1.5, '999999999 23:59:59.999999', '-0'].map(text), [
    'P1DT1H1M30S',
    '-PT0.5S',
    '-PT0.000001S',
    'PT1.5S',
    'P999999999DT23H59M59.999999S',
    'PT0S',
  ]);
  table(new f.DurationField(), [
    ['9'.repeat(400), '!overflow'],
    [1e300, '!overflow'],
    ['P', '!invalid'],
    [true, '!invalid'],
  ]);
});

test('enums: TypeScript enums, const objects and arrays', () => {
  table(new f.EnumField({ enum: { 0: 'Red', 1: 'Green', Red: 0, Green: 1 } }), [
    [0, 0],
    ['Red', '!invalid'],
    ['0', '!invalid'],
  ]);
  table(new f.EnumField({ enum: { Small: 's', Same: 'Same' } }), [
    ['s', 's'],
    ['Same', 'Same'],
    ['Small', '!invalid'],
  ]);
});

test('choices: a function of extras is asked once a request', async () => {
  let calls = 0;
  const choices = async (extras) => {
    calls++;
    return extras.tags;
  };
  const list = new f.FieldList({ field: new f.ChoiceField({ choices }) });
  assert.deepEqual(await list.clean(['a', 'a', 'a'], { extras: { tags: ['a'] } }), ['a', 'a', 'a']);
  assert.equal((await errorOf(() => list.clean(['a'], { extras: { tags: ['b'] } }))).code, 'invalid_choice');
  assert.equal(calls, 2);
  table(new f.ChoiceField({ choices: [1, '2'], strict: true }), [
    [1, '1'],
    ['1', '1'],
    [2, '!invalid_choice'],
  ]);
});

test('file paths: files and folders of a listing', async () => {
  const list = () => [
    'docs/a.txt',
    'docs/b.md',
    'docs/old/c.txt',
    { key: 'docs/empty/' },
    'docs2/d.txt',
    { name: 'e.txt', isDirectory: false },
  ];
  const all = [
    'docs/a.txt',
    'docs/b.md',
    'docs/old/c.txt',
    'docs/old',
    'docs/empty',
    'docs2/d.txt',
    'docs/e.txt',
    'docs/../docs/a.txt',
  ];
  const accepted = (options) =>
    all.filter((path) => outcome(new f.FilePathField({ list, path: 'docs', ...options }), path) === path);
  assert.deepEqual(accepted({}), ['docs/a.txt', 'docs/b.md', 'docs/e.txt']);
  assert.deepEqual(accepted({ recursive: true, match: /^[ac]\./g }), ['docs/a.txt', 'docs/old/c.txt']);
  assert.deepEqual(accepted({ allowFiles: false, allowFolders: true }), ['docs/old', 'docs/empty']);
  async function* stream() {
    yield 'x';
  }
  assert.equal(await new f.FilePathField({ list: stream }).clean('x'), 'x');
});

test('text: a pattern that is given as text knows Unicode', () => {
  table(new f.RegexField({ regex: '^\\p{L}+$' }), [
    ['Žatva', 'Žatva'],
    ['p{L}', '!invalid'],
  ]);
  table(new f.RegexField({ regex: '^[\\p{Lu}\\-\\_]+\\:[😀😎]$' }), [['Ž-_:😎', 'Ž-_:😎']]);
  table(new f.RegexField({ regex: '^[\\w-.]+\\\\p{2}$' }), [['a-.\\pp', 'a-.\\pp']]);
  assert.throws(() => new f.RegexField({ regex: '\\p{Nothing}' }), f.FormDefinitionError);
});

test('text: a pattern that is given as text may have the anchors and short properties of other languages', () => {
  for (const regex of ['\\A\\w+\\Z', '^\\w+\\z']) {
    table(new f.RegexField({ regex }), [
      ['abc', 'abc'],
      ['abc\n', '!invalid'],
      ['-AabcZ', '!invalid'],
    ]);
  }
  table(new f.RegexField({ regex: '^[\\pL-]+\\PL$' }), [
    ['é-a1', 'é-a1'],
    ['pLPL', '!invalid'],
  ]);
  table(new f.RegexField({ regex: '^[\\A-\\Z]\\\\Z\\\\pL$' }), [['B\\Z\\pL', 'B\\Z\\pL']]);
});

test('text: millions of letters are an error, and no exception', () => {
  const text = '漢'.repeat(5_000_000);
  assert.equal(outcome(new f.SlugField({ allowUnicode: true }), text), '!max_length');
  assert.equal(outcome(new f.SlugField({ allowUnicode: true, maxLength: 50 }), text), '!max_length');
  assert.equal(outcome(new f.SlugField(), text), '!invalid');
  assert.equal(outcome(new f.RegexField({ regex: /^[\p{L}\p{N}]+$/u }), `${text}!`), '!invalid');
});

test('choices: one that coerce cannot take is an invalid choice', async () => {
  const choices = ['1', 'x'];
  const lookUp = (text) => ({ 1: 'one' })[text];
  for (const coerce of [Number, BigInt, lookUp, async (text) => BigInt(text), (text) => new Date(Number(text))]) {
    const F = f.Form.define({
      one: new f.TypedChoiceField({ choices, coerce }),
      many: new f.TypedMultipleChoiceField({ choices, coerce }),
    });
    const { errors } = await new F({ one: 'x', many: ['1', 'x', 'x'] }).validate();
    assert.deepEqual(
      errors.map(({ code, path, params }) => [code, path, params.value]),
      [
        ['invalid_choice', ['one'], 'x'],
        ['invalid_choice', ['many'], 'x'],
      ],
    );
    const { cleanedData } = await new F({ one: '1', many: ['1'] }).validate();
    assert.deepEqual(cleanedData, { one: await coerce('1'), many: [await coerce('1')] });
  }
});
