import type { GeoJSON, Position } from './types.ts';

/** Where the positions of a system of longitude and latitude may lie, in its own unit. */
export type Range = Readonly<Record<'west' | 'south' | 'east' | 'north', number>>;

/** How far rounding may have pushed a value over an edge. In degrees, it is about a centimetre. */
const ROUNDING = 1e-7;

function snap(value: number, low: number, high: number): number {
  const nearest = Math.min(Math.max(value, low), high);
  return Math.abs(value - nearest) <= ROUNDING ? nearest : value;
}

export function isInRange([x = 0, y = 0]: Position, { west, south, east, north }: Range): boolean {
  return x >= west - ROUNDING && x <= east + ROUNDING && y >= south - ROUNDING && y <= north + ROUNDING;
}

function snapPair(numbers: number[], at: number, range: Range): void {
  numbers[at] = snap(numbers[at] as number, range.west, range.east);
  numbers[at + 1] = snap(numbers[at + 1] as number, range.south, range.north);
}

/** The same place within the range, which a longitude may have left by up to one turn. */
export function intoRange([x = 0, y = 0]: Position, range: Range): Position | undefined {
  const turn = range.east - range.west;
  const position = [x, x - turn, x + turn].map((longitude) => [longitude, y]).find((pair) => isInRange(pair, range));
  if (position) snapPair(position, 0, range);
  return position;
}

/** Moves what rounding has pushed over an edge back onto it, in place, so that strict programs take the value. */
export function snapToEdges(object: GeoJSON, range: Range): void {
  const visit = (coordinates: unknown[]): void => {
    if (typeof coordinates[0] === 'number') snapPair(coordinates as Position, 0, range);
    else for (const inner of coordinates) visit(inner as unknown[]);
  };
  if (object.bbox) for (const corner of [0, object.bbox.length / 2]) snapPair(object.bbox, corner, range);
  if (object.type === 'FeatureCollection') for (const feature of object.features) snapToEdges(feature, range);
  else if (object.type === 'GeometryCollection') for (const member of object.geometries) snapToEdges(member, range);
  else if (object.type !== 'Feature') visit(object.coordinates);
  else if (object.geometry) snapToEdges(object.geometry, range);
}
