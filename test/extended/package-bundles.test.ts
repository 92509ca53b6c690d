// An app with the packed package, bundled, and run in an empty folder that has no node_modules above it.
import assert from 'node:assert/strict';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { build } from 'vite';
import { root } from '../../scripts/environment.ts';
import images from '../image/images.json' with { type: 'json' };
import { run } from '../system/commands.ts';
import { install, NODE, pack } from '../system/installed.ts';

const scratch = mkdtempSync(join(tmpdir(), 'fetch-api-forms-'));
const app = join(scratch, 'app');
const emptyFolder = () => mkdtempSync(join(scratch, 'out-'));

const FILES = {
  'worker.js': `
    import { Form } from 'fetch-api-forms';
    import { ImageField } from 'fetch-api-forms/image';

    class PhotoForm extends Form.define({ png: new ImageField(), jpeg: new ImageField() }) {}

    export default {
      async fetch(request) {
        const form = await PhotoForm.createFromRequest(request);
        if (!form.isValid()) return form.toResponse();
        const decoded = await Promise.all(Object.values(form.cleanedData).map((file) => file.image.decode()));
        return Response.json(decoded.map(({ width, height, data }) => [width, height, data[0] > 200]));
      },
    };`,
  'main.js': `
    import worker from './worker.js';

    const body = JSON.stringify({ png: '${images['palette.png']}', jpeg: '${images['plain.jpeg']}' });
    const request = new Request('http://localhost/', { method: 'POST', headers: { 'Content-Type': 'application/json' }, body });
    worker.fetch(request).then((response) => response.text()).then(console.log);`,
  'wrangler.toml': 'name = "user"\nmain = "worker.js"\ncompatibility_date = "2026-12-01"\n',
};
const RED_CORNER = [48, 32, true];

const CODECS = ['png/codec/pkg/squoosh_png_bg.wasm', 'jpeg/codec/dec/mozjpeg_dec.wasm'].map((file) =>
  readFileSync(join(root, 'node_modules/@jsquash', file)),
);

before(async () => install(app, await pack(scratch), FILES));
after(() => rmSync(scratch, { recursive: true, force: true }));

const esbuild =
  (...options) =>
  (out) =>
    run('esbuild', ['main.js', '--bundle', `--outfile=${out}`, ...options], app);
const bun =
  (...options) =>
  (out) =>
    run('bun', ['build', 'main.js', `--outfile=${out}`, ...options], app);
const vite = (out) =>
  build({
    root: app,
    logLevel: 'silent',
    ssr: { noExternal: true },
    build: {
      ssr: 'main.js',
      outDir: join(out, '..'),
      rollupOptions: { output: { entryFileNames: 'app.mjs', chunkFileNames: '[name].mjs' } },
    },
  });

// The bundler, the file that it writes, and what runs that.
const BUNDLES = {
  'esbuild as ESM': [esbuild('--platform=node', '--format=esm'), 'app.mjs', NODE],
  'esbuild as CJS': [esbuild('--platform=node', '--format=cjs'), 'app.cjs', NODE],
  'esbuild for browsers': [esbuild('--platform=browser', '--format=esm', '--minify'), 'app.mjs', 'deno', 'run'],
  'esbuild for no platform': [esbuild('--platform=neutral', '--main-fields=module,main'), 'app.mjs', NODE],
  'bun build for Bun': [bun('--target=bun'), 'app.mjs', 'bun'],
  'bun build for Node': [bun('--target=node'), 'app.mjs', NODE],
  'bun build --compile': [bun('--compile'), 'app'],
  Vite: [vite, 'app.mjs', NODE],
};

for (const [name, [bundle, file, ...runtime]] of Object.entries(BUNDLES)) {
  test(`an app that is bundled by ${name} validates and decodes images`, async () => {
    const folder = emptyFolder();
    await bundle(join(folder, file));
    const [program, ...args] = [...runtime, join(folder, file)];
    assert.deepEqual(JSON.parse(await run(program, args, folder)), [RED_CORNER, RED_CORNER]);
  });
}

test('a Worker carries each codec once, as a module', async () => {
  const folder = emptyFolder();
  await run('wrangler', ['deploy', '--dry-run', '--outdir', folder], app);
  const modules = readdirSync(folder).filter((name) => name.endsWith('.wasm'));
  const sizesOf = (files) => files.map((file) => file.length).sort();
  assert.deepEqual(sizesOf(modules.map((name) => readFileSync(join(folder, name)))), sizesOf(CODECS));
  const code = readFileSync(join(folder, 'worker.js'), 'utf8');
  for (const codec of CODECS) assert.ok(!code.includes(codec.toString('base64', 0, 300)));
});

test('the codecs load with the first image, and keep their licence notices in a bundle', async () => {
  const folder = emptyFolder();
  const metafile = join(folder, 'meta.json');
  await esbuild('--minify', `--metafile=${metafile}`)(join(folder, 'app.js'));
  const imports = Object.values(JSON.parse(readFileSync(metafile, 'utf8')).inputs).flatMap((input) => input.imports);
  const kinds = imports.filter(({ path }) => path.includes('dist/image/wasm/')).map(({ kind }) => kind);
  assert.deepEqual(kinds, ['dynamic-import', 'dynamic-import']);
  const code = readFileSync(join(folder, 'app.js'), 'utf8');
  for (const holder of ['Independent JPEG Group', 'Google Inc.']) assert.ok(code.includes(holder), holder);
});
