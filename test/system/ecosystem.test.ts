// These consumers generate code as they run, so they are not part of the suite that also runs on workerd.
import { registerHooks } from 'node:module';
import { test } from 'node:test';
import { sValidator } from '@hono/standard-validator';
import { Validator } from '@seriousme/openapi-schema-validator';
import { initTRPC } from '@trpc/server';
import Ajv07 from 'ajv';
import Ajv2020 from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import fc from 'fast-check';
import { Hono } from 'hono';
import { Hono as Hono4 } from 'hono4';
import * as f from '../../src/index.ts';
import { toJsonSchema } from '../../src/openapi/index.ts';
import { check, jsonValue } from '../support/arbitraries.ts';
import { json } from '../support/forms.ts';
import { assert, errorOf } from '../support/harness.ts';
import { samples } from '../support/samples.ts';
import { Everything, info, Song, Tree } from './described-forms.ts';

// hono-openapi wants Hono 4, which is installed under another name.
registerHooks({
  resolve: (specifier, context, next) =>
    next(
      context.parentURL?.includes('/hono-openapi/') ? specifier.replace(/^hono(?=\/|$)/, 'hono4') : specifier,
      context,
    ),
});
const { generateSpecs, validator } = await import('hono-openapi');

const ajvFor = (target) =>
  addFormats(new (target === 'draft-2020-12' ? Ajv2020 : Ajv07)({ strictTypes: false, strictTuples: false }));
const assertOpenApi = async (document) =>
  assert.deepEqual(await new Validator().validate(structuredClone(document)), { valid: true });

test('Standard Schema: synchronous where it can be, with extras', async () => {
  assert.deepEqual(Song['~standard'].validate({ name: 'a' }), { value: { title: 'a', plays: 0 } });
  assert.deepEqual(
    [{}, 5, undefined].map((value) => Song['~standard'].validate(value).issues[0].path),
    [['name'], [], []],
  );
  class Owned extends Song {
    async cleanTitle(title) {
      return title + this.extras.suffix;
    }
  }
  assert.equal(
    (await Owned['~standard'].validate({ name: 'a' }, { libraryOptions: { extras: { suffix: '!' } } })).value.title,
    'a!',
  );
  const { input, output } = Song['~standard'].jsonSchema;
  assert.deepEqual(
    [input({ target: 'draft-07' }).required, output({ target: 'draft-07' }).required],
    [['name'], ['title', 'plays']],
  );
  assert.throws(() => input({ target: 'draft-04' }), /target/);
});

test('Standard Schema: @hono/standard-validator, hono-openapi and tRPC', async () => {
  const echo = (c) => c.json(c.req.valid('json'));
  const documented = new Hono4().post('/', validator('json', Song), echo);
  for (const app of [new Hono().post('/', sValidator('json', Song), echo), documented]) {
    assert.deepEqual(await (await app.fetch(json({ name: 'a' }))).json(), { title: 'a', plays: 0 });
    assert.equal((await app.fetch(json({}))).status, 400);
  }
  assert.equal(
    (await generateSpecs(documented)).paths['/'].post.requestBody.content['application/json'].schema.properties.name
      .maxLength,
    5,
  );
  const t = initTRPC.create();
  const caller = t.router({ add: t.procedure.input(Song).mutation(({ input }) => input) }).createCaller({});
  assert.deepEqual(await caller.add({ name: 'a' }), { title: 'a', plays: 0 });
  assert.equal((await errorOf(() => caller.add({}))).code, 'BAD_REQUEST');
});

test('JSON Schema: labels, defaults, mapped keys and custom fields', () => {
  class Hex extends f.Field {
    jsonSchema() {
      return { type: 'string', pattern: '^[0-9a-f]+$' };
    }
  }
  const F = f.Form.define(
    {
      colour: new Hex({ label: 'Colour', helpText: 'RGB.', default: 'fff', nullable: true }),
      song: new f.FormField({ form: Song, partial: true }),
    },
    { unknownKeys: 'reject' },
  );
  assert.deepEqual(toJsonSchema(F), {
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    type: 'object',
    required: ['song'],
    additionalProperties: false,
    properties: {
      colour: {
        type: ['string', 'null'],
        pattern: '^[0-9a-f]+$',
        title: 'Colour',
        description: 'RGB.',
        default: 'fff',
      },
      song: {
        type: 'object',
        properties: { name: { type: 'string', minLength: 1, maxLength: 5 }, plays: { type: 'integer', default: 0 } },
      },
    },
  });
});

// What these fields accept depends on more than a schema can say: a listing, rows, a grammar or the bytes of a file.
const BEYOND_SCHEMA = /^(FilePath|Model\w+|RRule|File|Image|GeoJSON|JSON|Schema)Field/;

for (const target of ['draft-2020-12', 'draft-07', 'openapi-3.0']) {
  test(`JSON Schema: ${target} and the form agree on canonical input`, async () => {
    const ajv = ajvFor(target);
    for (const [name, { make, sent }] of Object.entries(samples)) {
      for (const options of [{}, { nullable: true }]) {
        const F = f.Form.define({ v: make(options) });
        const accepts = ajv.compile(toJsonSchema(F, { target }));
        assert.deepEqual(
          [accepts({ v: sent }), accepts({}), accepts({ v: null })],
          [
            true,
            name === 'NullBooleanField',
            (await new F({ v: null }).validate()).isValid() || name === 'SchemaField',
          ],
          name,
        );
        // OpenAPI 3.0 can describe neither the places of a list nor the keys of an object.
        if (BEYOND_SCHEMA.test(name) || (target === 'openapi-3.0' && /^(MultiValue|Split|Dictionary)/.test(name)))
          continue;
        const property = fc.property(jsonValue, (v) => {
          const form = new F({ v });
          // The formats "email" and "uri" are drawn a little differently by each validator.
          if (/^(Email|URL|Combo)/.test(name) && typeof v === 'string' && v.trim() !== sent) return;
          const blankOrNul = /\\u0000|"(\s|\\[nt])+[^"]*"|\s"/.test(JSON.stringify(v));
          const tooManyDigits = name === 'DecimalField' && typeof v === 'number';
          if (accepts({ v }) && !blankOrNul && !tooManyDigits && form.errors[0]?.code !== 'overflow')
            assert.deepEqual(form.errors, [], name);
          if (
            form.isValid() &&
            v !== '' &&
            JSON.stringify(form.cleanedData.v, (_, x) => (typeof x === 'bigint' ? `${x}` : x)) === JSON.stringify(v) &&
            !/^(Form|Union)/.test(name)
          )
            assert.isTrue(accepts({ v }), name);
        });
        check(property, 400);
      }
    }
    const accepts = ajv.compile(toJsonSchema(f.Form.define({ tree: new f.FormField({ form: Tree }) }), { target }));
    assert.deepEqual(
      [{ name: 'b', next: null }, { next: null }].map((next) => accepts({ tree: { name: 'a', next } })),
      [true, false],
    );
    assert.isFalse(ajv.compile(toJsonSchema(Tree, { target }))({ name: 'a', next: {} }));
  });
}

test('JSON Schema: the openapi-3.0 target is valid in an OpenAPI 3.0 document', () =>
  assertOpenApi({
    openapi: '3.0.3',
    info,
    paths: {},
    components: { schemas: { Everything: toJsonSchema(Everything, { target: 'openapi-3.0' }) } },
  }));
