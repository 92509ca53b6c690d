// What the writers of `engine/writing/` take and give, for the compiler. Nothing here is worked out until a program asks for it.

import type { Cleaned, Converted, Has } from '../engine/declaring/field-types.ts';
import type { FormOf, Simplify } from '../engine/declaring/options.ts';
import type { At, IsUnion, OptionsOf, TraitsOf, ValueOf, VerbatimOptions } from '../engine/declaring/traits.ts';
import type { Holds } from '../engine/writing/writer.ts';
import type { OutputSide } from './data-types.ts';
import type { Enveloped, EnvelopeIn, MetaOf, WireKey } from './key-types.ts';
import type { JsonOf, StoredAs } from './value-types.ts';

/** The argument of `serialize`, or its result. */
type End = 'stored' | 'json';

type Plain<E extends End, T, Sent = never> = E extends 'json' ? JsonOf<T> : StoredAs<T, Sent>;
type IfStored<E extends End, T> = E extends 'stored' ? T : never;
type ListOn<E extends End, Item> = E extends 'json' ? Item[] : readonly Item[];

type KeyIn<Row, Column> = Column extends keyof Row ? NonNullable<Row[Column]> : string | number;

type RowOn<E extends End, Row, Column> = E extends 'json'
  ? JsonOf<KeyIn<Row, Column>>
  : Plain<E, KeyIn<Row, Column>> | (Column extends keyof Row ? Pick<Row, Column> : Row);

type BranchOn<Key extends string, Tag, Branch> = Simplify<
  { [_ in Key]: Key extends keyof Branch ? TagBeside<Tag, Branch[Key]> : Tag } & Omit<Branch, Key>
>;
type WrittenAt<F, Name> = Name extends keyof FieldsIn<F> ? TraitsOf<FieldsIn<F>[Name]>['written'] : 'always';
type TagBeside<Tag, Declared> = [Extract<Tag, Declared>] extends [never] ? Declared : Extract<Tag, Declared>;

/** The value of a field, or the body of a form set, that holds other things. */
type HeldOn<E extends End, H> =
  H extends Holds<infer Kind, infer Inner, infer Detail> ? HeldBy<E, Kind, Inner, Detail> : unknown;

type HeldBy<E extends End, Kind, Inner, Detail> = Kind extends 'list'
  ? ListOn<E, HeldOn<E, Inner>>
  : Kind extends 'field'
    ? FieldOn<E, Inner>
    : Kind extends 'form'
      ? FormOn<E, Inner, Detail>
      : Kind extends 'dictionary'
        ? Record<string, HeldOn<E, Inner>>
        : Kind extends 'row'
          ? RowOn<E, Inner, string extends Detail ? 'id' : Detail>
          : Kind extends 'links'
            ? ListOn<E, HeldOn<E, Inner> | IfStored<E, Detail>>
            : Kind extends 'set'
              ? ListOn<E, FormOn<E, Inner, false, Detail> | IfStored<E, { readonly DELETE: true }>>
              : Kind extends 'branch'
                ? [E, WrittenAt<Inner, At<Detail, 'key'>>] extends ['json', 'never']
                  ? FormOn<E, Inner>
                  : BranchOn<
                      (E extends 'json' ? WireKey<At<Detail, 'key'>, MetaOf<Inner>> : At<Detail, 'key'>) & string,
                      At<Detail, 'tag'>,
                      FormOn<E, Inner>
                    >
                : Kind extends 'parts'
                  ? { -readonly [Place in keyof Inner]: FieldOn<E, Inner[Place]> }
                  : Kind extends 'schema'
                    ? SchemaOn<E, Inner>
                    : Kind extends 'text'
                      ? string | IfStored<E, Inner>
                      : unknown;

type TypesOf<Schema> = NonNullable<At<At<Schema, '~standard'>, 'types'>>;

type SchemaOn<E extends End, Schema> = Schema extends FormOf
  ? FormOn<E, Schema>
  : Plain<E, At<TypesOf<Schema>, 'output'>, At<TypesOf<Schema>, 'input'>>;

