// Drizzle's 0.45 and 1.0 lines describe a column differently. This is the one module that reads both descriptions.

import type { Column } from 'drizzle-orm';
import { type CustomParameters, plainTypeOf } from './custom-type.ts';

/** What a column stores. For an array, all but `depth` is about its items. */
export interface ColumnType {
  /** Drizzle's name for the type, such as `PgTimestampString`. */
  readonly name: string;
  /** That name without its dialect. */
  readonly kind: string;
  /** What Drizzle takes and gives: `string`, `number`, `bigint`, `boolean`, `date`, `json`, `buffer`, `custom` and others. */
  readonly holds: string;
  /** The dimensions of a PostgreSQL array, and 0 for any other column. */
  readonly depth: number;
  readonly sqlType: string;
  readonly enumValues: readonly string[] | undefined;
  /** The most characters of a text, or the items of a vector. */
  readonly length: number | undefined;
  readonly maxBytes: number | undefined;
  readonly precision: number | undefined;
  readonly scale: number | undefined;
  readonly unsigned: boolean;
  readonly withTimezone: boolean;
  /** Whether an instant is stored as whole seconds since 1970. */
  readonly inSeconds: boolean;
  /** On 1.0, the compiler cannot tell a date in the mode `date` from a timestamp, so both have to clean to a `Date`. */
  readonly typedAsInstant: boolean;
  /** For a custom type that maps its values: the type that the driver sees, if that is known. */
  readonly underlying?: ColumnType | undefined;
}

/** The settings that Drizzle's column classes have between them. */
interface Details {
  columnType: string;
  dataType: string;
  enumValues?: string[];
  length?: number;
  precision?: number;
  scale?: number;
  mode?: string;
  withTimezone?: boolean;
  /** MySQL's word for the precision of a time. */
  fsp?: number;
  config: { unsigned?: boolean; customTypeParams?: CustomParameters };
  getSQLType(): string;
  /** On 0.45, the length of a vector. On 1.0, the depth of an array. */
  dimensions?: number;
  /** On 0.45, an array is a column around that of its items. */
  baseColumn?: Details;
  /** On 1.0, this alone tells MySQL's blobs of bytes from those of text. */
  codec?: string;
}

const MYSQL_BYTES: Record<string, number> = { tiny: 255, '': 65_535, medium: 16_777_215, long: 4_294_967_295 };

function maxBytesOf(sqlType: string, columnType: string): number | undefined {
  if (!columnType.startsWith('MySql')) return undefined;
  const size = /^(tiny|medium|long|)(?:text|blob)$/i.exec(sqlType)?.[1];
  if (size !== undefined) return MYSQL_BYTES[size.toLowerCase()];
  const binary = /^(?:var)?binary(?:\((\d+)\))?$/i.exec(sqlType);
  return binary ? Number(binary[1] ?? 1) : undefined;
}

/** 0.45 has one word, such as `date`. 1.0 has two, such as `object date` or `string uuid`. */
function holdsOf({ dataType, codec }: Details): string {
  if (codec?.endsWith(':buffer')) return 'buffer';
  const [general = '', special = general] = dataType.split(' ');
  return general === 'object' ? special : general;
}

function readType(column: Column): ColumnType {
  let item = column as unknown as Details;
  const isLineOne = 'isLengthExact' in column;
  let depth = isLineOne ? (item.dimensions ?? 0) : 0;
  for (; item.baseColumn; depth++) item = item.baseColumn;
  const { columnType: name, enumValues, precision, scale } = item;
  const [sqlType, holds] = [item.getSQLType(), holdsOf(item)];
  const length = isLineOne ? item.length : (item.length ?? item.dimensions);
  const type = {
    name,
    kind: name.replace(/^(SQLite|Pg|MySql)/, ''),
    holds,
    depth,
    sqlType,
    enumValues,
    // For MySQL's text and blob types, 1.0 gives a length in bytes, and not in characters.
    length: /^MySql(Text|Blob)$/.test(name) ? undefined : length,
    maxBytes: maxBytesOf(sqlType, name),
    precision: precision ?? item.fsp,
    scale,
    unsigned: item.config.unsigned === true || name === 'MySqlSerial',
    withTimezone: item.withTimezone === true,
    inSeconds: item.mode === 'timestamp',
    typedAsInstant: isLineOne && holds === 'date',
  };
  const custom = item.config.customTypeParams;
  if (!custom) return type;
  const plain = plainTypeOf(type, custom);
  return plain
    ? { ...plain, maxBytes: maxBytesOf(plain.sqlType, plain.name) }
    : { ...type, underlying: plainTypeOf(type, {}) };
}

const types = new WeakMap<Column, ColumnType>();

export function typeOf(column: Column): ColumnType {
  const type = types.get(column) ?? readType(column);
  types.set(column, type);
  return type;
}

/** The type of what is directly inside an array. */
export function itemOf(type: ColumnType): ColumnType {
  return { ...type, depth: type.depth - 1 };
}

export const isText = ({ kind, holds }: ColumnType): boolean =>
  holds === 'string' && /^(Text|Varchar|VarChar|Char|Binary|VarBinary|Blob)$/.test(kind);
export const isDecimal = ({ kind }: ColumnType): boolean => /^(Numeric|Decimal)/.test(kind);
export const isDay = ({ kind }: ColumnType): boolean => /^Date(String)?$/.test(kind);
export const isInstant = ({ kind }: ColumnType): boolean => /^(Timestamp|DateTime)/.test(kind);
export const isSinglePrecision = ({ name }: ColumnType): boolean => name === 'PgReal' || name === 'MySqlFloat';

/** Whether a row has a `Date` for the column, which may hold microseconds that a `Date` does not. */
export function isFinerThanDate(type: ColumnType): boolean {
  const { name, holds, depth, precision = name.startsWith('Pg') ? 6 : 0 } = type;
  return holds === 'date' && depth === 0 && isInstant(type) && precision > 3;
}

/** A custom type counts, as 0.45 has no other way to declare a `bytea`. SQLite's blobs of JSON and of a bigint do not. */
export function holdsBytes({ holds, sqlType, depth }: ColumnType): boolean {
  return depth === 0 && holds !== 'json' && holds !== 'bigint' && /^(bytea|\w*blob|(var)?binary)\b/i.test(sqlType);
}
