import type { JsonSchema } from '../validators/keywords.ts';
import type { GeoJSONType } from './types.ts';

const list = (items: JsonSchema, minItems?: number): JsonSchema => ({ type: 'array', items, minItems });

/** Describes the outermost object. What a collection or a feature holds is described by its `type` alone. */
export function describeGeoJson(types: readonly GeoJSONType[]): JsonSchema {
  const position = list({ type: 'number' }, 2);
  const line = list(position, 2);
  const polygon = list(list(position, 4), 1);
  const inner = { type: 'object', required: ['type'] };
  const members: Record<GeoJSONType, JsonSchema> = {
    Point: { coordinates: position },
    MultiPoint: { coordinates: list(position) },
    LineString: { coordinates: line },
    MultiLineString: { coordinates: list(line) },
    Polygon: { coordinates: polygon },
    MultiPolygon: { coordinates: list(polygon) },
    GeometryCollection: { geometries: list(inner) },
    Feature: { geometry: { description: 'A geometry, or null.' }, properties: { description: 'An object, or null.' } },
    FeatureCollection: { features: list(inner) },
  };
  const oneOf = types.map((type) => ({
    type: 'object',
    properties: { type: { type: 'string', enum: [type] }, ...members[type], bbox: list({ type: 'number' }, 4) },
    required: ['type', ...Object.keys(members[type])],
  }));
  return oneOf.length === 1 ? (oneOf[0] as JsonSchema) : { oneOf };
}
