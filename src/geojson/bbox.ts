// On a map of the world, positions alone do not say which way round an object goes, or whether it holds a pole.
// So we walk round the rectangle that it filled before the transform, and see which longitudes we pass.

import type { Range } from './range.ts';
import type { Transformation } from './system.ts';
import type { Position } from './types.ts';
import { TURN, type WorldMap, withinHalfTurn } from './world-map.ts';

/** A position before and after a transform. */
export interface Moved {
  readonly sent: Position;
  readonly position: Position;
}

/** Enough that no step goes half way round the world, which would look like a step the other way. */
const STEPS = 4;
/** In degrees, about ten centimetres. */
const ROUNDING = 1e-6;

const lowest = (values: number[]): number => values.reduce((low, value) => Math.min(low, value));
const highest = (values: number[]): number => values.reduce((high, value) => Math.max(high, value));
const along = (axis: number, positions: Position[]): number[] => positions.flatMap((position) => position[axis] ?? []);

function rangeAround(xs: number[], ys: number[]): Range {
  return { west: lowest(xs), south: lowest(ys), east: highest(xs), north: highest(ys) };
}

/** If the box that was sent lies across the source's seam, the rectangle goes on beyond the east edge. */
function sentRectangle(sent: Position[], box: number[], map: WorldMap | undefined): Range {
  const [west, east] = [box[0] as number, box[box.length / 2] as number];
  const unrolled = (x: number): number => (map && west > east && x < (west + east) / 2 ? x + map.east - map.west : x);
  return rangeAround(along(0, sent).map(unrolled), along(1, sent));
}

function inSteps(stops: [number, number][]): Position[] {
  return stops.flatMap(([x, y], index) => {
    const next = stops[index + 1];
    if (!next) return [[x, y]];
    const shares = Array.from({ length: STEPS }, (_, step) => step / STEPS);
    return shares.map((share) => [x + (next[0] - x) * share, y + (next[1] - y) * share]);
  });
}

/** The longitudes on a way through some stops of the source. They count on past the seam: 170, 180, 190. */
function walk(stops: [number, number][], { project, sourceMap }: Transformation, map: WorldMap): number[] {
  const longitudes: number[] = [];
  for (const [x = 0, y = 0] of inSteps(stops)) {
    const position = project([sourceMap && x > sourceMap.east ? x - (sourceMap.east - sourceMap.west) : x, y]);
    const longitude = position ? map.longitudeOf(position) : Number.NaN;
    const last = longitudes.at(-1) ?? longitude;
    if (Number.isFinite(longitude)) longitudes.push(last + withinHalfTurn(longitude - last));
  }
  return longitudes;
}

/** What a rectangle of the source covers: a pole, every longitude, or those on either side of a middle one. */
type Cover = 'southPole' | 'northPole' | 'everyLongitude' | { readonly middle: number };

function coverOf({ west, south, east, north }: Range, how: Transformation, map: WorldMap): Cover {
  const [x, y] = [(west + east) / 2, (south + north) / 2];
  // biome-ignore format: a path reads best on one line
  const outline = walk([[west, y], [west, south], [east, south], [east, north], [west, north], [west, y]], how, map);
  if (outline.length === 0) return 'everyLongitude';
  // Only a way round a pole ends a whole turn from where it began.
  if (Math.abs((outline.at(-1) as number) - (outline[0] as number)) > TURN / 2) {
    return (how.project([x, y])?.[1] ?? map.equator) < map.equator ? 'southPole' : 'northPole';
  }
  // A side that lies on a pole passes no longitudes, so the rectangle is crossed as well.
  // biome-ignore format: as above
  const passed = [...outline, ...walk([[west, y], [east, y]], how, map)];
  const [first, last] = [lowest(passed), highest(passed)];
  return last - first > TURN - ROUNDING ? 'everyLongitude' : { middle: (first + last) / 2 };
}

/** Stretches the plain range of some positions, or turns it across the seam, to hold what they cover. */
function fitToCover(plain: Range, cover: Cover, positions: Position[], map: WorldMap): Range {
  const worldWide = { ...plain, west: Math.min(map.west, plain.west), east: Math.max(map.east, plain.east) };
  if (cover === 'everyLongitude') return worldWide;
  if (cover === 'southPole') return { ...worldWide, south: map.southPole ?? plain.south };
  if (cover === 'northPole') return { ...worldWide, north: map.northPole ?? plain.north };

  const farSide = withinHalfTurn(cover.middle + TURN / 2);
  const beforeSeam: number[] = [];
  const afterSeam: number[] = [];
  for (const position of positions)
    (map.longitudeOf(position) > farSide ? beforeSeam : afterSeam).push(position[0] as number);
  if (beforeSeam.length === 0 || afterSeam.length === 0) return plain;
  const [west, east] = [lowest(beforeSeam), highest(afterSeam)];
  // Where meridians are curved, the two parts can overlap in x.
  return west > east ? { ...plain, west, east } : worldWide;
}

/** The box around some positions, with RFC 7946's forms for the antimeridian (5.2) and the poles (5.3). */
export function boxAround(moved: Moved[], sentBox: number[], how: Transformation): number[] {
  const positions = moved.map(({ position }) => position);
  let range = rangeAround(along(0, positions), along(1, positions));
  if (how.targetMap && moved.length > 1) {
    const sent = moved.map((each) => each.sent);
    const cover = coverOf(sentRectangle(sent, sentBox, how.sourceMap), how, how.targetMap);
    range = fitToCover(range, cover, positions, how.targetMap);
  }
  const { west, south, east, north } = range;
  const heights = sentBox.length === 6 ? along(2, positions) : [];
  if (heights.length === 0) return [west, south, east, north];
  return [west, south, lowest(heights), east, north, highest(heights)];
}
