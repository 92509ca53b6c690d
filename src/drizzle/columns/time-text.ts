// How databases spell times and intervals.

/** PostgreSQL's offsets end before 16 hours. */
const OFFSET = /(?:Z|[+-](?:0\d|1[0-5])(?::[0-5]\d){0,2})$/;

/** Splits a time from its offset. The offset is given in its shortest spelling, or as `''` if there is none. */
export function splitOffset(text: string): [clock: string, offset: string] {
  const found = OFFSET.exec(text);
  if (!found) return [text, ''];
  return [text.slice(0, found.index), found[0].replace(/(:00)+$/, '').replace(/^(Z|-00)$/, '+00')];
}

// The counts of digits keep each part within PostgreSQL's range.
const INTERVAL =
  /^(?:(-?\d{1,8}) years?(?: |$))?(?:([+-]?\d{1,6}) mons?(?: |$))?(?:([+-]?\d{1,9}) days?(?: |$))?([+-]?\d{2,9}:[0-5]\d:[0-5]\d(?:\.\d{1,6})?)?$/;

const ISO_WITH_MONTHS =
  /^(-?)P(?=\d+[YM])(?:(\d{1,8})Y)?(?:(\d{1,6})M)?(?:(\d{1,9})D)?(?:T(?:(\d{1,2})H)?(?:(\d\d?)M)?(?:(\d\d?(?:\.\d{1,6})?)S)?)?$/;

/** Rewrites an ISO 8601 interval, as a response has it, in PostgreSQL's words. PostgreSQL refuses a leading minus in ISO. */
function fromIso(text: string): string {
  const found = ISO_WITH_MONTHS.exec(text);
  if (!found) return text;
  const [, sign, years = 0, months = 0, days = 0, hours = '0', minutes = '0', seconds = '0'] = found;
  const clock = [hours, minutes, seconds].map((part) => part.replace(/^\d\b/, '0$&')).join(':');
  return `${sign}${years} years ${sign}${months} mons ${sign}${days} days ${sign}${clock}`;
}

/** Reads an interval that may have months. `text` is as PostgreSQL takes it, and `rest` as `parseDuration` does. */
export function parseInterval(sent: string): { text: string; months: number; rest: string } | undefined {
  const text = fromIso(sent);
  const found = text ? INTERVAL.exec(text) : null;
  if (!found) return undefined;
  const [, years = 0, months = 0, days = 0, clock = '00:00:00'] = found;
  return { text, months: Number(years) * 12 + Number(months), rest: `${Number(days)} days ${clock}` };
}
