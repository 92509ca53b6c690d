import * as f from '../../../src/index.ts';
import { assert, test } from '../../support/harness.ts';

const messagesFor = (v, value) => new (f.Form.define({ v }))({ v: value }).errors.map((error) => error.message);

test('parts: a part’s own message wins over that of the whole field', () => {
  const own = new f.IntegerField({ errorMessages: { incomplete: 'Part missing.', invalid: 'Part wrong.' } });
  const errorMessages = { incomplete: 'Whole missing.', invalid: 'Whole wrong.' };
  const whole = new f.MultiValueField({ fields: [own, new f.IntegerField()], requireAllFields: false, errorMessages });
  assert.deepEqual(messagesFor(whole, ['', 1]), ['Part missing.']);
  assert.deepEqual(messagesFor(whole, [1, '']), ['Whole missing.']);
  assert.deepEqual(messagesFor(whole, ['x', 'x']), ['Part wrong.', 'Whole wrong.']);
  assert.deepEqual(messagesFor(new f.ComboField({ fields: [own], errorMessages }), 'x'), ['Part wrong.']);
});

test('parts: a ComboField keeps a `required` error that the program has worded', () => {
  const fields = [new f.CharField({ errorMessages: { required: 'Part.' } })];
  assert.deepEqual(messagesFor(new f.ComboField({ fields }), '  '), ['Part.']);
});
