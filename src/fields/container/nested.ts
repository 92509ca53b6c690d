import { cleanNested } from '../../engine/clean-form.ts';
import { BuiltInField, type Field } from '../../engine/field.ts';
import type { FieldOptions, Has, LengthOptions } from '../../engine/field-types.ts';
import type { JsonSchema, SchemaContext, SchemaWriter } from '../../engine/json-schema.ts';
import type { FormOf, Input, NoOptions, Only, Output } from '../../engine/options.ts';
import type { Plan } from '../../engine/plan.ts';
import type { Run } from '../../engine/run.ts';
import type { Step } from '../../engine/steps.ts';
import { IgnoreStrategy } from '../../engine/strategies.ts';
import { ensure } from '../../errors/definition-error.ts';
import { fail, type Outcome } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import type { DataWhen } from '../../form/class-types.ts';
import { ensureForm, Form, planOf } from '../../form/form.ts';
import { type Dict, isDict } from '../../objects.ts';
import { ListField } from './list.ts';

/** A form class, or a function that returns one, for a form that nests itself. */
export type FormSource = FormOf | (() => FormOf);

export type FormIn<Source> = Source extends FormOf ? Source : Source extends (() => infer F extends FormOf) ? F : never;

type NestedData<Source, Options> = DataWhen<Has<Options, 'partial', true>, Output<FormIn<Source>>>;
type NestedPayload<Source, Options> = DataWhen<Has<Options, 'partial', true>, Input<FormIn<Source>>>;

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
  /** @internal */
  static $strategy: unknown = IgnoreStrategy;
  /** @internal */
  override readonly $kind = 'object' as const;
  /** @internal Whether the form was given as a function. */
  readonly $lazy: boolean;
  /** @internal */
  readonly $partial: boolean;
  readonly #source: unknown;
  #plan: Plan | undefined;

  constructor(options: Only<Options, FormFieldOptions<Source>>) {
    super(options);
    const form: unknown = options?.form;
    ensure(typeof form === 'function', 'form must be a form class, or a function that returns one.', 'not_form');
    this.#source = form;
    this.$lazy = !(form.prototype instanceof Form) && !/^class\b/.test(String(form));
    this.$partial = options.partial === true;
    if (!this.$lazy) ensureForm(form, 'form');
  }

  override jsonSchema(context: SchemaContext): JsonSchema {
    return (context as SchemaWriter).form(this.$plan(), this.$partial);
  }

  /** @internal */
  override $plan(): Plan {
    if (!this.#plan) {
      const plan = planOf(ensureForm(this.$lazy ? (this.#source as () => unknown)() : this.#source, 'form'));
      ensure(plan.body === plan, 'A form set takes a whole body, and cannot be nested.', 'not_form');
      this.#plan = plan;
    }
    return this.#plan;
  }

  /** @internal An empty object still runs the form. */
  override $isEmpty(value: unknown): boolean {
    return (value ?? '') === '';
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome {
    return isDict(value) ? this.$cleanObject(value, run) : fail(messages.notDict);
  }

  /** @internal An object goes straight to the form, where the field has nothing to add. */
  override $itemStep(): Step {
    const { item, plain } = this.$steps;
    if (!plain || this.$lazy) return item;
    const [plan, partial] = [this.$plan(), this.$partial];
    return (value, run) => (isDict(value) ? cleanNested(plan, value, run, partial) : item(value, run));
  }

  /** @internal */
  $cleanObject(value: Dict, run: Run): Outcome {
    if (!this.$lazy) return cleanNested(this.$plan(), value, run, this.$partial);
    // Data that someone else has parsed has met no depth limit, and may even hold itself.
    const recursion = (run.recursion ?? 0) + 1;
    const max = run.root.settings.maxDepth;
    if (recursion > max) return fail(messages.tooDeep, { max });
    return cleanNested(this.$plan(), value, run.with({ recursion }), this.$partial);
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
  /** @internal */
  static $strategy: unknown = IgnoreStrategy;

  constructor(options: Only<Options, FormFieldListOptions<Source>>) {
    super(options, new FormField<FormSource>({ form: options?.form, partial: options?.partial }) as Field);
  }
}
