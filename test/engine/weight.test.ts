import * as f from '../../src/index.ts';
import { assertRefused, jsonText } from '../support/forms.ts';
import { assert, test } from '../support/harness.ts';

const listOf = (field, item, count, options?) =>
  f.Form.define({ v: new f.FieldList({ field }) }).createFromRequest(
    jsonText(`{"v":[${Array(count).fill(item)}]}`),
    options,
  );
const object = (fields) => new f.FormField({ form: f.Form.define(fields) });

for (const [kind, field, item] of [
  ['durations', new f.DurationField(), '1'],
  ['objects with a default', object({ at: new f.DateTimeField({ default: () => new Date(0) }) }), '{}'],
  ['decimals with an exponent', new f.DecimalField(), '"1e399"'],
]) {
  test(`weight: 100,000 ${kind} are valid, and 999,000 are refused`, async () => {
    assert.lengthOf((await listOf(field, item, 100_000)).cleanedData.v, 100_000);
    assertRefused(await listOf(field, item, 999_000), 413, 'too_many_values', /smaller parts/);
  });
}

test('weight: plain values weigh nothing, and a higher maxValues allows more', async () => {
  assert.isTrue((await listOf(new f.IntegerField(), '1', 999_000)).isValid());
  const field = new f.IntegerField({ convert: () => new (class {})() });
  assertRefused(await listOf(field, '1', 200_000), 413, 'too_many_values');
  assert.isTrue((await listOf(field, '1', 200_000, { settings: { maxValues: 2_000_000 } })).isValid());
});
