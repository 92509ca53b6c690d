import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { test } from 'node:test';
import { buildSync } from 'esbuild';
import { build } from 'vite';
import { run } from './commands.ts';

const folder = resolve('.cache/minified');
const entry = `${folder}/app.js`;
mkdirSync(folder, { recursive: true });
writeFileSync(
  entry,
  `import { Form, FormFieldList, IntegerField, ValidationError } from 'fetch-api-forms';
  import { compile } from 'fetch-api-forms/compile';
  const refuse = (code) => { throw new ValidationError('No.', { code }); };
  class Item extends Form.define({ año: new IntegerField(), count: new IntegerField() }) {
    owner = this.extras.user.id;
    cleanAño = (value) => (value === this.owner ? refuse('year') : value);
    clean = () => refuse('whole');
  }
  class Order extends Form.define({ items: new FormFieldList({ form: Item }), total: new IntegerField() }) {
    cleanTotal = () => refuse('total');
  }
  const data = { items: [{ año: 7, count: 1 }, { año: 8, count: 1 }], total: 1 };
  const codes = (F) => new F(data, { extras: { user: { id: 7 } } }).errors.map((error) => error.code);
  console.log([...codes(Order), ...codes(compile(Order))].join(' '));`,
);

const MINIFIERS = {
  'Vite for es2020': async (outfile) => {
    const lib = { entry, formats: ['iife'], name: 'app' };
    const options = { target: 'es2020', minify: true, write: false, lib };
    const [{ output }] = await build({ configFile: false, logLevel: 'error', build: options });
    writeFileSync(outfile, output[0].code);
  },
  'esbuild for es2020': (outfile) =>
    buildSync({ entryPoints: [entry], outfile, bundle: true, minify: true, target: 'es2020' }),
  Bun: (outfile) => run('bun', ['build', entry, '--minify', '--outfile', outfile]),
};

for (const [name, minify] of Object.entries(MINIFIERS)) {
  test(`arrow hooks run after minifying with ${name}`, async () => {
    const outfile = `${folder}/${name.split(' ')[0]}.js`;
    await minify(outfile);
    assert.equal((await run('node', [outfile])).trim(), 'year whole total year whole total');
  });
}
