// The import and a first JSON request in a fresh process, without a bundler.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { root } from '../scripts/environment.ts';
import { median, printTable } from './measure.ts';

const ROUNDS = 31;
const RUNTIMES = {
  Node: ['node'],
  Deno: ['deno', 'run', '--allow-all', '--no-config', '--node-modules-dir=manual'],
  Bun: ['bun'],
};
const NAMES = ['form', 'zod', 'valibot'];
const DATA = { name: 'Test Account', age: 40, email: 'test@example.com', tags: ['a'] };

// The runtime loads its own Request and Response before the clock starts.
const mainOf = (name: string): string => `
  const init = { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: '${JSON.stringify(DATA)}' };
  await Response.json(await new Request('http://localhost/', init).json()).text();
  const start = performance.now();
  const { default: worker } = await import('./${name}.js');
  const data = await (await worker.fetch(new Request('http://localhost/', init))).json();
  console.log(JSON.stringify({ data, ms: performance.now() - start }));`;

const folder = join(root, '.cache/start');
// The package stands in node_modules, as runtimes treat a project's own files differently.
rmSync(folder, { recursive: true, force: true });
for (const name of ['package.json', 'dist'])
  cpSync(join(root, name), join(folder, 'node_modules/fetch-api-forms', name), { recursive: true });
writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
for (const name of NAMES) {
  const source = readFileSync(join(root, `bench/workers/${name}.ts`), 'utf8');
  writeFileSync(join(folder, `${name}.js`), transformSync(source, { loader: 'ts' }).code);
  writeFileSync(join(folder, `main-${name}.js`), mainOf(name));
}

function time([program = '', ...args]: string[], name: string): number {
  const { data, ms } = JSON.parse(
    execFileSync(program, [...args, join(folder, `main-${name}.js`)], { encoding: 'utf8' }),
  );
  assert.deepEqual(data, DATA);
  return ms;
}

const rows = Object.entries(RUNTIMES).map(([runtime, command]) => {
  const rounds = Array.from({ length: ROUNDS }, () => NAMES.map((name) => time(command, name)));
  const times = NAMES.map((_, index) => median(rounds.map((round) => round[index] as number)).toFixed(0));
  return [runtime, ...times, median(rounds.map(([form = 0, zod = 0]) => form / zod)).toFixed(2)];
});
printTable([['Runtime', ...NAMES.map((name) => `${name}, ms`), 'form ÷ zod'], ...rows]);
