import type { Table } from 'drizzle-orm';
import type { FieldMap, OptionOr } from '../../engine/declaring/field-types.ts';
import type { FormOf, Meta, NoOptions, Output, Simplify } from '../../engine/declaring/options.ts';
import type { TraitsOf } from '../../engine/declaring/traits.ts';
import type { Field } from '../../engine/field.ts';
import type { Holds } from '../../engine/writing/writer.ts';
import type { ModelChoiceField } from '../../fields/choice/model-choice.ts';
import type { FileField } from '../../fields/file/file.ts';
import type { Annotation } from '../binding.ts';
import type { FieldFor } from '../columns/chosen-field.ts';
import type { IsAutomatic, IsGenerated, IsKey, IsRowId, IsSpareSerial, Values } from '../columns/column-traits.ts';
import type { References } from '../foreign-keys.ts';
import type { Where } from '../lookups/queryset.ts';
import type { OrderBy } from '../reading/order.ts';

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
  /** The unique column of `to` by which a client names a row. By default, the one that the junction refers to. */
  readonly toFieldName?: string;
  /** Whether a name that no row has makes a new row, in the same save. */
  readonly create?: boolean;
  /** The most links that a request may name. */
  readonly maxLength?: number;
  /** The foreign keys that the junction does not declare. */
  readonly references?: References;
  /** The order in which the linked rows are loaded, such as `'name'`. The primary key ends it. */
  readonly orderBy?: OrderBy;
  /** The same as listing the entry in the form's `readOnly`. */
  readonly readOnly?: boolean;
  /** For a read-only entry: the model form that writes each linked row as an object. */
  readonly form?: FormOf;
}

type ByName<Value> = Readonly<Record<string, Value>>;

/** Against a single signature, the compiler would infer a generic class's options as `never`, and then refuse the class. */
type AnyFieldClass = (new (options: never) => unknown) | (new (options: never, unused: never) => object);

export interface ModelOptions<T extends Table = Table, Declared = never> extends Meta {
  /** The columns that a client may write. This, `exclude` or `readOnly` must be given. A declared field is listed only to place it. */
  readonly fields?: readonly (ColumnName<T> | Declared)[] | '__all__';
  readonly exclude?: readonly ColumnName<T>[];
  /** The columns that only a response has, generated ones too. */
  readonly readOnly?: readonly (ColumnName<T> | Declared)[];
  /** Declared fields, which win over those of the columns. */
  readonly overrides?: FieldMap;
  /**
   * Chooses the field of any column, or gives `undefined` to leave it to the library. A `customType` with `toDriver` or
   * `fromDriver` needs one. So does a column with `$type<'a' | 'b'>()`, which leaves nothing to check at run time.
   */
  readonly fieldFor?: FieldFor;
  /** Foreign keys that the table does not declare, such as `{ authorId: users.id }`. */
  readonly references?: References<ColumnName<T>>;
  readonly manyToMany?: ByName<ManyToMany>;
  /** Values, by column, that every written row gets and every row that is looked up must have, such as a tenant's id. */
  // biome-ignore lint/suspicious/noExplicitAny: the function may declare the type of its extras, or leave it out
  readonly scope?: (extras: any) => object;
  /** SQL that loading selects for the `readOnly` field of that name, such as a count. */
  readonly annotations?: ByName<Annotation>;
  readonly labels?: ByName<string>;
  readonly helpTexts?: ByName<string>;
  /** By field and then by code. `$body` has those of the form as a whole, such as `unique_together`. */
  readonly errorMessages?: ByName<ByName<string>>;
  /** Another class for a column's field. It gets the same options. */
  readonly fieldClasses?: { readonly [Name in ColumnName<T>]?: AnyFieldClass };
  readonly localizedFields?: readonly ColumnName<T>[] | '__all__';
}

/** The extras of a model form: the database, and those that its `scope` declares. */
export type ExtrasIn<O> = O extends { readonly scope: (extras: infer Extras) => object }
  ? unknown extends Extras
    ? { readonly db: object }
    : { readonly db: object } & Extras
  : { readonly db: object };

type Presence<C> = C extends { notNull: true }
  ? C extends { hasDefault: true }
    ? IsSpareSerial<C> extends true
      ? NoOptions
      : { required: false }
    : NoOptions
  : { required: false; nullable: true };

// biome-ignore lint/suspicious/noExplicitAny: inference loses the default of this class's value, whatever its options are
type AnyFileFieldClass = { prototype: FileField<any, any> };

type CleanedAs<Class, Fallback> = Class extends new (
  options: never,
) => { toValue(value: never): infer T }
  ? [unknown, Class] extends [T, AnyFileFieldClass]
    ? File
    : Awaited<T>
  : Fallback;

type ModelField<T, Options, Sent> = Field<T, Options, Sent, never, T>;

type FieldOf<C, Class, Options> = ModelField<CleanedAs<Class, Values<C>[0]>, Options, Values<C>[1]>;

type ReadOnlyIn<O> = O extends { readOnly: readonly (infer Name)[] } ? Name : never;

