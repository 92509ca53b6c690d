import assert from 'node:assert/strict';
import { globSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import { bundleForWorkerd } from '../../scripts/bundle.ts';

// The aim of 24,000 bytes is not met: docs/benchmarks.md says what the bundle holds. This ceiling stops it from growing.
const CEILING = 34_200;

const { code, gzipped, inputs } = bundleForWorkerd('bench/workers/form.ts');

test('a small form’s bundle does not grow', (t) => {
  t.diagnostic(`${gzipped} bytes gzipped`);
  assert.ok(gzipped <= CEILING, `${gzipped} bytes`);
});

test('a small form’s bundle has no code of other fields, entry points or packages', () => {
  const fields = 'text/char|number/number|container/list';
  const formats = 'text|number|long-number|email|ip-address|bytes|media-type|data-uri|escapes|base64|json-value';
  const own = `objects|errors/|request/|engine/|form/|fields/(${fields})\\.|validators/(rules|keywords)\\.|formats/(${formats})\\.`;
  const allowed = new RegExp(`^(bench/|node_modules/@msgpack/|dist/(${own}))`);
  assert.deepEqual(
    Object.keys(inputs).filter((path) => !allowed.test(path)),
    [],
  );
  assert.doesNotMatch(code, /Temporal|invalid_image|not_rrule|not_geojson|invalid_choice|unique_together/);
});

test('the source uses Web standards alone, and only compile generates code', () => {
  for (const file of globSync('src/**/*.ts')) {
    const source = readFileSync(file, 'utf8');
    assert.doesNotMatch(source, /['"]node:|\bBuffer\b|\bprocess\.|\beval\(|Date\.parse/, file);
    assert.equal(source.includes('new Function'), file.endsWith('source.ts'), file);
  }
});
