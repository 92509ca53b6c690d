import { GeoJSONField, registerProjection } from '../../src/geojson/index.ts';
import { table } from '../support/forms.ts';
import { assert, errorOf, test } from '../support/harness.ts';

const point = (...coordinates) => ({ type: 'Point', coordinates });
const line = (bbox, ...coordinates) => ({ type: 'LineString', bbox, coordinates });
const move = (srid, transform, object) => new GeoJSONField({ srid, transform }).clean(object);

function assertNear(actual, expected, tolerance, label = '') {
  assert.lengthOf(actual, expected.length, label);
  for (const [index, value] of expected.entries()) assert.closeTo(actual[index], value, tolerance, label);
}

test('GeoJSONField: axes, units, datum shifts and newer codes agree with PROJ', () => {
  for (const [code, place, position, tolerance] of [
    [2053, [28.05, -26.2], [94952.87, 2899340.05], 0.1],
    [5513, [14.42, 50.09], [1042721.36, 742860.08], 1],
    [4807, [2.35, 48.85], [0.0149931, 54.2778547], 1e-6],
    [3168, [101.69, 3.14], [410612.04, 347493.46], 0.1],
    [26717, [-81.69, 41.5], [442393.73, 4594279.94], 5],
    [28191, [35.21, 31.77], [169982.05, 130812.64], 1],
    [7855, [144.96, -37.81], [320422.82, 5813305.22], 0.1],
    [9377, [-74.08, 4.61], [4880250.13, 2067490.89], 0.1],
    [7844, [144.96, -37.81], [144.96, -37.81], 1e-9],
    [4979, [10, 20, 30], [10, 20, 30], 1e-9],
  ]) {
    assertNear(move(4326, code, point(...place)).coordinates, position, tolerance, `to ${code}`);
    assertNear(move(code, 4326, point(...position)).coordinates, place, 1e-4, `from ${code}`);
  }
});

test('GeoJSONField: two codes on one datum have no shift between them', () => {
  assertNear(move(4267, 26717, point(-81.69, 41.5)).coordinates, [442408.947, 4594281.26], 0.01);
  assertNear(move(4267, 26704, point(-158, 60)).coordinates, [555778.435, 6651626.188], 0.01);
});

test('GeoJSONField: a registered +axis is honoured, and the order of axes in WKT is not', () => {
  registerProjection(990010, '+proj=tmerc +lon_0=29 +axis=wsu +datum=WGS84');
  assertNear(move(990010, 4326, point(94952.87, 2899340.05, 7)).coordinates, [28.05, -26.2, 7], 1e-6);
  registerProjection(990011, '+proj=longlat +axis=neu +datum=WGS84');
  assertNear(move(4326, 990011, point(150, 20)).coordinates, [20, 150], 1e-9);
  assertNear(move(990011, 4326, point(20, 150)).coordinates, [150, 20], 1e-9);
  registerProjection(
    990012,
    'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],' +
      'UNIT["degree",0.0174532925199433],AXIS["Latitude",NORTH],AXIS["Longitude",EAST]]',
  );
  assertNear(move(4326, 990012, point(150, 20)).coordinates, [150, 20], 1e-9);
});

test('GeoJSONField: a code that proj4 cannot transform serves as srid alone', async () => {
  assert.deepEqual(move(2218, 2218, point(500000, 7000000)), point(500000, 7000000));
  for (const options of [{ srid: 2218, transform: 4326 }, { transform: 2218 }]) {
    const error = await errorOf(() => new GeoJSONField(options));
    assert.equal(error.name, 'FormDefinitionError');
    assert.include(error.message, 'registerProjection');
  }
});

test('GeoJSONField: what rounding has pushed over an edge is put on it', () => {
  const over = 180.00000000000014;
  table(new GeoJSONField(), [
    [point(over, -90.00000000000003, 5), point(180, -90, 5)],
    [line([-over, 0, over, 1], [-over, 0], [over, 1]), line([-180, 0, 180, 1], [-180, 0], [180, 1])],
    [point(180.000001, 0), '!not_geojson@coordinates'],
  ]);
  for (const edge of [20037508.342789244, 20037508.343]) {
    for (const side of [1, -1]) assert.equal(move(3857, 4326, point(side * edge, 0)).coordinates[0], side * 180);
  }
  assertNear(move(4326, 3857, point(over, 0)).coordinates, [20037508.34, 0], 0.01);
});

test('GeoJSONField: every system of angles has its range', async () => {
  for (const srid of [4258, 4267, 4979, 7844]) {
    table(new GeoJSONField({ srid }), [
      [point(500000, 5500000), '!not_geojson@coordinates'],
      [point(0, 91), '!not_geojson@coordinates'],
      [point(-180, 90), point(-180, 90)],
    ]);
  }
  assert.deepEqual(move(4807, 4807, point(200, 100)), point(200, 100));
  assert.equal(
    (await errorOf(() => move(4807, 4807, point(201, 0)))).message,
    'Longitude must be from -200 to 200, and latitude from -100 to 100.',
  );
  // Longitudes count from Jakarta here, so this one has to go round.
  assert.closeTo(move(4326, 4813, point(-170, 0)).coordinates[0], 83.19, 0.01);
  registerProjection(990013, '+proj=longlat +lon_wrap=180 +datum=WGS84');
  assertNear(move(990013, 4326, point(350, 0)).coordinates, [-10, 0], 1e-9);
});

