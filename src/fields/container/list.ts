import { cleanItems, type ItemCleaner } from '../../engine/clean-items.ts';
import { BuiltInField, ensureField, type Field } from '../../engine/field.ts';
import type { FieldLike, FieldOptions, LengthOptions } from '../../engine/field-types.ts';
import type { JsonSchema, SchemaContext } from '../../engine/json-schema.ts';
import type { NoOptions, Only } from '../../engine/options.ts';
import type { Run } from '../../engine/run.ts';
import type { CleanedBy, SentTo } from '../../engine/traits.ts';
import { ensureCounts } from '../../errors/definition-error.ts';
import { type Failure, fail, type Outcome } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';

/** The base of the fields whose items all go through one field. */
export class ListField<Item, Options, SentItem> extends BuiltInField<Item[], Options, SentItem[], []> {
  /** @internal */
  override readonly $kind = 'list' as const;
  readonly #item: Field;
  readonly #min: number;
  readonly #max: number;
  #cleaner: ItemCleaner | undefined;

  /** @internal */
  constructor(options: LengthOptions, item: Field) {
    super(options);
    ensureCounts(options, 'minLength', 'maxLength');
    this.#item = item;
    this.#min = options.minLength ?? 0;
    this.#max = options.maxLength ?? Number.POSITIVE_INFINITY;
  }

  override jsonSchema(context: SchemaContext): JsonSchema {
    const { minLength, maxLength } = { ...this.$keywords, ...this.options } as LengthOptions;
    const minItems = minLength || (this.$refusesEmpty ? 1 : undefined);
    return { type: 'array', items: context.describe(this.#item), minItems, maxItems: maxLength };
  }

  /** @internal */
  get $cleaner(): ItemCleaner {
    this.#cleaner ??= { quick: this.#item.$quick(), clean: this.#item.$itemStep(), keys: undefined };
    return this.#cleaner;
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome {
    if (!Array.isArray(value)) return fail(messages.notList);
    const { strict = run.strict } = this.options;
    return (
      this.$checkLength(value.length) ??
      cleanItems(this.$cleaner, value, strict === run.strict ? run : run.with({ strict }), [])
    );
  }

  /** @internal */
  $checkLength(length: number): Failure | undefined {
    if (length < this.#min) return fail(messages.listTooShort, { min: this.#min, length });
    return length > this.#max ? fail(messages.listTooLong, { max: this.#max, length }) : undefined;
  }

  /** @internal */
  override $item(): Field {
    return this.#item;
  }

  /** @internal */
  override $empty(): unknown {
    return [];
  }
}

export interface FieldListOptions<F> extends FieldOptions<CleanedBy<F>[], SentTo<F>[]>, LengthOptions {
  /** Cleans each item. */
  readonly field: F;
}

/** A list. Its length is checked before its items. Codes: `required`, `not_list`, `min_length`, `max_length`. */
export class FieldList<F extends FieldLike = FieldLike, const Options = NoOptions> extends ListField<
  CleanedBy<F>,
  Options,
  SentTo<F>
> {
  constructor(options: Only<Options, FieldListOptions<F>>) {
    super(options, ensureField(options?.field, 'field'));
  }
}
