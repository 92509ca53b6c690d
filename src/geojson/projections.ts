import proj4 from 'proj4';
import bundled from 'proj4js-definitions';
import { ensure, FormDefinitionError } from '../errors/definition-error.ts';
import type { Position } from './types.ts';

const registered = new Map<number, string>();

function findDefinition(code: number): string | undefined {
  const name = `EPSG:${code}`;
  return (
    registered.get(code) ??
    (bundled as [string, string][]).find((entry) => entry[0] === name)?.[1] ??
    (proj4.defs(name) && name)
  );
}

export function definitionOf(code: unknown, option: string): string {
  ensure(Number.isInteger(code), `${option} must be an EPSG code, as a whole number.`, 'not_int');
  const definition = findDefinition(code as number);
  ensure(definition, `${option} is EPSG:${code}, which is not known. Add it with registerProjection() first.`);
  return definition;
}

function compile(definition: string): InstanceType<typeof proj4.Proj> {
  try {
    return new proj4.Proj(definition);
  } catch (error) {
    throw new FormDefinitionError(`proj4 cannot use the definition "${definition}": ${error}`);
  }
}

/**
 * Adds or replaces a coordinate system, for the fields that are defined from then on.
 *
 * @example
 * registerProjection(8857, '+proj=eqearth +datum=WGS84 +units=m');
 */
export function registerProjection(code: number, definition: string): void {
  ensure(Number.isInteger(code), 'The code must be a whole number.', 'not_int');
  compile(definition);
  registered.set(code, definition);
}

/** Gives the position in another system, with its height as it was, or undefined if it has no place there. */
export type Project = (position: Position) => Position | undefined;

export function projector(from: string, to: string): Project {
  const [source, target] = [from, to].map((definition) => {
    const projection = compile(definition);
    // Without its grid files, proj4 would print a complaint and shift nothing.
    const grids = /\+datum=NAD27|\+nadgrids=(?!@null)/i.test(definition);
    ensure(
      !grids && !/\+proj=geocent/.test(definition),
      `"${definition}" needs grid files or a third axis. Register a definition with +towgs84 instead.`,
    );
    return projection;
  });
  const converter = proj4(source as never, target as never) as { forward(position: Position): Position };
  return ([x = 0, y = 0, ...rest]) => {
    try {
      const moved = converter.forward([x, y]).slice(0, 2);
      return moved.every(Number.isFinite) ? [...moved, ...rest] : undefined;
    } catch {
      // Some projections report a point outside their domain by throwing.
      return undefined;
    }
  };
}
