import { ZERO } from './ascii.ts';

export const DAY = 86_400_000;

const MONTH_LENGTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

/** A reading of a calendar and a clock, with the UTC offset (in milliseconds) if one was given. */
export interface Moment {
  year: number;
  month: number;
  day: number;
  hour: number;
  minute: number;
  second: number;
  microsecond: number;
  /** What follows the microsecond, from 0 to 999. Only a strftime format reads it. */
  nanosecond?: number;
  offset: number | undefined;
  /** Set if no clock was read, as in Unix time, so that its day and its time of day depend on a zone. */
  isInstant?: true;
}

export function isLeapYear(year: number): boolean {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

export function daysInMonth(year: number, month: number): number {
  return month === 2 && isLeapYear(year) ? 29 : (MONTH_LENGTHS[month - 1] as number);
}

/** Days since 1970. Years are counted from March, which puts the leap day at their end. */
export function epochDay(year: number, month: number, day: number): number {
  const years = month > 2 ? year : year - 1;
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  return years * 365 + leapDays + Math.floor((153 * (month > 2 ? month - 3 : month + 9) + 2) / 5) + day - 719_469;
}

export function isReal({ year, month, day, hour, minute, second, offset = 0 }: Moment): boolean {
  const realDate = year >= 1 && month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
  return realDate && hour < 24 && minute < 60 && second < 60 && Math.abs(offset) < DAY;
}

/** The milliseconds that the moment would have in UTC. */
export function wallTime({ year, month, day, hour, minute, second, microsecond }: Moment): number {
  return (
    epochDay(year, month, day) * DAY + ((hour * 60 + minute) * 60 + second) * 1000 + Math.floor(microsecond / 1000)
  );
}

/** Whether an instant lies in the years 1 to 9999, which are those that every format here can write. */
export function isInRange(time: number): boolean {
  return time >= -62_135_596_800_000 && time < 253_402_300_800_000;
}

const twoDigits = (text: string, at: number): number => digitAt(text, at) * 10 + digitAt(text, at + 1);

/** Reads `Z`, `+01`, `+0100`, `+01:00` or `+01:00:30`, from `at` to the end, as milliseconds. */
export function parseOffset(text: string, at = 0): number {
  const length = text.length - at;
  if (length < 2) return 0;
  const minutes = length > 3 ? twoDigits(text, at + (length > 5 ? 4 : 3)) : 0;
  const seconds = twoDigits(text, at + 1) * 3600 + minutes * 60 + (length > 6 ? twoDigits(text, at + 7) : 0);
  return minutes > 59 ? DAY : (text[at] === '+' ? seconds : -seconds) * 1000;
}

export function toMicroseconds(fraction: string | undefined): number {
  return fraction ? Number(fraction.slice(0, 6).padEnd(6, '0')) : 0;
}

const ISO = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d(?::\d\d(?:[.,]\d{1,12})?)?(?: ?(?:Z|[+-]\d\d(?::?\d\d)?))?$/;
const UNPADDED = /^\d{4}-\d\d?-\d\d?[T ]\d\d?:\d\d?(?::\d\d?)?/;

/** Reads a date with a time. Any part from the month to the second may lack its leading zero. */
export function parseIsoDateTime(text: string): Moment | undefined {
  if (ISO.test(text)) return readPadded(text);
  const padded = UNPADDED.test(text) && text.replace(UNPADDED, (parts) => parts.replace(/(?<!\d)\d(?!\d)/g, '0$&'));
  return padded && ISO.test(padded) ? readPadded(padded) : undefined;
}

/** The numbers of text that matches `ISO` are read in place, which is much faster than capturing them. */
function readPadded(text: string): Moment | undefined {
  const hasSeconds = text[16] === ':';
  const fraction = text[19] === '.' || text[19] === ',' ? /\d+/.exec(text.slice(20))?.[0] : undefined;
  const end = fraction ? 20 + fraction.length : hasSeconds ? 19 : 16;
  const moment: Moment = {
    year: twoDigits(text, 0) * 100 + twoDigits(text, 2),
    month: twoDigits(text, 5),
    day: twoDigits(text, 8),
    hour: twoDigits(text, 11),
    minute: twoDigits(text, 14),
    second: hasSeconds ? twoDigits(text, 17) : 0,
    microsecond: toMicroseconds(fraction),
    offset: end < text.length ? parseOffset(text, text[end] === ' ' ? end + 1 : end) : undefined,
  };
  return isReal(moment) ? moment : undefined;
}

/** The value of a digit. Any other character gives a number that is not from 0 to 9. */
export function digitAt(text: string, at: number): number {
  return text.charCodeAt(at) - ZERO;
}
