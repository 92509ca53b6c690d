import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { byHand } from '../../bench/round-trips/by-hand.ts';
import { countTrips, openD1 } from '../../bench/round-trips/count.ts';
import { OrderForm, routesFor, withForms } from '../../bench/round-trips/with-forms.ts';

const { d1, close } = await openD1();
after(close);

const each = (counted, name) => Object.values(counted).map((route) => route[name]);

test('on D1, creating takes 3 round trips, changing 4 and a page 2, however many rows there are', async () => {
  const [few, many] = [await countTrips(d1, withForms, 2), await countTrips(d1, withForms, 300)];
  assert.deepEqual(
    [each(few, 'trips'), each(many, 'trips')],
    [
      [3, 4, 2],
      [3, 4, 2],
    ],
  );
  assert.ok(Math.max(...each(many, 'statements')) <= 50);
});

test('lookups after a hook are asked together too', async () => {
  class Hooked extends OrderForm {
    cleanReference = (reference) => reference;
  }
  assert.deepEqual(each(await countTrips(d1, routesFor(Hooked), 2), 'trips'), [3, 5, 2]);
});

test('the routes that the benchmark compares give the same answers', async () => {
  assert.deepEqual(each(await countTrips(d1, withForms, 3), 'answer'), each(await countTrips(d1, byHand, 3), 'answer'));
});
