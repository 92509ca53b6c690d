import { Temporal } from 'temporal-polyfill';
import {
  exactTextOf,
  InstantTextColumnField,
  TimeColumnField,
  ZonedTimeColumnField,
} from '../../../src/drizzle/columns/time-fields.ts';
import { DateField, DateTimeField, DurationField, SplitDateTimeField, TimeField } from '../../../src/index.ts';
import { table } from '../../support/forms.ts';
import { assert, test } from '../../support/harness.ts';

const NINE = '2024-03-05T09:00:00.000Z';
const IN_DENVER = { settings: { timeZone: 'America/Denver' } };
const all = (expected, inputs) => inputs.map((input) => [input, expected]);

test('time spellings: the basic format, lower case and annotations', () => {
  table(
    new DateTimeField(),
    [
      ...all(NINE, [
        '20240305T090000Z',
        '20240305T0900Z',
        '20240305T100000.000+0100',
        '20240305T020000',
        ' 2024-03-05t09:00:00z ',
        '2024-03-05T09:00:00-00:00',
        '2024-03-05T09:00:00.000000001Z',
        '2024-03-05T10:00:00+01:00[Europe/Paris]',
        '2024-03-05T10:00[!Europe/Paris]',
        '2024-03-05T10:00[+01:00]',
        '2024-03-05T09:00Z[Europe/Paris]',
        '2024-03-05T09:00-00:00[!Europe/Paris]',
        '2024-03-05T09:00Z[UTC][u-ca=hebrew]',
        '2024-03-05T09:00Z[!u-ca=iso8601]',
        '2024-03-05T09:00Z[foo=bar-baz]',
      ]),
      ...all('!invalid', [
        '20240230T090000Z',
        '20240305T09000Z',
        '20240305T0900.5Z',
        '2016-12-31T23:59:60Z',
        '2024-03-05T10:00+02:00[Europe/Paris]',
        '2024-03-05T09:00+00:00[Europe/Paris]',
        '2024-03-05T10:00+01:00[+02:00]',
        '2024-03-05T09:00Z[Mars/Olympus]',
        '2024-03-05T09:00Z[UTC][UTC]',
        '2024-03-05T09:00Z[]',
        '2024-03-05T09:00Z[a=b][UTC]',
        '2024-03-05T09:00Z[!foo=bar]',
        '2024-03-05T09:00Z[_foo=bar]',
        '2024-03-05T09:00Z[!u-ca=hebrew]',
        '2024-03-05T09:00Z[u-ca=hebrew][!u-ca=iso8601]',
      ]),
      ...all('!ambiguous_timezone', ['2024-10-27T02:30[Europe/Paris]', '2024-03-31T02:30[Europe/Paris]']),
      ['2024-10-27T02:30+02:00[Europe/Paris]', '2024-10-27T00:30:00.000Z'],
      ['2024-10-27T02:30+01:00[Europe/Paris]', '2024-10-27T01:30:00.000Z'],
      ['1900-01-01T12:00+00:09[Europe/Paris]', '1900-01-01T11:50:39.000Z'],
    ],
    IN_DENVER,
  );
  table(new DateTimeField({ inputFormats: ['%Y%d%mT%H%M'] }), [['20240503T0900', NINE]]);
});

test('time spellings: midnight UTC is a date', () => {
  table(
    new DateField(),
    [
      ...all('2024-03-05', [
        '2024-03-05T00:00:00.000Z',
        '2024-03-05t00:00z',
        '20240305T000000Z',
        '2024-03-05 00:00:00+00',
        '2024-03-05T00:00-00:00',
        '2024-03-05T00:00[UTC]',
        Temporal.Instant.from('2024-03-05T00:00Z'),
        Temporal.PlainDate.from('2024-03-05'),
      ]),
      ...all('!invalid', [
        '2024-03-05T00:00:01Z',
        '2024-03-05T00:00:00.0000001Z',
        '2024-03-05T00:00+01:00',
        '2024-03-04T17:00-07:00',
        '2024-03-05T00:00',
        '2024-03-05T00:00Z[America/Denver]',
        Temporal.PlainDateTime.from('2024-03-05T09:00'),
      ]),
    ],
    IN_DENVER,
  );
  table(new DateField({ inputFormats: ['%d.%m.%Y'] }), [['2024-03-05T00:00Z', '!invalid']]);
});

