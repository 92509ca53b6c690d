import { digitAt, isDigitAt, toMicroseconds } from './calendar.ts';

/** A length of time. The two parts may differ in sign; together they would not fit a double. */
export type Span = readonly [seconds: number, microseconds: number];

const CLOCK =
  /^(?:(-?\d+) (?:days?, |days? (?=[+-]?\d+:\d\d:\d\d))?)?(\+(?=\d+:\d\d:\d\d)|-?)(\d+)(?::(\d+))?(?::(\d+))?(?:[.,](\d{1,12}))?$/;
const DAYS = /^(-?\d+) days?$/;
const ISO = /^([+-]?)P(?!$)(?:([\d.,]+)D)?(?:T(?!$)(?:([\d.,]+)H)?(?:([\d.,]+)M)?(?:([\d.,]+)S)?)?$/;
const ISO_UNITS = [86_400, 3600, 60, 1];

/** Reads `[days ][[hours:]minutes:]seconds[.fraction]`, `3 days`, or ISO 8601 with days at the largest. */
export function parseDuration(text: string): Span | undefined {
  const simple = readSimpleClock(text);
  if (simple >= 0) return [simple, 0];
  const clock = CLOCK.exec(text);
  if (clock) {
    const sign = clock[2] === '-' ? -1 : 1;
    let seconds = Number(clock[3]);
    if (clock[4]) seconds = seconds * 60 + Number(clock[4]);
    if (clock[5]) seconds = seconds * 60 + Number(clock[5]);
    return [Number(clock[1] ?? 0) * 86_400 + sign * seconds, sign * toMicroseconds(clock[6])];
  }
  const iso = ISO.exec(text);
  if (iso) return readIso(iso);
  const days = DAYS.exec(text);
  return days ? [Number(days[1]) * 86_400, 0] : undefined;
}

/** The seconds of the usual spelling, digits with up to two colons, without the cost of a match; else -1. */
function readSimpleClock(text: string): number {
  let seconds = 0;
  for (let at = 0, parts = 0; parts < 3 && isDigitAt(text, at); at++, parts++) {
    let value = 0;
    while (isDigitAt(text, at)) value = value * 10 + digitAt(text, at++);
    seconds = seconds * 60 + value;
    if (at === text.length) return seconds;
    if (text[at] !== ':') break;
  }
  return -1;
}

function readIso(match: RegExpExecArray): Span | undefined {
  let seconds = 0;
  let microseconds = 0;
  for (const [index, unit] of ISO_UNITS.entries()) {
    const amount = /^(\d+)(?:[.,](\d+))?$/.exec(match[index + 2] ?? '0');
    if (!amount) return undefined;
    seconds += Number(amount[1]) * unit;
    if (amount[2]) microseconds += Math.round(Number(`0.${amount[2]}`) * unit * 1e6);
  }
  return match[1] === '-' ? [-seconds, -microseconds] : [seconds, microseconds];
}
