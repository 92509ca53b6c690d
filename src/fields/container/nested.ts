import { cleanValue } from '../../engine/cleaning/clean-value.ts';
import type { Run } from '../../engine/cleaning/run.ts';
import { weigh } from '../../engine/cleaning/weight.ts';
import type { FieldOptions, Has, LengthOptions } from '../../engine/declaring/field-types.ts';
import type { FormOf, Input, NoOptions, Only, Output } from '../../engine/declaring/options.ts';
import { NEVER } from '../../engine/declaring/quick.ts';
import { IgnoreStrategy } from '../../engine/declaring/strategies.ts';
import { BuiltInField, type Field } from '../../engine/field.ts';
import { listOf } from '../../engine/writing/collections.ts';
import { itemOf } from '../../engine/writing/field-writer.ts';
import type { SchemaContext } from '../../engine/writing/json-schema.ts';
import { type Holds, holding } from '../../engine/writing/writer.ts';
import { fail, type Outcome } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import type { DataWhen } from '../../form/class-types.ts';
import type { PartialInput } from '../../form/key-types.ts';
import { isDict } from '../../objects.ts';
import type { JsonSchema } from '../../validators/keywords.ts';
import { ListField } from './list.ts';
import { NestedForm } from './nested-form.ts';

/** A form class, or a function that returns one, for a form that nests itself. */
export type FormSource = FormOf | (() => FormOf);

export type FormIn<Source> = Source extends FormOf ? Source : Source extends (() => infer F extends FormOf) ? F : never;

type NestedData<Source, Options> = DataWhen<Has<Options, 'partial', true>, Output<FormIn<Source>>>;
type NestedPayload<Source, Options> =
  true extends Has<Options, 'partial', true> ? PartialInput<FormIn<Source>> : Input<FormIn<Source>>;
type HeldForm<Source, Options> = Holds<
  'form',
  FormIn<Source>,
  true extends Has<Options, 'partial', true> ? boolean : false
>;

interface NestedOptions<Source> {
  readonly form: Source;
  /** Absent fields of the nested form are neither required nor defaulted. */
  readonly partial?: boolean;
}

export interface FormFieldOptions<Source>
  extends NestedOptions<Source>,
    FieldOptions<Output<FormIn<Source>>, Input<FormIn<Source>>> {}

/** An object that another form cleans. Codes: `required`, `not_dict`, `too_deep`, and those of the form's fields. */
export class FormField<Source extends FormSource = FormSource, const Options = NoOptions> extends BuiltInField<
  NestedData<Source, Options>,
  Options,
  NestedPayload<Source, Options>
> {
  declare readonly '~holds': HeldForm<Source, Options>;
  /** @internal */
  static $strategy: unknown = IgnoreStrategy;
  readonly #form: NestedForm;

  constructor(options: Only<Options, FormFieldOptions<Source>>) {
    super(options);
    this.#form = new NestedForm(options?.form, options?.partial === true);
    this['~holds'] = holding(this.#form);
    this.$shape = { kind: 'object', plan: () => this.#form.plan };
  }

  /** @internal */
  override $describe(context: SchemaContext): JsonSchema {
    return this.#form.describe(context);
  }

  /** @internal An empty object still runs the form. */
  override $isEmpty(value: unknown): boolean {
    return (value ?? '') === '';
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome<NestedData<Source, Options>> {
    if (!isDict(value)) return fail(messages.notDict);
    return this.#form.clean(value, run) as Outcome<NestedData<Source, Options>>;
  }
}

export interface FormFieldListOptions<Source>
  extends NestedOptions<Source>,
    LengthOptions,
    FieldOptions<Output<FormIn<Source>>[], Input<FormIn<Source>>[]> {}

/** A list of objects that another form cleans. Codes: those of `FieldList` and `FormField`. */
export class FormFieldList<Source extends FormSource = FormSource, const Options = NoOptions> extends ListField<
  NestedData<Source, Options>,
  Options,
  NestedPayload<Source, Options>
> {
  declare readonly '~holds': Holds<'list', HeldForm<Source, Options>>;
  /** @internal */
  static $strategy: unknown = IgnoreStrategy;

  constructor(options: Only<Options, FormFieldListOptions<Source>>) {
    const item = new FormField<FormSource>({ form: options?.form, partial: options?.partial }) as Field;
    const form = new NestedForm(options.form, options.partial === true);
    // Faster than `cleanValue`, and the same: the item field has no options of its own.
    const clean = (value: unknown, run: Run): Outcome =>
      isDict(value) && !run.textual ? weigh(form.clean(value, run), value, run) : cleanValue(item, value, run);
    super(options, item, { quick: NEVER, clean });
    this['~holds'] = listOf(holding(itemOf(item)));
  }
}
