export { GeoJSONField } from './geojson-field.ts';
export { registerProjection } from './projections.ts';
export type {
  Feature,
  FeatureCollection,
  GeoJSON,
  GeoJSONType,
  Geometry,
  GeometryCollection,
  Position,
  SimpleGeometry,
} from './types.ts';