/** As a writer's `keys: 'declared'`: whether there is a form, or rows, somewhere inside. */
type HasDeclaredKeys<H> =
  H extends Holds<'list' | 'dictionary', infer Inner>
    ? HasDeclaredKeys<Inner>
    : H extends Holds<'field', infer F>
      ? HasDeclaredKeys<At<F, '~holds'>>
      : H extends Holds<'parts', readonly (infer F)[]>
        ? HasDeclaredKeys<F extends unknown ? Holds<'field', F> : never>
        : H extends Holds<'form' | 'row' | 'links' | 'set' | 'branch'> | Holds<'schema', FormOf>
          ? true
          : false;

/** As `changed`: a value that the program's code has made is written whole, unless it is an object with keys to hide. */
type ChangedOn<E extends End, T, H> = T extends unknown
  ? [T, true] extends [object, HasDeclaredKeys<H>]
    ? T extends Keyless
      ? WholeOn<E, T>
      : HeldOn<E, H>
    : WholeOn<E, T>
  : never;

type Keyless = Date | URL | { readonly [Symbol.toStringTag]: `Temporal.${string}` };
type WholeOn<E extends End, T> = E extends 'json' ? JsonOf<T> : T;

/** The type of a `MultiValueField` is that of its `compress`, or unknown. */
type PartsOn<E extends End, T, H, Sent> = [E, true] extends ['json', HasDeclaredKeys<H>]
  ? ChangedOn<E, unknown extends T ? object : T, H>
  : Plain<E, T, Sent>;

type BuiltInOn<E extends End, T, Traits, H, Options = At<Traits, 'options'>> = Options extends {
  readonly convert: (value: never) => unknown;
}
  ? ChangedOn<E, Converted<T, Options>, H>
  : unknown extends At<H, 'kind'>
    ? Plain<E, T, At<Traits, 'sent'>>
    : At<H, 'kind'> extends 'parts'
      ? PartsOn<E, T, H, At<Traits, 'sent'>>
      : HeldOn<E, H>;

/** What a custom field's own `serialize` declares, or `unknown`. */
type OwnOn<E extends End, Method> = Method extends (value: infer Stored, ...others: never[]) => infer Json
  ? E extends 'json'
    ? Json
    : Stored
  : unknown;

type WithoutConvert<Options> = 'convert' extends keyof Options ? Omit<Options, 'convert'> : Options;

/** Many fields agree in these arguments, and share the result. A row may have null for any field that is not required. */
type ValueBy<E extends End, T, Traits, H, Method, Own = OwnOn<E, Method>> = Traits extends unknown
  ?
      | Cleaned<
          unknown extends Own ? BuiltInOn<E, T, Traits, H> : Own,
          WithoutConvert<At<Traits, 'options'>>,
          EmptyOn<E, At<Traits, 'empty'>>,
          never
        >
      | (true extends Has<At<Traits, 'options'>, 'required', false> ? null : never)
  : never;

export type FieldOn<E extends End, F> = F extends unknown
  ? ValueBy<E, ValueOf<F>, TraitsOf<F>, At<F, '~holds'>, At<F, 'serialize'>>
  : never;

type EmptyOn<E extends End, Empty> = E extends 'json' ? JsonOf<Empty> : Empty;

type ColumnsOf<Table> = At<At<Table, '_'>, 'columns'>;

/** As `columnFor`: the column of a field's name or, for a field `artist` that gives a row, `artistId`. */
type ColumnFor<Name, F, Columns> = Name extends keyof Columns
  ? Name
  : At<F, '~holds'> extends Holds<'row'>
    ? Extract<`${Name & string}${'Id' | '_id'}`, keyof Columns>
    : never;

/** The column whose nulls a member has. That of a `readOnly` form is the foreign key which loading follows. */
export type NullsFrom<Name, F, Columns> = [At<At<F, '~holds'>, 'kind'>, TraitsOf<F>['unread']] extends ['form', true]
  ? Extract<Name | `${Name & string}${'Id' | '_id'}`, keyof Columns>
  : ColumnFor<Name, F, Columns>;

/** A model form takes whatever its table's rows have, and writes their nulls. */
type FromColumn<E extends End, Name, Column, Table> = Column extends string
  ?
      | (At<At<At<ColumnsOf<Table>, Column>, '_'>, 'notNull'> extends true ? never : null)
      | ([E, Name] extends ['stored', Column] ? At<At<Table, '$inferSelect'>, Column> : never)
  : never;

