import { digitAt, toMicroseconds } from './calendar.ts';

/** A length of time. The two parts may differ in sign; together they would not fit a double. */
export type Span = readonly [seconds: number, microseconds: number];

const CLOCK =
  /^(?:(-?\d+) (?:days?, |days? (?=[+-]?\d+:\d\d:\d\d))?)?(\+(?=\d+:\d\d:\d\d)|-?)(\d+)(?::(\d+))?(?::(\d+))?(?:[.,](\d{1,12}))?$/;
const DAYS = /^(-?\d+) days?$/;
const DOT_NET = /^(-?)(\d+)\.([01]\d|2[0-3]):([0-5]\d):([0-5]\d)(?:\.(\d{1,7}))?$/;
const ISO =
  /^([+-]?)P(?!$)(?:([\d.,+-]+)W)?(?:([\d.,+-]+)D)?(?:T(?!$)(?:([\d.,+-]+)H)?(?:([\d.,+-]+)M)?(?:([\d.,+-]+)S)?)?$/i;
const ISO_UNITS = [604_800, 86_400, 3600, 60, 1];

/** Reads `[days ][[hours:]minutes:]seconds[.fraction]`, `3 days`, .NET's `1.02:00:00`, or ISO 8601 up to weeks. */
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
  return days ? [Number(days[1]) * 86_400, 0] : readDotNet(text);
}

/** The sign is that of the whole, where in `-1 02:00:00` it is that of the days alone. */
function readDotNet(text: string): Span | undefined {
  const match = DOT_NET.exec(text);
  if (!match) return undefined;
  const [, minus, days, hours, minutes, seconds, fraction] = match;
  const sign = minus ? -1 : 1;
  const whole = Number(days) * 86_400 + Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
  return [sign * whole, sign * toMicroseconds(fraction)];
}

/** The seconds of the usual spelling, digits with up to two colons, without the cost of a match; else -1. */
function readSimpleClock(text: string): number {
  let seconds = 0;
  let part = -1;
  let colons = 0;
  for (let at = 0; at < text.length; at++) {
    const digit = digitAt(text, at);
    if (digit >= 0 && digit <= 9) part = Math.max(part, 0) * 10 + digit;
    else if (text[at] !== ':' || part < 0 || ++colons > 2) return -1;
    else {
      seconds = (seconds + part) * 60;
      part = -1;
    }
  }
  return part < 0 ? -1 : seconds + part;
}

/** Each part may have a sign of its own, as Java writes it. */
function readIso(match: RegExpExecArray): Span | undefined {
  let seconds = 0;
  let microseconds = 0;
  for (const [index, unit] of ISO_UNITS.entries()) {
    const part = match[index + 2];
    if (part === undefined) continue;
    const amount = /^([+-]?)(\d+)(?:[.,](\d+))?$/.exec(part);
    if (!amount) return undefined;
    const sign = amount[1] === '-' ? -1 : 1;
    const whole = Number(amount[2]) * unit;
    // Such a part has lost digits, which would show if another cancelled it.
    if (!Number.isSafeInteger(whole)) return [Number.POSITIVE_INFINITY, 0];
    seconds += sign * whole;
    if (amount[3]) microseconds += sign * Math.round(Number(`0.${amount[3]}`) * unit * 1e6);
  }
  return match[1] === '-' ? [-seconds, -microseconds] : [seconds, microseconds];
}
