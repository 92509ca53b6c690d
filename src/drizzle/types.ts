import type { Table } from 'drizzle-orm';
import type { Temporal } from 'temporal-spec';
import type { Field } from '../engine/field.ts';
import type { FieldMap } from '../engine/field-types.ts';
import type { Meta, NoOptions, Simplify } from '../engine/options.ts';
import type { Where } from './queryset.ts';

type Columns<T extends Table> = T['_']['columns'];
export type ColumnName<T extends Table> = keyof Columns<T> & string;

/** A relation through a junction table. */
export interface ManyToMany {
  readonly through: Table;
  readonly to: Table;
  /** The junction's column that leads to the form's table, if it has several. */
  readonly fkName?: string;
  /** Narrows the rows that may be chosen. */
  readonly where?: Where;
  /** True by default: at least one row must be chosen. */
  readonly required?: boolean;
}

type ByName<Value> = Readonly<Record<string, Value>>;

export interface ModelOptions<T extends Table = Table, Declared = never> extends Meta {
  /** The columns that a client may write. This or `exclude` must be given. A declared field is listed only to place it. */
  readonly fields?: readonly (ColumnName<T> | Declared)[] | '__all__';
  readonly exclude?: readonly ColumnName<T>[];
  /** Declared fields, which win over those of the columns. */
  readonly overrides?: FieldMap;
  readonly manyToMany?: ByName<ManyToMany>;
  readonly labels?: ByName<string>;
  readonly helpTexts?: ByName<string>;
  /** By field and then by code. `$body` has those of the form as a whole, such as `unique_together`. */
  readonly errorMessages?: ByName<ByName<string>>;
  /** Another class for a column's field. It gets the same options. */
  readonly fieldClasses?: { readonly [Name in ColumnName<T>]?: new (options: never) => unknown };
  readonly localizedFields?: readonly ColumnName<T>[] | '__all__';
}

type DateColumn = `${'Pg' | 'MySql'}Date${'' | 'String'}`;
type InstantColumn = `${string}${'Timestamp' | 'DateTime'}${'' | 'String'}`;

/** A column's cleaned value, and what a client sends for it. */
type Values<C> = C extends { columnType: DateColumn }
  ? [Temporal.PlainDate, string]
  : C extends { columnType: InstantColumn }
    ? [Date, string]
    : C extends { columnType: 'PgTime' | 'MySqlTime' }
      ? [Temporal.PlainTime, string]
      : C extends { columnType: 'PgInterval' }
        ? [Temporal.Duration, string | number]
        : C extends { columnType: 'PgArray'; baseColumn: { _: infer Item } }
          ? [Values<Item>[0][], Values<Item>[1][]]
          : C extends { data: infer Data }
            ? [
                Data,
                C extends { dataType: 'bigint' } | { columnType: `${string}${'Numeric' | 'Decimal'}${string}` }
                  ? string | number
                  : Data,
              ]
            : never;

type Presence<C> = C extends { notNull: true }
  ? C extends { hasDefault: true }
    ? { required: false }
    : NoOptions
  : { required: false; nullable: true };

type CleanedAs<Class, Fallback> = Class extends new (
  options: never,
) => { toValue(value: never): infer T }
  ? Awaited<T>
  : Fallback;

type ModelField<T, Options, Sent> = Field<T, Options, Sent, never, T>;

type FieldOf<C, Class> = ModelField<CleanedAs<Class, Values<C>[0]>, Presence<C>, Values<C>[1]>;

type Automatic =
  { isAutoincrement: true } | { generated: object } | { identity: string } | { columnType: `${string}Serial${string}` };

type Chosen<T extends Table, O> = Exclude<
  O extends { fields: readonly (infer Name)[] }
    ? Name
    : {
        [Name in ColumnName<T>]: Columns<T>[Name]['_'] extends { columnType: 'SQLiteInteger'; isPrimaryKey: true }
          ? never
          : Name;
      }[ColumnName<T>],
  O extends { exclude: readonly (infer Name)[] } ? Name : never
>;

type Given<O, Name extends string> = O extends { readonly [_ in Name]: infer Value } ? Value : NoOptions;

export type DeclaredIn<O> = (keyof Given<O, 'overrides'> | keyof Given<O, 'manyToMany'>) & string;

type RelationOf<R> = R extends { to: infer To extends Table }
  ? ModelField<
      To['$inferSelect'][],
      R extends { required: false } ? { required: false } : NoOptions,
      (string | number)[]
    >
  : never;

/** The fields of a model form. */
export type ModelFields<T extends Table, O, Classes = Given<O, 'fieldClasses'>> = Simplify<
  Omit<
    {
      [Name in ColumnName<T> as Name extends Chosen<T, O>
        ? Columns<T>[Name]['_'] extends Automatic
          ? never
          : Name
        : never]: FieldOf<Columns<T>[Name]['_'], Name extends keyof Classes ? Classes[Name] : undefined>;
    } & { [Name in keyof Given<O, 'manyToMany'>]: RelationOf<Given<O, 'manyToMany'>[Name]> },
    keyof Given<O, 'overrides'>
  > &
    Given<O, 'overrides'>
>;

/** The key of a row in a set, and its mark for deletion. */
export type RowMarks<T extends Table> = {
  [Name in ColumnName<T> as Columns<T>[Name]['_'] extends { isPrimaryKey: true } ? Name : never]?:
    | Columns<T>[Name]['_']['data']
    | null;
} & { DELETE?: boolean };
