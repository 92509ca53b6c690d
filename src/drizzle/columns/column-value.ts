import type { Column } from 'drizzle-orm';
import { isTemporal } from '../../fields/time/moment.ts';
import { bigintAsText } from '../../objects.ts';

type DurationParts = Record<'days' | 'hours' | 'minutes' | 'seconds' | 'milliseconds' | 'microseconds', number>;

/** Gives a cleaned value the type that Drizzle expects for the column. */
export function toColumnValue(value: unknown, column: Column): unknown {
  if (value === null || value === undefined || column.dataType === 'custom') return value;
  // A declared field may give a bigint, which Drizzle cannot write as JSON.
  if (column.dataType === 'json') return JSON.parse(JSON.stringify(value, bigintAsText));
  const { baseColumn } = column as { baseColumn?: Column };
  if (baseColumn && Array.isArray(value)) return value.map((item) => toColumnValue(item, baseColumn));
  if (isTemporal(value, 'Duration')) return fromDuration(value as DurationParts, column);
  if (isTemporal(value, 'PlainDate') && column.dataType === 'date') {
    // MySQL's driver writes a Date by the host's clock, so it gets the text.
    return column.columnType === 'MySqlDate' ? String(value) : new Date(`${value}T00:00:00Z`);
  }
  if (column.dataType !== 'string' || typeof value !== 'object') return value;
  const json = (value as { toJSON?(): unknown }).toJSON?.() ?? value;
  return value instanceof Date && /^MySql.*Time/.test(column.columnType)
    ? String(json).replace('T', ' ').replace('Z', '')
    : json;
}

function fromDuration(duration: DurationParts, column: Column): unknown {
  const { days, hours, minutes, seconds, milliseconds, microseconds } = duration;
  const [whole, micros] = [hours * 3600 + minutes * 60 + seconds, milliseconds * 1000 + microseconds];
  if (column.dataType === 'number') return days * 86_400 + whole + micros / 1e6;
  // PostgreSQL does not read the minus sign before an ISO 8601 duration.
  return column.columnType === 'PgInterval' ? `${days} days ${whole} seconds ${micros} microseconds` : String(duration);
}

/** Equal for values that the column holds as the same, such as `'1.5'` and `'1.50'`. */
export function fingerprintOf(value: unknown, column: Column): string {
  if (/Numeric|Decimal/.test(column.columnType)) return String(value).replace(/(\.\d*[1-9])0+$|\.0+$/, '$1');
  if (value instanceof Uint8Array) return value.join();
  return typeof value === 'object' ? JSON.stringify(value, bigintAsText) : JSON.stringify(String(value));
}
