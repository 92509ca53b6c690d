import { RRuleField } from '../../src/rrule/index.ts';
import cases from '../conformance/recurrence.json' with { type: 'json' };
import { outcome } from '../support/forms.ts';
import { assert, errorOf, test } from '../support/harness.ts';

const field = new RRuleField();
const iso = (dates) => dates.map((date) => date.toISOString());
const first = (rule, count = 6) => iso(rule.all((_, index) => index < count));
const from = (rule, start = ':20240308T090000Z') => field.clean(`DTSTART${start}\nRRULE:${rule}`);
const minutes = (rule, count?) => first(rule, count).map((text) => text.slice(5, 16));

test('conformance: recurrence rules, in any letter case, folded or not', () => {
  for (const { input, first: expected } of cases) {
    for (const text of [input, input.toLowerCase(), `${input};\r\n`, input.replace(/[^\r\n]{7}(?=.)/g, '$&\r\n ')]) {
      if (expected) assert.deepEqual(first(field.clean(String(field.clean(text)))), expected, text);
      else assert.equal(outcome(field, text), '!not_rrule', text);
    }
  }
});

test('RRuleField: the faulty part is named', async () => {
  const faults = {
    'FREQ=DAILY;BYMONTH=13': 'BYMONTH=13',
    'FREQ=DAILY;INTERVAL=0': 'INTERVAL=0',
    'COUNT=1': 'FREQ',
    'FREQ=DAILY;FREQ=WEEKLY': 'FREQ=WEEKLY',
    'FREQ=WEEKLY;BYDAY=1MO': 'BYDAY=1MO',
    'FREQ=DAILY;BYWEEKNO=1': 'BYWEEKNO',
    'FREQ=DAILY;BYSETPOS=1': 'BYSETPOS',
    'FREQ=DAILY;UNTIL=20240230': 'UNTIL',
    'DTSTART:20240101': 'RRULE',
    'EXRULE:FREQ=DAILY': 'EXRULE',
    'DTSTART;TZID=Mars/Olympus:20240101T090000': 'Mars',
    'DTSTART;VALUE=DATE:20240101T090000': 'DTSTART',
    'FREQ=DAILY\nEXDATE:x': 'EXDATE',
  };
  for (const [text, part] of Object.entries(faults))
    assert.include((await errorOf(() => field.clean(text))).message, part);
  assert.equal(outcome(field, 5), '!not_rrule');
});

test('RRuleField: a rule that can never occur has no occurrence', () => {
  const never = [
    'FREQ=YEARLY;BYMONTH=2;BYMONTHDAY=30',
    'FREQ=SECONDLY;BYMONTH=2;BYMONTHDAY=30',
    'FREQ=HOURLY;INTERVAL=2;BYHOUR=10',
    'FREQ=DAILY;INTERVAL=7;BYDAY=MO',
    'FREQ=SECONDLY;BYHOUR=1;BYSETPOS=2',
    'FREQ=MONTHLY;BYDAY=6MO',
    'FREQ=MONTHLY;INTERVAL=12;BYMONTH=1',
    'FREQ=WEEKLY;BYDAY=MO;BYSETPOS=-2',
    'FREQ=DAILY;UNTIL=20200101',
  ];
  for (const rule of never)
    assert.deepEqual(
      [from(rule).all(), from(rule).after(new Date(0)), from(rule).before(new Date('9000-01-01'))],
      [[], null, null],
      rule,
    );
});

test('RRuleField: after, before and between reach far without walking there', () => {
  const rule = from('FREQ=SECONDLY;INTERVAL=2');
  const far = new Date('2900-01-01T00:00:00Z');
  assert.deepEqual(iso([rule.before(far), rule.before(far, true), rule.after(far, true), rule.after(far)]), [
    '2899-12-31T23:59:58.000Z',
    far.toISOString(),
    far.toISOString(),
    '2900-01-01T00:00:02.000Z',
  ]);
  assert.deepEqual(
    [false, true].map((inclusive) => rule.between(far, new Date(+far + 4000), inclusive).length),
    [1, 3],
  );
  assert.equal(from('FREQ=SECONDLY;COUNT=86400000').before(far).toISOString(), '2026-12-03T08:59:59.000Z');
  assert.throws(() => rule.all(), RangeError, /iterator/);
});

test('RRuleField: zones, extra dates and mixed weekdays', () => {
  const newYork = (time) => `;TZID="America/New_York":${time}`;
  assert.deepEqual(minutes(from('FREQ=DAILY', newYork('20240309T023000')), 3), [
    '03-09T07:30',
    '03-10T07:30',
    '03-11T06:30',
  ]);
  assert.deepEqual(minutes(from('FREQ=DAILY', newYork('20241102T013000')), 3), [
    '11-02T05:30',
    '11-03T05:30',
    '11-04T06:30',
  ]);
  assert.deepEqual(
    minutes(
      from(
        'FREQ=DAILY;UNTIL=20240311\nRDATE:20240301T120000,20240309T140000Z\nEXDATE;VALUE=DATE:20240310\nEXDATE;TZID=Europe/Prague:20240308T150000',
        newYork('20240308T090000'),
      ),
    ),
    ['03-01T17:00', '03-09T14:00', '03-11T13:00'],
  );
  assert.deepEqual(minutes(from('FREQ=MONTHLY;BYDAY=SU,-1FR'), 5), [
    '03-10T09:00',
    '03-17T09:00',
    '03-24T09:00',
    '03-29T09:00',
    '03-31T09:00',
  ]);
  assert.deepEqual(
    minutes(field.clean('DTSTART:20240308T090000\nFREQ=DAILY', { settings: { timeZone: 'Asia/Tokyo' } }), 1),
    ['03-08T00:00'],
  );
  const before = Date.now();
  assert.isAbove(+field.clean('freq=daily;count=1').all()[0], before - 1000);
});
