// How databases spell times and intervals.

/** PostgreSQL's offsets end before 16 hours. */
const OFFSET = /(?:Z|[+-](?:0\d|1[0-5])(?::[0-5]\d){0,2})$/;

/** Parts a time from its offset, which comes in its shortest spelling, or as `''`. */
export function splitOffset(text: string): [clock: string, offset: string] {
  const found = OFFSET.exec(text);
  if (!found) return [text, ''];
  return [text.slice(0, found.index), found[0].replace(/(:00)+$/, '').replace(/^(Z|-00)$/, '+00')];
}

// The counts of digits keep each part within PostgreSQL's range.
const INTERVAL =
  /^(?:(-?\d{1,8}) years?(?: |$))?(?:([+-]?\d{1,6}) mons?(?: |$))?(?:([+-]?\d{1,9}) days?(?: |$))?([+-]?\d{2,9}:[0-5]\d:[0-5]\d(?:\.\d{1,6})?)?$/;

/** Reads an interval as PostgreSQL writes it. `rest` is what follows the months, as `parseDuration` reads it. */
export function parseInterval(text: string): { months: number; rest: string } | undefined {
  const found = text ? INTERVAL.exec(text) : null;
  if (!found) return undefined;
  const [, years = 0, months = 0, days = 0, clock = '00:00:00'] = found;
  return { months: Number(years) * 12 + Number(months), rest: `${Number(days)} days ${clock}` };
}