/** A default does not make a `readOnly` column optional, since every stored row has a value for it. */
type ReadOnlyPresence<C> = C extends { notNull: true }
  ? { readOnly: true }
  : { readOnly: true; required: false; nullable: true };

/** The columns that `fields` and `exclude` choose. One that the database numbers has to be listed by name. */
type Chosen<T extends Table, O> = Exclude<
  O extends { fields: readonly (infer Name)[] }
    ? Name
    : [keyof O & ('fields' | 'exclude')] extends [never]
      ? never
      : {
          [Name in ColumnName<T>]: true extends IsAutomatic<Columns<T>[Name]> | IsRowId<Columns<T>[Name]>
            ? never
            : Name;
        }[ColumnName<T>],
  O extends { exclude: readonly (infer Name)[] } ? Name : never
>;

/** The columns in which declared fields of other names are saved: `projectId` for the choice of a `project`. */
type Replaced<T extends Table, Overrides> = {
  // biome-ignore lint/suspicious/noExplicitAny: a field of any row and any options
  [Name in Exclude<keyof Overrides & string, ColumnName<T>>]: Overrides[Name] extends ModelChoiceField<any, any>
    ? TraitsOf<Overrides[Name]>['unread'] extends true
      ? never
      : `${Name}Id` extends ColumnName<T>
        ? `${Name}Id`
        : `${Name}_id`
    : never;
}[Exclude<keyof Overrides & string, ColumnName<T>>];

type Given<O, Name extends string> = O extends { readonly [_ in Name]: infer Value } ? Value : NoOptions;

export type DeclaredIn<O> = (keyof Given<O, 'overrides'> | keyof Given<O, 'manyToMany'>) & string;

export type AnnotatedIn<O> = keyof Given<O, 'annotations'> & string;

type LinkedRow<R, Row> = R extends { create: infer Create } ? (true extends Create ? Partial<Row> : Row) : Row;

/** Besides a row or its key, a response takes a cleaned row, a row of the junction, or one that holds the row. */
type HeldLinks<R, Row, Link, Column = OptionOr<R, 'toFieldName', 'id'>> = Holds<
  'links',
  Holds<'row', Row, Column>,
  LinkedRow<R, Row> | Link | Record<string, Pick<Row, Column & keyof Row>>
>;

type RelationOf<R, IsReadOnly> = R extends { form: infer F extends FormOf }
  ? ModelField<Output<F>[], { readOnly: true }, never> & {
      readonly '~holds': Holds<'links', Holds<'form', F, false>, never>;
    }
  : R extends { to: infer To extends Table; through: infer Through extends Table }
    ? ModelField<
        LinkedRow<R, To['$inferSelect']>[],
        (R extends { required: false } ? { required: false } : NoOptions) &
          (IsReadOnly extends true ? { readOnly: true } : R extends { readOnly: true } ? { readOnly: true } : unknown),
        (string | number)[]
      > & { readonly '~holds': HeldLinks<R, To['$inferSelect'], Partial<Through['$inferSelect']>> }
    : never;

/** The fields of a model form. */
export type ModelFields<T extends Table, O, Classes = Given<O, 'fieldClasses'>> = Simplify<
  Omit<
    {
      [Name in ColumnName<T> as Name extends ReadOnlyIn<O>
        ? Name
        : Name extends Chosen<T, O>
          ? IsGenerated<Columns<T>[Name]['_']> extends true
            ? never
            : Name
          : never]: FieldOf<
        Columns<T>[Name]['_'],
        Name extends keyof Classes ? Classes[Name] : undefined,
        Name extends ReadOnlyIn<O> ? ReadOnlyPresence<Columns<T>[Name]['_']> : Presence<Columns<T>[Name]['_']>
      >;
    } & {
      [Name in keyof Given<O, 'manyToMany'>]: RelationOf<
        Given<O, 'manyToMany'>[Name],
        Name extends ReadOnlyIn<O> ? true : false
      >;
    },
    keyof Given<O, 'overrides'> | Exclude<Replaced<T, Given<O, 'overrides'>>, ReadOnlyIn<O>>
  > &
    Given<O, 'overrides'>
>;

/** The read-only field that a set's response adds for a primary key that the form has no field for. */
export type SkippedKey<T extends Table, O, Declared> = {
  [Name in Exclude<
    ColumnName<T>,
    Declared | (O extends { exclude: readonly (infer Left)[] } ? Left : never)
  > as true extends IsAutomatic<Columns<T>[Name]> | IsRowId<Columns<T>[Name]>
    ? IsKey<Columns<T>[Name], Name> extends true
      ? Name
      : never
    : never]: FieldOf<Columns<T>[Name]['_'], undefined, { readOnly: true; default: () => undefined }>;
};

/** The key of a row in a set, and its mark for deletion. */
export type RowMarks<T extends Table> = {
  [Name in ColumnName<T> as IsKey<Columns<T>[Name], Name> extends true ? Name : never]?:
    | Columns<T>[Name]['_']['data']
    | null;
} & { DELETE?: boolean };
