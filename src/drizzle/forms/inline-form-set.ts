import type { Table } from 'drizzle-orm';
import type { Run } from '../../engine/cleaning/run.ts';
import type { FieldOptions } from '../../engine/declaring/field-types.ts';
import type { FormOf, NoOptions, Only, Output, Simplify } from '../../engine/declaring/options.ts';
import type { At } from '../../engine/declaring/traits.ts';
import { BuiltInField, type Field } from '../../engine/field.ts';
import type { SchemaContext } from '../../engine/writing/json-schema.ts';
import { type Holds, holding, lazily } from '../../engine/writing/writer.ts';
import { ensure } from '../../errors/definition-error.ts';
import type { Outcome } from '../../errors/failure.ts';
import { ensureForm } from '../../form/form.ts';
import type { ContentOf, Enveloped, EnvelopeIn, Lenient, MetaOf, Renamed, WireKey } from '../../form/key-types.ts';
import { remember } from '../../objects.ts';
import type { JsonSchema } from '../../validators/keywords.ts';
import { type Binding, bindingOf, type ModelDefinition } from '../binding.ts';
import { foreignKeyTo } from '../foreign-keys.ts';
import { type OrderBy, orderOf } from '../reading/order.ts';
import { RowSetField, type RowSetOptions } from './row-set.ts';
import type { RowMarks, SkippedKey } from './types.ts';

/** Any model form class. */
export interface ModelFormOf extends FormOf {
  new (data?: never, options?: never): { readonly extras: object; readonly table: Table };
}

export type TableOf<F extends ModelFormOf> = (
  F extends new (
    ...args: never
  ) => { table: infer T }
    ? T
    : never
) extends infer T extends Table
  ? T
  : never;

/** One item of a set. An item that deletes its row has no more than the id. */
export type SetItem<F extends ModelFormOf, Data> =
  | Simplify<RowMarks<TableOf<F>> & Data & { DELETE?: false }>
  | Simplify<RowMarks<TableOf<F>> & Partial<Data> & { DELETE: true }>;

/** Under `'__all__'` or `exclude`, a response has the key of a set's row, though the database numbers it. */
export type WithKey<F extends ModelFormOf> =
  MetaOf<F> extends { readonly fields: readonly unknown[] }
    ? F
    : F & { readonly fields: SkippedKey<TableOf<F>, MetaOf<F>, keyof At<F, 'fields'>> };

type ParentKey<Options> = Options extends { fkName: infer Name extends string } ? Name : never;

type Item<F extends ModelFormOf, Data, Options> = SetItem<F, Omit<Data, ParentKey<Options>>>;

/** The mark for deletion keeps its name under any `keyCase`. */
type SentMarks<F extends ModelFormOf> = Renamed<Lenient<Omit<RowMarks<TableOf<F>>, 'DELETE'>>, MetaOf<F>>;

/** Makes the id required, for an item that names a stored row. */
type Identified<Marks> = { [Key in keyof Marks]-?: NonNullable<Marks[Key]> };

/**
 * One item of a set as a client sends it. The marks stand beside the fields, in the envelope if there is one. In a partial
 * call, an item with an id needs only the fields that change.
 */
export type SentItem<F extends ModelFormOf, Content = ContentOf<F>, IsPartial = false> = Enveloped<
  | Simplify<SentMarks<F> & Content & { DELETE?: false | undefined }>
  | Simplify<SentMarks<F> & Lenient<Content> & { DELETE: true }>
  | (IsPartial extends true ? Simplify<Identified<SentMarks<F>> & Lenient<Content> & { DELETE?: boolean }> : never),
  EnvelopeIn<MetaOf<F>>
>;

type Sent<F extends ModelFormOf, Options> = Omit<
  Options extends { partial: true } ? Lenient<ContentOf<F>> : ContentOf<F>,
  WireKey<ParentKey<Options>, MetaOf<F>>
>;
type Kept<F extends ModelFormOf, Options> = Options extends { partial: true } ? Partial<Output<F>> : Output<F>;

