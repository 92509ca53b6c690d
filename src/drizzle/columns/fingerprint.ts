import { type Column, is, SQL } from 'drizzle-orm';
import { parseIsoDateTime, wallTime } from '../../formats/calendar.ts';
import { toPlainDecimal } from '../../formats/decimal.ts';
import { parseDuration } from '../../formats/duration.ts';
import { bigintAsText, isDict } from '../../objects.ts';
import { type ColumnType, isDay, isDecimal, isInstant, isSinglePrecision, itemOf, typeOf } from './column-type.ts';
import { parseInterval, splitOffset } from './time-text.ts';

/** Equal for values that the column holds as the same, such as `'1.5'` and `'1.50'`, or one written and read back. */
export function fingerprintOf(value: unknown, column: Column): string {
  const type = typeOf(column);
  if (type.holds !== 'custom' || (value ?? null) === null || value instanceof Blob || is(value, SQL))
    return print(value, type);
  // A custom type is compared by its driver value, as only that shows all that is stored.
  const stored = column.mapToDriverValue(value);
  return print(is(stored, SQL) ? value : stored, type);
}

function print(value: unknown, type: ColumnType): string {
  if (value === null || value === undefined) return String(value);
  // Files are not read and SQL is not run for a comparison, so each counts as different from everything.
  if (value instanceof Blob || is(value, SQL)) return crypto.randomUUID();
  if (value instanceof Uint8Array) return value.join();
  if (value instanceof ArrayBuffer) return new Uint8Array(value).join();
  if (type.depth > 0 && (Array.isArray(value) || ArrayBuffer.isView(value)))
    return `[${Array.from(value as unknown[], (item) => print(item, itemOf(type)))}]`;
  if (type.holds === 'json') return JSON.stringify(value, /Jsonb|MySql/.test(type.name) ? inKeyOrder : bigintAsText);
  if (value instanceof Date) return JSON.stringify(spell(String(value.toJSON()), type));
  if (value instanceof Set || value instanceof Map) return print([...value], type);
  return typeof value === 'object' ? JSON.stringify(value, bigintAsText) : JSON.stringify(spell(String(value), type));
}

/** For the types that do not keep the order of keys. */
function inKeyOrder(key: string, value: unknown): unknown {
  if (!isDict(value)) return bigintAsText(key, value);
  return Object.fromEntries(Object.entries(value).sort(([first], [second]) => (first < second ? -1 : 1)));
}

export const withoutSpareZeros = (digits: string): string => digits.replace(/(\.\d*[1-9])0+$|\.0+$/, '$1');

/** One spelling for all the texts of a value. */
function spell(text: string, type: ColumnType): string {
  if (isDecimal(type)) return withoutSpareZeros(toPlainDecimal(text) ?? text);
  if (isSinglePrecision(type)) return String(Math.fround(Number(text)));
  if (isDay(type)) return text.replace(/T.*/, '');
  if (isInstant(type)) return spellInstant(text, type);
  if (type.kind === 'Time') return spellTime(text);
  if (type.kind === 'Interval') return spellInterval(text);
  if (type.kind === 'UUID') return text.toLowerCase().replace(/[{}-]/g, '');
  if (type.kind === 'Char') return withoutPadding(text, ' ');
  return type.kind === 'Binary' ? withoutPadding(text, '\0') : text;
}

export function withoutPadding(text: string, padding: string): string {
  let end = text.length;
  while (text[end - 1] === padding) end--;
  return text.slice(0, end);
}

const MICROSECONDS = 1_000_000;

function spellSpan(seconds: number, microseconds: number): string {
  return String(BigInt(seconds) * BigInt(MICROSECONDS) + BigInt(microseconds));
}

function spellInstant(text: string, { name, precision = 6, inSeconds }: ColumnType): string {
  const moment = parseIsoDateTime(text);
  if (!moment) return text;
  const seconds = Math.floor((wallTime(moment) - (moment.offset ?? 0)) / 1000);
  // PostgreSQL rounds to the column's precision. MySQL rounds and MariaDB truncates, so for those all digits are kept.
  const step = name.startsWith('Pg') ? 10 ** (6 - precision) : 1;
  return spellSpan(seconds, inSeconds ? 0 : Math.round(moment.microsecond / step) * step);
}

function spellTime(text: string): string {
  const [clock, offset] = splitOffset(text);
  return withoutSpareZeros(/^\d\d:\d\d$/.test(clock) ? `${clock}:00` : clock) + offset;
}

const WRITTEN_INTERVAL = /^(?:(-?\d+) mons )?(-?\d+) days (-?\d+) seconds (-?\d+) microseconds$/;

function spellInterval(text: string): string {
  const written = WRITTEN_INTERVAL.exec(text);
  if (written) {
    const [, months = 0, days, seconds, microseconds] = written;
    return `${months} ${spellSpan(Number(days) * 86_400 + Number(seconds), Number(microseconds))}`;
  }
  const interval = parseInterval(text);
  const span = interval && parseDuration(interval.rest);
  return span ? `${interval.months} ${spellSpan(...span)}` : text;
}
