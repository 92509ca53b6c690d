/** Longitude or easting, latitude or northing, and perhaps a height. */
export type Position = number[];

interface Member<Type> {
  type: Type;
  bbox?: number[];
}

export interface SimpleGeometry<Type, Coordinates> extends Member<Type> {
  coordinates: Coordinates;
}

export interface GeometryCollection extends Member<'GeometryCollection'> {
  geometries: Geometry[];
}

export type Geometry =
  | SimpleGeometry<'Point', Position>
  | SimpleGeometry<'MultiPoint', Position[]>
  | SimpleGeometry<'LineString', Position[]>
  | SimpleGeometry<'MultiLineString', Position[][]>
  | SimpleGeometry<'Polygon', Position[][]>
  | SimpleGeometry<'MultiPolygon', Position[][][]>
  | GeometryCollection;

export interface Feature extends Member<'Feature'> {
  id?: string | number;
  geometry: Geometry | null;
  properties: Record<string, unknown> | null;
}

export interface FeatureCollection extends Member<'FeatureCollection'> {
  features: Feature[];
}

/** Any RFC 7946 object, or those of the given types. */
export type GeoJSON<Type = GeoJSONType> = Extract<Geometry | Feature | FeatureCollection, { type: Type }>;

export type GeoJSONType = (Geometry | Feature | FeatureCollection)['type'];
