import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { test } from 'node:test';
import deno from '../../deno.json' with { type: 'json' };
import npm from '../../package.json' with { type: 'json' };
import { run, TSC } from './commands.ts';

for (const [version, tsc] of Object.entries(TSC)) {
  test(`inferred types, on TypeScript ${version}`, async () =>
    assert.equal(await run('node', [tsc, '-p', 'test/types']), ''));
}

test('inferred types, on Hono 4', async () =>
  assert.equal(await run('node', [TSC[7], '-p', 'test/types/tsconfig.hono4.json']), ''));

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
