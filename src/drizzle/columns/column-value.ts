import { type Column, is, SQL } from 'drizzle-orm';
import { ensure } from '../../errors/definition-error.ts';
import { isTemporal } from '../../fields/time/moment.ts';
import { bigintAsText } from '../../objects.ts';
import { type ColumnType, holdsBytes, isDay, isInstant, isText, itemOf, typeOf } from './column-type.ts';
import { exactTextOf } from './time-fields.ts';

export { fingerprintOf } from './fingerprint.ts';

type DurationUnit = 'years' | 'months' | 'weeks' | 'days' | 'hours' | 'minutes' | 'seconds';
type DurationParts = Record<DurationUnit | 'milliseconds' | 'microseconds', number>;

/** Gives a cleaned value the type that Drizzle expects for the column. A `Blob` is left for `readBlob`. */
export function toColumnValue(value: unknown, column: Column): unknown {
  return toStored(value, typeOf(column));
}

export function toStored(value: unknown, type: ColumnType): unknown {
  if (value === null || value === undefined || value instanceof Blob || is(value, SQL)) return value;
  if (type.holds === 'custom') return value;
  if (type.depth > 0) return Array.isArray(value) ? value.map((item) => toStored(notFile(item), itemOf(type))) : value;
  // A declared field may give a bigint, which Drizzle cannot write as JSON.
  if (type.holds === 'json') return JSON.parse(JSON.stringify(value, (key, item) => bigintAsText(key, notFile(item))));
  if (isTemporal(value, 'Duration')) return fromDuration(value as DurationParts, type);
  if (type.holds === 'date') return toDate(value, type);
  if (type.holds === 'number' && type.kind === 'Boolean') return Number(value);
  if (type.holds !== 'string') return value;
  // A driver may bind a number as a float, which a text column would keep as "5.0".
  if (typeof value !== 'object') return isText(type) || type.enumValues?.length ? String(value) : value;
  const json = exactTextOf(value) ?? (value as { toJSON?(): unknown }).toJSON?.() ?? value;
  const isMySqlInstant = value instanceof Date && isInstant(type) && type.name.startsWith('MySql');
  return isMySqlInstant ? String(json).replace('T', ' ').replace('Z', '') : json;
}

function notFile(item: unknown): unknown {
  ensure(!(item instanceof Blob), 'A file cannot be saved inside an array or JSON. Give it a column of bytes.');
  return item;
}

/** A day as Drizzle has it in the mode `date`. Any other value stays as it is. */
export function midnightOf(value: unknown): unknown {
  return isTemporal(value, 'PlainDate') ? new Date(`${value}T00:00:00Z`) : value;
}

function toDate(value: unknown, type: ColumnType): unknown {
  // On Drizzle 0.45, MySQL's driver writes a Date by the host's clock, so it gets the text.
  const wantsText = isDay(type) && type.name.startsWith('MySql') && isTemporal(value, 'PlainDate');
  return wantsText ? String(value) : midnightOf(value);
}

function fromDuration(duration: DurationParts, type: ColumnType): unknown {
  const { years, months, weeks, hours, minutes, seconds, milliseconds, microseconds } = duration;
  const days = weeks * 7 + duration.days;
  const [whole, micros] = [hours * 3600 + minutes * 60 + seconds, milliseconds * 1000 + microseconds];
  if (type.holds === 'number') return days * 86_400 + whole + micros / 1e6;
  if (type.kind !== 'Interval') return String(duration);
  // PostgreSQL does not read the minus sign before an ISO 8601 duration.
  const allMonths = years * 12 + months;
  return (
    exactTextOf(duration) ??
    `${allMonths ? `${allMonths} mons ` : ''}${days} days ${whole} seconds ${micros} microseconds`
  );
}

/** The bytes of a file, as the driver takes them. */
export async function readBlob(value: Blob, column: Column): Promise<unknown> {
  const type = typeOf(column);
  // Any other custom type has its own way to store a file.
  if (type.holds === 'custom' && !holdsBytes(type)) return value;
  ensure(holdsBytes(type), `The column ${column.name} (${type.sqlType}) cannot hold the bytes of a file.`);
  return new Uint8Array(await value.arrayBuffer());
}
