import { inLocale } from './number.ts';
import { compileFormat, type DateFormat, type Words } from './strftime.ts';

export type DateKind = 'date' | 'time' | 'dateTime';

const SAMPLE = 1_161_786_659_000;

/** Evens out what runtimes and keyboards write differently: special spaces and direction marks. */
export function evenOut(text: string): string {
  return text.replace(/\s/g, ' ').replace(/\p{Cf}/gu, '');
}

function partsOf(locale: string, options: Intl.DateTimeFormatOptions): (time: number) => Intl.DateTimeFormatPart[] {
  const fixed = { ...options, timeZone: 'UTC', calendar: 'gregory', numberingSystem: 'latn' };
  const format = inLocale(locale, (tag) => new Intl.DateTimeFormat([tag, 'en'], fixed));
  return (time) => format.formatToParts(time);
}

function wordsOf(locale: string): Words {
  const spellings = (type: string, times: number[], ...styles: Intl.DateTimeFormatOptions[]): string[][] => {
    const readers = styles.map((style) => partsOf(locale, style));
    return times.map((time) =>
      readers.map((read) => evenOut(read(time).find((part) => part.type === type)?.value ?? '')),
    );
  };
  const firsts = Array.from({ length: 12 }, (_, month) => Date.UTC(2006, month, 1));
  // Many languages decline a month's name when it follows a day.
  const months = (month: 'long' | 'short'): string[][] =>
    spellings('month', firsts, { month, day: 'numeric', year: 'numeric' }, { month });
  const halves = spellings('dayPeriod', [9 * 3_600_000, 15 * 3_600_000], { hour: 'numeric', hour12: true });
  return { months: months('long'), shortMonths: months('short'), halves };
}

/** The strftime format in which the locale writes these fields. */
function formatOf(locale: string, options: Intl.DateTimeFormatOptions): string {
  const parts = partsOf(locale, options)(SAMPLE);
  const directives: Record<string, string> = {
    year: '%Y',
    day: '%d',
    hour: parts.some((part) => part.type === 'dayPeriod') ? '%I' : '%H',
    minute: '%M',
    second: '%S',
    dayPeriod: '%p',
  };
  const month = (value: string): string => (value === '10' ? '%m' : options.month === 'long' ? '%B' : '%b');
  return parts
    .map(({ type, value }) => (type === 'month' ? month(value) : (directives[type] ?? evenOut(value))))
    .join('');
}

function build(locale: string, kind: DateKind): DateFormat[] {
  const dates = (['numeric', 'long', 'short'] as const).map((month) =>
    formatOf(locale, { year: 'numeric', month, day: 'numeric' }),
  );
  const numeric = dates[0] as string;
  if (!numeric.startsWith('%Y')) dates.push(numeric.replace('%Y', '%y'));
  const clock = { hour: 'numeric', minute: 'numeric' } as const;
  const times = [formatOf(locale, clock), formatOf(locale, { ...clock, second: 'numeric' }), '%H:%M', '%H:%M:%S'];
  const both = dates.flatMap((date) => times.flatMap((time) => [`${date} ${time}`, `${date}, ${time}`]));
  const formats = {
    date: [...dates, '%Y-%m-%d'],
    time: [...times, '%H:%M:%S.%f'],
    dateTime: [...both, ...dates, '%Y-%m-%d'],
  };
  const words = wordsOf(locale);
  return [...new Set(formats[kind])].map((format) => compileFormat(format, words));
}

const cache = new Map<string, DateFormat[]>();

/** The ways in which a locale writes a date, a time or both, according to `Intl`, and then ISO 8601. */
export function localFormats(locale: string, kind: DateKind): DateFormat[] {
  const key = `${kind} ${locale}`;
  // A tag may come from a client, so the cache is bounded.
  if (cache.size > 100) cache.clear();
  if (!cache.has(key)) cache.set(key, build(locale, kind));
  return cache.get(key) as DateFormat[];
}
