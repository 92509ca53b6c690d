// Every code against PROJ without grids. It needs pyproj: see scripts/proj-reference.ts.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { askProj, BOUND_IN_METRES, errorInMetres } from '../../scripts/proj-reference.ts';
import { REFUSED, REGIONS } from '../../src/geojson/corrections.ts';
import { GeoJSONField } from '../../src/geojson/index.ts';

const { entries } = askProj();
const comparable = entries.filter(({ code, samples }) => samples && !REFUSED.includes(code));

function mover(srid, transform) {
  const field = new GeoJSONField({ srid, transform });
  return (coordinates) => field.clean({ type: 'Point', coordinates }).coordinates;
}

function beyondTheBound(candidates) {
  return candidates
    .map((entry) => [entry.code, errorInMetres(entry, mover(4326, entry.code), mover(entry.code, 4326))])
    .filter(([, metres]) => !(metres <= BOUND_IN_METRES));
}

test('each code is within the bound of PROJ, both ways, at the centre of its area and beside it', () => {
  // Near a region's border PROJ may shift one way and not the other, so the way back must end at the point itself.
  const byRegion = (entry) => ({
    ...entry,
    samples: entry.anywhere.map((sample) => ({ ...sample, back: sample.point })),
  });
  const placed = comparable.map((entry) => (entry.code in REGIONS ? byRegion(entry) : entry));
  assert.deepEqual(beyondTheBound(placed), []);
});

test('a code with regional shifts is within the bound in each region', () => {
  const regional = comparable.filter(({ code }) => code in REGIONS);
  assert.equal(regional.length, Object.keys(REGIONS).length);
  const samples = regional.map((entry) => ({ ...entry, samples: entry.regions.map(({ chosen }) => chosen) }));
  assert.deepEqual(beyondTheBound(samples), []);
});

test('each code serves as srid, and a refused transform points to registerProjection', () => {
  for (const { code } of entries) new GeoJSONField({ srid: code });
  const refusal = { name: 'FormDefinitionError', message: /registerProjection/ };
  for (const code of REFUSED) {
    assert.throws(() => mover(code, 4326), refusal);
    assert.throws(() => mover(4326, code), refusal);
  }
});

test('each geographic code has the range check', () => {
  for (const { code } of entries.filter(({ geographic }) => geographic)) {
    assert.throws(() => mover(code, code)([500000, 5500000]), /Longitude must be/, `EPSG:${code}`);
  }
});

test('the manual gives the number of codes', () => {
  const page = readFileSync(new URL('../../docs/reference/rules-and-places.md', import.meta.url), 'utf8');
  for (const { length } of [entries, comparable, REFUSED])
    assert.ok(page.includes(`${length.toLocaleString('en')} `), `${length}`);
});
