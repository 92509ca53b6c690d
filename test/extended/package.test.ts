// The package as a user gets it: packed, and installed in an empty folder.
import assert from 'node:assert/strict';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import npm from '../../package.json' with { type: 'json' };
import { root } from '../../scripts/environment.ts';
import { startServer, wrangler } from '../../scripts/server.ts';
import images from '../image/images.json' with { type: 'json' };
import { run, TSC } from '../system/commands.ts';
import { install, NODE, pack } from '../system/installed.ts';

const scratch = mkdtempSync(join(tmpdir(), 'fetch-api-forms-'));
const [repository, packed] = [join(scratch, 'repository'), join(scratch, 'packed')];
let tarball: string;

const WORKER = `
import { DateField, Form } from 'fetch-api-forms';
import { compile } from 'fetch-api-forms/compile';
import { GeoJSONField } from 'fetch-api-forms/geojson';
import { ImageField } from 'fetch-api-forms/image';
import de from 'fetch-api-forms/locales/de';
import { toJsonSchema } from 'fetch-api-forms/openapi';
import { RRuleField } from 'fetch-api-forms/rrule';

const fields = { day: new DateField(), png: new ImageField(), jpeg: new ImageField(), rule: new RRuleField(), place: new GeoJSONField({ transform: 5514 }) };
class EventForm extends Form.define(fields, { settings: { locales: { de } } }) {}
compile(EventForm);

export default {
  async fetch(request) {
    const form = await EventForm.createFromRequest(request);
    if (!form.isValid()) return form.toResponse();
    const { day, png, jpeg, rule, place } = form.cleanedData;
    return Response.json([day.dayOfWeek, (await png.image.decode()).width, (await jpeg.image.decode()).height, rule.all().length, place.type, toJsonSchema(EventForm).type]);
  },
};`;
const body = JSON.stringify({
  day: '10/25/2006',
  png: images['palette.png'],
  jpeg: images['plain.jpeg'],
  rule: 'FREQ=DAILY;COUNT=2',
  place: { type: 'Point', coordinates: [16, 49] },
});
const init = { method: 'POST', headers: { 'Content-Type': 'application/json' }, body };
const ANSWER = [3, 48, 32, 2, 'Point', 'object'];

const FILES = {
  'worker.js': WORKER,
  'main.js': `import worker from './worker.js';\nconsole.log(await (await worker.fetch(new Request('http://localhost/', ${JSON.stringify(init)}))).text());`,
};

async function assertRunsEverywhere(folder) {
  for (const [program, ...args] of [[NODE], ['deno', 'run'], ['bun']]) {
    assert.deepEqual(JSON.parse(await run(program, [...args, 'main.js'], folder)), ANSWER, program);
  }
}

before(async () => {
  const files = (await run('git', ['ls-files', '--cached', '--others', '--exclude-standard', '--deduplicate']))
    .trim()
    .split('\n');
  for (const file of files) cpSync(join(root, file), join(repository, file));
  tarball = await pack(scratch);
  await install(packed, tarball, FILES);
});
after(() => rmSync(scratch, { recursive: true, force: true }));

test('the packed package validates a request on Node, Deno and Bun', () => assertRunsEverywhere(packed));

test('without a bundler, each entry point has the names of the separate files, and all share one copy of each class', async () => {
  for (const name of ['hono', 'drizzle-orm'])
    cpSync(join(root, 'node_modules', name), join(scratch, 'node_modules', name), { recursive: true });
  const entries = Object.entries(npm.exports).filter(([, { node }]) => node);
  const script = `
    import assert from 'node:assert/strict';
    import { Temporal } from 'temporal-polyfill';
    import { DateField, Field } from 'fetch-api-forms';
    const namesIn = (module) => Object.fromEntries(Object.entries(module).map(([key, { name }]) => [key, name]));
    const fields = [];
    for (const [path, { node, default: separate }] of ${JSON.stringify(entries)}) {
      const name = 'fetch-api-forms' + path.slice(1);
      assert.ok(import.meta.resolve(name).endsWith(node.slice(1)));
      const joined = await import(name);
      assert.deepEqual(namesIn(joined), namesIn(await import('./node_modules/fetch-api-forms/' + separate)));
      if (path !== '.') fields.push(...Object.keys(joined).filter((key) => joined[key].prototype instanceof Field));
    }
    assert.ok(new DateField().clean('2026-01-02') instanceof Temporal.PlainDate);
    console.log(fields.sort().join());`;
  writeFileSync(join(packed, 'joined.js'), script);
  // The second run stands for an older runtime, which needs the polyfill.
  writeFileSync(join(packed, 'older.js'), `delete globalThis.Temporal;\nawait import('./joined.js');`);
  for (const [program, ...args] of [[NODE], ['deno', 'run', '--allow-all'], ['bun']]) {
    for (const file of ['joined.js', 'older.js']) {
      const fields = await run(program, [...args, file], packed);
      assert.equal(fields.trim(), 'GeoJSONField,ImageField,InlineFormSet,RRuleField,StoredFileField', program);
    }
  }
});

