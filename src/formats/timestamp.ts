// The rarer spellings of a date with a time: ISO 8601's basic format, RFC 3339's lower case and RFC 9557's annotations.

import { type Moment, parseIsoDateTime, parseOffset, wallTime } from './calendar.ts';
import { findIanaZone, type Zone } from './time-zone.ts';

/** With a zone and no offset, the moment is a reading of that zone's clocks. */
export interface Timestamp extends Moment {
  zone?: NamedZone;
}

export interface NamedZone {
  readonly name: string;
  readonly offsetAt: Zone;
}

const MAX_LENGTH = 200;
const MINUTE = 60_000;
const ANNOTATED = /^([^[]+)(?:\[!?([^\]=]+)\])?((?:\[!?[a-z][a-z\d_-]*=[A-Za-z\d]+(?:-[A-Za-z\d]+)*\])*)$/;
const BASIC = /^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)?(?![\d:])/;
const OFFSET_ZONE = /^[+-]([01]\d|2[0-3]):[0-5]\d$/;
/** These give the instant, and say nothing of the local offset, so they agree with any zone. */
const UNKNOWN_OFFSET = /(Z|-00(:?00)?)$/;

/** Reads all that `parseIsoDateTime` does too. An unknown zone, or one that has another offset then, is refused. */
export function parseTimestamp(text: string): Timestamp | undefined {
  const [, written, name, tags = ''] = (text.length <= MAX_LENGTH && ANNOTATED.exec(text)) || [];
  if (!written || !mayIgnore(tags)) return undefined;
  const extended = written
    .toUpperCase()
    .replace(BASIC, (_, year, month, day, hour, minute, second) =>
      [`${year}-${month}-${day}T${hour}`, minute, ...(second ? [second] : [])].join(':'),
    );
  const moment = parseIsoDateTime(extended);
  if (!moment || !name) return moment;
  const offsetAt = zoneOfAnnotation(name);
  if (!offsetAt) return undefined;
  const timestamp = { ...moment, zone: { name, offsetAt } };
  if (moment.offset === undefined || UNKNOWN_OFFSET.test(extended)) return timestamp;
  const offset = offsetAt(wallTime(moment) - moment.offset);
  // An old offset has seconds, which are rounded when it is written.
  const rounded = Math.sign(offset) * Math.round(Math.abs(offset) / MINUTE) * MINUTE;
  return rounded === moment.offset ? { ...timestamp, offset } : undefined;
}

function zoneOfAnnotation(name: string): Zone | undefined {
  if (OFFSET_ZONE.test(name)) return () => parseOffset(name);
  return findIanaZone(name);
}

/** The digits are Gregorian whatever calendar is named, so a tag changes no value. But a critical one must be obeyed. */
function mayIgnore(tags: string): boolean {
  if (!tags.includes('!')) return true;
  const calendars = new Set(tags.match(/(?<=[[!]u-ca=)[^\]]+/g));
  return calendars.size === 1 && !/!(?!u-ca=(iso8601|gregory)\])/.test(tags);
}

/** Reads the start of a day in UTC, which is how clients without a type for dates write one. */
export function parseUtcMidnight(text: string): Moment | undefined {
  const moment = parseTimestamp(text);
  if (!moment) return undefined;
  const offsets = [moment.offset, moment.zone?.offsetAt(wallTime(moment))].filter((offset) => offset !== undefined);
  const isUtc = offsets.length > 0 && offsets.every((offset) => offset === 0);
  // The moment has lost any digits past the sixth.
  const hasFraction = /[.,]0*[1-9]/.test(text);
  return isUtc && moment.hour + moment.minute + moment.second === 0 && !hasFraction ? moment : undefined;
}
