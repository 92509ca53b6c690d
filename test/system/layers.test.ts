import assert from 'node:assert/strict';
import { globSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { test } from 'node:test';

// A folder imports only from those before it, types included.
const CORE = ['objects.ts', 'errors', 'formats', 'request', 'validators', 'engine', 'form', 'fields'];
const ENTRY_POINTS = ['hono', 'openapi', 'drizzle', 'storage', 'image', 'rrule', 'geojson', 'compile', 'locales'];
const LAYERS = [...CORE, ...ENTRY_POINTS, 'inferred-types.ts', 'index.ts'];

const layerOf = (file) => file.split('/')[1];
const sources = new Map(
  globSync('src/**/*.ts').map((file) => [file.replaceAll('\\', '/'), readFileSync(file, 'utf8')]),
);
const targetsIn = (file, text) =>
  [...text.matchAll(/(?:from |import ?\(?)'(\.[^']*)'/g)].map(([, path]) => posix.join(posix.dirname(file), path));
const importsOf = (file) => targetsIn(file, sources.get(file) ?? '');
const valueImportsOf = (file) =>
  targetsIn(file, (sources.get(file) ?? '').replace(/^(import|export) type [^;]*? from '[^']*';/gm, ''));

test('every import points to the same layer or an earlier one', () => {
  assert.deepEqual(new Set([...sources.keys()].map(layerOf)), new Set(LAYERS));
  const wrong = [...sources.keys()].flatMap((file) =>
    importsOf(file)
      .filter((target) => LAYERS.indexOf(layerOf(target)) > LAYERS.indexOf(layerOf(file)))
      .map((target) => `${file} imports ${target}`),
  );
  assert.deepEqual(wrong, []);
});

// Inside these two folders, types may point either way: a field's methods take a run, and a run has fields.
const INNER_LAYERS = {
  engine: ['declaring', 'writing', 'cleaning', 'field.ts'],
  drizzle: [
    ...['model.ts', 'foreign-keys.ts', 'binding.ts', 'columns', 'sql', 'lookups', 'links'],
    ...['reading', 'saving', 'forms', 'listing', 'index.ts'],
  ],
};

for (const [layer, order] of Object.entries(INNER_LAYERS)) {
  test(`${layer}/: at run time, every import points to the same group or an earlier one`, () => {
    const files = [...sources.keys()].filter((file) => layerOf(file) === layer);
    const groupOf = (file) => file.split('/')[2];
    assert.deepEqual(new Set(files.map(groupOf)), new Set(order));
    const wrong = files.flatMap((file) =>
      valueImportsOf(file)
        .filter((target) => layerOf(target) === layer && order.indexOf(groupOf(target)) > order.indexOf(groupOf(file)))
        .map((target) => `${file} imports ${target}`),
    );
    assert.deepEqual(wrong, []);
  });
}

function inCircle(targetsOf) {
  return [...sources.keys()].filter((file) => {
    const reached = new Set(targetsOf(file));
    for (const next of reached) for (const target of targetsOf(next)) reached.add(target);
    return reached.has(file);
  });
}

test('no files import each other in a circle at run time', () => {
  assert.deepEqual(inCircle(valueImportsOf), []);
});

test('outside the engine, no types do either, apart from Form and its type', () => {
  const files = inCircle(importsOf).filter((file) => layerOf(file) !== 'engine');
  // `Form.define` returns a type that is written in terms of `Form`.
  assert.deepEqual(files.sort(), ['src/form/class-types.ts', 'src/form/form.ts']);
});
