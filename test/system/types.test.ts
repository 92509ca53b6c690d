import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { generateApp } from '../../bench/generated-app.ts';
import deno from '../../deno.json' with { type: 'json' };
import npm from '../../package.json' with { type: 'json' };
import { run, TSC } from './commands.ts';

for (const [version, tsc] of Object.entries(TSC)) {
  test(`inferred types, on TypeScript ${version}`, async () =>
    assert.equal(await run('node', [tsc, '-p', 'test/types']), ''));
}

test('inferred types, on Hono 4', async () =>
  assert.equal(await run('node', [TSC[7], '-p', 'test/types/tsconfig.hono4.json']), ''));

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

// Time is for the benchmark to measure. These counts are the same in every run.
test('an app of 200 forms gives the compiler no more to do than the same app in zod', async (t) => {
  const workFor = async (name) => {
    const report = await run('node', [TSC[7], '-p', generateApp(name), '--singleThreaded', '--extendedDiagnostics']);
    const [symbols, types, instantiations] = ['Symbols', 'Types', 'Instantiations'].map((key) =>
      Number(new RegExp(`^${key}: *(\\d+)`, 'm').exec(report)[1]),
    );
    t.diagnostic(`${name}: ${symbols} symbols, ${types} types, ${instantiations} instantiations`);
    return { kept: symbols + types, instantiations };
  };
  const [forms, zod] = [await workFor('forms'), await workFor('zod')];
  assert.ok(forms.kept <= zod.kept);
  assert.ok(forms.instantiations <= zod.instantiations);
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
