import { strip } from './text.ts';

/** Rewrites the digits of any script as 0 to 9. Unicode keeps them in runs of ten that start with a zero. */
export function toAsciiDigits(text: string): string {
  return text.replace(/[^\P{Nd}\d]/gu, (digit) => {
    let steps = 0;
    while (/\p{Nd}/u.test(String.fromCodePoint((digit.codePointAt(0) as number) - steps - 1))) steps++;
    return String(steps % 10);
  });
}

/** Runs an `Intl` constructor, in English if the tag is malformed: a tag may come from a client. */
export function inLocale<T>(locale: string, make: (locale: string) => T): T {
  try {
    return make(locale);
  } catch {
    return make('en');
  }
}

let last: { locale: string; format: Intl.NumberFormat; group: string; decimal: string } | undefined;

export function numberStyle(locale: string): NonNullable<typeof last> {
  if (last?.locale !== locale) {
    const format = inLocale(locale, (tag) => new Intl.NumberFormat([tag, 'en']));
    const parts = format.formatToParts(1234567.5);
    const [group = ',', decimal = '.'] = ['group', 'decimal'].map(
      (type) => parts.find((part) => part.type === type)?.value,
    );
    last = { locale, format, group: unify(group), decimal };
  }
  return last;
}

// People type a plain space or apostrophe where a locale has a special one.
const unify = (text: string): string => text.replace(/\s/g, ' ').replaceAll('’', "'");

/** Gives a number's text in ASCII with a decimal point. Text that does not follow the locale is left as it is. */
export function normalizeNumber(sent: string, locale?: string): string {
  // No number is so long, and rewriting digits is slow.
  if (sent.length > 5000) return sent;
  const text = /[^!-^a-z]/.test(sent) ? toAsciiDigits(strip(sent)).replace(/(?<=\d)_(?=\d)/g, '') : sent;
  if (!locale) return text;
  const { group, decimal } = numberStyle(locale);
  const [whole = '', ...fraction] = unify(text)
    .replace(/\p{Cf}/gu, '')
    .replace('−', '-')
    .split(decimal);
  // A separator counts only where a group can end, so 1.5 in German is not fifteen.
  const grouped = /^[+-]?[1-9]\d{0,2}((_\d{3})*|(_\d\d)*_\d{3})$/.test(whole.replaceAll(group, '_'));
  return [grouped ? whole.replaceAll(group, '') : whole, ...fraction].join('.');
}

export const DECIMAL_NUMBER: RegExp = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;

/** The digits from the first that is not zero to the last, without the point or an exponent. */
export function significantDigits(number: string): string {
  const exponent = Math.max(number.indexOf('e'), number.indexOf('E'));
  let start = 0;
  let end = exponent < 0 ? number.length : exponent;
  while (start < end && isFiller(number[start])) start++;
  while (start < end && isFiller(number[end - 1])) end--;
  return number.slice(start, end).replace('.', '');
}

function isFiller(char: string | undefined): boolean {
  return char === '0' || char === '.' || char === '-';
}

/** Reads a stored value as the nearest double, or NaN. A driver may give a number as text or as a bigint. */
export function storedNumber(value: unknown): number {
  if (typeof value === 'string') return DECIMAL_NUMBER.test(value) ? Number(value) : Number.NaN;
  return typeof value === 'number' || typeof value === 'bigint' ? Number(value) : Number.NaN;
}
