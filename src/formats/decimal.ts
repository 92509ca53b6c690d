import { DECIMAL_NUMBER } from './number.ts';

/** An exponent may add this many zeros, which is enough for any double. */
const MAX_PADDING = 400;

/** Writes a number in plain notation, keeping its trailing zeros. Null if an exponent is too large to write out. */
export function toPlainDecimal(text: string): string | null | undefined {
  const match = DECIMAL_NUMBER.exec(text);
  if (!match) return undefined;
  const [, sign, whole = '', fraction = '', exponent = '0'] = match;
  const digits = whole + fraction;
  const point = whole.length + Number(exponent);
  if (point < -MAX_PADDING || point > digits.length + MAX_PADDING) return null;
  const before = digits.slice(0, Math.max(point, 0)).padEnd(point, '0').replace(/^0+/, '') || '0';
  const behind = point < 0 ? '0'.repeat(-point) + digits : digits.slice(point);
  return (sign === '-' ? sign : '') + before + (behind && `.${behind}`);
}

/** Counts as SQL's NUMERIC does: the zero of `0.5` is no digit. */
export function countDigits(plain: string): { whole: number; decimals: number } {
  const [whole = '', fraction = ''] = plain.replace('-', '').split('.');
  return { whole: whole === '0' && fraction ? 0 : whole.length, decimals: fraction.length };
}

/** Scales plain decimals by one power of ten, so that they can be compared and divided as integers. */
function toIntegers(...plains: string[]): bigint[] {
  const parts = plains.map((plain) => plain.split('.'));
  const scale = Math.max(...parts.map(([, fraction = '']) => fraction.length));
  return parts.map(([whole, fraction = '']) => BigInt(whole + fraction.padEnd(scale, '0')));
}

export function compareDecimals(left: string, right: string): number {
  const [a, b] = toIntegers(left, right) as [bigint, bigint];
  return a < b ? -1 : Number(a > b);
}

export function isDecimalOnStep(value: string, step: string, offset: string): boolean {
  const [scaled, size, start] = toIntegers(value, step, offset) as [bigint, bigint, bigint];
  return (scaled - start) % size === 0n;
}

/** Rounds a half away from zero, as SQL does. A decimal with no more than these places stays as it is. */
export function roundDecimal(plain: string, places: number): string {
  const [whole = '', fraction = ''] = plain.replace('-', '').split('.');
  if (fraction.length <= places) return plain;
  const scaled = (BigInt(whole + fraction.slice(0, places + 1)) + 5n) / 10n;
  return toPlainDecimal(`${plain.startsWith('-') ? -scaled : scaled}e-${places}`) as string;
}
