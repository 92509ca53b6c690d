// The fields and the page of a list, for the compiler.

import type { SQL, Table } from 'drizzle-orm';
import type { Temporal } from 'temporal-spec';
import type { OptionOr } from '../../engine/declaring/field-types.ts';
import type { Exactly, FieldChanges, FormOf, Meta, NoOptions, Simplify } from '../../engine/declaring/options.ts';
import type { At } from '../../engine/declaring/traits.ts';
import type { Field } from '../../engine/field.ts';
import type { Holds } from '../../engine/writing/writer.ts';
import type { FormFieldList } from '../../fields/container/nested.ts';
import type { IntegerField } from '../../fields/number/number.ts';
import type { CharField } from '../../fields/text/char.ts';
import type { Extended, ExtendedInstance, FormClass, FormStatics } from '../../form/class-types.ts';
import type { DataOf } from '../../form/data-types.ts';
import type { ExtrasOf } from '../../form/extras-types.ts';
import type { Form } from '../../form/form.ts';
import type { ExtendedMeta, MetaOf, WireKey } from '../../form/key-types.ts';
import type { Values } from '../columns/column-traits.ts';
import type { ModelFormOf, TableOf } from '../forms/inline-form-set.ts';
import type { ColumnName } from '../forms/types.ts';
import type { Loaded } from '../reading/types.ts';
import type { ListOptions } from './listing.ts';

type FieldName<F> = keyof At<F, 'fields'> & string;

type RelationName<F extends ModelFormOf> =
  | FieldName<F>
  | ColumnName<TableOf<F>>
  | (ColumnName<TableOf<F>> extends infer Column
      ? Column extends `${infer Name}${'Id' | '_id'}`
        ? Name
        : never
      : never);

/** The compiler does not know where a foreign key leads, so any column may follow a relation. */
type TargetName<F extends ModelFormOf> = ColumnName<TableOf<F>> | FieldName<F> | `${RelationName<F>}__${string}`;

export type OptionsFor<F extends ModelFormOf> = ListOptions<TargetName<F>, ColumnName<TableOf<F>>>;

/** Gives each filter with an unknown name a type that no value has, so that the compiler reports the name. */
export type KnownNames<F extends ModelFormOf, O> = O extends { readonly filters: infer Filters }
  ? { readonly filters: { readonly [Name in Exclude<keyof Filters, TargetName<F>>]: { unknownColumn: Name } } }
  : unknown;

type Parameter<T, Sent, Options = { required: false }> = Field<T, Options, Sent, null, T>;
type ListParameter<T, Sent, Options = NoOptions> = Field<T[], { required: false } & Options, Sent[], [], T[]>;

type ColumnValues<T, Name> = T extends Table
  ? Name extends ColumnName<T>
    ? Values<T['_']['columns'][Name]['_']>
    : never
  : never;

type TableHeld<H> =
  H extends Holds<'set' | 'form', infer F extends ModelFormOf>
    ? TableOf<F>
    : H extends Holds<'links', infer Inner>
      ? TableHeld<Inner>
      : never;

type OrAnyValue<Pair> = [Pair] extends [never] ? [unknown, string | number] : Pair;

/** A filter's cleaned value, and what a client sends for it. */
type ValuesAt<F extends ModelFormOf, Name> = OrAnyValue<
  Name extends ColumnName<TableOf<F>>
    ? ColumnValues<TableOf<F>, Name>
    : Name extends `${infer Relation}__${infer Column}`
      ? ColumnValues<TableHeld<At<At<At<F, 'fields'>, Relation>, '~holds'>>, Column>
      : never
>;

type WithDay<T> = T extends Date ? Date | Temporal.PlainDate : T;

type FilterField<Lookup, Pair> = Lookup extends 'isnull'
  ? Parameter<boolean, boolean>
  : Lookup extends 'contains'
    ? Parameter<string, string>
    : Pair extends [infer T, infer Sent]
      ? Lookup extends 'in'
        ? ListParameter<WithDay<T> | null, Sent>
        : Parameter<WithDay<T>, Sent>
      : never;

