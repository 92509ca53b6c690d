import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { generateApp } from '../../bench/generated-app.ts';
import deno from '../../deno.json' with { type: 'json' };
import npm from '../../package.json' with { type: 'json' };
import * as f from '../../src/index.ts';
import { run, TSC } from './commands.ts';

const NEEDED_OPTIONS = {
  ChoiceField: "choices: ['a'],",
  ComboField: 'fields: [field],',
  DictionaryField: 'valueField: field,',
  EnumField: "enum: ['a'],",
  FieldList: 'field,',
  FilePathField: 'list: () => [],',
  FormField: 'form,',
  FormFieldList: 'form,',
  ModelChoiceField: 'queryset: [{ id: 1 }],',
  ModelMultipleChoiceField: 'queryset: [{ id: 1 }],',
  MultipleChoiceField: "choices: ['a'],",
  MultiValueField: 'fields: [field],',
  RegexField: 'regex: /a/,',
  SchemaField: 'schema: form,',
  TypedChoiceField: "choices: ['a'],",
  TypedMultipleChoiceField: "choices: ['a'],",
  UnionField: "discriminator: 'kind', forms: { a: form },",
};

for (const [version, tsc] of Object.entries(TSC)) {
  test(`inferred types, on TypeScript ${version}`, async () =>
    assert.equal(await run('node', [tsc, '-p', 'test/types']), ''));
}

test('inferred types, on Hono 4', async () =>
  assert.equal(await run('node', [TSC[7], '-p', 'test/types/tsconfig.hono4.json']), ''));

for (const [version, tsc] of Object.entries(TSC)) {
  test(`inferred types, on Drizzle 1.0 and TypeScript ${version}`, async () =>
    assert.equal(await run('node', [tsc, '-p', 'test/types/tsconfig.drizzle1.json']), ''));
}

test('the compiler shows a form’s data as a plain object', async () => {
  mkdirSync('.cache', { recursive: true });
  const source = `import { CharField, Form, type Input, type Output } from 'fetch-api-forms';
    class F extends Form.define({ a: new CharField({ default: '' }) }) {}
    export const show = (sent: Input<typeof F>, cleaned: Output<typeof F>): [1, 1] => [sent, cleaned];`;
  writeFileSync('.cache/shown.ts', source);
  writeFileSync('.cache/shown.json', JSON.stringify({ extends: '../test/types/tsconfig.json', include: ['shown.ts'] }));
  for (const tsc of Object.values(TSC)) {
    await assert.rejects(
      run('node', [tsc, '-p', '.cache/shown.json']),
      /Type '{ a\?: string \| undefined; }'.*Type '{ a: string; }'/s,
    );
  }
});

test('an optional member of an input may be undefined, under exactOptionalPropertyTypes', async () => {
  const source = `import * as f from 'fetch-api-forms';
    const fields = { n: new f.IntegerField({ required: false }), d: new f.IntegerField({ default: 1 }), r: new f.IntegerField() };
    class F extends f.Form.define(fields, { keyCase: 'pascal' }) {}
    class Outer extends f.Form.define({ all: new f.FormField({ form: F }), some: new f.FormField({ form: F, partial: true }) }) {}
    export const sent: f.Input<typeof Outer> = { all: { N: undefined, D: undefined, R: 1 }, some: { R: undefined } };
    // @ts-expect-error
    export const lacking: f.Input<typeof F> = { R: undefined };
    // @ts-expect-error
    export const cleaned: f.Output<typeof F> = { n: undefined, d: 1, r: 1 };`;
  writeFileSync('.cache/exact.ts', source);
  const compilerOptions = { exactOptionalPropertyTypes: true };
  writeFileSync(
    '.cache/exact.json',
    JSON.stringify({ extends: '../test/types/tsconfig.json', compilerOptions, include: ['exact.ts'] }),
  );
  for (const tsc of Object.values(TSC)) assert.equal(await run('node', [tsc, '-p', '.cache/exact.json']), '');
});

