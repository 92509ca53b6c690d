import type { Table } from 'drizzle-orm';
import { BuiltInField, type Field } from '../engine/field.ts';
import type { FieldOptions } from '../engine/field-types.ts';
import type { FormOf, Input, NoOptions, Only, Output, Simplify } from '../engine/options.ts';
import { FormDefinitionError } from '../errors/definition-error.ts';
import { ensureForm } from '../form/form.ts';
import { bindingOf } from './binding.ts';
import { foreignKeyTo, type Model } from './model.ts';
import { RowSetField, type RowSetOptions } from './row-set.ts';
import type { RowMarks } from './types.ts';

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

type Item<F extends ModelFormOf, Data, Options> = SetItem<
  F,
  Omit<Data, Options extends { fkName: infer Name extends string } ? Name : never>
>;
type Sent<F extends ModelFormOf, Options> = Options extends { partial: true } ? Partial<Input<F>> : Input<F>;
type Kept<F extends ModelFormOf, Options> = Options extends { partial: true } ? Partial<Output<F>> : Output<F>;

export interface InlineOptions<F extends ModelFormOf>
  extends FieldOptions<SetItem<F, Output<F>>[], never>,
    RowSetOptions<TableOf<F>['$inferSelect']> {
  /** The model form of the child rows. A field that it has for the foreign key is dropped. */
  readonly form: F;
  /** The child's column that leads to the parent, if it has several. */
  readonly fkName?: keyof TableOf<F>['$inferSelect'] & string;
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
  Item<F, Sent<F, Options>, Options>[],
  []
> {
  readonly #child: Model;

  constructor(options: Only<Options, InlineOptions<F>>) {
    super(options);
    this.#child = bindingOf(ensureForm(options?.form, 'form').$definition).model;
  }

  /** @internal The field that does the work, which has to know the parent's table. */
  $boundTo(parent: Table): Field {
    const { form, fkName, ...options } = this.options as RowSetOptions & { form: unknown; fkName?: string };
    const foreignKey = foreignKeyTo(this.#child, parent, fkName);
    return new RowSetField(
      form,
      { canDelete: this.#child.primary.length === 1 && this.#child.primary[0] !== foreignKey.key, ...options },
      foreignKey,
    ) as Field;
  }

  /** @internal */
  override $parse(): never {
    throw new FormDefinitionError('An InlineFormSet must be a field of a model form.');
  }
}
