import fc from 'fast-check';
import { Form } from '../../src/index.ts';
import { anyValue, check, commonOptions, jsonValue } from '../support/arbitraries.ts';
import { json, msgpack, plain } from '../support/forms.ts';
import { assert, test } from '../support/harness.ts';
import { samples } from '../support/samples.ts';

const asJson = (data) =>
  JSON.parse(JSON.stringify(data, (_key, value) => (typeof value === 'bigint' ? String(value) : value)));
const result = (form) => (form.isValid() ? plain(form.cleanedData) : form.problem);

function assertLeadsInto(payload, pointer) {
  const keys = pointer
    .split('/')
    .slice(1)
    .map((key) => decodeURIComponent(key).replaceAll('~1', '/').replaceAll('~0', '~'));
  const parent = keys
    .slice(0, -1)
    .reduce((value, key) => (Object.hasOwn(value, key) ? value[key] : assert.fail(pointer)), payload);
  assert.isTrue(typeof parent === 'object' && parent !== null, pointer);
}

for (const [name, { make, sent }] of Object.entries(samples)) {
  const formOf = (options) => Form.define({ v: make(options) }, { mapping: { _v: 'v' } });

  test(`properties: ${name} gives a value or errors for anything`, () =>
    check(
      fc.asyncProperty(commonOptions, anyValue, anyValue, async (options, value, initial) => {
        const form = await new (formOf(options))({ v: value }, { initial: { v: initial } }).validate();
        assert.isTrue(
          form.isValid() ? value === undefined || 'v' in form.cleanedData : form.toResponse().status === 422,
        );
        assert.isBoolean(form.hasChanged());
      }),
    ));

  test(`properties: ${name} agrees in JSON and MessagePack, points into the payload, and is stable`, () =>
    check(
      fc.asyncProperty(commonOptions, fc.oneof(fc.constant(sent), jsonValue, jsonValue), async (options, value) => {
        const F = formOf(options);
        const form = await F.createFromRequest(json({ _v: value }));
        assert.deepEqual(result(await F.createFromRequest(msgpack({ _v: value }))), result(form));
        for (const { pointer } of form.problem?.errors ?? []) assertLeadsInto({ _v: value }, pointer);
        // The JSON form of these is not what they take: a file, a row, an instant for two parts, and text that was JSON text.
        if (
          !form.isValid() ||
          /^(File|Image|Model\w+|SplitDateTime|JSON)Field/.test(name) ||
          (form.cleanedData.v === null && !options.nullable)
        )
          return;
        assert.deepEqual(result(await new F(asJson(form.cleanedData)).validate()), result(form));
      }),
    ));
}
