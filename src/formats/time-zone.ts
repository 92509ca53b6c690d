import { DAY, parseOffset } from './calendar.ts';

/** Gives a zone's UTC offset at an instant, both in milliseconds. */
export type Zone = (instant: number) => number;

export const UTC: Zone = () => 0;

// Names are kept in lower case, so the cache is no larger than the list of zones.
const zones = new Map<string, Zone>();

export function findZone(name: string): Zone | undefined {
  if (name === 'UTC') return UTC;
  const key = name.toLowerCase();
  if (!zones.has(key)) {
    try {
      const format = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset' });
      zones.set(key, (instant) => parseOffset(format.format(instant).split('GMT')[1] ?? ''));
    } catch {
      return undefined;
    }
  }
  return zones.get(key);
}

/** The names of the IANA database that have no slash. */
const PLAIN_IANA_NAME =
  /^(UTC|UCT|GMT([+-]?0)?|Greenwich|Universal|Zulu|[CEMW]ET|[EHM]ST|EST5EDT|CST6CDT|MST7MDT|PST8PDT|Cuba|Egypt|Eire|GB(-Eire)?|Hongkong|Iceland|Iran|Israel|Jamaica|Japan|Kwajalein|Libya|Navajo|NZ(-CHAT)?|Poland|Portugal|PRC|RO[CK]|Singapore|Turkey|W-SU)$/i;
const NOT_IANA = /^(SystemV\/|Etc\/Unknown$|US\/Pacific-New$|Canada\/East-Saskatchewan$)/i;

/** For a name that a client has sent. Some runtimes know more names, and take `BST` for Bangladesh. */
export function findIanaZone(name: string): Zone | undefined {
  const isIana = name.includes('/') ? !NOT_IANA.test(name) : PLAIN_IANA_NAME.test(name);
  return isIana ? findZone(name) : undefined;
}

/** The instants at which the zone's clocks show `wall`: none where they skip it, and two where they repeat it. */
export function instantsAt(zone: Zone, wall: number): number[] {
  const before = zone(wall - DAY);
  const later = zone(wall + DAY);
  if (before === later) return [wall - before];
  return [before, later].filter((offset) => zone(wall - offset) === offset).map((offset) => wall - offset);
}
