import proj4 from 'proj4';
import { ensure, FormDefinitionError } from '../errors/definition-error.ts';
import { intoRange, type Range } from './range.ts';
import type { Position } from './types.ts';
import { mapOfAngles, type Projection, projectedMap, type WorldMap } from './world-map.ts';

/** What we use of a definition that proj4 has read. Its own types leave most of this out. */
interface Parsed extends Projection {
  readonly projName: string;
  readonly names: readonly string[];
  readonly projStr?: string;
  readonly axis: string;
  readonly units?: string;
  readonly long_wrap?: number;
  readonly a: number;
  readonly k0: number;
  readonly datum: { readonly a: number; readonly es: number };
  over?: boolean;
}

/** Gives the position in another system, with its height as it was, or undefined if it has no place there. */
export type Project = (position: Position) => Position | undefined;

export interface Transformation {
  readonly project: Project;
  /** Undefined for the map of a region. */
  readonly sourceMap: WorldMap | undefined;
  readonly targetMap: WorldMap | undefined;
}

const DEGREES_IN_A_GRAD = 0.9;
const WORLD_MAPS = ['merc', 'eqc', 'cea', 'mill', 'eqearth', 'robin', 'moll', 'sinu', 'eck6', 'vandg'];

export function parse(definition: string): Parsed {
  try {
    return new proj4.Proj(definition) as unknown as Parsed;
  } catch (error) {
    throw new FormDefinitionError(`proj4 cannot use the definition "${definition}": ${error}`);
  }
}

/** proj4 takes every longitude and latitude for degrees. */
function scaleOf(system: Parsed): number {
  return system.projName === 'longlat' && system.units === 'grad' ? DEGREES_IN_A_GRAD : 1;
}

/** Only `+axis` counts: WKT often lists north first, where GeoJSON has east first all the same. */
function axesOf(system: Parsed): string {
  return system.projStr ? system.axis : 'enu';
}

function toEastNorth([x = 0, y = 0]: Position, axes: string): Position {
  const first = 'ws'.includes(axes.charAt(0)) ? -x : x;
  const second = 'ws'.includes(axes.charAt(1)) ? -y : y;
  return 'ns'.includes(axes.charAt(0)) ? [second, first] : [first, second];
}

function fromEastNorth([east = 0, north = 0]: Position, axes: string): Position {
  if (axes === 'enu') return [east, north];
  const along: Record<string, number> = { e: east, w: 0 - east, n: north, s: 0 - north };
  return [along[axes.charAt(0)] as number, along[axes.charAt(1)] as number];
}

function eastNorthRange(system: Parsed): Range | undefined {
  if (system.projName !== 'longlat') return undefined;
  const halfTurn = 180 / scaleOf(system);
  const middle = ((system.long_wrap ?? 0) / Math.PI) * halfTurn;
  return { west: middle - halfTurn, south: -halfTurn / 2, east: middle + halfTurn, north: halfTurn / 2 };
}

/** The range of the first and second number of a position, if they are angles. */
export function rangeOf(definition: string): Range | undefined {
  const system = parse(definition);
  const range = eastNorthRange(system);
  if (!range) return undefined;
  const [x1 = 0, y1 = 0] = fromEastNorth([range.west, range.south], axesOf(system));
  const [x2 = 0, y2 = 0] = fromEastNorth([range.east, range.north], axesOf(system));
  return { west: Math.min(x1, x2), south: Math.min(y1, y2), east: Math.max(x1, x2), north: Math.max(y1, y2) };
}

function worldMapOf(system: Parsed): WorldMap | undefined {
  if (!axesOf(system).startsWith('en')) return undefined;
  const range = eastNorthRange(system);
  if (range) return mapOfAngles(range.west, range.east);
  // WKT has other names for a projection, and proj4 lists them beside the short one.
  return system.names.some((name) => WORLD_MAPS.includes(name)) ? projectedMap(system) : undefined;
}

function parseForTransform(definition: string): Parsed {
  // Without its grid files, proj4 would print a complaint and shift nothing.
  ensure(
    !/\+datum=NAD27|\+nadgrids=(?!@null)|\+proj=geocent/i.test(definition),
    `"${definition}" needs grid files or a third axis. Give registerProjection() a definition with +towgs84 instead.`,
  );
  return parse(definition);
}

export function transformation(from: string, to: string): Transformation {
  const [source, target] = [parseForTransform(from), parseForTransform(to)];
  const [sourceScale, targetScale] = [scaleOf(source), scaleOf(target)];
  const range = eastNorthRange(target);
  const [sourceMap, targetMap] = [worldMapOf(source), worldMapOf(target)];
  // proj4 would send a position that is a millimetre over the map's edge to the opposite edge.
  if (range && sourceMap) source.over = true;
  const converter = proj4(source as never, target as never) as { forward(position: Position): Position };
  const project: Project = (position) => {
    try {
      const sent = toEastNorth(position, axesOf(source)).map((value) => value * sourceScale);
      const moved = converter.forward(sent).map((value) => value / targetScale);
      const placed = range ? intoRange(moved, range) : moved;
      return placed?.every(Number.isFinite)
        ? [...fromEastNorth(placed, axesOf(target)), ...position.slice(2)]
        : undefined;
    } catch {
      // Some projections report a point outside their domain by throwing.
      return undefined;
    }
  };
  return { project, sourceMap, targetMap };
}
