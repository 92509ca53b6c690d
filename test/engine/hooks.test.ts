import {
  BooleanField,
  CharField,
  FieldList,
  Form,
  FormDefinitionError,
  FormField,
  FormFieldList,
  IntegerField,
  ValidationError,
} from '../../src/index.ts';
import { codes, json } from '../support/forms.ts';
import { assert, errorOf, test, tick } from '../support/harness.ts';

const Pair = Form.define({ a: new IntegerField(), b: new IntegerField() });

test('hooks: run in order, for sent and defaulted fields, and see what has been cleaned', () => {
  const log = [];
  class F extends Form.define({
    has_award: new BooleanField(),
    skipped: new CharField({ required: false }),
    playCount: new IntegerField({ default: 2 }),
  }) {
    cleanPlayCount(value) {
      log.push({ ...this.cleanedData });
      return value * 2;
    }
    cleanSkipped() {
      throw new Error('Not sent.');
    }
    cleanHasAward(value) {
      log.push(value);
      return !value;
    }
    cleanup() {}
  }
  const form = new F({ has_award: 'true' });
  assert.deepEqual(form.cleanedData, { has_award: false, playCount: 4 });
  form.isValid();
  assert.deepEqual(log, [true, { has_award: false, playCount: 2 }]);
});

test('hooks: clean() may change, replace, add errors or throw, and runs only if no field failed', () => {
  const run = (clean, data = { a: 1, b: 2 }) => {
    class F extends Pair {
      clean() {
        return clean(this);
      }
    }
    return new (Form.define({ pair: new FormField({ form: F }) }))({ pair: data });
  };
  const raise = () => {
    throw new ValidationError('No.', { code: 'no' });
  };
  assert.deepEqual(run((form) => void Object.assign(form.cleanedData, { a: 5 })).cleanedData.pair, { a: 5, b: 2 });
  assert.deepEqual(run(() => ({ sum: 3 })).cleanedData.pair, { sum: 3 });
  assert.deepEqual(codes(run(raise)), ['no@pair.$body']);
  assert.deepEqual(codes(run(raise, { a: 1 })), ['required@pair.b']);
  const added = run((form) => {
    form.addError('b', 'Second.');
    form.addError('a', 'First.');
    return form.cleanedData;
  });
  assert.deepEqual(codes(added), ['invalid@pair.a', 'invalid@pair.b']);
});

test('hooks: addError in a field hook stops clean(), and keeps the order', () => {
  class F extends Pair {
    cleanA(value) {
      this.addError('b', 'Early.');
      this.addError('a', 'Own.');
      return value;
    }
    clean() {
      throw new Error('A field failed.');
    }
  }
  assert.deepEqual(codes(new F({ a: 1, b: 2 })), ['invalid@a', 'invalid@b']);
  assert.deepEqual(codes(new F({ a: 1 })), ['invalid@a', 'invalid@b', 'required@b']);
  class G extends Form.define({ a: new IntegerField(), b: new IntegerField(), c: new IntegerField() }) {
    cleanA(value) {
      this.addError('c', 'Early.');
      return value;
    }
  }
  assert.deepEqual(codes(new G({ a: 1, c: 1 })), ['required@b', 'invalid@c']);
});

test('hooks: one error object can be thrown many times', () => {
  const error = new ValidationError('No.');
  const field = new IntegerField({
    validators: [
      () => {
        throw error;
      },
    ],
  });
  assert.deepEqual(codes(new (Form.define({ v: new FieldList({ field }) }))({ v: [1, 2] })), [
    'invalid@v.0',
    'invalid@v.1',
  ]);
  assert.deepEqual(error.errors[0].path, []);
});

test('hooks: one written as an arrow function runs, nested too', () => {
  class F extends Pair {
    cleanA = (value) => value + 1;
  }
  assert.equal(new (Form.define({ f: new FormField({ form: F }) }))({ f: { a: 1, b: 1 } }).cleanedData.f.a, 2);
});

test('hooks: a misspelt one, or one that returns nothing, is a definition error', async () => {
  for (const name of ['cleanC', 'clean_a', 'populateC']) {
    class F extends Pair {}
    F.prototype[name] = (value) => value;
    assert.throws(() => new F({}), FormDefinitionError, name);
  }
  class Silent extends Pair {
    cleanA() {}
    async cleanB() {}
  }
  assert.throws(() => new Silent({ a: 1 }).isValid(), FormDefinitionError, 'cleanA');
  assert.instanceOf(await errorOf(() => new Silent({ b: 1 }).validate()), FormDefinitionError);
});

