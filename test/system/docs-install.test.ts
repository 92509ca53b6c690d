// Each page that has an install line is followed as a reader would: in an empty folder, with the packed package.
import assert from 'node:assert/strict';
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { after, before, test } from 'node:test';
import { root } from '../../scripts/environment.ts';
import { startServer } from '../../scripts/server.ts';
import { run } from './commands.ts';
import { pack } from './installed.ts';
import { samplesOf } from './samples.ts';

const scratch = mkdtempSync(join(tmpdir(), 'fetch-api-forms-'));
let tarball: string;

before(async () => {
  tarball = await pack(scratch);
});
after(() => rmSync(scratch, { recursive: true, force: true }));

/** Runs the page's install line and saves its samples. Gives the folder, and the words of its command for main.ts. */
async function follow(page) {
  const text = readFileSync(join(root, page), 'utf8');
  const lines = samplesOf(text, 'sh').flatMap((sample) => sample.trim().split('\n'));
  const command = (pattern) => lines.find((line) => pattern.test(line))?.split(' ');
  const folder = mkdtempSync(join(scratch, 'project-'));
  copyFileSync(tarball, join(folder, basename(tarball)));
  const [program, ...args] = command(/^(npm install|bun add) /);
  await run(program, program === 'npm' ? [...args, '--prefer-offline', '--no-audit', '--no-fund'] : args, folder);
  writeFileSync(join(folder, 'main.ts'), samplesOf(text, 'ts').join('\n'));
  return { folder, start: command(/ main\.ts$/) };
}

/** The command on a free port. Bun reads PORT, and the pinned wrangler stands in for the one that npx would fetch. */
function onPort([program, ...args], port) {
  if (program === 'deno') return [program, ...args.toSpliced(1, 0, '--port', `${port}`)];
  if (program === 'npx') return [...args, '--ip', '127.0.0.1', '--port', `${port}`, '--inspector-port', '0'];
  return [program, ...args];
}

async function serve(t, page) {
  const { folder, start } = await follow(page);
  const server = await startServer((port) => onPort(start, port), {}, folder);
  t.after(() => server.stop());
  return server.url;
}

test('README.md: its install line gives all that its sample needs', async () => {
  await run('node', ['main.ts'], (await follow('README.md')).folder);
});

for (const page of ['docs/cloudflare.md', 'docs/deno.md', 'docs/bun.md']) {
  test(`${page}: its commands give a server`, async (t) => {
    const url = await serve(t, page);
    const post = (text) => fetch(url, { method: 'POST', body: new URLSearchParams(text) });
    assert.deepEqual(await (await post('title=Ebb')).json(), { title: 'Ebb' });
    assert.equal((await post('title=')).status, 422);
  });
}

test('docs/tutorial.md: its commands give the API and its docs', async (t) => {
  const url = await serve(t, 'docs/tutorial.md');
  const get = async (path) => await (await fetch(url + path)).text();
  assert.deepEqual(JSON.parse(await get('/albums')).results, [{ id: 1, title: 'Low Tide', year: 1980 }]);
  assert.match(await get('/docs'), /openapi\.json/);
  assert.match(await get('/docs/viewer.js'), /SwaggerUIBundle/);
  assert.match(await get('/docs/viewer.css'), /\.swagger-ui/);
});
