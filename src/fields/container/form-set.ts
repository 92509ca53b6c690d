import { cleanerOf, cleanItems } from '../../engine/cleaning/clean-items.ts';
import type { Run } from '../../engine/cleaning/run.ts';
import type { FormOf, Input, NoOptions, Output } from '../../engine/declaring/options.ts';
import { BuiltInField, type Field } from '../../engine/field.ts';
import { listOf } from '../../engine/writing/collections.ts';
import { itemOf } from '../../engine/writing/field-writer.ts';
import type { SchemaContext, SchemaWriter } from '../../engine/writing/json-schema.ts';
import type { Holds, Writer } from '../../engine/writing/writer.ts';
import { ensureCounts } from '../../errors/definition-error.ts';
import { type Failure, fail, type Outcome } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import type { FormSetClass, WithSoundHooks } from '../../form/class-types.ts';
import type { ExtrasOf } from '../../form/extras-types.ts';
import { ensureForm, type Form } from '../../form/form.ts';
import type { PartialInput } from '../../form/key-types.ts';
import type { JsonSchema } from '../../validators/keywords.ts';
import { fieldForm } from './field-form.ts';
import { FormField } from './nested.ts';

export interface FormSetOptions {
  readonly minNum?: number;
  readonly maxNum?: number;
}

/** @internal The error for a number of rows outside a set's limits. */
export function checkRowCount(
  rows: number,
  { minNum: min = 0, maxNum: max = rows }: FormSetOptions,
): Failure | undefined {
  if (rows < min) return fail(messages.tooFewRows, { min });
  return rows > max ? fail(messages.tooManyRows, { max }) : undefined;
}

/** The body of a form set: a list of one form's objects. An absent body is an empty list. A partial call has partial items. */
class SetBody extends BuiltInField<unknown[], NoOptions> {
  declare readonly '~holds': Writer;
  readonly #limits: FormSetOptions;
  /** For a whole and for a partial call. */
  readonly #items: readonly [whole: Field, partial: Field];

  constructor(form: FormOf, limits: FormSetOptions) {
    super({ allowEmpty: true });
    ensureCounts(limits, 'minNum', 'maxNum');
    this.#limits = limits;
    this.#items = [new FormField({ form }) as Field, new FormField({ form, partial: true }) as Field];
    this['~holds'] = listOf(itemOf(this.#items[0]));
    this.$shape = { kind: 'list', item: () => this.#items[0] };
  }

  override $describe(context: SchemaContext): JsonSchema {
    const { minNum, maxNum } = context.side === 'cleaned' ? ({} as FormSetOptions) : this.#limits;
    const item = this.#items[(context as SchemaWriter).partialBody ? 1 : 0];
    return { type: 'array', items: context.describe(item), minItems: minNum, maxItems: maxNum };
  }

  override $isEmpty(): boolean {
    return false;
  }

  override $empty(): unknown {
    return [];
  }

  override $meaning(value: unknown): unknown {
    return value ?? [];
  }

  override $parse(sent: unknown, run: Run): Outcome<unknown[]> {
    const items = sent === undefined ? [] : sent;
    if (!Array.isArray(items)) return fail(messages.notList);
    const item = this.#items[run.root.partial && run.root.plan === run.plan ? 1 : 0];
    return checkRowCount(items.length, this.#limits) ?? cleanItems(cleanerOf(item), items, run);
  }
}

/**
 * Makes a form class for an array body. Its `cleanedData` is the list, and its `clean()` sees it whole.
 * Codes: `not_list`, `too_few_forms`, `too_many_forms`, and those of the form.
 *
 * @example
 * class Songs extends formSet(SongForm, { maxNum: 100 }) {}
 */
export function formSet<F extends FormOf>(
  form: WithSoundHooks<F>,
  options?: FormSetOptions,
): FormSetClass<
  Input<F>[],
  Output<F>[],
  Form<Output<F>[], NoOptions> & { readonly extras: ExtrasOf<F> },
  Holds<'list', Holds<'form', F, false>>,
  PartialInput<F>[]
>;
export function formSet(form: FormOf, options: FormSetOptions = {}): unknown {
  const { settings } = ensureForm(form, 'The first argument of formSet').$definition.meta;
  return fieldForm(new SetBody(form, options), { settings });
}
