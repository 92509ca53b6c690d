import type { Position } from './types.ts';

/** A system that shows the whole world, with a seam where its east edge meets its west edge. */
export interface WorldMap {
  /** The x of each edge, at the equator. */
  readonly west: number;
  readonly east: number;
  /** The y of the equator, and of each pole if the map shows it, which Mercator's does not. */
  readonly equator: number;
  readonly southPole: number | undefined;
  readonly northPole: number | undefined;
  /** In degrees from the middle of the map, so that the seam is at ±180. */
  longitudeOf(position: Position): number;
}

type Point = Record<'x' | 'y', number>;

/** A projection of proj4, between radians and metres. */
export interface Projection {
  readonly long0?: number;
  readonly to_meter?: number;
  forward(place: Point): Point | null;
  inverse(point: Point): Point | null;
}

export const TURN = 360;

/** The same direction, from -180 to 180 degrees. */
export function withinHalfTurn(degrees: number): number {
  return degrees - TURN * Math.round(degrees / TURN);
}

export function mapOfAngles(west: number, east: number): WorldMap {
  const width = east - west;
  const longitudeOf = ([x = 0]: Position): number => ((x - west) / width - 0.5) * TURN;
  return { west, east, equator: 0, southPole: -width / 4, northPole: width / 4, longitudeOf };
}

export function projectedMap(projection: Projection): WorldMap {
  const { long0 = 0, to_meter: unit = 1 } = projection;
  const at = (longitude: number, latitude: number): Position => {
    const point = projection.forward({ x: long0 + longitude, y: latitude });
    return point ? [point.x / unit, point.y / unit] : [];
  };
  const [middle = 0, equator = 0] = at(0, 0);
  // The seam itself could come out at either edge, so the width is measured half way there.
  const [halfWay = 0] = at(Math.PI / 2, 0);
  const halfWidth = 2 * (halfWay - middle);
  const longitudeOf = ([x = 0, y = 0]: Position): number => {
    const radians = (projection.inverse({ x: x * unit, y: y * unit })?.x ?? Number.NaN) - long0;
    return Math.sign(x - middle) * Math.abs(withinHalfTurn((radians * 180) / Math.PI));
  };
  const [southPole, northPole] = [at(0, -Math.PI / 2)[1], at(0, Math.PI / 2)[1]];
  return { west: middle - halfWidth, east: middle + halfWidth, equator, southPole, northPole, longitudeOf };
}
