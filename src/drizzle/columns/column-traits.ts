// What `column-type.ts` reads at run time, for the compiler. A column's `_` has a `columnType` on Drizzle 0.45, and only
// a `dataType` of two words on 1.0.

import type { Temporal } from 'temporal-spec';

type Has<C, Shape> = C extends Shape ? true : false;

type Day = { columnType: `${'Pg' | 'MySql'}Date${'' | 'String'}` } | { dataType: 'string date' };
type Instant =
  | { columnType: `${string}${'Timestamp' | 'DateTime'}${'' | 'String'}` }
  | { dataType: 'object date' | 'string timestamp' | 'string datetime' };
type Time = { columnType: 'PgTime' | 'MySqlTime' } | { dataType: 'string time' };
type Interval = { columnType: 'PgInterval' } | { dataType: 'string interval' };
type ExactNumber =
  | { columnType: `${string}${'Numeric' | 'Decimal'}${string}` }
  | { dataType: `bigint${string}` | `string ${'' | 'u'}${'numeric' | 'int64'}` };
/** On 1.0, a decimal in the mode `number` is the only number whose `dataType` has no second word, or has `unsigned`. */
type DecimalAsNumber = { dataType: 'number' | 'number unsigned' };

/** `Item`, in as many arrays as `Data` is. On 1.0, nothing else shows that a column is an array. */
type Nested<Data, Item> = Data extends readonly (infer Inner)[] ? Nested<Inner, Item>[] : Item;
type Both<Data, Cleaned, Sent> = [Nested<Data, Cleaned>, Nested<Data, Sent>];

type TakesDigits<C> = C extends ExactNumber ? true : C extends { columnType: string } ? false : Has<C, DecimalAsNumber>;

/** A column's cleaned value, and what a client sends for it. */
export type Values<C> = C extends { columnType: 'PgArray'; baseColumn: { _: infer Item } }
  ? [Values<Item>[0][], Values<Item>[1][]]
  : C extends { data: infer Data }
    ? C extends Day
      ? Both<Data, Temporal.PlainDate, string>
      : C extends Instant
        ? Both<Data, Date, string>
        : C extends Time
          ? Both<Data, Temporal.PlainTime, string>
          : C extends Interval
            ? Both<Data, Temporal.Duration, string | number>
            : [Data, TakesDigits<C> extends true ? Nested<Data, string | number> : Data]
    : never;

type Serial = { columnType: `${string}Serial${string}` };

/** Only PostgreSQL's columns on 1.0 have `dimensions` and no `columnType`. Their types do not show the primary key. */
type HidesKey<Column> = Column extends { _: { columnType: string } } ? false : Has<Column, { dimensions: number }>;

/** Where the key is hidden, a serial is known as an integer with a default, whose driver parameter is never text. */
type HiddenSerial = { _: { dataType: `number int${string}`; driverParam: number; hasDefault: true } };

export type IsGenerated<C> = Has<C, { generated: object | true } | { identity: 'always' }>;

export type IsAutomatic<Column> = Column extends { _: { isAutoincrement: true } | { identity: string } | Serial }
  ? true
  : HidesKey<Column> extends true
    ? Has<Column, HiddenSerial>
    : false;

/** A serial that is not the primary key. */
export type IsSpareSerial<C> = C extends Serial ? Has<C, { isPrimaryKey: false }> : false;

export type IsRowId<Column> = Has<
  Column,
  { _: { isPrimaryKey: true } & ({ columnType: 'SQLiteInteger' } | { dataType: 'number int53'; driverParam: number }) }
>;

/** Where the types hide the primary key, it is taken to be the column `id`, or one that the database numbers. */
export type IsKey<Column, Name> =
  HidesKey<Column> extends true
    ? Name extends 'id'
      ? true
      : IsAutomatic<Column>
    : Has<Column, { _: { isPrimaryKey: true } }>;