test('the packed package validates images under wrangler, with no configuration for them', async (t) => {
  writeFileSync(
    join(packed, 'wrangler.toml'),
    'name = "user"\nmain = "worker.js"\ncompatibility_date = "2026-12-01"\n',
  );
  const server = await startServer(wrangler('wrangler.toml'), {}, packed);
  t.after(() => server.stop());
  assert.deepEqual(await (await fetch(server.url, init)).json(), ANSWER);
});

test('its types hold on TypeScript 5.9 and 7, without skipLibCheck', async () => {
  const check = `const day = new DateField().clean('');\nexport const year: number = day.year;\n// @ts-expect-error\nday.yaer;\n`;
  writeFileSync(join(packed, 'worker.ts'), WORKER.replace('fetch(request)', 'fetch(request: Request)') + check);
  writeFileSync(
    join(packed, 'native.ts'),
    `import { DateField } from 'fetch-api-forms';\nexport const day: Temporal.PlainDate = new DateField().clean('');`,
  );
  const options = ['--strict', '--noEmit', '--module', 'nodenext'];
  for (const tsc of Object.values(TSC)) await run('node', [tsc, ...options, '--target', 'es2022', 'worker.ts'], packed);
  await run('node', [TSC[7], ...options, '--target', 'esnext', 'native.ts'], packed);
});

test('its types hold without the DOM’s', async () => {
  const entries = ['', '/image', '/rrule', '/geojson', '/openapi', '/compile'];
  const lines = entries.map((entry, index) => `export * as entry${index} from 'fetch-api-forms${entry}';\n`);
  writeFileSync(join(packed, 'no-dom.ts'), lines.join(''));
  const options = ['--strict', '--noEmit', '--module', 'nodenext', '--lib', 'es2024', '--types', 'node'];
  for (const tsc of Object.values(TSC))
    await run('node', [tsc, ...options, '--typeRoots', join(root, 'node_modules/@types'), 'no-dom.ts'], packed);
});

test('a program that exports what it infers can write its declaration files', async () => {
  for (const name of ['hono', 'drizzle-orm', '@trpc', '@standard-schema']) {
    cpSync(join(root, 'node_modules', name), join(scratch, 'node_modules', name), { recursive: true });
  }
  const files = readdirSync('test/types').filter((name) => name.endsWith('.ts'));
  for (const name of files) {
    const source = readFileSync(join('test/types', name), 'utf8');
    writeFileSync(join(packed, name), source.replace(/^(class|const|function|enum|interface|declare) /gm, 'export $&'));
  }
  const options =
    '--strict --skipLibCheck --module nodenext --target es2022 --allowImportingTsExtensions --declaration --emitDeclarationOnly --outDir types';
  for (const tsc of Object.values(TSC))
    assert.equal(await run('node', [tsc, ...options.split(' '), ...files], packed), '');
});

test('publint and are-the-types-wrong pass', async () => {
  await run('publint', ['--strict', tarball]);
  await run('attw', [
    '--profile',
    'esm-only',
    '--no-definitely-typed',
    '--include-entrypoints',
    'locales/de',
    '--',
    tarball,
  ]);
});

test('it installs from a git URL', async () => {
  const git = (...args) =>
    run('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args], repository);
  await git('init');
  await git('add', '.');
  await git('commit', '-m', 'Test');
  await install(join(scratch, 'from-git'), `git+${pathToFileURL(repository)}`, FILES);
  await assertRunsEverywhere(join(scratch, 'from-git'));
});