export interface InlineOptions<F extends ModelFormOf>
  extends FieldOptions<SetItem<F, Output<F>>[], never>,
    RowSetOptions<TableOf<F>['$inferSelect']> {
  /** The model form of the child rows. A field that it has for the foreign key is dropped. */
  readonly form: F;
  /** The child's column that leads to the parent, if it has several. */
  readonly fkName?: keyof TableOf<F>['$inferSelect'] & string;
  /** The order in which the rows are loaded, such as `'-track'`. The primary key ends it. */
  readonly orderBy?: OrderBy<keyof TableOf<F>['$inferSelect'] & string>;
  /** An item with an id needs only the fields that change. */
  readonly partial?: boolean;
}

/**
 * Child rows that are saved with their parent. Stored children that the payload does not name are left alone.
 * Codes: `required`, `not_list`, `too_few_forms`, `too_many_forms`; at an id, `invalid_choice`, `unique`.
 *
 * @example
 * ModelForm.define(albums, { fields: ['title'], overrides: { songs: new InlineFormSet({ form: SongForm }) } })
 */
export class InlineFormSet<F extends ModelFormOf = ModelFormOf, const Options = NoOptions> extends BuiltInField<
  Item<F, Kept<F, Options>, Options>[],
  Options,
  SentItem<F, Sent<F, Options>>[],
  []
> {
  override readonly '~holds': Holds<'set', WithKey<F>, ParentKey<Options>> = holding(
    lazily(() => this.#first()['~holds']),
  );
  readonly #child: Binding;
  /** By the parent's table. */
  readonly #bound = new Map<Table, Field>();

  constructor(options: Only<Options, InlineOptions<F>>) {
    super(options);
    this.#child = bindingOf(ensureForm(options?.form, 'form').$definition);
    orderOf(this.#child.model, (this.options as { orderBy?: OrderBy }).orderBy);
  }

  /** @internal */
  override $describe(context: SchemaContext): JsonSchema {
    return this.#first().$describe(context);
  }

  /** @internal The `RowSetField` that takes this field's place in a model form, bound to the parent's table. */
  $boundTo(parent: Table): Field {
    return remember(this.#bound, parent, () => {
      const { form, fkName, ...options } = this.options as RowSetOptions & { form: unknown; fkName?: string };
      const foreignKey = foreignKeyTo(this.#child, parent, fkName);
      const { primary } = this.#child.model;
      const canDelete = primary.length === 1 && primary[0] !== foreignKey.key;
      const bound = new RowSetField(form, { canDelete, ...options }, foreignKey) as Field;
      this.$shape = bound.$shape;
      // Copy a subclass's overrides onto the bound field. Their `super` calls reach the bound field again through `$parse`.
      for (const method of ['clean', 'toValue', 'validate', 'hasChanged', 'jsonSchema', 'serialize'] as const) {
        const own: (...args: never[]) => unknown = this[method];
        if (own !== InlineFormSet.prototype[method]) Object.assign(bound, { [method]: own.bind(this) });
      }
      return bound;
    });
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome<never> {
    return this.#boundFor(run).$parse(value, run) as Outcome<never>;
  }

  /** @internal */
  override $isEmpty(value: unknown, run: Run): boolean {
    return this.#boundFor(run).$isEmpty(value, run);
  }

  /** @internal */
  override $empty(): unknown {
    return [];
  }

  /** The first bound field. If no model form has bound this one, a set whose rows have no parent. */
  #first(): Field {
    const [bound] = this.#bound.values();
    return bound ?? (new RowSetField((this.options as { form?: unknown }).form, {}) as Field);
  }

  #boundFor(run: Run): Field {
    const { binding } = run.plan.definition as Partial<ModelDefinition>;
    const bound = binding && this.#bound.get(binding.model.table);
    ensure(bound, 'An InlineFormSet must be a field of a model form. After an await, pass the context on to super.');
    return bound;
  }
}
