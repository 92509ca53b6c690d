import { ensure } from '../errors/definition-error.ts';
import {
  DAY,
  epochDay,
  isInRange,
  isReal,
  type Moment,
  parseIsoDateTime,
  parseOffset,
  toMicroseconds,
} from './calendar.ts';
import { escapeRegExp } from './text.ts';

/** The words that directives stand for. A month may have several spellings. */
export interface Words {
  readonly months: readonly (readonly string[])[];
  readonly shortMonths: readonly (readonly string[])[];
  readonly halves: readonly (readonly string[])[];
}

export interface DateFormat {
  parse(text: string): Moment | undefined;
  /** 25 October 2006, 14:30:59 in this format. */
  readonly example: string;
}

type Reading = Moment & { afternoon?: boolean; hour12?: number; dayOfYear?: number; unix?: string };
type Directive = readonly [pattern: string, example: string, read: (reading: Reading, text: string) => unknown];

const words = (list: string, length?: number): string[][] => list.split(' ').map((word) => [word.slice(0, length)]);
const MONTHS = 'January February March April May June July August September October November December';
const WEEKDAYS = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday';

function numeric(key: keyof Reading, pattern: string, example: string): Directive {
  return [pattern, example, (reading, text) => Object.assign(reading, { [key]: Number(text) })];
}

function readFraction(reading: Reading, digits: string): void {
  reading.microsecond = toMicroseconds(digits);
  if (digits.length > 6) reading.nanosecond = Number(digits.slice(6).padEnd(3, '0'));
}

function named(list: Words['months'], example: number, read: (reading: Reading, index: number) => unknown): Directive {
  const indexOf = (text: string): number =>
    list.findIndex((spellings) => spellings.some((word) => word.toLowerCase() === text.toLowerCase()));
  const longestFirst = list.flat().sort((a, b) => b.length - a.length);
  return [
    longestFirst.map(escapeRegExp).join('|'),
    list[example]?.[0] ?? '',
    (reading, text) => read(reading, indexOf(text)),
  ];
}

function directivesFor({ months, shortMonths, halves }: Words): Record<string, Directive> {
  const month = (reading: Reading, index: number): unknown => Object.assign(reading, { month: index + 1 });
  const upTo12 = '1[012]|0?[1-9]';
  return {
    Y: numeric('year', '\\d{4}', '2006'),
    y: [
      '\\d\\d',
      '06',
      (reading, text) => Object.assign(reading, { year: Number(text) + (text < '69' ? 2000 : 1900) }),
    ],
    m: numeric('month', upTo12, '10'),
    d: numeric('day', '[12]\\d|3[01]|0?[1-9]', '25'),
    j: numeric('dayOfYear', '\\d{1,3}', '298'),
    H: numeric('hour', '2[0-3]|[01]?\\d', '14'),
    I: numeric('hour12', upTo12, '02'),
    M: numeric('minute', '[0-5]?\\d', '30'),
    S: numeric('second', '[0-5]?\\d', '59'),
    // Six digits are tried first, as another number may follow them at once.
    f: ['\\d{1,6}|\\d{7,9}', '250', readFraction],
    z: ['Z|[+-]\\d\\d:?\\d\\d', '+0100', (reading, text) => Object.assign(reading, { offset: parseOffset(text) })],
    Z: ['UTC|GMT', 'UTC', (reading) => Object.assign(reading, { offset: reading.offset ?? 0 })],
    s: ['-?\\d{1,12}(?:\\.\\d+)?', '1161786659', (reading, text) => Object.assign(reading, { unix: text })],
    p: named(halves, 1, (reading, index) => Object.assign(reading, { afternoon: index === 1 })),
    B: named(months, 9, month),
    b: named(shortMonths, 9, month),
    A: named(words(WEEKDAYS), 2, () => undefined),
    a: named(words(WEEKDAYS, 3), 2, () => undefined),
  };
}

let english: Record<string, Directive> | undefined;

/** Compiles a format of strftime directives. With a locale's `local` words, spaces around punctuation are optional. */
export function compileFormat(format: string, local?: Words): DateFormat {
  english ??= directivesFor({ months: words(MONTHS), shortMonths: words(MONTHS, 3), halves: words('AM PM') });
  const directives = local ? directivesFor(local) : english;
  const used: Directive[] = [];
  let example = '';
  const source = format.replace(/%(.?)|(\s+)|[^%\s]/gs, (token, letter?: string, space?: string, at = 0) => {
    if (letter === undefined || letter === '%') {
      example += letter ?? token;
      if (!space) return escapeRegExp(letter ?? token);
      return local && !/%[^p]\s+%[^p]/.test(format.slice(Math.max(at - 2, 0), at + space.length + 2)) ? '\\s*' : '\\s+';
    }
    const directive = directives[letter];
    ensure(directive, `"%${letter}" in "${format}" is not a known strftime directive.`);
    used.push(directive);
    example += directive[1];
    return `(${directive[0]})`;
  });
  const pattern = new RegExp(`^${source}$`, 'i');
  return {
    example,
    parse(text: string): Moment | undefined {
      const match = pattern.exec(text);
      if (!match) return undefined;
      const reading: Reading = {
        year: 1900,
        month: 1,
        day: 1,
        hour: 0,
        minute: 0,
        second: 0,
        microsecond: 0,
        offset: undefined,
      };
      for (const [index, directive] of used.entries()) directive[2](reading, match[index + 1] as string);
      return resolve(reading);
    },
  };
}

/** Unix time is an instant in UTC. A fraction before 1970 counts backwards too. */
function fromUnix(text: string, { microsecond }: Reading): Moment | undefined {
  const [whole = '', fraction] = text.split('.');
  const micros = (fraction ? toMicroseconds(fraction) : microsecond) * (text.startsWith('-') ? -1 : 1);
  const time = Number(whole) * 1000 + Math.floor(micros / 1000);
  if (!isInRange(time)) return undefined;
  const moment = parseIsoDateTime(new Date(time).toISOString()) as Moment;
  return { ...moment, microsecond: (micros + 1e6) % 1e6, isInstant: true };
}

function resolve(reading: Reading): Moment | undefined {
  if (reading.unix !== undefined) return fromUnix(reading.unix, reading);
  if (reading.hour12 !== undefined) reading.hour = (reading.hour12 % 12) + (reading.afternoon ? 12 : 0);
  if (reading.dayOfYear !== undefined) {
    const date = new Date(epochDay(reading.year, 1, reading.dayOfYear) * DAY);
    if (date.getUTCFullYear() !== reading.year) return undefined;
    reading.month = date.getUTCMonth() + 1;
    reading.day = date.getUTCDate();
  }
  return isReal(reading) ? reading : undefined;
}
