import { GeoJSONField, registerProjection } from '../../src/geojson/index.ts';
import cases from '../conformance/projections.json' with { type: 'json' };
import { outcome, table } from '../support/forms.ts';
import { assert, errorOf, test } from '../support/harness.ts';

const point = (...coordinates) => ({ type: 'Point', coordinates });
const polygon = (...ring) => ({ type: 'Polygon', coordinates: [ring] });
const feature = (geometry, rest = {}) => ({ type: 'Feature', geometry, properties: null, ...rest });
const crs = (name) => ({ type: 'name', properties: { name } });

test('conformance: projections', () => {
  for (const { srid, transform, input, cleaned, tolerance } of cases) {
    const [x, y] = new GeoJSONField({ srid, transform }).clean(point(...input)).coordinates;
    assert.isAtMost(Math.hypot(x - cleaned[0], y - cleaned[1]), tolerance, `EPSG:${transform}`);
  }
});

test('GeoJSONField: valid objects are kept whole', () => {
  const ring = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 0],
  ];
  const valid = [
    point(180, -90, 5),
    polygon(...ring),
    polygon(...ring.toReversed()),
    { type: 'MultiPolygon', coordinates: [[ring]] },
    { type: 'MultiLineString', coordinates: [ring] },
    { type: 'MultiPoint', coordinates: [] },
    { type: 'GeometryCollection', geometries: [{ type: 'LineString', coordinates: ring }] },
    {
      type: 'FeatureCollection',
      features: [feature(null, { id: 1, title: 'foreign', properties: { constructor: 1 } })],
      crs: crs('urn:ogc:def:crs:OGC:1.3:CRS84'),
    },
  ];
  table(
    new GeoJSONField(),
    valid.map((value) => [value, value]),
  );
});

test('GeoJSONField: a fault is reported at its path', async () => {
  table(new GeoJSONField(), [
    ['{}', '!not_dict'],
    [[], '!not_dict'],
    [{}, '!not_geojson@type'],
    [{ type: 'constructor' }, '!not_geojson@type'],
    [{ type: 'Point' }, '!not_geojson@coordinates'],
    [point(181, 0), '!not_geojson@coordinates'],
    [point(0), '!not_geojson@coordinates'],
    [point(0, Number.POSITIVE_INFINITY), '!not_geojson@coordinates.1'],
    [feature(polygon([0, 0], [1, 0], [1, 1], [0, 1])), '!not_geojson@geometry.coordinates.0'],
    [feature(feature(null)), '!not_geojson@geometry.type'],
    [feature(null, { properties: [] }), '!not_geojson@properties'],
    [{ ...point(1, 2), crs: crs('EPSG:3857') }, '!not_geojson@crs'],
  ]);
  table(new GeoJSONField({ types: ['Polygon'] }), [[point(1, 2), '!not_geojson@type']]);
  assert.equal(
    (await errorOf(() => new GeoJSONField().clean({ type: 'Point' }))).message,
    'GeoJSON needs "coordinates" here.',
  );
  const loop = { type: 'GeometryCollection', geometries: [] };
  loop.geometries.push(loop);
  assert.equal(outcome(new GeoJSONField(), loop), '!too_deep');
});

test('GeoJSONField: a transform keeps heights and properties, and recomputes a bbox', () => {
  const sent = feature(
    {
      type: 'LineString',
      coordinates: [
        [0, 0, 7],
        [180, 0, 9],
      ],
    },
    { bbox: [0, 0, 0, 0, 0, 0], properties: { at: [1, 2] }, crs: crs('EPSG:4326') },
  );
  const before = JSON.stringify(sent);
  const { geometry, bbox, properties, crs: named } = new GeoJSONField({ transform: 3857 }).clean(sent);
  const rounded = (numbers) => numbers.map((number) => Math.round(number) + 0);
  assert.deepEqual(
    [geometry.coordinates.map(rounded), rounded(bbox)],
    [
      [
        [0, 0, 7],
        [20037508, 0, 9],
      ],
      [0, 0, 7, 20037508, 0, 9],
    ],
  );
  assert.deepEqual(
    [properties, named, JSON.stringify(sent)],
    [{ at: [1, 2] }, crs('urn:ogc:def:crs:EPSG::3857'), before],
  );
  assert.deepEqual(
    rounded(new GeoJSONField({ srid: 3857, transform: 4326 }).clean(point(1113195, 0)).coordinates),
    [10, 0],
  );
  table(new GeoJSONField({ transform: 3857 }), [[feature(point(0, 90)), '!transform_error@geometry.coordinates']]);
});

test('GeoJSONField: codes are checked when it is defined, and more can be registered', async () => {
  assert.include(await errorOf(() => new GeoJSONField({ srid: '4326' })), {
    name: 'FormDefinitionError',
    code: 'not_int',
  });
  assert.include(await errorOf(() => new GeoJSONField({ transform: 1.5 })), { code: 'not_int' });
  for (const define of [
    () => new GeoJSONField({ srid: 1 }),
    () => new GeoJSONField({ transform: 990001 }),
    () => new GeoJSONField({ types: ['Circle'] }),
    () => registerProjection(1, 'nonsense'),
  ]) {
    assert.include(await errorOf(define), { name: 'FormDefinitionError', code: 'invalid_definition' });
  }
  registerProjection(990001, '+proj=eqc +datum=WGS84 +units=km');
  assert.closeTo(new GeoJSONField({ transform: 990001 }).clean(point(1, 0)).coordinates[0], 111.319, 0.001);
});
