import assert from 'node:assert/strict';
import { globSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import { bundleForWorkerd } from '../../scripts/bundle.ts';

// The aim is 15,000 bytes, and it is not met: see docs/benchmarks.md. This ceiling stops the bundle from growing.
const CEILING = 18_000;

const { code, gzipped, inputs } = bundleForWorkerd('bench/workers/form.ts');

test('a small form’s bundle does not grow', (t) => {
  t.diagnostic(`${gzipped} bytes gzipped; the aim is 15,000`);
  assert.ok(gzipped <= CEILING, `${gzipped} bytes`);
});

test('a small form’s bundle has no code of other fields, entry points or packages', () => {
  const shared = 'field|steps|overrides|quick|clean-items';
  const allowed = new RegExp(
    `^(bench/|dist/(objects|errors/|request/|form/|populate/|schema/|fields/(${shared}|char|number|list)\\.|validators/(checks|run-validators)\\.|formats/(text|number|email|ip-address)\\.))`,
  );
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
