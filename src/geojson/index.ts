export { GeoJSONField } from './geojson-field.ts';
export { registerProjection } from './projections.ts';
export type { GeoJSON } from './types.ts';
