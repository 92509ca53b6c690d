import fc from 'fast-check';
import { compile } from '../../src/compile/index.ts';
import * as f from '../../src/index.ts';
import { check, jsonValue } from '../support/arbitraries.ts';
import { plain } from '../support/forms.ts';
import { assert, test } from '../support/harness.ts';
import { samples } from '../support/samples.ts';

// Everything is compiled while the module loads, which is when workerd allows it.

const ODD_NAME = '"]; throw 1; //\n\u2028`';

/** A family of forms whose every hook, validator and default writes to the log. `wait` makes some asynchronous. */
function define(log, wait) {
  const noted = (name) => (value) => {
    log.push(name);
    if (value === 7) throw new f.ValidationError('Seven.');
    return wait && value === 3 ? Promise.resolve(value) : value;
  };
  const Line = f.Form.define({
    n: new f.IntegerField({ validators: [noted('validator')] }),
    text: new f.CharField({ minLength: 2, required: false }),
    on: new f.BooleanField({ default: () => noted('default')(true) }),
  });
  class Hooked extends Line.extend(
    { id: new f.IntegerField({ disabled: true, required: false }) },
    { strict: true, unknownKeys: 'reject' },
  ) {
    cleanN(value) {
      return noted(`hook after ${Object.keys(this.cleanedData)}`)(value);
    }
    cleanOn(value) {
      if (this.cleanedData.n === 5) this.addError('n', 'Five.');
      return value;
    }
    clean() {
      noted('clean')();
    }
  }
  const Top = f.Form.define(
    {
      email: new f.EmailField(),
      kind: new f.EnumField({ enum: [ODD_NAME, 1] }),
      line: new f.FormField({ form: Line }),
      lines: new f.FormFieldList({ form: Line, maxLength: 3 }),
      hooked: new f.FormFieldList({ form: Hooked, required: false }),
      patch: new f.FormField({ form: Line, partial: true, nullable: true }),
      grid: new f.FieldList({ field: new f.FieldList({ field: new f.FloatField({ minValue: 0 }) }) }),
      [ODD_NAME]: new f.SlugField(),
      constructor: new f.CharField({ required: false }),
    },
    { mapping: { mail: 'email' }, settings: { maxErrors: 4 } },
  );
  return { Top, Hooked };
}

const mostly = (usual) => fc.oneof({ weight: 12, arbitrary: usual }, jsonValue, fc.constant(undefined));
const line = mostly(
  fc.record(
    {
      n: mostly(fc.integer({ min: 0, max: 9 })),
      text: mostly(fc.constantFrom('ab', ' ab', '😀', 'a\0b')),
      on: mostly(fc.boolean()),
    },
    { requiredKeys: ['n'] },
  ),
);
const lines = mostly(fc.array(line, { maxLength: 4 }));
const top = fc.record({
  mail: mostly(fc.constant('a@example.com')),
  kind: mostly(fc.constantFrom(ODD_NAME, 1)),
  line,
  lines,
  hooked: lines,
  patch: line,
  grid: mostly(fc.array(mostly(fc.array(mostly(fc.nat()), { maxLength: 2 })), { minLength: 1, maxLength: 2 })),
  [ODD_NAME]: mostly(fc.constant('a-b')),
});

async function observe(F, data, options, log = []) {
  log.length = 0;
  const form = await new F(data, options).validate();
  return JSON.stringify([form.errors, plain(form.partialData), log]);
}

for (const wait of [false, true]) {
  const log = [];
  const [usual, fast] = [define(log, wait), define(log, wait)];
  compile(fast.Top);
  test(`compile: both paths give the same data, errors and calls${wait ? ', with promises' : ''}`, async () => {
    assert.include(String(new fast.Top({}).$run.plan.compiled), 'usual:', 'the code was generated');
    const options = fc.record(
      { partial: fc.boolean(), initial: fc.constant({ id: 1, line: {} }) },
      { requiredKeys: [] },
    );
    for (const [name, data] of [
      ['Top', top],
      ['Hooked', line],
    ]) {
      await check(
        fc.asyncProperty(data, options, async (...args) =>
          assert.equal(await observe(fast[name], ...args, log), await observe(usual[name], ...args, log)),
        ),
        1000,
      );
    }
  });
}

for (const [name, { make, sent }] of Object.entries(samples)) {
  const defineBoth = () => f.Form.define({ v: make(), list: new f.FieldList({ field: make({ required: false }) }) });
  const [Usual, Fast] = [defineBoth(), compile(defineBoth())];
  const value = fc.oneof(fc.constant(sent), jsonValue);
  test(`compile: both paths agree on ${name}`, () =>
    check(
      fc.asyncProperty(fc.record({ v: value, list: fc.array(value, { maxLength: 3 }) }), async (data) =>
        assert.equal(await observe(Fast, data), await observe(Usual, data)),
      ),
      50,
    ));
}

test('compile: it returns the class, which works even where code generation is refused', () => {
  const F = f.Form.define({ a: new f.IntegerField() });
  assert.strictEqual(compile(F), F);
  assert.deepEqual(new F({ a: '1' }).cleanedData, { a: 1 });
  assert.deepEqual(new (F.extend({ b: new f.IntegerField() }))({ a: 1, b: 2 }).cleanedData, { a: 1, b: 2 });
  assert.deepEqual(new (compile(f.Form.define({})))({}).cleanedData, {});
});
