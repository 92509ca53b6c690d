import * as v from 'valibot';
import type { Message } from '../errors/catalogue.ts';
import { type Failure, fail, type Path } from '../errors/failure.ts';
import * as messages from '../errors/messages.ts';
import { type Dict, getOwn, isDict } from '../objects.ts';
import { isInRange, type Range } from './range.ts';
import type { GeoJSONType, Position } from './types.ts';

const GEOMETRIES: GeoJSONType[] = [
  'Point',
  'MultiPoint',
  'LineString',
  'MultiLineString',
  'Polygon',
  'MultiPolygon',
  'GeometryCollection',
];
export const ALL_TYPES: readonly GeoJSONType[] = [...GEOMETRIES, 'Feature', 'FeatureCollection'];

// A schema's message is what belongs at its place, in a notation that needs no translating, or else one of these keys.
const OWN_MESSAGES: Record<string, Message> = {
  empty: messages.emptyGeometry,
  ring: messages.openRing,
  range: messages.offTheMap,
  crs: messages.wrongCrs,
};

/** Programs write a geometry without positions as `[]` or `[[]]`. */
function isEmpty(coordinates: unknown): boolean {
  return Array.isArray(coordinates) && coordinates.every((inner) => Array.isArray(inner) && inner.length === 0);
}

function isRing(ring: Position[]): boolean {
  const distinct = new Set<string>();
  for (let index = 0; index < ring.length && distinct.size < 3; index++) distinct.add(String(ring[index]?.slice(0, 2)));
  return distinct.size === 3 && ring.length >= 4 && String(ring[0]) === String(ring.at(-1));
}

/** The EPSG code that a `crs` member of the 2008 specification names. */
function codeOf(crs: unknown): number {
  const properties = getOwn(crs, 'properties');
  const name = getOwn(properties, 'name') ?? getOwn(properties, 'code');
  if (typeof name !== 'string') return typeof name === 'number' ? name : Number.NaN;
  return /CRS:?84$/i.test(name) ? 4326 : Number(/EPSG[:/](?:[\d.]{0,12}[:/])?(\d+)$/i.exec(name)?.[1]);
}

function schemaFor(srid: number, range: Range | undefined, types: readonly GeoJSONType[]): v.GenericSchema {
  const number = v.pipe(v.number('number'), v.finite('number'));
  const list = <Item extends v.GenericSchema>(
    item: Item,
    expected = '[…]',
  ): v.GenericSchema<v.InferInput<Item>[], v.InferOutput<Item>[]> => v.array(item, expected);
  const position = v.pipe(
    list(number, '[x, y]'),
    v.minLength(2, '[x, y]'),
    v.check((point) => !range || isInRange(point, range), 'range'),
  );
  const filled = v.custom<unknown>((coordinates) => !isEmpty(coordinates), 'empty');
  const point = v.pipe(filled, position as v.GenericSchema);
  const line = v.pipe(filled, v.pipe(list(position), v.minLength(2, '[[x, y], [x, y], …]')) as v.GenericSchema);
  const polygon = v.pipe(filled, list(v.pipe(list(position), v.check(isRing, 'ring'))) as v.GenericSchema);
  const box = '[west, south, east, north]';
  const common = {
    bbox: v.optional(
      v.pipe(
        list(number, box),
        v.check((sides) => sides.length === 4 || sides.length === 6, box),
      ),
    ),
    crs: v.nullish(v.custom((crs) => codeOf(crs) === srid, 'crs')),
  };
  const object = v.custom<Dict>(isDict, '{…}');
  const oneOf = (allowed: readonly GeoJSONType[]): v.GenericSchema => {
    const tagged = v.pipe(
      object,
      v.looseObject({ type: v.picklist(allowed, allowed.map((type) => `"${type}"`).join(' | ')) }, '"type"'),
    );
    return v.lazy((input) =>
      allowed.includes(getOwn(input, 'type') as GeoJSONType) ? byType[(input as { type: GeoJSONType }).type] : tagged,
    );
  };
  const having = (entries: v.ObjectEntries): v.GenericSchema =>
    v.object({ ...common, ...entries }, (issue) => issue.expected);
  const geometry = oneOf(GEOMETRIES);
  const byType: Record<GeoJSONType, v.GenericSchema> = {
    Point: having({ coordinates: point }),
    MultiPoint: having({ coordinates: list(point) }),
    LineString: having({ coordinates: line }),
    MultiLineString: having({ coordinates: list(line) }),
    Polygon: having({ coordinates: polygon }),
    MultiPolygon: having({ coordinates: list(polygon) }),
    GeometryCollection: having({ geometries: list(geometry) }),
    Feature: having({
      id: v.optional(v.union([v.string(), number, v.bigint()], 'string | number')),
      geometry: v.nullable(geometry),
      properties: v.nullable(object),
    }),
    FeatureCollection: having({ features: list(oneOf(['Feature'])) }),
  };
  return oneOf(types);
}

/** Makes a check that gives the first fault of a value, with its path. */
export function structureCheck(
  srid: number,
  range: Range | undefined,
  types: readonly GeoJSONType[],
): (value: unknown) => Failure | undefined {
  const schema = schemaFor(srid, range, types);
  return (value) => {
    const issue = v.safeParse(schema, value, { abortEarly: true }).issues?.[0];
    if (!issue) return undefined;
    const path = (issue.path?.map((step) => step.key) ?? []) as Path;
    const own = OWN_MESSAGES[issue.message];
    return own
      ? fail(own, own === messages.offTheMap ? { srid, ...range } : { srid }, path)
      : fail(messages.notGeoJson, { expected: issue.message }, path);
  };
}
