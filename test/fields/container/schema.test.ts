import * as v from 'valibot';
import * as z from 'zod';
import * as f from '../../../src/index.ts';
import { assert, test } from '../../support/harness.ts';

test('SchemaField: a form gets the extras and the settings of the call', () => {
  class Owned extends f.Form.define({ at: new f.DateTimeField() }) {
    clean() {
      return { ...this.cleanedData, user: this.extras.user };
    }
  }
  const F = f.Form.define({ v: new f.SchemaField({ schema: Owned }) }, { settings: { timeZone: 'Asia/Tokyo' } });
  const form = new F({ v: { at: '2024-03-05 09:00' } }, { extras: { user: 'ann' } });
  assert.deepEqual(form.cleanedData.v, { at: new Date('2024-03-05'), user: 'ann' });
  assert.deepEqual(new F({ v: {} }).errors[0].path, ['v', 'at']);
});

test('SchemaField: a schema’s own message is whole, and a default one does not quote the value', () => {
  const messageOf = (schema) =>
    new (f.Form.define({ v: new f.SchemaField({ schema }) }))({ v: 'secret' }).errors[0].message;
  for (const message of [
    'Too low (was 5 last week), try again',
    'Sent twice but received once',
    'Status: Received already',
  ])
    for (const schema of [v.number(message), z.number(message)]) assert.equal(messageOf(schema), message);
  for (const schema of [v.number(), v.pipe(v.string(), v.email())]) assert.notInclude(messageOf(schema), 'secret');
});