type MemberOn<E extends End, Name, F, Table> = unknown extends Table
  ? FieldOn<E, F>
  : [E, At<At<F, '~holds'>, 'kind'>] extends ['json', 'set' | 'links']
    ? NonNullable<FieldOn<E, F>>
    : 'computed' extends TraitsOf<F>['written']
      ? FieldOn<E, F>
      : FieldOn<E, F> | FromColumn<E, Name, NullsFrom<Name, F, ColumnsOf<Table>>, Table>;

type VerbatimTraits<Traits> = {
  options: VerbatimOptions<At<Traits, 'options'>>;
  empty: At<Traits, 'empty'>;
  sent: At<Traits, 'sent'>;
};

/** A verbatim form leaves out the null of an optional field that is not nullable, and its fields have no empty values. */
type VerbatimJson<Name, F, Table> =
  At<At<F, '~holds'>, 'kind'> extends 'set' | 'links'
    ? MemberOn<'json', Name, F, Table>
    :
        | ValueBy<'json', ValueOf<F>, VerbatimTraits<TraitsOf<F>>, At<F, '~holds'>, At<F, 'serialize'>>
        | (TraitsOf<F>['written'] extends 'always'
            ? Extract<FromColumn<'json', Name, NullsFrom<Name, F, ColumnsOf<Table>>, Table>, null>
            : never);

/** The table of a model form class, or `unknown`. */
export type TableIn<F> = At<At<F, '~instance'>, 'table'>;

type FieldsIn<F> = At<F, 'fields'>;

/** The names of a model form's fields that give a row, whose key a table's row has under another name. */
type ByKey<F, Name extends keyof FieldsIn<F> = keyof FieldsIn<F>> = Name extends keyof ColumnsOf<TableIn<F>>
  ? never
  : [ColumnFor<Name, FieldsIn<F>[Name], ColumnsOf<TableIn<F>>>] extends [never]
    ? never
    : TraitsOf<FieldsIn<F>[Name]>['written'] extends 'always'
      ? Name
      : never;

type ByColumn<Name, F, Table> = Record<
  ColumnFor<Name, F, ColumnsOf<Table>> & string,
  MemberOn<'stored', Name, F, Table>
>;

/** Takes each `ByKey` field under its own name or its column's. Inferring a parameter turns a union into an intersection. */
type EitherName<Fields, Table, Name> = (
  Name extends keyof Fields
    ? (value: Record<Name, MemberOn<'stored', Name, Fields[Name], Table>> | ByColumn<Name, Fields[Name], Table>) => void
    : never
) extends (value: infer All) => void
  ? All
  : never;

/** A row has columns alone, so it may lack its links and its inline rows. */
type Apart<Fields, Name extends keyof Fields = keyof Fields> = Name extends unknown
  ? At<At<Fields[Name], '~holds'>, 'kind'> extends 'set' | 'links'
    ? Name
    : never
  : never;

/** The fields with several keys. A response has the first, but the compiler knows no order, so all are optional. */
type ManyKeyed<Name, M> = Name extends unknown ? (true extends IsUnion<WireKey<Name, M>> ? Name : never) : never;

type NamesWritten<Fields, How, Name extends keyof Fields = keyof Fields> = Name extends unknown
  ? How extends TraitsOf<Fields[Name]>['written']
    ? Name
    : never
  : never;

/** An inline row has no field for its parent, unless that is `readOnly`. */
type Parent<Fields, Key> = Key extends keyof Fields
  ? TraitsOf<Fields[Key]>['unread'] extends true
    ? never
    : Key
  : never;

/** In a union with a form's fields, this gives these names their `?`. */
type Lacking<Names> = { [Name in Names & PropertyKey]?: unknown } & Record<PropertyKey, unknown>;

/** These mapped types depend on the class and not on its fields, because Hono's conditional types would copy the fields. */
type ObjectOn<E extends End, F, Table, Optional, Omitted> = E extends 'json'
  ? {
      -readonly [Name in keyof (FieldsIn<F> | Lacking<Optional>) as Name extends Omitted
        ? never
        : WireKey<Name, MetaOf<F>>]: OutputSide<MetaOf<F>> extends 'verbatim'
        ? VerbatimJson<Name, FieldsIn<F>[Name], Table>
        : MemberOn<E, Name, FieldsIn<F>[Name], Table>;
    }
  : {
      -readonly [Name in keyof (FieldsIn<F> | Lacking<Optional>) as Exclude<Name, Omitted>]:
        | MemberOn<E, Name, FieldsIn<F>[Name], Table>
        | (Name extends Optional ? undefined : never);
    };

