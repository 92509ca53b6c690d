import * as f from '../../src/index.ts';
import { assert, errorOf, test } from '../support/harness.ts';

const day = (text) => new f.DateField().clean(text);

// The validator, its code, values that pass, and values that fail.
const cases = {
  RegexValidator: [(o) => new f.RegexValidator(/a/g, o), 'invalid', ['ba', 'ba'], ['b']],
  inverseMatch: [(o) => new f.RegexValidator('a', { ...o, inverseMatch: true }), 'invalid', ['b'], ['a']],
  EmailValidator: [
    (o) => new f.EmailValidator({ ...o, allowlist: ['intranet'] }),
    'invalid',
    ['a@intranet'],
    ['a@localhost', ''],
  ],
  URLValidator: [
    (o) => new f.URLValidator({ ...o, schemes: ['git'] }),
    'invalid',
    ['git://a.com'],
    ['http://a.com', 'a.com'],
  ],
  MinValueValidator: [
    (o) => new f.MinValueValidator('0.1', o),
    'min_value',
    [0.1, 1n, '0.10'],
    ['0.09999999999999999999', -1, 'x', Number.NaN],
  ],
  MaxValueValidator: [(o) => new f.MaxValueValidator(2 ** 53, o), 'max_value', [2n ** 53n], [2n ** 53n + 1n]],
  'a Date limit': [(o) => new f.MaxValueValidator(() => new Date(5), o), 'max_value', [new Date(5)], [new Date(6)]],
  'a Temporal limit': [
    (o) => new f.MinValueValidator(day('2020-01-02'), o),
    'min_value',
    [day('2020-01-02')],
    [day('2020-01-01')],
  ],
  MinLengthValidator: [(o) => new f.MinLengthValidator(2, o), 'min_length', ['ab', [1, 2]], ['😀', [1]]],
  MaxLengthValidator: [(o) => new f.MaxLengthValidator(1, o), 'max_length', ['😀', [1]], ['ab', [1, 2]]],
  StepValueValidator: [
    (o) => new f.StepValueValidator(0.2, { ...o, offset: 0.1 }),
    'step_size',
    [0.3, '0.7'],
    [0.4, '0.70000000000000000001', 1n],
  ],
  DecimalValidator: [
    (o) => new f.DecimalValidator({ ...o, maxDigits: 3, decimalPlaces: 1 }),
    'max_digits',
    ['12.3', 5],
    ['1234', '1e9999'],
  ],
  FileExtensionValidator: [
    (o) => new f.FileExtensionValidator(['PDF', '.tar.gz'], o),
    'invalid_extension',
    [{ name: 'a.Pdf' }, { name: 'a.tar.gz' }],
    [{ name: 'pdf' }, { name: '.pdf' }, { name: 'a.pdf.exe' }],
  ],
  ProhibitNullCharactersValidator: [
    (o) => new f.ProhibitNullCharactersValidator(o),
    'null_characters_not_allowed',
    ['a'],
    ['\0'],
  ],
  intListValidator: [
    (o) => f.intListValidator({ ...o, sep: '.', allowNegative: true }),
    'invalid',
    ['1.-2'],
    ['1,2', '1.', ''],
  ],
  validateEmail: [
    f.validateEmail,
    'invalid',
    ['a@b.cz', '"a\\ b"@b.cz'],
    ['a@b', '"a b"@b.cz', `${'a'.repeat(320)}@b.cz`],
  ],
  validateDomainName: [
    f.validateDomainName,
    'invalid',
    ['a.cz', 'bücher.example.'],
    ['cz', 'a.123', '-a.cz', 'a.cz/x'],
  ],
  validateSlug: [f.validateSlug, 'invalid', ['a-_1'], ['é', 'a\n', '']],
  validateUnicodeSlug: [f.validateUnicodeSlug, 'invalid', ['é-日本'], ['a b']],
  validateIpv4Address: [f.validateIpv4Address, 'invalid', ['1.2.3.4'], ['::1', '1.2.3.04']],
  validateIpv6Address: [f.validateIpv6Address, 'invalid', ['::1'], ['1.2.3.4', '::1%eth0', '::1.2.3']],
  validateIpv46Address: [f.validateIpv46Address, 'invalid', ['::1', '1.2.3.4'], ['x']],
};

for (const [name, [make, code, passing, failing]] of Object.entries(cases)) {
  test(`validators: ${name}, alone and in a field`, async () => {
    const ready = name.startsWith('validate');
    const validator = ready ? make : make({});
    for (const value of passing) assert.isUndefined(validator.call(null, value));
    for (const value of failing)
      assert.include(await errorOf(() => validator(value)), { name: 'ValidationError', code }, String(value));
    const inField = (validators) => errorOf(() => new f.AnyField({ validators }).clean(failing[0]));
    assert.include(await inField([validator]), { code });
    if (!ready)
      assert.include(await inField([make({ message: 'Own.', code: 'own' })]), { message: 'Own.', code: 'own' });
  });
}
