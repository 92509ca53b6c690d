// What `engine/serialize.ts` takes and gives, for the compiler. Nothing here is worked out until a program asks for it.

import type { Cleaned, Converted, Has, Holds, OptionOr } from '../engine/field-types.ts';
import type { FormOf, Simplify } from '../engine/options.ts';
import type { At, IsUnion, OptionsOf, TraitsOf, ValueOf } from '../engine/traits.ts';
import type { Enveloped, EnvelopeIn, MetaOf, WireKey } from './key-types.ts';
import type { JsonOf, StoredAs } from './value-types.ts';

/** The argument of `serialize`, or its result. */
type End = 'stored' | 'json';

type Plain<E extends End, T, Sent = never> = E extends 'json' ? JsonOf<T> : StoredAs<T, Sent>;
type ListOn<E extends End, Item> = E extends 'json' ? Item[] : readonly Item[];

type KeyIn<Row, Column> = Column extends keyof Row ? NonNullable<Row[Column]> : string | number;

type RowOn<E extends End, Row, Column extends string> = E extends 'json'
  ? JsonOf<KeyIn<Row, Column>>
  : Plain<E, KeyIn<Row, Column>> | (Column extends keyof Row ? Pick<Row, Column> : Row);

type BranchOn<Key extends string, Tag, Branch> = Simplify<
  { [_ in Key]: Key extends keyof Branch ? TagBeside<Tag, Branch[Key]> : Tag } & Omit<Branch, Key>
>;
type TagBeside<Tag, Declared> = [Extract<Tag, Declared>] extends [never] ? Declared : Extract<Tag, Declared>;

/** The value of a field, or the body of a form set, that holds other things. */
type HeldOn<E extends End, H> =
  H extends Holds<'form', infer F, infer IsPartial>
    ? FormOn<E, F, IsPartial>
    : H extends Holds<'list', infer Inner>
      ? ListOn<E, HeldOn<E, Inner>>
      : H extends Holds<'field', infer F>
        ? FieldOn<E, F>
        : H extends Holds<'dictionary', infer Inner>
          ? Record<string, HeldOn<E, Inner>>
          : H extends Holds<'row', infer Row, infer Column extends string>
            ? RowOn<E, Row, string extends Column ? 'id' : Column>
            : H extends Holds<'links', infer Inner, infer Link>
              ? ListOn<E, HeldOn<E, Inner> | (E extends 'stored' ? Link : never)>
              : H extends Holds<'set', infer F, infer ParentKey>
                ? ListOn<E, FormOn<E, F, false, ParentKey> | (E extends 'stored' ? { readonly DELETE: true } : never)>
                : H extends Holds<'branch', infer F, [infer Key extends string, infer Tag]>
                  ? BranchOn<Key, Tag, FormOn<E, F>>
                  : H extends Holds<'text', infer T>
                    ? string | (E extends 'stored' ? T : never)
                    : unknown;

/** As `picksKeys`: whether there is a form, or rows, somewhere inside. */
type PicksKeys<H> =
  H extends Holds<'list' | 'dictionary', infer Inner>
    ? PicksKeys<Inner>
    : H extends Holds<'field', infer F>
      ? PicksKeys<At<F, '~holds'>>
      : H extends Holds<'form' | 'row' | 'links' | 'set' | 'branch'>
        ? true
        : false;

type ConvertedOn<E extends End, T, H> = [T, true] extends [object, PicksKeys<H>]
  ? HeldOn<E, H>
  : E extends 'json'
    ? JsonOf<T>
    : T;

type BuiltInOn<E extends End, F, H = At<F, '~holds'>> =
  OptionsOf<F> extends { readonly convert: (value: never) => unknown }
    ? Converted<unknown, OptionsOf<F>> extends infer T
      ? T extends unknown
        ? ConvertedOn<E, T, H>
        : never
      : never
    : unknown extends H
      ? Plain<E, ValueOf<F>, TraitsOf<F>['sent']>
      : HeldOn<E, H>;

