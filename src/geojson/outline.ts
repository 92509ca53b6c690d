import {
  ANY,
  list,
  nullable,
  type Outline,
  object,
  oneOf,
  optional,
  scalar,
  union,
} from '../fields/outline/outline.ts';
import type { GeoJSONType } from './types.ts';

/** What a response has of the outermost object. RFC 7946 lets any object have foreign members, so all keys are written. */
export function outlineGeoJson(types: readonly GeoJSONType[]): Outline {
  const open = (members: Record<string, Outline>): Outline => object(members, (member) => member, { rest: ANY });
  const position = list(scalar('number'));
  const inner = open({ type: scalar('string') });
  const members: Record<GeoJSONType, Record<string, Outline>> = {
    Point: { coordinates: position },
    MultiPoint: { coordinates: list(position) },
    LineString: { coordinates: list(position) },
    MultiLineString: { coordinates: list(list(position)) },
    Polygon: { coordinates: list(list(position)) },
    MultiPolygon: { coordinates: list(list(list(position))) },
    GeometryCollection: { geometries: list(inner) },
    Feature: { geometry: nullable(inner), properties: nullable(open({})) },
    FeatureCollection: { features: list(inner) },
  };
  return union(...types.map((type) => open({ type: oneOf(type), ...members[type], bbox: optional(position) })));
}
