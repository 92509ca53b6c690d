import type { Path } from '../errors/failure.ts';
import { boxAround, type Moved } from './bbox.ts';
import type { Transformation } from './system.ts';
import type { GeoJSON, Position } from './types.ts';

type Coordinates = Position | Coordinates[];

/** Projects an object in place. It gives the path of the first position that cannot be projected, if there is one. */
export function transform(object: GeoJSON, how: Transformation, srid: number, moved: Moved[] = []): Path | undefined {
  const start = moved.length;
  const each = <T>(items: T[], visit: (item: T) => Path | undefined): Path | undefined => {
    for (const [index, item] of items.entries()) {
      const fault = visit(item);
      if (fault) return [index, ...fault];
    }
    return undefined;
  };
  const move = (coordinates: Coordinates): Path | undefined => {
    if (typeof coordinates[0] !== 'number') return each(coordinates as Coordinates[], move);
    const position = how.project(coordinates as Position);
    if (!position) return [];
    moved.push({ sent: coordinates.slice(0, 2) as Position, position });
    Object.assign(coordinates, position);
    return undefined;
  };
  const inner = (member: GeoJSON | null): Path | undefined =>
    member ? transform(member, how, srid, moved) : undefined;

  let [key, fault]: [string, Path | undefined] = ['', undefined];
  if (object.type === 'FeatureCollection') [key, fault] = ['features', each(object.features, inner)];
  else if (object.type === 'GeometryCollection') [key, fault] = ['geometries', each(object.geometries, inner)];
  else if (object.type === 'Feature') [key, fault] = ['geometry', inner(object.geometry)];
  else [key, fault] = ['coordinates', move(object.coordinates)];
  if (fault) return [key, ...fault];

  if (object.bbox && moved.length > start) object.bbox = boxAround(moved.slice(start), object.bbox, how);
  else delete object.bbox;
  if ((object as { crs?: unknown }).crs)
    Object.assign(object, { crs: { type: 'name', properties: { name: `urn:ogc:def:crs:EPSG::${srid}` } } });
  return undefined;
}
