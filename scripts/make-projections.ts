// Writes src/geojson/corrections.ts: what proj4js-definitions lacks, or has further from PROJ than the bound.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import bundled from 'proj4js-definitions';
import { parse, transformation } from '../src/geojson/system.ts';
import { bundledDefinition, splitDefinition } from '../src/geojson/table.ts';
import { environment, root } from './environment.ts';
import { askProj, BOUND_IN_METRES, type Entry, errorInMetres } from './proj-reference.ts';

const WGS84 = '+proj=longlat +datum=WGS84';
const GRAD = Math.PI / 200;
/** A new definition that is this close to PROJ needs no further work. */
const CLOSE_IN_METRES = 0.1;
const SAYS_NOTHING = /^\+(no_defs|type=crs|wktext|units=m|vunits=.*|(lat_0|lon_0|x_0|y_0)=0|k=1)$/;
const ELLIPSOIDS: Record<string, string> = { NAD27: 'clrk66', NAD83: 'GRS80', WGS84: 'WGS84' };

const rounded = (value: number, digits: number): number => Number(value.toFixed(digits));

function errorOf(entry: Entry, definition: string): number {
  try {
    return errorInMetres(entry, transformation(WGS84, definition).project, transformation(definition, WGS84).project);
  } catch {
    // proj4 lacks the projection.
    return Number.POSITIVE_INFINITY;
  }
}

/** The same text for the same projection, whoever wrote it. */
function normalised(projection: string): string {
  return projection
    .replace(/=(-?\d+\.\d+)(?= |$)/g, (_, number) => `=${Number(Number(number).toPrecision(12))}`)
    .split(' ')
    .filter((parameter) => parameter && !SAYS_NOTHING.test(parameter))
    .join(' ');
}

/** The Helmert steps of PROJ's pipeline as one shift to WGS 84. They are small enough to be added up. */
function shiftOfPipeline(pipeline: string): number[] {
  const shift = [0, 0, 0, 0, 0, 0, 0];
  for (const step of pipeline.split(' step ').filter((text) => text.includes('proj=helmert'))) {
    const direction = step.startsWith('inv ') ? 1 : -1;
    for (const [index, name] of ['x', 'y', 'z', 'rx', 'ry', 'rz', 's'].entries()) {
      const sense = name.startsWith('r') && step.includes('coordinate_frame') ? -1 : 1;
      shift[index] += direction * sense * Number(new RegExp(` ${name}=(\\S+)`).exec(step)?.[1] ?? 0);
    }
  }
  return shift.slice(0, shift.slice(3).some(Boolean) ? 7 : 3).map((value) => rounded(value, 5));
}

function geocentric([longitude, latitude]: number[], definition: string): number[] {
  const { a, es } = parse(definition).datum;
  const [lambda, phi] = [longitude, latitude].map((degrees) => (degrees * Math.PI) / 180);
  const radius = a / Math.sqrt(1 - es * Math.sin(phi) ** 2);
  const fromAxis = radius * Math.cos(phi);
  return [fromAxis * Math.cos(lambda), fromAxis * Math.sin(lambda), radius * (1 - es) * Math.sin(phi)];
}

/** For the methods that proj4 lacks: the translation that has the same effect at the centre. */
function shiftAtCentre({ samples: [{ point, position }] }: Entry, unshifted: string): number[] {
  const local = geocentric(transformation(unshifted, WGS84).project(position) ?? point, unshifted);
  return geocentric(point, WGS84).map((value, axis) => rounded(value - local[axis], 2));
}

/** A definition from PROJ's data, if there is one that proj4 gets right. */
function derive(entry: Entry): string | undefined {
  if (!entry.definition) return undefined;
  const parts = splitDefinition(entry.definition);
  const inGrads = entry.geographic && Math.abs(entry.unit - GRAD) < 1e-9;
  const ellipsoid = parts.datum.replace(/\+datum=(\w+)/, (_, name) => `+ellps=${ELLIPSOIDS[name]}`);
  const axes = entry.pipeline.includes('axisswap order=-2,-1') ? ' +axis=swu' : '';
  const plain = `${normalised(parts.projection)}${axes}${inGrads ? ' +units=grad' : ''} ${ellipsoid}`;
  if (!Number.isFinite(errorOf(entry, plain))) return undefined;
  const shifted = (shift: number[]): string => (shift.some(Boolean) ? `${plain} +towgs84=${shift}` : plain);
  const candidates = [shiftOfPipeline(entry.pipeline), shiftAtCentre(entry, plain)].map(shifted);
  return [CLOSE_IN_METRES, BOUND_IN_METRES]
    .map((bound) => candidates.find((candidate) => errorOf(entry, candidate) <= bound))
    .find(Boolean);
}

