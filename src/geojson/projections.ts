import proj4 from 'proj4';
import { ensure } from '../errors/definition-error.ts';
import { CORRECTIONS, REFUSED, REGIONS, SAME_DATUM } from './corrections.ts';
import { isInRange, type Range } from './range.ts';
import { parse, rangeOf, type Transformation, transformation } from './system.ts';
import { bundledDefinition, correctedDefinition, type Region } from './table.ts';
import type { Position } from './types.ts';

const WGS84 = '+proj=longlat +datum=WGS84';

const registered = new Map<number, string>();

/** The program's own definition, or that of a code which only proj4 has. */
function ownDefinition(code: number): string | undefined {
  const name = `EPSG:${code}`;
  return registered.get(code) ?? (proj4.defs(name) && !bundledDefinition(code) ? name : undefined);
}

/** Undefined for a code that is known, and that proj4 cannot transform. */
function definitionOf(code: number): string | undefined {
  const own = ownDefinition(code);
  if (own || REFUSED.includes(code)) return own;
  return correctedDefinition(code, CORRECTIONS) ?? bundledDefinition(code);
}

export function checkCode(code: number, option: string): void {
  ensure(Number.isInteger(code), `${option} must be an EPSG code, as a whole number.`, 'not_int');
  ensure(
    definitionOf(code) || REFUSED.includes(code),
    `${option} is EPSG:${code}, which is not known. Add it with registerProjection() first.`,
  );
}

/**
 * Adds or replaces a coordinate system, for the fields that are defined from then on.
 *
 * @example
 * registerProjection(54009, '+proj=moll +datum=WGS84 +units=m');
 */
export function registerProjection(code: number, definition: string): void {
  ensure(Number.isInteger(code), 'The code must be a whole number.', 'not_int');
  parse(definition);
  registered.set(code, definition);
}

export function rangeOfCode(code: number): Range | undefined {
  const definition = definitionOf(code);
  return definition ? rangeOf(definition) : undefined;
}

function usableDefinition(code: number): string {
  const definition = definitionOf(code);
  ensure(definition, `proj4 cannot transform EPSG:${code} correctly. Give registerProjection() a definition for it.`);
  return definition;
}

function regionsOf(code: number): readonly Region[] {
  return (!ownDefinition(code) && REGIONS[code]) || [];
}

function shiftAt(place: Position, regions: readonly Region[]): string {
  const region = regions.find(([[west, south, east, north]]) => isInRange(place, { west, south, east, north }));
  return region ? ` +towgs84=${region[1]}` : '';
}

export function transformationBetween(from: number, to: number): Transformation {
  const [source, target] = [usableDefinition(from), usableDefinition(to)];
  if (SAME_DATUM.some((codes) => [from, to].every((code) => codes.includes(code) && !ownDefinition(code)))) {
    // Each code has the shift to WGS 84 that suits its own area, and two such shifts would not cancel out.
    const shift = /\+towgs84=\S+/;
    return transformation(source.replace(shift, ''), target.replace(shift, ''));
  }
  const general = transformation(source, target);
  const [sourceRegions, targetRegions] = [regionsOf(from), regionsOf(to)];
  if (sourceRegions.length + targetRegions.length === 0) return general;

  const locate = transformation(source, WGS84).project;
  const byShifts = new Map<string, Transformation>();
  const project = (position: Position): Position | undefined => {
    const place = locate(position);
    if (!place) return undefined;
    const shifted = [source + shiftAt(place, sourceRegions), target + shiftAt(place, targetRegions)] as const;
    const regional = byShifts.get(shifted.join()) ?? transformation(...shifted);
    byShifts.set(shifted.join(), regional);
    return regional.project(position);
  };
  return { ...general, project };
}