/** A verbatim model form needs its links and its inline rows, whether or not a request does. */
type Loaded<F> = OutputSide<MetaOf<F>> extends 'verbatim' ? Apart<FieldsIn<F>> : never;

type Spare<E extends End, F, Table> = unknown extends Table
  ? never
  : Exclude<Apart<FieldsIn<F>>, Loaded<F>> | (E extends 'stored' ? ByKey<F> : never);

type DeclaredOn<E extends End, F, IsPartial, ParentKey, Fields = FieldsIn<F>, Table = TableIn<F>> = ObjectOn<
  E,
  F,
  Table,
  true extends IsPartial
    ? keyof Fields
    :
        | Exclude<NamesWritten<Fields, 'optional'>, Loaded<F>>
        | Spare<E, F, Table>
        | ([E, 'mapping'] extends ['json', keyof MetaOf<F>] ? ManyKeyed<keyof Fields, MetaOf<F>> : never),
  NamesWritten<Fields, 'never' | IfStored<E, 'computed'>> | Parent<Fields, ParentKey>
>;

/** What the `from` functions of these fields take. One that declares no type asks for nothing. */
type Sources<F> = (
  F extends unknown
    ? At<OptionsOf<F>, 'from'> extends (value: infer Source, context: never) => unknown
      ? (value: unknown extends Source ? unknown : Source) => void
      : never
    : never
) extends (value: infer All) => void
  ? All
  : never;

type StoredFor<F, IsPartial, ParentKey, Computed extends keyof FieldsIn<F> = NamesWritten<FieldsIn<F>, 'computed'>> = [
  Computed,
] extends [never]
  ? DeclaredFor<F, IsPartial, ParentKey>
  : DeclaredFor<F, IsPartial, ParentKey> & Sources<FieldsIn<F>[Computed]>;

type DeclaredFor<F, IsPartial, ParentKey> =
  unknown extends TableIn<F>
    ? DeclaredOn<'stored', F, IsPartial, ParentKey>
    : DeclaredOn<'stored', F, IsPartial, ParentKey> &
        (true extends IsPartial ? unknown : EitherName<FieldsIn<F>, TableIn<F>, ByKey<F>>);

/** Of a form that is annotated with `FormOf`, only the cleaned data is known. */
type FormOn<E extends End, F, IsPartial = false, ParentKey = never> = F extends unknown
  ? unknown extends MetaOf<F>
    ? unknown extends At<F, '~holds'>
      ? Plain<E, true extends IsPartial ? Partial<At<At<F, '~types'>, 'output'>> : At<At<F, '~types'>, 'output'>>
      : HeldOn<E, At<F, '~holds'>>
    : E extends 'json'
      ? Enveloped<DeclaredOn<E, F, IsPartial, ParentKey>, EnvelopeIn<MetaOf<F>>>
      : StoredFor<F, IsPartial, ParentKey>
  : never;

/** What a form's `serialize` gives, and so what a client gets from `respond`. */
export type Serialized<F extends FormOf> = FormOn<'json', F>;

/** What a form's `serialize` takes: cleaned data, or a row. */
export type Serializable<F> = FormOn<'stored', F>;

/** The extras are for the fields' `from` functions. Anything else is ignored, such as the index from `rows.map`. */
type SerializeOptions = { readonly extras?: object | undefined } | NonNullable<unknown> | null;

/**
 * A type parameter for the value lets an object literal have more keys. Between overloads the compiler compares type
 * parameters as `any`, so a subclass's own static `serialize` may return anything.
 */
export interface Serializer<Stored, Json> {
  /** Gives plain JSON for a row or cleaned data: declared fields only, under their keys on the wire. */
  serialize<Value extends Stored, Result extends Json = Json>(
    value: 0 extends 1 & Value ? Stored : Value,
    options?: SerializeOptions,
    ...ignored: unknown[]
  ): NoInfer<Result>;
  serialize<Result extends Json = Json>(value: Stored, ...ignored: unknown[]): NoInfer<Result>;
}

/** The `serialize` of a form class. */
export type SerializeOf<F> = Serializer<FormOn<'stored', F>, FormOn<'json', F>>['serialize'];