test('the compiler’s message names an unknown option', async () => {
  const fields = Object.keys(f).filter((name) => /Field(List)?$/.test(name));
  const calls = [
    ...fields.map((name) => `new f.${name}({ ${NEEDED_OPTIONS[name] ?? ''} max: 3 })`),
    ...['3', "'a'", 'true', 'null', 'undefined', '() => 1', "JSON.parse('1')"].flatMap((value) => [
      `new f.CharField({ required: false, max: ${value} })`,
      `new f.IntegerField({ required: false, max: ${value} })`,
      `f.Form.define({}, { strict: true, max: ${value} })`,
    ]),
    'form.extend({}, { strict: true, max: 3 })',
    "ModelForm.define(table, { fields: ['id'], max: 3 })",
  ];
  const head = [
    "import * as f from 'fetch-api-forms';",
    "import { ModelForm } from 'fetch-api-forms/drizzle';",
    "import { integer, sqliteTable } from 'drizzle-orm/sqlite-core';",
    "const [field, form, table] = [new f.CharField(), f.Form.define({}), sqliteTable('t', { id: integer() })];",
  ];
  mkdirSync('.cache', { recursive: true });
  writeFileSync('.cache/unknown.ts', [...head, ...calls].join('\n'));
  const config = { extends: '../test/types/tsconfig.json', include: ['unknown.ts'] };
  writeFileSync('.cache/unknown.json', JSON.stringify(config));
  for (const tsc of Object.values(TSC)) {
    const report = await run('node', [tsc, '-p', '.cache/unknown.json']).catch((error) => error.message);
    const errors = report.split('unknown.ts(');
    for (const [index, call] of calls.entries()) {
      const message = errors.find((error) => error.startsWith(`${head.length + index + 1},`));
      assert.match(`${call}: ${message}`, /unknownOption: "?max|'max' does not exist/);
    }
  }
});

test('the compiler’s message names forgotten extras', async () => {
  const head = [
    "import * as f from 'fetch-api-forms';",
    "import { ModelForm } from 'fetch-api-forms/drizzle';",
    "import { apiForm } from 'fetch-api-forms/hono';",
    "import { integer, sqliteTable } from 'drizzle-orm/sqlite-core';",
    'class Owned extends f.Form.define({}) { declare extras: { user: string } }',
    "class Row extends ModelForm.define(sqliteTable('t', { id: integer() }), { fields: ['id'] }) {}",
    'class Box extends f.Form.define({ row: new f.FormField({ form: Row }) }) {}',
  ];
  const expected = {
    Owned: /Property 'extras' is missing/,
    Row: /Property 'extras' is missing/,
    Box: /extras: { db }/,
  };
  const calls = Object.entries(expected).flatMap(([form, text]) =>
    [
      `apiForm(${form});`,
      `apiForm(${form}, { partial: true });`,
      `${form}.createFromRequest(new Request('/'));`,
      `${form}.createFromRequest(new Request('/'), { partial: true });`,
    ].map((call) => ({ call, text })),
  );
  mkdirSync('.cache', { recursive: true });
  writeFileSync('.cache/extras.ts', [...head, ...calls.map(({ call }) => call)].join('\n'));
  writeFileSync(
    '.cache/extras.json',
    JSON.stringify({ extends: '../test/types/tsconfig.json', include: ['extras.ts'] }),
  );
  for (const tsc of Object.values(TSC)) {
    const report = await run('node', [tsc, '-p', '.cache/extras.json']).catch((error) => error.message);
    const errors = report.split('extras.ts(');
    for (const [index, { call, text }] of calls.entries()) {
      assert.match(`${call} ${errors.find((error) => error.startsWith(`${head.length + index + 1},`))}`, text);
    }
  }
});

const MOST_WORK = 1.2;

async function workFor(name, t) {
  const report = await run('node', [TSC[7], '-p', generateApp(name), '--singleThreaded', '--extendedDiagnostics']);
  const [symbols, types, instantiations] = ['Symbols', 'Types', 'Instantiations'].map((key) =>
    Number(new RegExp(`^${key}: *(\\d+)`, 'm').exec(report)[1]),
  );
  t.diagnostic(`${name}: ${symbols} symbols, ${types} types, ${instantiations} instantiations`);
  return { kept: symbols + types, instantiations };
}

// Time is for the benchmark to measure. These counts are the same in every run.
test('an app of 200 forms gives the compiler at most 1.2 times the work of the same app in zod', async (t) => {
  const [forms, zod] = [await workFor('forms', t), await workFor('zod', t)];
  assert.ok(forms.kept <= MOST_WORK * zod.kept);
  assert.ok(forms.instantiations <= MOST_WORK * zod.instantiations);
});

test('an app of 200 whole routes makes at most 1.2 times the symbols and types of the same app in zod', async (t) => {
  const [forms, zod] = [await workFor('forms-routes', t), await workFor('zod-routes', t)];
  assert.ok(forms.kept <= MOST_WORK * zod.kept);
});

test('deno.json has the exports of package.json, and deno check passes on them', async () => {
  const expected = Object.entries(npm.exports).flatMap(([name, target]) => {
    const source = target.default?.replace('dist', 'src').replace('.js', '.ts');
    const tags = name.includes('*') ? readdirSync('src/locales').map((file) => file.replace('.ts', '')) : [''];
    return source ? tags.map((tag) => [name.replace('*', tag), source.replace('*', tag)]) : [];
  });
  assert.deepEqual([deno.version, deno.exports], [npm.version, Object.fromEntries(expected)]);
  await run('deno', [
    'check',
    ...Object.values(deno.exports),
    'examples/deno/main.ts',
    'examples/cloudflare/worker.ts',
  ]);
});
