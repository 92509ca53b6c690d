import * as f from '../../src/index.ts';
import { jsonText, outcome, outcomeOf } from '../support/forms.ts';
import { assert, test, tick } from '../support/harness.ts';

const LONG = '0.12345678901234567890123';
const sent = async (field, text, options?, meta?) =>
  outcomeOf(await f.Form.define({ v: field }, meta).createFromRequest(jsonText(`{"v":${text}}`), options));

test('overrides: a long number keeps its digits, at once or after an await', async () => {
  class AtOnce extends f.DecimalField {
    toValue(value) {
      return super.toValue(value);
    }
  }
  class Later extends f.DecimalField {
    async toValue(value, context) {
      await tick();
      return super.toValue(value, context);
    }
  }
  class LaterClean extends f.DecimalField {
    async clean(value, context) {
      await tick();
      return super.clean(value, context);
    }
  }
  for (const Custom of [AtOnce, Later, LaterClean]) {
    const list = new f.FieldList({ field: new Custom() });
    assert.deepEqual(await sent(list, `[${LONG},${LONG}4,1]`), [LONG, `${LONG}4`, '1'], Custom.name);
  }
});

test('overrides: what one changes in a list stays changed beside a long number', async () => {
  class Padded extends f.FieldList {
    toValue(value) {
      value[1] = 5;
      value.push(6);
      return super.toValue(value);
    }
  }
  assert.deepEqual(await sent(new Padded({ field: new f.DecimalField() }), `[${LONG},${LONG}]`), [LONG, '5', '6']);
});

test('overrides: a helper field is not strict, and still has the form’s settings', () => {
  const [integer, instant] = [new f.IntegerField(), new f.DateTimeField()];
  class Split extends f.Field {
    toValue(value, context) {
      const [count, at] = value.split('@');
      return [integer.clean(count), integer.clean(count, context), instant.clean(at)];
    }
  }
  const meta = { strict: true, settings: { timeZone: 'Asia/Tokyo' } };
  assert.deepEqual(outcome(new Split(), '1@2024-01-01 09:00', {}, meta), [1, 1, '2024-01-01T00:00:00.000Z']);
  const validated = new f.CharField({ validators: [(value, context) => integer.clean(value, context)] });
  assert.equal(outcome(validated, '1', {}, meta), '1');
  class Same extends f.IntegerField {
    toValue(value) {
      return super.toValue(value);
    }
  }
  assert.equal(outcome(new Same(), '1', {}, meta), '!invalid');
});

test('overrides: a copy of the context changes only what it names', async () => {
  const withChanges = (Parent, changes) =>
    class extends Parent {
      async toValue(value, context) {
        await tick();
        return super.toValue(value, { ...context, ...changes });
      }
    };
  const inGerman = (Parent) => new (withChanges(Parent, { locale: 'de' }))({ localize: true });
  const tokyo = { settings: { timeZone: 'Asia/Tokyo' } };
  assert.equal(await sent(inGerman(f.DateTimeField), '"05.03.2024 20:00"', tokyo), '2024-03-05T11:00:00.000Z');
  assert.equal(await sent(inGerman(f.DateTimeField), '"05.03.2024 20:00"', {}, tokyo), '2024-03-05T11:00:00.000Z');
  assert.equal(await sent(inGerman(f.DecimalField), LONG), LONG);
  assert.equal(await sent(inGerman(f.IntegerField), '"7"', {}, { strict: true }), '!invalid');
  const InLima = withChanges(f.DateTimeField, { settings: { timeZone: 'America/Lima' } });
  const options = { ...tokyo, locale: 'de' };
  assert.equal(await sent(new InLima({ localize: true }), '"05.03.2024 10:00"', options), '2024-03-05T15:00:00.000Z');
  const Chosen = withChanges(f.ChoiceField, {});
  assert.equal(await sent(new Chosen({ choices: ({ plans }) => plans }), '"a"', { extras: { plans: ['a'] } }), 'a');
});

test('overrides: a value that the parent finds empty is empty, whatever emptyValue stands for it', () => {
  class Undashed extends f.CharField {
    toValue(value, context) {
      return super.toValue(value.replaceAll('-', ''), context);
    }
  }
  for (const emptyValue of ['N/A', 0]) {
    for (const blank of [' ', '--', '\x1f']) {
      assert.equal(outcome(new Undashed({ emptyValue }), blank), '!required');
      assert.equal(outcome(new Undashed({ emptyValue, required: false, maxLength: 2 }), blank), emptyValue);
    }
  }
  assert.equal(outcome(new Undashed({ emptyValue: 'N/A' }), ' N/A '), 'N/A');
});