test('time spellings: a time keeps nine digits, and a column cuts them to six', () => {
  const field = new TimeField();
  for (const text of ['09:00:00.1234567', '23:59:59.999999999']) {
    table(field, [
      [text, text],
      [Temporal.PlainTime.from(text), text],
    ]);
    assert.match(text, new RegExp(field.jsonSchema({}).pattern));
  }
  table(field, [['09:00:00.1234567891', '!invalid']]);
  table(new TimeColumnField(), [['23:59:59.9999999', '23:59:59.999999']]);
  assert.equal(exactTextOf(new ZonedTimeColumnField().clean('23:59:59.9999999+01')), '23:59:59.999999+01');
  for (const value of ['20241231T235959.9999999Z', Temporal.Instant.from('2024-12-31T23:59:59.9999999Z')])
    assert.equal(exactTextOf(new InstantTextColumnField().clean(value)), '2024-12-31T23:59:59.999999Z');
});

test('time spellings: durations of ISO 8601, Java and .NET', () => {
  const field = new DurationField({ strict: true });
  const rows = [
    ['P2W', 1_209_600],
    ['P1W1D', 691_200],
    ['PT-1H-30M', -5400],
    ['PT-0.5S', -0.5],
    ['-PT-1H30M', 1800],
    ['1.02:00:00', 93_600],
    ['-1.02:00:00.1234567', -93_600.123456],
    ['-1 02:00:00', -79_200],
  ];
  table(field, rows);
  assert.equal(String(field.clean(Temporal.Duration.from({ weeks: 1 }))), 'P7D');
  for (const [text] of rows) assert.match(text, new RegExp(field.jsonSchema({}).pattern));
  table(field, [
    ['pt1h', 3600],
    ['PT100000000000000001M-6000000000000000000S', '!overflow'],
    ...all('!invalid', ['P1M', 'P1Y', 'PT--1H', 'PT-H', 'P1D1W', '1.24:00:00', '1.02:00']),
  ]);
});

test('time spellings: Temporal values for an instant', () => {
  const plain = Temporal.PlainDateTime.from('2024-03-05T02:00');
  const zoned = plain.toZonedDateTime('America/Denver');
  const wholes = all(NINE, [plain, zoned, zoned.toInstant()]);
  table(
    new DateTimeField(),
    [...wholes, [plain.toPlainDate(), '2024-03-05T07:00:00.000Z'], [plain.toPlainTime(), '!invalid']],
    IN_DENVER,
  );
  table(
    new SplitDateTimeField(),
    [
      ...wholes,
      ...all(NINE, [
        [plain.toPlainDate(), plain.toPlainTime()],
        ['2024-03-05', '02:00:00.0000001'],
      ]),
      [[plain.toPlainTime(), '02:00'], '!invalid'],
    ],
    IN_DENVER,
  );
});

test('DateTimeField: a part may lack its leading zero, but an offset may not, and a fraction gets none', () => {
  table(new DateTimeField(), [
    ['2024-1-2T3:4:5Z', '2024-01-02T03:04:05.000Z'],
    ['2024-1-2 3:4', '2024-01-02T03:04:00.000Z'],
    ['2024-11-2T13:4:5.6 +01', '2024-11-02T12:04:05.600Z'],
    ['2024-01-02T03:04-01:30', '2024-01-02T04:34:00.000Z'],
    ['2024-1-2T3:4:5+1:00', '!invalid'],
    ['2024-1-2T3:4:123', '!invalid'],
    ['2023-2-29T3:4', '!invalid'],
  ]);
});

test('DurationField: a clock has one to three parts, and none is empty', () => {
  table(new DurationField(), [
    ['0', 0],
    ['1:0:07', 3607],
    ['90:90', 5490],
    ...[':1', '1:', '1::1', '1:1:1:1', '1;1', '1/1'].map((text) => [text, '!invalid']),
  ]);
});
