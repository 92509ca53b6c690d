import { findIanaZone } from '../../src/formats/time-zone.ts';
import { DateTimeField } from '../../src/index.ts';
import { RRuleField } from '../../src/rrule/index.ts';
import { WINDOWS_ZONES } from '../../src/rrule/windows-zones.ts';
import { outcome } from '../support/forms.ts';
import { assert, errorOf, test } from '../support/harness.ts';

const field = new RRuleField();
const ruleIn = (params) => `DTSTART;${params}:20240309T090000\nRRULE:FREQ=DAILY;COUNT=2`;
const occurrences = (text) =>
  field
    .clean(text)
    .all()
    .map((date) => date.toISOString().slice(5, 16));

test('rrule: Windows zone names, quotes and X- parameters', () => {
  for (const params of [
    'TZID=Pacific Standard Time',
    'tzid="pacific standard time"',
    'X-Note="a:b;c",d;TZID=America/Los_Angeles;x-other=1',
    'TZID=PST8PDT;VALUE=DATE-TIME',
  ]) {
    assert.deepEqual(occurrences(ruleIn(params)), ['03-09T17:00', '03-10T16:00'], params);
    assert.deepEqual(occurrences(String(field.clean(ruleIn(params)))), ['03-09T17:00', '03-10T16:00'], params);
  }
  const text = 'DTSTART:20240309T090000Z\nRRULE;X-A="b:c":FREQ=DAILY;COUNT=2\nEXDATE;X-A=b:20240309T090000Z';
  assert.deepEqual([occurrences(text), String(field.clean(text))], [['03-10T09:00'], text]);
  for (const [name, zone] of Object.entries(WINDOWS_ZONES)) assert.isFunction(findIanaZone(zone), name);
});

test('rrule: a name that IANA has withdrawn is read as the zone that it stood for', () => {
  assert.deepEqual(occurrences(ruleIn('TZID=US/Pacific-New')), ['03-09T17:00', '03-10T16:00']);
  assert.deepEqual(occurrences(ruleIn('TZID=canada/east-saskatchewan')), ['03-09T15:00', '03-10T15:00']);
  assert.equal(String(field.clean(ruleIn('TZID=US/Pacific-New'))), ruleIn('TZID=US/Pacific-New'));
});

test('rrule: a zone that is neither IANA’s nor Windows’s is refused, by its whole name', async () => {
  for (const name of ['BST', 'PST', 'IST', 'SystemV/EST5', '+0100', 'constructor', '"(UTC+01:00) Bern; Rome"']) {
    const error = await errorOf(() => field.clean(ruleIn(`TZID=${name}`)));
    assert.deepEqual([error.code, error.params.part], ['not_rrule', `TZID=${name}`]);
  }
  for (const params of ['TZD=Europe/Prague', 'X-A="b']) assert.equal(outcome(field, ruleIn(params)), '!not_rrule');
  assert.equal(outcome(new DateTimeField(), '2024-03-05T10:20:00[BST]'), '!invalid');
  for (const name of ['EST', 'Japan', 'GB', 'GMT', 'Etc/GMT+5', 'Asia/Calcutta'])
    assert.lengthOf(occurrences(ruleIn(`TZID=${name}`)), 2);
});
