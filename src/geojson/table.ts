import bundled from 'proj4js-definitions';

/** A projection as proj4 text, or as the code in `proj4js-definitions` that has the same one. */
type Projection = string | number;

/** Codes with their projections, under the ellipsoid and datum shift that they share. */
export type Corrections = Readonly<Record<string, Readonly<Record<number, Projection>>>>;

/** A box in EPSG:4326, and the value of `+towgs84` within it. */
export type Region = readonly [box: readonly [west: number, south: number, east: number, north: number], shift: string];

const DATUM_PARAMETER = /^\+(datum|ellps|a|b|rf|R|towgs84|nadgrids)=/;

export function splitDefinition(definition: string): { projection: string; datum: string } {
  const parameters = definition.split(/ +/);
  return {
    projection: parameters.filter((parameter) => !DATUM_PARAMETER.test(parameter)).join(' '),
    datum: parameters.filter((parameter) => DATUM_PARAMETER.test(parameter)).join(' '),
  };
}

export function bundledDefinition(code: number): string | undefined {
  const name = `EPSG:${code}`;
  return bundled.find((entry) => entry[0] === name)?.[1];
}

export function correctedDefinition(code: number, corrections: Corrections): string | undefined {
  for (const [datum, projections] of Object.entries(corrections)) {
    const projection = projections[code];
    if (typeof projection === 'string') return `${projection} ${datum}`;
    if (projection) return `${splitDefinition(bundledDefinition(projection) as string).projection} ${datum}`;
  }
  return undefined;
}
