import type { Path } from '../errors/failure.ts';
import type { Project } from './projections.ts';
import type { GeoJSON, Position } from './types.ts';

type Coordinates = Position | Coordinates[];

/** The lowest and highest value on each axis. */
type Extent = [low: number[], high: number[]];

function include([low, high]: Extent, position: number[]): void {
  for (let axis = 0; axis < Math.min(position.length, 3); axis++) {
    const value = position[axis] as number;
    low[axis] = Math.min(low[axis] ?? value, value);
    high[axis] = Math.max(high[axis] ?? value, value);
  }
}

/** Projects an object in place. It gives the path of the first position that cannot be projected, if there is one. */
export function transform(object: GeoJSON, project: Project, srid: number, outer: Extent = [[], []]): Path | undefined {
  const extent: Extent = [[], []];
  const each = <T>(items: T[], visit: (item: T) => Path | undefined): Path | undefined => {
    for (const [index, item] of items.entries()) {
      const fault = visit(item);
      if (fault) return [index, ...fault];
    }
    return undefined;
  };
  const move = (coordinates: Coordinates): Path | undefined => {
    if (typeof coordinates[0] !== 'number') return each(coordinates as Coordinates[], move);
    const moved = project(coordinates as Position);
    if (!moved) return [];
    include(extent, Object.assign(coordinates, moved));
    return undefined;
  };
  const inner = (member: GeoJSON | null): Path | undefined =>
    member ? transform(member, project, srid, extent) : undefined;

  let [key, fault]: [string, Path | undefined] = ['', undefined];
  if (object.type === 'FeatureCollection') [key, fault] = ['features', each(object.features, inner)];
  else if (object.type === 'GeometryCollection') [key, fault] = ['geometries', each(object.geometries, inner)];
  else if (object.type === 'Feature') [key, fault] = ['geometry', inner(object.geometry)];
  else [key, fault] = ['coordinates', move(object.coordinates)];
  if (fault) return [key, ...fault];

  for (const corner of extent) include(outer, corner);
  const axes = (object.bbox?.length ?? 0) / 2;
  if (axes > 0 && extent[0].length > 0) object.bbox = extent.flatMap((corner) => corner.slice(0, axes));
  else delete object.bbox;
  if ((object as { crs?: unknown }).crs)
    Object.assign(object, { crs: { type: 'name', properties: { name: `urn:ogc:def:crs:EPSG::${srid}` } } });
  return undefined;
}
