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

/** The instants at which the zone's clocks show `wall`: none where they skip it, and two where they repeat it. */
export function instantsAt(zone: Zone, wall: number): number[] {
  const before = zone(wall - DAY);
  const later = zone(wall + DAY);
  if (before === later) return [wall - before];
  return [before, later].filter((offset) => zone(wall - offset) === offset).map((offset) => wall - offset);
}
