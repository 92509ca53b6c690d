import * as f from '../../../src/index.ts';
import { toJsonSchema } from '../../../src/openapi/index.ts';
import { assert, test } from '../../support/harness.ts';

const inputFormats = ['%s'];

test('%s is Unix time in seconds, as text or as a number', () => {
  const field = new f.DateTimeField({ inputFormats, timeZone: 'Asia/Tokyo', strict: true });
  for (const [sent, expected] of [
    [1_709_632_800, '2024-03-05T10:00:00.000Z'],
    ['1709632800', '2024-03-05T10:00:00.000Z'],
    [1_709_632_800n, '2024-03-05T10:00:00.000Z'],
    [1_709_632_800.25, '2024-03-05T10:00:00.250Z'],
    [0, '1970-01-01T00:00:00.000Z'],
    ['-0.5', '1969-12-31T23:59:59.500Z'],
    ['2024-03-05T10:00Z', '2024-03-05T10:00:00.000Z'],
  ])
    assert.equal(field.clean(sent).toISOString(), expected);
  for (const sent of [1_709_632_800_000, '999999999999', true, '1e9'])
    assert.throws(() => field.clean(sent), f.ValidationError);
  assert.throws(() => new f.DateTimeField({ inputFormats: ['%Y%m%d'] }).clean(20_240_305), f.ValidationError);
  assert.deepInclude(toJsonSchema(f.Form.define({ field })).properties.field.anyOf, { type: 'number' });
});

test('%s gives a day and a time of day in the form’s zone', () => {
  const settings = { timeZone: 'Pacific/Auckland' };
  assert.equal(String(new f.DateField({ inputFormats }).clean(1_709_640_000, { settings })), '2024-03-06');
  assert.equal(String(new f.TimeField({ inputFormats }).clean('1709640000.5', { settings })), '01:00:00.5');
});
