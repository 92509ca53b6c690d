// PROJ's answers for every code, and how far ours are from them. PYTHON names an interpreter that has pyproj.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import process from 'node:process';
import bundled from 'proj4js-definitions';
import type { Position } from '../src/geojson/types.ts';

export const BOUND_IN_METRES = 20;
const EARTH_RADIUS = 6_378_137;
const DEGREE = Math.PI / 180;

/** A point in EPSG:4326, its position in the code's system, and that position transformed back. */
export type Sample = Record<'point' | 'position' | 'back', Position>;

export interface Entry {
  code: number;
  /** The geographic system that it is based on. */
  base?: number;
  datum?: string;
  geographic?: boolean;
  /** Radians or metres in one unit. */
  unit: number;
  definition?: string | null;
  pipeline?: string;
  /** The centre of the area of use, and a point beside it. There are none if PROJ cannot transform the code. */
  samples?: Sample[];
  /** Present if PROJ has no datum shift for the centre. `chosen` is its answer where regions may overlap. */
  regions?: { box: number[]; pipeline: string; samples: Sample[]; chosen: Sample }[];
  /** Beside `regions`: the points of `samples`, each with the shift of the region that it is in. */
  anywhere?: Sample[];
}

export function askProj(): { source: string; entries: Entry[] } {
  const input = JSON.stringify(bundled.map(([name]) => Number(name.slice('EPSG:'.length))));
  const script = join(import.meta.dirname, 'proj-reference.py');
  const options = { input, encoding: 'utf8', maxBuffer: 2 ** 28 } as const;
  return JSON.parse(execFileSync(process.env.PYTHON ?? '/usr/bin/python3', [script], options));
}

function metresBetween(ours: Position | undefined, theirs: Position, geographic: boolean, unit: number): number {
  if (!ours) return Number.POSITIVE_INFINITY;
  const [x, y] = [(ours[0] - theirs[0]) * unit, (ours[1] - theirs[1]) * unit];
  if (!geographic) return Math.hypot(x, y);
  const shorterWay = Math.atan2(Math.sin(x), Math.cos(x));
  return EARTH_RADIUS * Math.hypot(shorterWay * Math.cos(theirs[1] * unit), y);
}

type Move = (position: Position) => Position | undefined;

/** The greatest distance from PROJ, at each sample and both ways. */
export function errorInMetres({ samples = [], geographic = false, unit }: Entry, forward: Move, inverse: Move): number {
  return Math.max(
    ...samples.flatMap(({ point, position, back }) => [
      metresBetween(forward(point), position, geographic, unit),
      metresBetween(inverse(position), back, true, DEGREE),
    ]),
  );
}
