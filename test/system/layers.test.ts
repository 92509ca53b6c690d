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
const importsOf = (file) =>
  [...(sources.get(file) ?? '').matchAll(/(?:from |import ?\(?)'(\.[^']*)'/g)].map(([, path]) =>
    posix.join(posix.dirname(file), path),
  );

test('every import points to the same layer or an earlier one', () => {
  assert.deepEqual(new Set([...sources.keys()].map(layerOf)), new Set(LAYERS));
  const wrong = [...sources.keys()].flatMap((file) =>
    importsOf(file)
      .filter((target) => LAYERS.indexOf(layerOf(target)) > LAYERS.indexOf(layerOf(file)))
      .map((target) => `${file} imports ${target}`),
  );
  assert.deepEqual(wrong, []);
});

test('only the files of the engine import each other in a circle, apart from Form and its type', () => {
  const inCircle = [...sources.keys()].filter((file) => {
    const reached = new Set(importsOf(file));
    for (const next of reached) for (const target of importsOf(next)) reached.add(target);
    return layerOf(file) !== 'engine' && reached.has(file);
  });
  // `Form.define` returns a type that is written in terms of `Form`.
  assert.deepEqual(inCircle.sort(), ['src/form/class-types.ts', 'src/form/form.ts']);
});