test('hooks: clean() cannot return a plain Error, which would pass for the data', async () => {
  for (const result of [new Error('No.'), Promise.resolve(new RangeError('No.')), false, null]) {
    class F extends Pair {
      clean() {
        return result;
      }
    }
    assert.instanceOf(await errorOf(() => new F({ a: 1, b: 2 }).validate()), FormDefinitionError);
  }
});

test('hooks: a bug propagates, and never leaves a valid form', async () => {
  class F extends Pair {
    cleanA() {
      throw new TypeError('bug');
    }
    async cleanB() {
      throw new RangeError('bug');
    }
  }
  const form = new F({ a: 1, b: 1 });
  assert.throws(() => form.isValid(), TypeError);
  assert.throws(() => form.cleanedData, TypeError);
  assert.instanceOf(await errorOf(() => F.createFromRequest(json({ b: 1 }))), RangeError);
  const late = new F({ b: 1 }, { partial: true });
  await errorOf(() => late.validate());
  assert.throws(() => late.isValid());
  assert.throws(() => late.cleanedData);
});

test('async: isValid() throws until validate() has been awaited, and nothing runs twice', async () => {
  let calls = 0;
  class F extends Pair {
    async cleanA(value) {
      calls++;
      await tick();
      return value + 1;
    }
    cleanB(value) {
      return value + this.cleanedData.a;
    }
  }
  const form = new F({ a: 1, b: 1 });
  assert.throws(() => form.cleanedData, /await form.validate/);
  assert.throws(() => form.isValid(), /await form.validate/);
  assert.strictEqual(await form.validate(), form);
  await form.validate();
  assert.deepEqual([form.cleanedData, calls], [{ a: 2, b: 3 }, 1]);
});

test('async: errors keep their order, whichever settles first', async () => {
  class Item extends Form.define({ wait: new IntegerField() }) {
    async clean() {
      await tick(this.cleanedData.wait);
      throw new ValidationError('No.');
    }
  }
  const F = Form.define({ items: new FormFieldList({ form: Item }), last: new CharField() });
  const form = await new F({ items: [{}, { wait: 9 }, 5, { wait: 0 }] }).validate();
  assert.deepEqual(codes(form), [
    'required@items.0.wait',
    'invalid@items.1.$body',
    'not_dict@items.2',
    'invalid@items.3.$body',
    'required@last',
  ]);
});

test('async: any thenable is awaited, and long lists come out whole', async () => {
  // biome-ignore lint/suspicious/noThenProperty: query builders are thenables
  const field = new IntegerField({ convert: (value) => ({ then: (resolve) => resolve(value * 2) }) });
  const items = Array.from({ length: 2500 }, (_, index) => index);
  assert.deepEqual(
    await new FieldList({ field }).clean(items),
    items.map((item) => item * 2),
  );
});

test('async: concurrent requests share nothing', async () => {
  class F extends Pair {
    async cleanA(value) {
      await tick(value % 3);
      return value + this.extras.add;
    }
  }
  const numbers = Array.from({ length: 30 }, (_, index) => index);
  const forms = await Promise.all(
    numbers.map((n) => F.createFromRequest(json({ a: n, b: n }), { extras: { add: n } })),
  );
  assert.deepEqual(
    forms.map((form) => form.cleanedData),
    numbers.map((n) => ({ a: n * 2, b: n })),
  );
});

test('hooks: one that a prototype gets after its first use runs for every item of a list', () => {
  class Item extends Pair {}
  const List = Form.define({ items: new FormFieldList({ form: Item }) });
  const read = () => new List({ items: Array(3).fill({ a: 1, b: 1 }) }).cleanedData.items.map(({ a }) => a);
  assert.deepEqual(read(), [1, 1, 1]);
  Object.assign(Item.prototype, { cleanA: (a) => a + 1 });
  assert.deepEqual(read(), [2, 2, 2]);
});

test('hooks: a ValidationError counts whether it is thrown or returned', async () => {
  const error = () => new ValidationError('No.', { code: 'own' });
  for (const give of [error, async () => error()]) {
    class Custom extends IntegerField {
      toValue = give;
    }
    const fields = {
      a: new IntegerField({ validators: [give] }),
      b: new IntegerField({ convert: give }),
      c: new Custom(),
      d: new IntegerField(),
    };
    class Each extends Form.define(fields) {
      cleanD = give;
    }
    class Whole extends Pair {
      clean = give;
    }
    const data = { a: 1, b: 1, c: 1, d: 1 };
    assert.deepEqual(codes(await new Each(data).validate()), ['own@a', 'own@b', 'own@c', 'own@d']);
    assert.deepEqual(codes(await new Whole(data).validate()), ['own@$body']);
  }
});
