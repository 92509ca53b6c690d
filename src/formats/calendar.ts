export const DAY = 86_400_000;

/** A reading of a calendar and a clock, with the UTC offset (in milliseconds) if one was given. */
export interface Moment {
  year: number;
  month: number;
  day: number;
  hour: number;
  minute: number;
  second: number;
  microsecond: number;
  offset: number | undefined;
}

export function isLeapYear(year: number): boolean {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

export function daysInMonth(year: number, month: number): number {
  return month === 2 ? (isLeapYear(year) ? 29 : 28) : 30 + ((month + (month >> 3)) & 1);
}

/** Days since 1970. `Date.UTC` reads the years 0 to 99 as 19xx, so it is asked about the same day 400 years on. */
export function epochDay(year: number, month: number, day: number): number {
  return Date.UTC(year + 400, month - 1, day) / DAY - 146_097;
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

/** Reads `Z`, `+01`, `+0100`, `+01:00` or `+01:00:30`, as milliseconds. */
export function parseOffset(text: string): number {
  if (text.length < 2) return 0;
  const digits = text.replaceAll(':', '');
  const minutes = Number(digits.slice(3, 5));
  const seconds = Number(digits.slice(1, 3)) * 3600 + minutes * 60 + Number(digits.slice(5, 7));
  return minutes > 59 ? DAY : (text[0] === '+' ? seconds : -seconds) * 1000;
}

export function toMicroseconds(fraction: string | undefined): number {
  return fraction ? Number(fraction.slice(0, 6).padEnd(6, '0')) : 0;
}

const ISO =
  /^(\d{4})-(\d\d?)-(\d\d?)[T ](\d\d?):(\d\d?)(?::(\d\d?)(?:[.,](\d{1,12}))?)?(?: ?(Z|[+-]\d\d(?::?\d\d)?))?$/;

export function parseIsoDateTime(text: string): Moment | undefined {
  const match = ISO.exec(text);
  if (!match) return undefined;
  const moment = {
    year: Number(match[1]),
    month: Number(match[2]),
    day: Number(match[3]),
    hour: Number(match[4]),
    minute: Number(match[5]),
    second: Number(match[6] ?? 0),
    microsecond: toMicroseconds(match[7]),
    offset: match[8] === undefined ? undefined : parseOffset(match[8]),
  };
  return isReal(moment) ? moment : undefined;
}