const keyOf = (projection: string): string => normalised(projection).split(' ').sort().join(' ');
const bundledProjections = new Map(
  bundled.map(([name, definition]) => [keyOf(splitDefinition(definition).projection), Number(name.split(':')[1])]),
);

/** The datum shift of a definition, in a form that can be compared. */
function shiftOf(definition: string): string {
  const shift = /\+towgs84=(\S+)/.exec(definition)?.[1] ?? '';
  const numbers = shift.split(',').map(Number);
  return numbers.some(Boolean) ? numbers.slice(0, numbers.slice(3).some(Boolean) ? 7 : 3).join() : '';
}

function regionalShifts(entry: Entry): [box: number[], shift: string][] {
  // Such a datum is all but WGS 84. PROJ's only shifts for it are detours through old datums, which do harm.
  if (entry.definition.includes('+ellps=GRS80')) return [];
  return (entry.regions ?? []).map((region) => {
    const definition = derive({ ...entry, ...region });
    if (!definition) throw new Error(`No shift fits EPSG:${entry.code} in ${region.box}.`);
    return [region.box, shiftOf(definition)];
  });
}

const { source, entries } = askProj();
const corrections: Record<string, Record<number, string | number>> = {};
const regional: Record<number, [box: number[], shift: string][]> = {};
const refused: number[] = [];
const byDatum = new Map<string, { code: number; shift: string }[]>();

for (const entry of entries) {
  const { code, datum, samples } = entry;
  const existing = bundledDefinition(code);
  // Where PROJ has no answer, there is nothing to correct a definition by.
  const isKept = existing && (!samples || errorOf(entry, existing) <= BOUND_IN_METRES);
  const definition = isKept ? existing : derive(entry);
  if (!definition) {
    refused.push(code);
    continue;
  }
  if (!isKept) {
    const parts = splitDefinition(definition);
    corrections[parts.datum] ??= {};
    corrections[parts.datum][code] = bundledProjections.get(keyOf(parts.projection)) ?? parts.projection;
  }
  const regions = isKept ? [] : regionalShifts(entry);
  if (regions.length > 0) regional[code] = regions;
  const shift = shiftOf(definition) + regions.join();
  if (datum) byDatum.set(datum, [...(byDatum.get(datum) ?? []), { code, shift }]);
}

const sameDatum = [...byDatum.values()]
  .filter((members) => new Set(members.map(({ shift }) => shift)).size > 1)
  .map((members) => members.map(({ code }) => code));

const file = join(root, 'src', 'geojson', 'corrections.ts');
writeFileSync(
  file,
  `// Written by scripts/make-projections.ts. The data is from IOGP's EPSG Geodetic Parameter Dataset (https://epsg.org),
// by way of ${source}, and is adapted to proj4.
import type { Corrections, Region } from './table.ts';

/** The codes that proj4js-definitions lacks or has wrong. */
export const CORRECTIONS: Corrections = ${JSON.stringify(corrections)};

/** Codes whose datum shifts cover only parts of their area, best first. */
export const REGIONS: Readonly<Record<number, readonly Region[]>> = ${JSON.stringify(regional)};

/** The codes that proj4 cannot transform correctly. */
export const REFUSED: readonly number[] = ${JSON.stringify(refused)};

/** Codes that share a datum, and differ in their shifts to WGS 84. */
export const SAME_DATUM: readonly (readonly number[])[] = ${JSON.stringify(sameDatum)};
`,
);
execFileSync('biome', ['format', '--write', file], { cwd: root, env: environment, stdio: 'inherit' });