/** What a custom field's own `serialize` declares, or `unknown`. */
type OwnOn<E extends End, Method> = Method extends (value: infer Stored, ...others: never[]) => infer Json
  ? E extends 'json'
    ? Json
    : Stored
  : unknown;

type PresentOn<E extends End, F, Own = OwnOn<E, At<F, 'serialize'>>> = unknown extends Own ? BuiltInOn<E, F> : Own;

type WithoutConvert<Options> = 'convert' extends keyof Options ? Omit<Options, 'convert'> : Options;

/** A row may have null for any field that is not required. */
type FieldOn<E extends End, F> = F extends unknown
  ?
      | Cleaned<PresentOn<E, F>, WithoutConvert<TraitsOf<F>['options']>, EmptyOn<E, TraitsOf<F>['empty']>, never>
      | (true extends Has<TraitsOf<F>['options'], 'required', false> ? null : never)
  : never;
type EmptyOn<E extends End, Empty> = E extends 'json' ? JsonOf<Empty> : Empty;

type ColumnsOf<Table> = At<At<Table, '_'>, 'columns'>;

/** As `columnFor`: the column of a field's name or, for a field `artist` that gives a row, `artistId`. */
type ColumnFor<Name, F, Columns> = Name extends keyof Columns
  ? Name
  : At<F, '~holds'> extends Holds<'row'>
    ? Extract<`${Name & string}${'Id' | '_id'}`, keyof Columns>
    : never;

/** A model form takes whatever its table's rows have, and writes their nulls. */
type FromColumn<E extends End, Name, Column, Table> = Column extends string
  ?
      | (At<At<At<ColumnsOf<Table>, Column>, '_'>, 'notNull'> extends true ? never : null)
      | ([E, Name] extends ['stored', Column] ? At<At<Table, '$inferSelect'>, Column> : never)
  : never;

type MemberOn<E extends End, Name, F, Table> = unknown extends Table
  ? FieldOn<E, F>
  : FieldOn<E, F> | FromColumn<E, Name, ColumnFor<Name, F, ColumnsOf<Table>>, Table>;

type Need<F, Options = OptionsOf<F>> = Options extends { readonly writeOnly: true }
  ? 'never'
  : true extends Has<Options, 'required', false> | Has<Options, 'writeOnly', true>
    ? 'optional'
    : [Extract<OptionOr<Options, 'default', never>, (context: never) => unknown>] extends [never]
      ? At<At<F, '~holds'>, 'kind'> extends 'set' | 'links'
        ? 'optional'
        : 'needed'
      : 'optional';

/** The names that a response has: always, or if the value has them. */
type Names<Fields, Wanted> = keyof {
  [Name in keyof Fields as Needs<Fields[Name]> extends 'never'
    ? never
    : (Needs<Fields[Name]> extends 'needed' ? 'needed' : 'optional') extends Wanted
      ? Name
      : never]: unknown;
} &
  keyof Fields;
type Needs<F> = F extends unknown ? Need<F> : never;

/** A response has the first of a field's keys, and the compiler knows no order. */
type SureKey<Name, M, Key = WireKey<Name, M>> = true extends IsUnion<Key> ? never : Key;

type JsonObject<Fields, M, Table, Needed extends keyof Fields> = Simplify<
  { -readonly [Name in Needed as SureKey<Name, M> & PropertyKey]: MemberOn<'json', Name, Fields[Name], Table> } & {
    -readonly [Name in Names<Fields, 'needed' | 'optional'> as Exclude<
      WireKey<Name, M>,
      Name extends Needed ? SureKey<Name, M> : never
    >]?: MemberOn<'json', Name, Fields[Name], Table>;
  }
>;

/** The fields that give a row, whose key a table's row has under another name. */
type ByKey<Fields, Table, Name extends keyof Fields> = unknown extends Table
  ? never
  : Name extends unknown
    ? [Exclude<ColumnFor<Name, Fields[Name], ColumnsOf<Table>>, Name>] extends [never]
      ? never
      : Name
    : never;

