// Writes src/rrule/windows-zones.ts from the installed CLDR. Run `npm run format` after it.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import cldr from 'cldr-core/supplemental/windowsZones.json' with { type: 'json' };
import { root } from './environment.ts';

const { version, windowsZones } = cldr.supplemental;
// The territory 001 has each name's zone for the world as a whole.
const zones = windowsZones.mapTimezones.map(({ mapZone }) => mapZone).filter((zone) => zone._territory === '001');
const table = Object.fromEntries(zones.map((zone) => [zone._other.toLowerCase(), zone._type]));

writeFileSync(
  join(root, 'src/rrule/windows-zones.ts'),
  `// Written by scripts/make-windows-zones.ts from Unicode CLDR ${version._cldrVersion}, © Unicode, Inc., under the Unicode License v3.

/** The IANA zone for each name that Windows and Outlook use, in lower case. */
export const WINDOWS_ZONES: Readonly<Record<string, string>> = ${JSON.stringify(table, undefined, 2)};
`,
);
