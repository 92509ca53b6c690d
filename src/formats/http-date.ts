import type { Moment } from './calendar.ts';
import { compileFormat, type DateFormat } from './strftime.ts';

/** RFC 9110's own format, and the two obsolete ones that it tells a recipient to read too. All are in GMT. */
const FORMATS = ['%a, %d %b %Y %H:%M:%S GMT', '%a %b %d %H:%M:%S %Y', '%A, %d-%b-%y %H:%M:%S GMT'];

let formats: DateFormat[] | undefined;

export function parseHttpDate(text: string): Moment | undefined {
  formats ??= FORMATS.map((format) => compileFormat(format));
  const [current, asctime, rfc850] = formats.map((format) => format.parse(text));
  const moment = current ?? asctime ?? (rfc850 && { ...rfc850, year: nearestYear(rfc850.year) });
  return moment && { ...moment, offset: 0 };
}

/** A year of two digits is at most 50 years ahead. */
function nearestYear(year: number): number {
  const latest = new Date().getUTCFullYear() + 50;
  return latest - ((latest - year) % 100);
}