/** For each of those, either of its names. Inferring a parameter turns a union into an intersection. */
type EitherName<Fields, Table, Name extends keyof Fields> = (
  Name extends unknown
    ? (value: Record<Name, MemberOn<'stored', Name, Fields[Name], Table>> | ByColumn<Name, Fields[Name], Table>) => void
    : never
) extends (value: infer All) => void
  ? All
  : never;
type ByColumn<Name, F, Table> = Record<
  ColumnFor<Name, F, ColumnsOf<Table>> & string,
  MemberOn<'stored', Name, F, Table>
>;

type StoredObject<Fields, Table, Needed extends keyof Fields> = Simplify<
  { [Name in Exclude<Needed, ByKey<Fields, Table, Needed>>]: MemberOn<'stored', Name, Fields[Name], Table> } & {
    [Name in Exclude<Names<Fields, 'needed' | 'optional'>, Exclude<Needed, ByKey<Fields, Table, Needed>>>]?:
      | MemberOn<'stored', Name, Fields[Name], Table>
      | undefined;
  }
> &
  EitherName<Fields, Table, ByKey<Fields, Table, Needed>>;

type NeededIn<Fields, IsPartial> = true extends IsPartial ? never : Names<Fields, 'needed'>;

/** What `serialize` takes for a set of fields. */
export type StoredOf<Fields, Table, IsPartial = false> = Fields extends unknown
  ? StoredObject<Fields, Table, NeededIn<Fields, IsPartial>>
  : never;

/** What `serialize` gives for a set of fields. */
export type ResponseOf<Fields, M, Table, IsPartial = false> = Fields extends unknown
  ? Enveloped<JsonObject<Fields, M, Table, NeededIn<Fields, IsPartial>>, EnvelopeIn<M>>
  : never;

/** The table of a model form class, or `unknown`. */
export type TableIn<F> = F extends new (...args: never) => infer Instance ? At<Instance, 'table'> : unknown;

/** An inline row has no field for its parent, unless that is `readOnly`. */
type WithoutParent<Fields, Key> = [Key] extends [never]
  ? Fields
  : {
      [Name in keyof Fields as [Name, TraitsOf<Fields[Name]>['unread']] extends [Key, false]
        ? never
        : Name]: Fields[Name];
    };

/** Of a form that is annotated with `FormOf`, only the cleaned data is known. */
type FormOn<E extends End, F, IsPartial = false, ParentKey = never> = F extends unknown
  ? unknown extends MetaOf<F>
    ? unknown extends At<F, '~holds'>
      ? Plain<E, true extends IsPartial ? Partial<At<At<F, '~types'>, 'output'>> : At<At<F, '~types'>, 'output'>>
      : HeldOn<E, At<F, '~holds'>>
    : E extends 'json'
      ? ResponseOf<WithoutParent<At<F, 'fields'>, ParentKey>, MetaOf<F>, TableIn<F>, IsPartial>
      : StoredOf<WithoutParent<At<F, 'fields'>, ParentKey>, TableIn<F>, IsPartial>
  : never;

/** What a form's `serialize` gives, and so what a client gets from `respond`. */
export type Serialized<F extends FormOf> = FormOn<'json', F>;

/** What a form's `serialize` takes: cleaned data, or a row. */
export type Serializable<F> = FormOn<'stored', F>;

/**
 * A type parameter for the value lets an object literal have more keys. Between overloads the compiler compares type
 * parameters as `any`, so a subclass's own static `serialize` may return anything.
 */
export interface Serializer<Stored, Json> {
  /** Gives plain JSON for a row or cleaned data: declared fields only, under their keys on the wire. */
  serialize<Value extends Stored, Result extends Json = Json>(
    value: 0 extends 1 & Value ? Stored : Value,
    ...ignored: unknown[]
  ): NoInfer<Result>;
  serialize<Result extends Json = Json>(value: Stored, ...ignored: unknown[]): NoInfer<Result>;
}

/** The `serialize` of a form set. */
export type SetSerializer<H> = Serializer<HeldOn<'stored', H>, HeldOn<'json', H>>;