type Lookups<Filters, Name extends keyof Filters = keyof Filters> = Name extends string
  ? Filters[Name] extends readonly (infer Lookup extends string)[]
    ? Lookup extends unknown
      ? { name: Name; lookup: Lookup; key: Lookup extends 'exact' ? Name : `${Name}__${Lookup}` }
      : never
    : never
  : never;

type FilterFields<F extends ModelFormOf, Filters> = {
  [Each in Lookups<Filters> as Each['key']]: FilterField<Each['lookup'], ValuesAt<F, Each['name']>>;
};

type ListMeta<F, O> = {
  mapping: OptionOr<O, 'mapping', NoOptions>;
  keyCase: OptionOr<O, 'keyCase', OptionOr<MetaOf<F>, 'keyCase', undefined>>;
};

type Terms<Name> = Name extends string ? Name | `-${Name}` : never;

type IsOffset<O> = O extends { readonly pagination: 'offset' } ? true : false;

type OrderingField<Names, M, Term = Terms<WireKey<Names, Omit<M, 'mapping'>>>> = ListParameter<
  Term,
  Term,
  { separator: ',' }
>;

export type ListFields<F extends ModelFormOf, O> = Simplify<
  FilterFields<F, OptionOr<O, 'filters', NoOptions>> &
    (O extends { readonly search: readonly unknown[] } ? { search: CharField<{ required: false }> } : unknown) &
    (O extends { readonly ordering: readonly (infer Name)[] }
      ? { ordering: OrderingField<Name, ListMeta<F, O>> }
      : unknown) & {
      limit: IntegerField<{ default: number }>;
    } & (IsOffset<O> extends true
      ? { offset: IntegerField<{ default: 0 }> }
      : { cursor: CharField<{ required: false }> })
>;

type Marks<O, Next, Count> =
  IsOffset<O> extends true
    ? { count: Count }
    : O extends { readonly count: true }
      ? { next: Next; count: Count }
      : { next: Next };

export type PageFields<F extends FormOf, O> = Simplify<
  { results: FormFieldList<F, { allowEmpty: true }> } & Marks<O, CharField<{ nullable: true }>, IntegerField>
>;

/** A form for a query of rows. */
export interface ListForm<Data, Fields, Extras extends object, Page> extends Form<Data, Fields> {
  readonly extras: Extras;
  /** The program's own condition: for the parameters that `extend` has added, or one that always holds. */
  where(): SQL | undefined | PromiseLike<SQL | undefined>;
  /** The page of rows, loaded and within the scope. It throws a `ValidationError` if the form is not valid. */
  page(): Promise<Page>;
}

/** What `listForm` and its `extend` return. */
export interface ListFormClass<Fields, M, Instance, Page> extends FormStatics<Fields, M, Instance> {
  /** The form of the response. */
  readonly Page: FormClass<Page, NoOptions, Form<DataOf<Page>, Page>>;

  /** Makes a subclass with parameters of the program's own, for its `where()`. A field set to `null` is removed. */
  extend<
    F extends FormOf,
    Changes extends FieldChanges,
    const More extends Meta<(keyof Fields | keyof Changes) & string> = NoOptions,
  >(
    this: F,
    fields: Changes,
    meta?: Exactly<More, Meta>,
  ): ListFormClass<
    Extended<Fields, Changes>,
    ExtendedMeta<M, More, Changes>,
    ExtendedInstance<InstanceType<F>, Fields, Changes, M, More>,
    Page
  >;
}

export type ListFormOf<F extends ModelFormOf, O> = ListFormClass<
  ListFields<F, O>,
  ListMeta<F, O>,
  ListForm<
    DataOf<ListFields<F, O>>,
    ListFields<F, O>,
    ExtrasOf<F>,
    Simplify<{ results: Loaded<InstanceType<F>>[] } & Marks<O, string | null, number>>
  >,
  PageFields<F, O>
>;
