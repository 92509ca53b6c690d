// The example's document, as a linter and two client generators see it.
import assert from 'node:assert/strict';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';
import { after, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { Hono } from 'hono';
import { root } from '../../scripts/environment.ts';
import { examples } from '../../scripts/examples.ts';
import { startServer } from '../../scripts/server.ts';
import { apiForm, apiOperation } from '../../src/hono/index.ts';
import * as f from '../../src/index.ts';
import { toOpenApi } from '../../src/openapi/index.ts';
import { image } from '../image/make.ts';
import { run, TSC } from '../system/commands.ts';

const folder = join(root, '.cache/generators');
rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });
const tool = (name, ...args) => run(join(root, 'test/extended/generators/node_modules/.bin', name), args, folder);
const write = (name, content) =>
  writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content, null, 1));

const server = await startServer(examples.bun);
after(() => server.stop());
const document = await (await fetch(`${server.url}/openapi.json`)).json();
write('example.json', { ...document, servers: [{ url: server.url }] });

async function lint(described) {
  write('linted.json', described);
  const { problems } = JSON.parse(await tool('redocly', 'lint', 'linted.json', '--format', 'json'));
  return problems.map(({ ruleId, location }) => `${ruleId} ${location[0].pointer}`);
}

/** Checks a program in strict TypeScript, and gives its exports. */
async function load(name, source) {
  write(`${name}.ts`, source);
  const compilerOptions = { strict: true, noEmit: true, target: 'es2022', module: 'preserve', types: [] };
  write(`${name}.json`, {
    compilerOptions: { ...compilerOptions, lib: ['es2024', 'dom', 'dom.iterable'] },
    files: [`${name}.ts`],
  });
  await run(process.execPath, [TSC[7], '-p', join(folder, `${name}.json`)]);
  const outfile = join(folder, `${name}.mjs`);
  buildSync({ entryPoints: [join(folder, `${name}.ts`)], bundle: true, format: 'esm', outfile });
  return import(pathToFileURL(outfile).href);
}

const ALBUM = `{
  title: 'Low Tide',
  year: 1979,
  type: 'cd',
  artist: { name: 'Cold Harbour', genres: ['rock'], members: 4 },
  songs: [{ title: 'Ebb', duration: '4:48' }, { title: 'Neap', duration: 90 }],
  metadata: { pressed: '2020-01-02T03:04:05Z' },
  cover: first,
}`;

/** The client creates an album with one cover, and then uploads another. */
async function assertUploads({ create, upload }) {
  const [first, second] = ['plain.jpeg', 'palette.png'].map((name) => new File([image(name)], name));
  const stored = async ({ cover }) => (await fetch(server.url + cover)).arrayBuffer();
  const created = await create(first);
  assert.deepEqual(
    created.songs.map(({ duration }) => duration),
    ['PT4M48S', 'PT1M30S'],
  );
  assert.deepEqual(await stored(created), await first.arrayBuffer());
  assert.deepEqual(await stored(await upload(created.id, second)), await second.arrayBuffer());
}

test('Redocly finds nothing in the example’s document', async () => assert.deepEqual(await lint(document), []));

test('orval’s fetch client compiles, and uploads to the example', async () => {
  write(
    'orval.config.js',
    `export default { api: { input: 'example.json', output: { target: 'orval/api.ts', client: 'fetch', baseUrl: '${server.url}' } } };`,
  );
  await tool('orval', '--config', 'orval.config.js');
  const program = `import { createAlbum, uploadCover } from './orval/api';
    export async function create(first: File) {
      const answer = await createAlbum(${ALBUM});
      if (answer.status !== 201) throw new Error(JSON.stringify(answer.data));
      return answer.data;
    }
    export const upload = async (id: number, cover: File) => (await uploadCover(id, { cover })).data;`;
  await assertUploads(await load('with-orval', program));
});

test('@hey-api/openapi-ts’s client compiles, and uploads to the example', async () => {
  await tool('openapi-ts', '-i', './example.json', '-o', 'hey', '--no-log-file');
  const program = `import { createAlbum, uploadCover } from './hey';
    export const create = async (first: File) => (await createAlbum({ body: ${ALBUM}, throwOnError: true })).data;
    export const upload = async (id: number, cover: File) => (await uploadCover({ path: { id }, body: { cover } })).data;`;
  await assertUploads(await load('with-hey', program));
});

test('unions, shared templates and the header Authorization pass the linter, and both clients narrow by the tag', async () => {
  class Card extends f.Form.define({ number: new f.CharField() }, { unknownKeys: 'reject' }) {}
  class Bank extends f.Form.define({ iban: new f.CharField() }) {}
  const method = new f.UnionField({ discriminator: 'kind', forms: { card: Card, bank: Bank } });
  class Payment extends f.Form.define({ method }) {}
  class Receipt extends f.Form.define({ method, scan: new f.FileField() }) {}
  const signed = apiForm(f.Form.define({ Authorization: new f.CharField() }), { source: 'header' });
  const named = (operationId) => apiOperation({ operationId, summary: operationId, responses: { 200: Payment } });
  const app = new Hono()
    .put('/payments/:id{[0-9]+}', signed, apiForm(Payment), named('pay'))
    .put('/payments/:slug{[a-z]+}', signed, apiForm(Payment), named('payBySlug'))
    .post('/payments/:key', signed, apiForm(Receipt), named('prove'));
  const { info, servers } = document;
  assert.deepEqual(await lint(toOpenApi(app, { info, servers, mediaTypes: 'preferred' })), []);
  await tool('orval', '-i', 'linted.json', '-o', 'orval-union/api.ts', '--client', 'fetch');
  await tool('openapi-ts', '-i', './linted.json', '-o', 'hey-union', '--no-log-file');
  const program = `import type * as hey from './hey-union';
    import type * as orval from './orval-union/api';
    export const read = ({ method }: hey.PaymentResponse | orval.PaymentResponse): string =>
      method.kind === 'card' ? method.number : method.iban;`;
  assert.equal((await load('with-unions', program)).read({ method: { kind: 'bank', iban: 'DE1' } }), 'DE1');
});