test('GeoJSONField: a bbox across the antimeridian stays narrow', () => {
  const fiji = line([177, -20, 1, -178, -16, 3], [177, -20, 1], [179, -18, 3], [-178, -16, 2]);
  const mercator = move(4326, 3857, fiji);
  assertNear(mercator.bbox, [19703550, -2273031, 1, -19814869, -1804723, 3], 1);
  assertNear(move(3857, 4326, mercator).bbox, fiji.bbox, 1e-6);

  const pacific = move(4326, 3832, fiji);
  assertNear(pacific.bbox, [3005626, -2258424, 1, 3562224, -1792952, 3], 1);
  assertNear(move(3832, 4326, pacific).bbox, fiji.bbox, 1e-6);

  const utm = line([712922, 8119358, 874670, 8227908], [712922.57, 8119358.14], [874669.48, 8227907.5]);
  assertNear(move(32760, 4326, utm).bbox, [179, -17, -179.5, -16], 1e-6);

  const collection = { type: 'GeometryCollection', bbox: [170, -20, -170, 0], geometries: [fiji, point(-170, 0)] };
  assertNear(move(4326, 4979, collection).bbox, [177, -20, -170, 0], 1e-9);
});

test('GeoJSONField: a wide bbox keeps its way round the world', () => {
  for (const wide of [
    line([-170, 0, 170, 1], [-170, 0], [170, 1]),
    line([-180, 0, 180, 1], [-180, 0], [180, 1]),
    line([10, 0, -10, 1], [10, 0], [-10, 1]),
  ]) {
    assertNear(move(3857, 4326, move(4326, 3857, wide)).bbox, wide.bbox, 1e-6);
  }
});

function boxAfter(srid, transform, bbox) {
  const [west, south, east, north] = bbox;
  const ring = [
    [west, south],
    [east, south],
    [east, north],
    [west, north],
    [west, south],
  ];
  return move(srid, transform, { type: 'Polygon', bbox, coordinates: [ring] }).bbox;
}

const MERCATOR_EDGE = 20037508.34;

test('GeoJSONField: a world-wide bbox stays so, wherever the seam moves', () => {
  for (const top of [80, 90]) {
    const world = [-180, -top, 180, top];
    for (const code of [4230, 4267, 4277, 4322]) {
      for (const box of [boxAfter(code, 4326, world), boxAfter(4326, code, world)]) {
        assert.deepEqual([box[0], box[2]], [-180, 180], `${code}`);
        assertNear(box, world, 0.01, `${code}`);
      }
    }
  }
  assertNear(boxAfter(4326, 4807, [-180, -81, 180, 81]), [-200, -90, 200, 90], 0.01);
  assertNear(boxAfter(4326, 3832, [-180, -80, 180, 80]), [-MERCATOR_EDGE, -15496571, MERCATOR_EDGE, 15496571], 1);
});

test('GeoJSONField: a wide bbox crosses the seam of the map that it is moved to', () => {
  assertNear(boxAfter(3832, 4326, [-15e6, 0, 15e6, 1e6]), [15.25, 0, -75.25, 9.01], 0.01);
  assertNear(boxAfter(4326, 3832, [-100, 0, 100, 10]), [12245144, 0, -5565975, 1111475], 1);
  assertNear(boxAfter(3832, 4326, [12245144, 0, -5565975, 1111475]), [-100, 0, 100, 10], 1e-4);
  // This far north, the map is a third as wide as at the equator.
  registerProjection(990014, '+proj=sinu +R=6371000');
  assertNear(boxAfter(4326, 990014, [170, 70, -170, 70.000001]), [6465253, 7783645, -6465253, 7783645], 5);
});

test('GeoJSONField: a bbox around a pole reaches it, and one beside a pole does not', () => {
  const around = [-1e6, -1e6, 1e6, 1e6];
  assertNear(boxAfter(3031, 4326, around), [-180, -90, 180, -77.04], 0.01);
  assertNear(boxAfter(3413, 4326, around), [-180, 77, 180, 90], 0.01);
  assertNear(boxAfter(3031, 4326, [-1, -1, 1e6, 1e6]), [-180, -90, 180, -77.04], 0.01);
  assertNear(boxAfter(3031, 4326, [-1e6, -2e6, 1e6, -1e6]), [135, -77.04, -135, -69.63], 0.01);
  assertNear(boxAfter(3031, 4326, [-1e6, 1e6, 1e6, 2e6]), [-45, -77.04, 45, -69.63], 0.01);
  const [west, , east] = boxAfter(3031, 3857, around);
  assertNear([west, east], [-MERCATOR_EDGE, MERCATOR_EDGE], 0.01);
});

test('GeoJSONField: an empty geometry is named as such, and an empty collection is kept', async () => {
  const field = new GeoJSONField({ transform: 3857 });
  for (const [type, coordinates] of [
    ['Point', []],
    ['LineString', []],
    ['Polygon', []],
    ['Polygon', [[]]],
    ['MultiPoint', [[]]],
    ['MultiLineString', [[]]],
    ['MultiPolygon', [[]]],
    ['MultiPolygon', [[[]]]],
  ]) {
    const error = await errorOf(() => field.clean({ type, coordinates }));
    assert.include(error, { code: 'not_geojson', message: 'The geometry is empty: it has no positions.' }, type);
  }
  for (const empty of [
    ...['MultiPoint', 'MultiLineString', 'MultiPolygon'].map((type) => ({ type, coordinates: [] })),
    { type: 'GeometryCollection', geometries: [] },
    { type: 'FeatureCollection', features: [] },
  ]) {
    assert.deepEqual(field.clean(empty), empty);
  }
});
