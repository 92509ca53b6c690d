import type { Transformation } from './system.ts';
import type { Position } from './types.ts';

/** A position after a transform, with the x that it had before. */
export interface Moved {
  readonly sentX: number;
  readonly position: Position;
}

const lowest = (values: number[]): number => values.reduce((low, value) => Math.min(low, value));
const highest = (values: number[]): number => values.reduce((high, value) => Math.max(high, value));
const xOf = ({ position }: Moved): number => position[0] as number;

/** From one map of the world to another: the box that was sent tells which way round the world the object goes. */
function gapOutsideBox(sent: number[], moved: Moved[], isWide: boolean): number | undefined {
  const [west, east] = [sent[0] as number, sent[sent.length / 2] as number];
  const sorted = moved.toSorted((a, b) => a.sentX - b.sentX);
  const westernPart = west > east ? sorted.findIndex(({ sentX }) => sentX > (west + east) / 2) : 0;
  const crossed = westernPart > 0;
  const start = crossed ? westernPart : 0;
  const [first, last] = [xOf(sorted.at(start) as Moved), xOf(sorted.at(start - 1) as Moved)];
  // A datum shift can swap the ends of a narrow object that is nowhere near a seam.
  return first > last && (crossed || isWide) ? (first + last) / 2 : undefined;
}

/** From a regional map, which holds less than half of the world. */
function gapOfHalfTheWorld(xs: number[], worldWidth: number): number | undefined {
  const middle = (lowest(xs) + highest(xs)) / 2;
  const [left, right] = [xs.filter((x) => x <= middle), xs.filter((x) => x > middle)];
  return right.length > 0 && lowest(right) - highest(left) > worldWidth / 2 ? middle : undefined;
}

/** An x between the two parts of an object that lies across the target's seam. */
function findGap(sent: number[], moved: Moved[], { sourceHasSeam, worldWidth }: Transformation): number | undefined {
  if (!worldWidth) return undefined;
  const xs = moved.map(xOf);
  if (!sourceHasSeam) return gapOfHalfTheWorld(xs, worldWidth);
  return gapOutsideBox(sent, moved, highest(xs) - lowest(xs) > worldWidth / 2);
}

/** The box around some positions. Across the antimeridian, its west is greater than its east (RFC 7946, 5.2). */
export function boxAround(moved: Moved[], sent: number[], transformation: Transformation): number[] {
  const axes = [0, 1, 2]
    .slice(0, sent.length / 2)
    .map((axis) => moved.flatMap(({ position }) => position[axis] ?? []))
    .filter((values) => values.length > 0);
  const [low, high] = [axes.map(lowest), axes.map(highest)];
  const gap = findGap(sent, moved, transformation);
  if (gap !== undefined) {
    const xs = moved.map(xOf);
    low[0] = lowest(xs.filter((x) => x >= gap));
    high[0] = highest(xs.filter((x) => x <= gap));
  }
  return [...low, ...high];
}
