// A `customType` that maps no values holds what its driver has for the SQL type, as one of Drizzle's own columns would.

/** What `customType` was given. A `codec`, on 1.0, maps values too. */
export interface CustomParameters {
  readonly toDriver?: unknown;
  readonly fromDriver?: unknown;
  readonly codec?: unknown;
}

type Prefix = 'SQLite' | 'Pg' | 'MySql';

/** The names of an SQL type, what a row holds for it, and Drizzle's kind for it in each dialect that has one. */
const KINDS: readonly (readonly [RegExp, holds: string, Partial<Record<Prefix, string>>])[] = [
  [/^(n?varchar|character varying)$/, 'string', { SQLite: 'Text', Pg: 'Varchar', MySql: 'VarChar' }],
  [/^(n?char|character)$/, 'string', { SQLite: 'Text', Pg: 'Char', MySql: 'Char' }],
  [/^((tiny|medium|long|ci)?text|clob)$/, 'string', { SQLite: 'Text', Pg: 'Text', MySql: 'Text' }],
  [/^uuid$/, 'string', { SQLite: 'UUID', Pg: 'UUID', MySql: 'UUID' }],
  [/^(numeric|decimal)$/, 'string', { SQLite: 'Numeric', Pg: 'Numeric', MySql: 'Decimal' }],
  [/^tinyint$/, 'number', { SQLite: 'Integer', MySql: 'TinyInt' }],
  [/^(smallint|int2)$/, 'number', { SQLite: 'Integer', Pg: 'SmallInt', MySql: 'SmallInt' }],
  [/^mediumint$/, 'number', { SQLite: 'Integer', MySql: 'MediumInt' }],
  [/^(int|integer|int4)$/, 'number', { SQLite: 'Integer', Pg: 'Integer', MySql: 'Int' }],
  [/^(bigint|int8)$/, 'number', { SQLite: 'Integer', MySql: 'BigInt53' }],
  [/^(bigint|int8)$/, 'string', { Pg: 'BigIntString' }],
  [/^(real|float4)$/, 'number', { SQLite: 'Real', Pg: 'Real', MySql: 'Real' }],
  [/^float$/, 'number', { SQLite: 'Real', Pg: 'DoublePrecision', MySql: 'Float' }],
  [/^(double|double precision|float8)$/, 'number', { SQLite: 'Real', Pg: 'DoublePrecision', MySql: 'Double' }],
  [/^bool(ean)?$/, 'boolean', { Pg: 'Boolean', MySql: 'Boolean' }],
  [/^bool(ean)?$/, 'number', { SQLite: 'Boolean' }],
  [/^date$/, 'string', { SQLite: 'DateString', Pg: 'DateString', MySql: 'DateString' }],
  [/^time(tz)?$/, 'string', { SQLite: 'Time', Pg: 'Time', MySql: 'Time' }],
  [/^timestamp(tz)?$/, 'string', { SQLite: 'TimestampString', Pg: 'TimestampString', MySql: 'TimestampString' }],
  [/^datetime$/, 'string', { SQLite: 'DateTimeString', MySql: 'DateTimeString' }],
  [/^interval$/, 'string', { Pg: 'Interval' }],
  [/^inet$/, 'string', { Pg: 'Inet' }],
  [/^json$/, 'json', { Pg: 'Json' }],
  [/^jsonb$/, 'json', { Pg: 'Jsonb' }],
  [/^enum$/, 'string', { MySql: 'EnumColumn' }],
];

/** What may follow a type and says nothing of its values. */
const SPELLING = /\s+(collate|character set|charset)\s.*$/is;
const DECLARATION = /^([a-z\d ]+?)\s*(?:\((.*)\))?\s*(unsigned|with time zone|without time zone)?$/is;

/** The type that a custom one stands for, or undefined if its values cannot be known. */
export function plainTypeOf<Type extends { readonly name: string; readonly sqlType: string }>(
  custom: Type,
  { toDriver, fromDriver, codec }: CustomParameters,
): Type | undefined {
  const [sqlType = '', written = '', inside = '', suffix = ''] =
    DECLARATION.exec(custom.sqlType.trim().replace(SPELLING, '')) ?? [];
  const base = written.toLowerCase();
  const prefix = custom.name.replace('CustomColumn', '') as Prefix;
  const [, holds, kinds] = KINDS.find(([names, , byDialect]) => byDialect[prefix] && names.test(base)) ?? [];
  const kind = kinds?.[prefix];
  if (toDriver || fromDriver || !holds || !kind) return undefined;
  const isText = /Text|Char|char/.test(kind);
  if (codec && !(codec === base && (isText || kind === 'UUID'))) return undefined;
  const [first, second] = (inside.match(/\d+/g) ?? []).map(Number);
  return {
    ...custom,
    name: prefix + kind,
    kind,
    holds,
    sqlType,
    enumValues: base === 'enum' ? membersOf(inside) : undefined,
    length: isText ? first : undefined,
    precision: isText ? undefined : first,
    scale: second,
    unsigned: /unsigned/i.test(suffix),
    withTimezone: /^with /i.test(suffix) || base.endsWith('tz'),
  };
}

function membersOf(list: string): string[] {
  return (list.match(/'(?:[^']|'')*'/g) ?? []).map((quoted) => quoted.slice(1, -1).replaceAll("''", "'"));
}
