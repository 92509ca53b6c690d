// Whatever a form cleans, its response meets its schema, cleans back to the same data, and has nothing undeclared.
import { test } from 'node:test';
import Ajv from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import fc from 'fast-check';
import { SchemaWriter, toJson } from '../../src/engine/writing/json-schema.ts';
import { planOf } from '../../src/form/form.ts';
import * as f from '../../src/index.ts';
import conformance from '../conformance/fields.json' with { type: 'json' };
import { check, jsonValue } from '../support/arbitraries.ts';
import { plain } from '../support/forms.ts';
import { assert } from '../support/harness.ts';
import { samples } from '../support/samples.ts';

// Each validator draws the formats "email" and "uri" a little differently.
const ajv = addFormats(new Ajv({ strict: false }), ['date', 'date-time', 'uuid', 'ipv4', 'ipv6'])
  .addFormat('email', true)
  .addFormat('uri', true);
const responseSchema = (F) => toJson(new SchemaWriter('draft-2020-12', 'response').form(planOf(F), false));
const SECRET = 'not for the client';

/** Adds an undeclared key to the objects of `Inner`, wherever they stand. */
const spoil = (data) => ({ ...data, undeclared: SECRET });

for (const [name, { make, sent }] of Object.entries(samples)) {
  test(`serialize: ${name}`, async () => {
    const recorded = conformance
      .filter(({ field }) => field.$field === name)
      .flatMap(({ cases }) => cases.map(({ input }) => input));
    const value = fc.oneof(fc.constant(sent), fc.constantFrom(null, '', [], ...recorded), jsonValue);
    let valid = 0;
    for (const options of [{}, { required: false }, { nullable: true }, { allowEmpty: true }, { default: sent }]) {
      const Inner = f.Form.define(
        { someValue: make(options), password: new f.CharField({ writeOnly: true, default: SECRET }) },
        { keyCase: 'snake' },
      );
      const F = f.Form.define(
        {
          list: new f.FormFieldList({ form: Inner }),
          byName: new f.DictionaryField({
            valueField: new f.UnionField({ discriminator: 'kind', forms: { a: Inner } }),
          }),
        },
        { envelope: 'data', keyCase: 'pascal' },
      );
      const meetsSchema = ajv.compile(responseSchema(F));
      const property = fc.asyncProperty(fc.record({ some_value: value }, { requiredKeys: [] }), async (inner) => {
        const form = await new F({ data: { List: [inner], ByName: { x: { ...inner, kind: 'a' } } } }).validate();
        if (!form.isValid()) return;
        valid++;
        const { list, byName } = form.cleanedData;
        const written = F.serialize(spoil({ list: list.map(spoil), byName: { x: spoil(byName.x) } }));
        const text = JSON.stringify(written);
        assert.deepEqual(plain(written), JSON.parse(text));
        assert.notInclude(text, SECRET);
        assert.isTrue(meetsSchema(written), `${text} ${ajv.errorsText(meetsSchema.errors)}`);
        // A JSONField reads text as JSON, and so cannot be sent a text as it is.
        if (/^(File|Image)Field/.test(name) || (name === 'JSONField' && typeof list[0].someValue === 'string')) return;
        // `allowEmpty` cleans '' to null, which a required field refuses.
        if (options.allowEmpty && list[0].someValue === null) return;
        const again = await new F(JSON.parse(text)).validate();
        assert.deepEqual([again.errors, plain(again.partialData)], [[], plain(form.cleanedData)], text);
      });
      await check(property, 150);
    }
    assert.isAbove(valid, 100);
  });
}
